using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>
/// The pairs of sites that a model of classes is fitted to. A site is paired with its nearest neighbors, and with the
/// nearest in ever thinner subsets of the sites, so the pairs span all scales and reach from one hole to the next.
/// </summary>
internal sealed class ClassPairs
{
    /// <summary>Independent parts of the survey, by which a gain in likelihood is judged.</summary>
    public const int Regions = 16;

    private const int FewestSites = 10;

    /// <summary>More sites than this get no more pairs, which fix the few parameters well enough.</summary>
    private const int MostCenters = 1500;

    private const int PerSubset = 4;
    private const int Thinning = 4;

    /// <param name="sites">One code for each place, in metres.</param>
    /// <param name="cutoff">The longest lag; by default a third of the diagonal.</param>
    /// <param name="processor">The threads.</param>
    public ClassPairs(SampleSet sites, double? cutoff, Processor processor)
    {
        Require.Varied(sites.Data, FewestSites, "Fitting a model of classes", "The classes");
        Sites = sites;
        var lags = new LagOptions { Cutoff = cutoff };
        Cutoff = lags.Resolve(sites.Points.Diameter).Cutoff;
        Holes =
            SampleStrings.Find(sites, processor) is { AreUpright: true } upright
            && sites.Points.Projection is not { IsSphere: true }
                ? upright
                : null;

        PointCloud cloud = sites.Points.Cloud;
        int[] inSpace = new KdTree(cloud, Metric.Identity).SpatialOrder;
        int[] centers = Arrays.Thin(inSpace, MostCenters);
        int[] shuffled = Streams.Open(seed: 0, Purpose.Permutations).Permutation(sites.Count);

        HashSet<(int, int)> seen = [];
        List<Pair> pairs = [];
        void Add(int center, int a, int b)
        {
            Displacement lag = cloud.Between(a, b);
            if (a == b || lag.Length > Cutoff)
                return;

            bool isNew = seen.Add((Math.Min(a, b), Math.Max(a, b)));
            if (isNew)
                pairs.Add(new Pair(a, b, lag, Region: center * Regions / centers.Length));
        }

        // Down holes, pairs are sought once as the samples lie, and once with the next hole as near as a few steps.
        Metric[] metrics = Holes is null ? [Metric.Identity] : [Metric.Identity, Holes.EvenMetric];
        foreach (Metric metric in metrics)
        {
            for (int size = sites.Count; size > 2 * PerSubset; size /= Thinning)
            {
                int[] members = shuffled[..size];
                var tree = new KdTree(cloud.Select(members), metric);
                foreach ((int center, int site) in centers.Index())
                {
                    int[] nearest = tree.NearestIndices(tree.Locate(cloud, site), PerSubset / metrics.Length + 1);
                    foreach (int member in nearest)
                        Add(center, site, members[member]);
                }
            }
        }

        All = [.. pairs];
        if (All.Length < FewestSites)
        {
            throw InvalidInputException.Because(
                $"Only {All.Length} pair(s) of samples lie within the cutoff, {Cutoff:G6}. Raise the cutoff."
            );
        }
    }

    public SampleSet Sites { get; }

    public double Cutoff { get; }

    /// <summary>The upright holes that the sites lie in, if any.</summary>
    public SampleStrings? Holes { get; }

    public Pair[] All { get; }

    /// <summary>Two sites, their lag, and the part of the survey that they lie in.</summary>
    public readonly record struct Pair(int A, int B, Displacement Lag, int Region);
}
