using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// The share of an area, a volume or the globe that is nearest to each site, by a count of evenly spread probes. A
/// site's share is good to about one part in the root of its probes, or better.
/// </summary>
internal static class ProbedShares
{
    private const int ProbesPerSite = 400;

    /// <summary>
    /// A straight edge along the probes' rows is off by up to half a row, so even a few sites need many.
    /// </summary>
    private const int FewestProbes = 1 << 18;

    /// <summary>
    /// A million sites then get four each. Each weight is rough, but a distribution of so many is not.
    /// </summary>
    private const int MostProbes = 1 << 22;

    /// <summary>The side of a first grid, which only measures how much of its box the area fills.</summary>
    private const int RoughSide = 512;

    /// <summary>A site that no probe finds, in a dense cluster, still counts as this share of one.</summary>
    private const double UnfoundShare = 0.1;

    private const int RunsPerWorkItem = 4;

    /// <param name="sites">Distinct places, in metres.</param>
    /// <param name="area">In the coordinates that the sites were given in.</param>
    /// <param name="stepAlongHoles">If they lie in holes, the usual step along those.</param>
    /// <param name="processor">The threads.</param>
    public static double[] Of(PointSet sites, Area area, double? stepAlongHoles, Processor processor)
    {
        Locations given = sites.AsGiven;
        Grid grid = GridOver(
            area,
            given.Surface,
            (int)Math.Clamp(ProbesPerSite * sites.Count, FewestProbes, MostProbes)
        );
        (double bottom, double top) = given.Dimension == 3 ? given.Extent(axis: 2) : (0, 0);
        var tree = new KdTree(sites.Cloud, Metric.Identity);
        Displacement[]? alongHoles = stepAlongHoles is null
            ? null
            : processor.Map(sites.Cloud.Count, block: 4096, site => FromNeighbor(tree, sites.Cloud, site));

        int[] NearestSites(NodeRun run)
        {
            long firstNode = (long)run.Row * grid.Shape[0] + run.Start;
            double[] xs = Arrays.From(run.Length, i => grid.Coordinate(firstNode + i, axis: 0));
            double[] ys = Arrays.Filled(run.Length, grid.Coordinate(firstNode, axis: 1));
            double[] zs = Arrays.From(run.Length, i => double.Lerp(bottom, top, GoldenSteps.After(firstNode + i)));
            var probes = new PointCloud(xs, ys, zs);
            probes = sites.Projection?.Apply(probes) ?? probes;

            var hit = new ulong[1];
            int NearestSite(int probe)
            {
                tree.Nearest(tree.Locate(probes, probe), hit);
                int site = Hit.Index(hit[0]);

                // What lies beyond a hole's end may be air or another rock, and is not its last sample's.
                double beyond = alongHoles?[site].Dot(probes.Between(probe, sites.Cloud, site)) ?? 0;
                return Math.Abs(beyond) > stepAlongHoles ? -1 : site;
            }
            return Arrays.From(run.Length, NearestSite);
        }

        IReadOnlyList<NodeRun> runs = grid.Zones!.All;
        int[][] nearest = processor.Map(runs.Count, RunsPerWorkItem, run => NearestSites(runs[run]));
        var shares = new double[sites.Count];
        foreach ((NodeRun run, int[] ofRun) in runs.Zip(nearest))
        {
            double measure = grid.CellMeasure(run.Row);
            foreach (int site in ofRun.Where(site => site >= 0))
                shares[site] += measure;
        }

        double unfound = UnfoundShare * shares.Sum() / nearest.Sum(ofRun => ofRun.Length);
        bool[] isInside = area.Holds((PointSet)given);
        return Arrays.From(shares.Length, site => shares[site] == 0 && isInside[site] ? unfound : shares[site]);
    }

    private static Grid GridOver(Area area, Surface surface, int probes)
    {
        area = new Area(area.Zones) { Surface = surface == Surface.Plane ? surface : Surface.Degrees };
        double[] sides = Arrays.From(2, axis => area.Extent(axis).High - area.Extent(axis).Low);
        var rough = Grid.Covering(area, Vectors.Scaled(sides, 1.0 / RoughSide));
        double inside = rough.Zones!.All.Sum(run => run.Length) * rough.Cell[0] * rough.Cell[1];

        // Cells are about square, and a whole number of them covers each side.
        double side = Math.Sqrt(inside / probes);
        return Grid.Covering(area, Array.ConvertAll(sides, length => length / Math.Ceiling(length / side)));
    }

    /// <summary>The unit vector from a site's nearest neighbor to it.</summary>
    private static Displacement FromNeighbor(KdTree tree, PointCloud sites, int site)
    {
        Displacement lag = sites.Between(site, tree.NearestIndices(tree.Points[site], wanted: 2)[^1]);
        return lag.Length > 0 ? lag.Times(1 / lag.Length) : lag;
    }
}
