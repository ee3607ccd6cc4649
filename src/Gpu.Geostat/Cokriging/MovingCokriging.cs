using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Cokriging;

/// <summary>
/// Cokriging from each target's own neighbors. Every variable has its own search and the same number of slots, so a
/// dense one cannot crowd out a sparse one.
/// </summary>
internal sealed class MovingCokriging : CoupledCokriging
{
    /// <summary>So many neighborhoods are factored to judge the stability of all.</summary>
    private const int Probes = 16;

    private readonly Neighborhoods[] _neighborhoods;
    private readonly CoupledLocalSites _local;

    /// <summary>Where each variable's slots start, and at the end the number of all.</summary>
    private readonly int[] _firstSlot;

    public MovingCokriging(CokrigingProblem problem, Processor processor, NoteList notes)
        : base(problem, notes)
    {
        _neighborhoods = Arrays.From(Model.Count, variable => new Neighborhoods(
            Model.Direct(variable),
            Sites.ByVariable[variable],
            Options,
            problem.Use,
            notes
        ));
        _firstSlot = Arrays.From(Model.Count + 1, variable => _neighborhoods.Take(variable).Sum(own => own.Count));
        Require.Between(Slots, 1, Neighborhoods.MostNeighbors, "The number of neighbors of all variables together");
        notes.Inform(
            NoteKind.Neighborhood,
            $"Each variable has its own nearest samples in a neighborhood, which so holds up to {Slots} values."
        );

        Stability = Stability.WorstOf(
            Arrays.From(Probes, probe => Stabilized(AroundProbe(probe), processor).Stability)
        );
        BearsFloat32 = KrigingSystem.BearsFloat32(sill: 1, SymmetricMatrix.SmallestEigenvalue(Model.Nugget));

        CovarianceTerm[][][] kernels = Arrays.From(Model.Count, first =>
            Arrays.From(Model.Count, second => Model.Kernel(first, second))
        );
        double[] errors = Arrays.From(Sites.Count, site => Sites.ErrorAt(site) + Stability.Added);
        double[][][] functions = Array.ConvertAll(Bases, basis => basis.AtSites);
        _local = new CoupledLocalSites(
            kernels,
            Model.Nugget,
            Sites.Cloud,
            Sites.PlaceOf,
            errors,
            functions,
            Sites.Firsts
        );
    }

    /// <summary>
    /// Receives one variable at one node: the site in each slot, among those of all variables, its weight, and the
    /// variance. An empty slot has no weight.
    /// </summary>
    public delegate void Solved(
        int variable,
        int node,
        ReadOnlySpan<int> sites,
        ReadOnlySpan<double> weights,
        double variance
    );

    /// <summary>Gives the site of a variable, among its own, that a node may not use.</summary>
    private delegate int Exclusion(int node, int variable);

    public override bool IsMoving => true;

    /// <summary>The most sites that one target uses.</summary>
    public int Slots => _firstSlot[^1];

    /// <summary>Hands over each node's weights, from several threads at once.</summary>
    public void Solve(Processor processor, KrigingTargets[] targets, Solved receive) =>
        Solve(processor, targets, (_, _) => NeighborSearch.None, receive);

    public override Estimates[] Estimate(Processor processor, Locations targets, Tile tile, double[][][] data) =>
        Estimate(processor, TargetsOf(targets, tile), data, (_, _) => NeighborSearch.None);

    public override Estimates[] LeaveOneOut(Processor processor, double[][] data, bool wholePlace)
    {
        Estimates LeaveOut(int left)
        {
            PointSet points = Sites.ByVariable[left].Points;
            KrigingTargets[] targets = TargetsOf(points, points.Whole);
            int Excluded(int node, int variable) =>
                variable == left || wholePlace
                    ? targets[variable].OnSite.GetValueOrDefault(node, NeighborSearch.None)
                    : NeighborSearch.None;
            return Estimate(processor, targets, [data], Excluded)[left];
        }
        return Arrays.From(Model.Count, LeaveOut);
    }

    private int[] AroundProbe(int probe)
    {
        int center = (int)((probe + 0.5) * Sites.Count / Probes);
        int[] NearestOf(Neighborhoods own, int variable)
        {
            int[] nearest = own.Tree.NearestIndices(own.Tree.Locate(Sites.Cloud, center), own.Count);
            return Array.ConvertAll(nearest, site => Sites.Firsts[variable] + site);
        }
        return CoupledSites.Joined(_neighborhoods.Select(NearestOf));
    }

