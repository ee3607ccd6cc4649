using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>The sums over the far sources of a box and of all above it, as [Chebyshev point][column].</summary>
internal sealed record FarField(ChebyshevGrid Grid, double[] Table);

/// <summary>Receives the sums at a leaf's nodes as [column][node], from several threads at once.</summary>
internal unsafe delegate void LeafSums(TargetBox leaf, double* sums);

/// <summary>Receives a leaf with its far field, which is valid during the call, from several threads at once.</summary>
internal delegate void LeafField(SumPlan leaf, FarField? far);

/// <summary>
/// Carries out a <see cref="SumPlan"/> in float64. Each box adds its own far sources to the polynomial of its parent,
/// at orders that hold both exactly. A leaf evaluates that at its nodes, and adds its near sources.
/// </summary>
internal static class Descent
{
    /// <summary>Leaves to which no source adds anything are passed over.</summary>
    public static void ToSums(Processor processor, SumPlan plan, Sources sources, LeafSums receive) =>
        Run(processor, plan, sources, receive, receiveField: null);

    /// <summary>Stops at the leaves, whose nodes are left to a device.</summary>
    public static void ToFields(Processor processor, SumPlan plan, Sources sources, LeafField receive) =>
        Run(processor, plan, sources, receiveSums: null, receive);

    private static void Run(
        Processor processor,
        SumPlan plan,
        Sources sources,
        LeafSums? receiveSums,
        LeafField? receiveField
    )
    {
        ITreeWorker<Step> NewWorker() =>
            processor.Wide
                ? new Worker<WideLanes<double>>(sources, receiveSums, receiveField)
                : new Worker<PortableLanes<double>>(sources, receiveSums, receiveField);

        TreeWalk.Run(processor, new Step(plan, Inherited: null), NewWorker);
    }

    private sealed record Step(SumPlan Plan, FarField? Inherited);

    private sealed unsafe class Worker<TV>(Sources sources, LeafSums? receiveSums, LeafField? receiveField)
        : ITreeWorker<Step>
        where TV : unmanaged, ILanes<TV, double>
    {
        private readonly int _width = sources.Weights.Width;
        private readonly Interpolator<TV> _interpolator = new();
        private readonly SourceSums<TV> _direct = new(sources);
        private readonly List<double[]> _tableAtDepth = [];
        private readonly Room _axes = new();
        private readonly Room _points = new();
        private readonly Room _sums = new();
        private readonly Room _ofGroup = new();
        private readonly Room _groupTable = new();

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Step[] Visit(Step step, int depth)
        {
            SumPlan plan = step.Plan;
            FarField? far = plan.Far.Length == 0 ? step.Inherited : Extend(step.Inherited, plan, depth);
            if (plan.Halves is [var lower, var upper])
                return [new Step(lower, far), new Step(upper, far)];

            if (far is null && plan.Near.Length == 0)
                return [];
            if (receiveField is not null)
                receiveField(plan, far);
            else
                receiveSums!(plan.Box, SumAtNodes(plan, far));
            return [];
        }

        public void Dispose()
        {
            _interpolator.Dispose();
            _direct.Dispose();
            _axes.Dispose();
            _points.Dispose();
            _sums.Dispose();
            _ofGroup.Dispose();
            _groupTable.Dispose();
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private FarField Extend(FarField? inherited, SumPlan plan, int depth)
        {
            var grid = new ChebyshevGrid(plan.Box.Extent, inherited?.Grid.Orders ?? default);
            foreach (FarSources group in plan.Far)
                grid = grid.AtLeast(group.Orders);

            int length = grid.Size * _width;
            double* sums = _sums.For(length);
            if (inherited is null)
            {
                new Span<double>(sums, length + Room.Slack).Clear();
            }
            else
            {
                fixed (double* table = inherited.Table)
                    _interpolator.OnAxes(inherited.Grid, table, _width, Axes.Of(grid, _axes), sums);
            }

            foreach (FarSources group in plan.Far)
                AddGroup(group, plan.Box.ToMetric, grid, sums);

            double[] result = TableAt(depth, length);
            fixed (double* table = result)
                Interpolator<TV>.Transpose(sums, grid.Size, _width, table);
            return new FarField(grid, result);
        }

        /// <summary>Sums a group on its own grid, which is usually coarser than the box's, and interpolates.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddGroup(FarSources group, in Metric metric, in ChebyshevGrid grid, double* sums)
        {
            var own = new ChebyshevGrid(grid.Box, group.Orders);
            Axes points = Axes.Of(own, _axes).ToPoints(metric, _points);
            if (own.Size == grid.Size)
            {
                _direct.Add(group.Runs, points, sums);
                return;
            }

            int length = grid.Size * _width;
            double* ofGroup = _ofGroup.For(length);
            new Span<double>(ofGroup, own.Size * _width + Room.Slack).Clear();
            _direct.Add(group.Runs, points, ofGroup);

            double* table = _groupTable.For(own.Size * _width);
            Interpolator<TV>.Transpose(ofGroup, own.Size, _width, table);
            _interpolator.OnAxes(own, table, _width, Axes.Of(grid, _axes), ofGroup);
            for (int i = 0; i < length; i += TV.Count)
                TV.Store(sums + i, TV.Load(sums + i) + TV.Load(ofGroup + i));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double* SumAtNodes(SumPlan leaf, FarField? far)
        {
            int length = leaf.Box.Count * _width;
            double* sums = _sums.For(length);
            Axes nodes = leaf.Box.Read(_axes);
            bool isLattice = leaf.Box is LatticeBox;
            fixed (double* table = far?.Table)
            {
                if (far is null)
                    new Span<double>(sums, length + Room.Slack).Clear();
                else if (isLattice)
                    _interpolator.OnAxes(far.Grid, table, _width, nodes, sums);
                else
                    _interpolator.AtPoints(far.Grid, table, _width, nodes, sums);
            }

            if (leaf.Near.Length > 0)
                _direct.Add(leaf.Near, isLattice ? nodes.ToPoints(leaf.Box.ToMetric, _points) : nodes, sums);
            return sums;
        }

        private double[] TableAt(int depth, int length)
        {
            while (_tableAtDepth.Count <= depth)
                _tableAtDepth.Add([]);
            if (_tableAtDepth[depth].Length < length)
                _tableAtDepth[depth] = GC.AllocateUninitializedArray<double>(length);
            return _tableAtDepth[depth];
        }
    }
}
