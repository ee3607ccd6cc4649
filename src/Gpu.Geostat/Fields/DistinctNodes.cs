using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Fields;

/// <summary>The sample sites followed by the targets, each place once: for the methods that make all their values together.</summary>
internal sealed class DistinctNodes
{
    private readonly Tile _whole;
    private readonly int[] _ofTarget;

    public DistinctNodes(PointCloud? sites, Locations targets, PositionCode positions)
    {
        Dictionary<(long, long, long), int> known = [];
        List<double> x = [], y = [], z = [];
        int[] Add(PointCloud points) => [.. Enumerable.Range(0, points.Count).Select(i =>
        {
            var place = (positions.Cell(points.X[i]), positions.Cell(points.Y[i]), positions.Cell(points.Z[i]));
            if (known.TryAdd(place, x.Count))
            {
                x.Add(points.X[i]);
                y.Add(points.Y[i]);
                z.Add(points.Z[i]);
            }
            return known[place];
        })];
        SiteCount = sites is null ? 0 : Add(sites).Length;
        (_whole, _ofTarget) = (targets.Whole, Add(targets.NodesOf(targets.Whole).ToPoints()));
        Points = new([.. x], [.. y], [.. z]);
    }

    public PointCloud Points { get; }

    public int SiteCount { get; }

    /// <summary>A tile's part of realizations that are given at all distinct nodes.</summary>
    public FieldTerms Terms(Kernels.Cpu.Processor processor, Tile tile, int[] realizations, Func<int, double[]> realize)
    {
        int[] nodes = tile.CutFrom(_whole, _ofTarget);
        var offsets = new float[realizations.Length * nodes.Length];
        processor.For(realizations.Length, r =>
        {
            double[] values = realize(realizations[r]);
            for (int i = 0; i < nodes.Length; i++)
                offsets[r * nodes.Length + i] = (float)values[nodes[i]];
        });
        return new(new double[realizations.Length]) { Offsets = offsets };
    }
}