    private Estimates[] Estimate(Processor processor, KrigingTargets[] targets, double[][][] data, Exclusion excluded)
    {
        // Without its overall trend, a variable that has no neighbor is estimated as 0, and so gets that trend back.
        LinearFit[][] fits = Array.ConvertAll(data, vector =>
            Arrays.From(Model.Count, variable => Bases[variable].OrdinaryFit.Fit(vector[variable]))
        );
        double[][] residuals = Array.ConvertAll(fits, vector =>
            CoupledSites.Joined(vector.Select(fit => fit.Residual))
        );
        Estimates[] estimates = Array.ConvertAll(targets, own => new Estimates(data.Length, own.Nodes.Count));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Receive(int variable, int node, ReadOnlySpan<int> sites, ReadOnlySpan<double> weights, double variance)
        {
            estimates[variable].Variance[node] = variance;
            for (int vector = 0; vector < data.Length; vector++)
            {
                double[] coefficients = fits[vector][variable].Coefficients;
                double sum = 0;
                for (int term = 0; term < coefficients.Length; term++)
                    sum += coefficients[term] * targets[variable].Basis[term][node];
                for (int slot = 0; slot < sites.Length; slot++)
                    sum += weights[slot] * residuals[vector][sites[slot]];
                estimates[variable].Means[vector][node] = sum;
            }
        }
        Solve(processor, targets, excluded, Receive);
        return estimates;
    }

    private void Solve(Processor processor, KrigingTargets[] targets, Exclusion excluded, Solved receive)
    {
        PointCloud points = targets[0].Nodes.ToPoints();
        int[] order = VisitingOrder.Of(targets[0].Nodes);
        processor.ForBlocks(order.Length, MovingSystem.TargetsPerRun, (start, count) =>
            SolveRun(processor, targets, points, order.AsSpan(start, count), excluded, receive)
        );
    }

    /// <summary>Solves for a run of nearby nodes, as many at a time as there are SIMD lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveRun(
        Processor processor,
        KrigingTargets[] targets,
        PointCloud points,
        ReadOnlySpan<int> nodes,
        Exclusion excluded,
        Solved receive
    )
    {
        using var systems = LocalCosystems.Create(
            processor,
            _local,
            targets,
            Array.ConvertAll(_neighborhoods, own => own.Count)
        );
        Neighborhoods.Search[] searches = Array.ConvertAll(_neighborhoods, own => new Neighborhoods.Search(own));
        int[][] sitesByLane = Arrays.From(systems.Lanes, _ => new int[Slots]);
        var weights = new double[Slots];
        bool sawEmpty = false;
        bool sawIncomplete = false;

        void Load(int lane, int node)
        {
            var target = new LocalCosystems.Target(
                node,
                new Displacement(points.X[node], points.Y[node], points.Z[node]),
                PlaceUnder(node, targets)
            );
            for (int variable = 0; variable < searches.Length; variable++)
            {
                Span<int> slots = sitesByLane[lane].AsSpan(_firstSlot[variable].._firstSlot[variable + 1]);
                int found = searches[variable].Find(points, node, excluded(node, variable), slots);
                systems.Set(lane, target, variable, slots[..found], searches[variable].Penalties);
                sawEmpty |= found == 0;

                slots[found..].Clear();
                foreach (ref int site in slots)
                    site += Sites.Firsts[variable];
            }
        }

        for (int first = 0; first < nodes.Length; first += systems.Lanes)
        {
            ReadOnlySpan<int> group = nodes.Slice(first, Math.Min(systems.Lanes, nodes.Length - first));
            for (int lane = 0; lane < group.Length; lane++)
                Load(lane, group[lane]);

            systems.Solve();
            for (int lane = 0; lane < group.Length; lane++)
            {
                for (int variable = 0; variable < searches.Length; variable++)
                {
                    sawIncomplete |= !systems.Get(lane, variable, weights, out double variance);
                    receive(variable, group[lane], sitesByLane[lane], weights, variance);
                }
            }
        }

        if (sawEmpty)
        {
            Notes.Warn(
                NoteKind.Neighborhood,
                $"some targets have no sample of some variable within the search radius, so its overall mean or trend "
                    + $"is taken as known there. A larger radius avoids this."
            );
        }
        else if (sawIncomplete)
        {
            MovingSystem.WarnOfIncompleteTrend(Notes);
        }
    }

    private int PlaceUnder(int node, KrigingTargets[] targets)
    {
        for (int variable = 0; variable < targets.Length; variable++)
        {
            if (targets[variable].OnSite.TryGetValue(node, out int site))
                return Sites.PlaceOf[Sites.Firsts[variable] + site];
        }
        return LocalCosystems.Nowhere;
    }
}
