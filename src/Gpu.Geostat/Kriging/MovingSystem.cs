using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Kriging from each target's own neighbors. For simulation a <see cref="NeighborhoodTaper"/> makes the weights
/// continuous.
/// </summary>
internal sealed class MovingSystem : KrigingSystem
{
    /// <summary>Targets per work item: enough to pay for its buffers and its first search.</summary>
    public const int TargetsPerRun = 1024;

    private readonly Neighborhoods _neighborhoods;
    private readonly LocalSites _local;

    public MovingSystem(
        CovarianceModel model,
        Sites sites,
        double[] data,
        KrigingOptions options,
        KrigingUse use,
        Processor processor,
        NoteList notes
    )
        : base(model, sites, options, notes)
    {
        _neighborhoods = new Neighborhoods(model, sites, options, use, notes);
        Stability = NeighborhoodProbe.Run(this, Neighbors, _neighborhoods.Tree, Basis.Residuals(data), processor);

        double[] diagonal = Arrays.From(sites.Count, DiagonalAt);
        _local = new LocalSites(model.Kernel, sites.Cloud, diagonal, Basis.AtSites);
    }

    /// <summary>Receives one node's neighbors, their weights and its kriging variance.</summary>
    public delegate void Solved(int node, ReadOnlySpan<int> neighbors, ReadOnlySpan<double> weights, double variance);

    /// <summary>The most sites that one target uses.</summary>
    public int Neighbors => _neighborhoods.Count;

    public static void WarnOfEmptyNeighborhoods(NoteList notes) =>
        notes.Warn(
            NoteKind.Neighborhood,
            $"some targets have no samples within the search radius; "
                + $"they get the overall mean or trend, with the full variance. A larger radius avoids this."
        );

    public static void WarnOfIncompleteTrend(NoteList notes) =>
        notes.Warn(
            NoteKind.Neighborhood,
            $"some neighborhoods are too small, collinear or constant in the drift to determine the whole "
                + $"trend; there, the undetermined terms were dropped. More neighbors avoid this."
        );

    /// <summary>
    /// Hands over each node's weights, from several threads at once. With <paramref name="leaveOut"/>, node i may not
    /// use site i.
    /// </summary>
    public void Solve(Processor processor, KrigingTargets targets, bool leaveOut, Solved receive)
    {
        PointCloud points = targets.Nodes.ToPoints();
        int[] order = VisitingOrder.Of(targets.Nodes);
        processor.ForBlocks(order.Length, TargetsPerRun, (start, count) =>
            SolveRun(processor, targets, points, order.AsSpan(start, count), leaveOut, receive)
        );
    }

    public override Estimates Estimate(Processor processor, Locations targets, Tile tile, params double[][] data) =>
        AboutKnownMean(data, centered => Estimate(processor, TargetsOf(targets, tile), centered, leaveOut: false));

    private protected override Estimates LeaveOneOutCentered(
        Processor processor,
        double[][] centered,
        IProgress<double>? progress
    )
    {
        KrigingTargets atSites = TargetsOf(Sites.Points, Sites.Points.Whole) with { OnSite = [] };
        return Estimate(processor, atSites, centered, leaveOut: true);
    }

    private Estimates Estimate(Processor processor, KrigingTargets targets, double[][] centered, bool leaveOut)
    {
        var estimates = new Estimates(centered.Length, targets.Nodes.Count);
        var overallFits = new Lazy<LinearFit[]>(() => Array.ConvertAll(centered, Basis.OrdinaryFit.Fit));

        // A node with no neighbors gets the trend of all samples.
        double OverallTrend(int vector, int node)
        {
            double sum = 0;
            for (int term = 0; term < targets.Basis.Length; term++)
                sum += overallFits.Value[vector].Coefficients[term] * targets.Basis[term][node];
            return sum;
        }

        void Receive(int node, ReadOnlySpan<int> neighbors, ReadOnlySpan<double> weights, double variance)
        {
            estimates.Variance[node] = variance;
            for (int vector = 0; vector < centered.Length; vector++)
            {
                double[] values = centered[vector];
                double sum = 0;
                for (int j = 0; j < neighbors.Length; j++)
                    sum += weights[j] * values[neighbors[j]];
                estimates.Means[vector][node] = neighbors.IsEmpty ? OverallTrend(vector, node) : sum;
            }
        }

        Solve(processor, targets, leaveOut, Receive);
        return estimates;
    }

    /// <summary>Solves for a run of nearby nodes, as many at a time as there are SIMD lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveRun(
        Processor processor,
        KrigingTargets targets,
        PointCloud points,
        ReadOnlySpan<int> nodes,
        bool leaveOut,
        Solved receive
    )
    {
        using var systems = LocalSystems.Create(processor, _local, targets, Neighbors);

        var search = new Neighborhoods.Search(_neighborhoods);

        int[][] neighborsByLane = Arrays.From(systems.Lanes, _ => new int[Neighbors]);
        var countByLane = new int[systems.Lanes];

        var weights = new double[Neighbors];
        bool sawEmpty = false;
        bool sawIncomplete = false;
        for (int first = 0; first < nodes.Length; first += systems.Lanes)
        {
            ReadOnlySpan<int> group = nodes.Slice(first, Math.Min(systems.Lanes, nodes.Length - first));
            for (int lane = 0; lane < group.Length; lane++)
            {
                int node = group[lane];
                countByLane[lane] = search.Find(
                    points,
                    node,
                    excluded: leaveOut ? node : NeighborSearch.None,
                    neighborsByLane[lane]
                );
                systems.Set(lane, points, node, neighborsByLane[lane].AsSpan(0, countByLane[lane]), search.Penalties);
            }

            systems.Solve();

            for (int lane = 0; lane < group.Length; lane++)
            {
                int count = countByLane[lane];
                bool hasWholeTrend = systems.Get(lane, weights, out double variance);
                sawEmpty |= count == 0;
                sawIncomplete |= count > 0 && !hasWholeTrend;
                receive(group[lane], neighborsByLane[lane].AsSpan(0, count), weights.AsSpan(0, count), variance);
            }
        }
        WarnOfPoorNeighborhoods(sawEmpty, sawIncomplete);
    }

    private void WarnOfPoorNeighborhoods(bool sawEmpty, bool sawIncomplete)
    {
        if (sawEmpty && Array.Exists(Model.Continuous, structure => structure.Unbounded is not null))
            throw CovarianceModel.NeedsSill("A target with no sample within the search radius", ", or a larger radius");
        if (sawEmpty)
            WarnOfEmptyNeighborhoods(Notes);

        if (sawIncomplete)
            WarnOfIncompleteTrend(Notes);
    }
}
