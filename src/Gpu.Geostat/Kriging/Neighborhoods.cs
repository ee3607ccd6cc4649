using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kriging;

/// <summary>Which of one variable's sites a target uses: the nearest, within the limits of some options.</summary>
internal sealed class Neighborhoods
{
    /// <summary>Each SIMD lane holds a triangle of this side, which is then 4 MB.</summary>
    public const int MostNeighbors = 1000;

    private readonly KrigingOptions _options;
    private readonly int _dimension;
    private readonly NeighborhoodTaper? _taper;
    private readonly HoleQuota? _perHole;

    public Neighborhoods(CovarianceModel model, Sites sites, KrigingOptions options, KrigingUse use, NoteList notes)
    {
        int neighbors = Math.Min(options.Neighbors ?? KrigingSystem.DefaultNeighbors, sites.Count);
        Count = Require.Between(neighbors, 1, MostNeighbors, "The number of neighbors in a moving neighborhood");
        notes.Inform(
            NoteKind.Neighborhood,
            $"Moving neighborhoods: each target uses at most the nearest {Count} of {sites.Count} samples."
        );

        _perHole = HoleQuota.For(sites, options, Count, notes);
        if (use == KrigingUse.Simulation && _perHole is { Most: 1 })
        {
            throw new InvalidInputException(
                "With one sample from each hole, realizations would have seams between the samples. Allow at least 2."
            );
        }

        _options = options;
        _dimension = sites.Points.Dimension;
        Tree = new KdTree(sites.Cloud, model.SearchMetric);

        // Where all sites are in every neighborhood, none enters or leaves.
        bool hasSeams = Count < sites.Count || _perHole is not null;
        _taper = use == KrigingUse.Simulation && hasSeams ? new NeighborhoodTaper(model, Tree) : null;
    }

    /// <summary>The most sites that one target uses.</summary>
    public int Count { get; }

    public KdTree Tree { get; }

    /// <summary>A search for a run of nearby targets, on one thread.</summary>
    public sealed class Search(Neighborhoods rule)
    {
        // The taper needs the first site that is left out, too.
        private readonly NeighborSearch _search = new(
            rule.Tree,
            wanted: rule._taper is null ? rule.Count : rule.Count + 1,
            rule._options.PerOctant,
            rule._dimension,
            rule._perHole
        );

        private readonly double _squaredRadius =
            Math.Pow(rule._options.Radius ?? double.PositiveInfinity, 2) * Hit.RoundingMargin;

        /// <summary>The noise that the taper gives each neighbor of the latest target; empty without a taper.</summary>
        public double[] Penalties { get; } = rule._taper is null ? [] : new double[rule.Count];

        /// <summary>Fills the neighbors of one of some points, and returns their number.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Find(PointCloud points, int node, int excluded, Span<int> neighbors)
        {
            KdPoint target = rule.Tree.Locate(points, node);
            ReadOnlySpan<ulong> hits = _search.Find(target, excluded);
            if (_search.ByHole is { } byHole)
                rule._taper?.FillPenalties(target, hits, byHole, Penalties);
            else
                rule._taper?.FillPenalties(target, hits, Penalties);

            int most = Math.Min(neighbors.Length, hits.Length);
            int count = 0;
            for (; count < most && Hit.SquaredDistance(hits[count]) <= _squaredRadius; count++)
                neighbors[count] = Hit.Index(hits[count]);
            return count;
        }
    }
}
