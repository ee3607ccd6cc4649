using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>
/// The places and the weights of a <see cref="SourceTree"/>'s sources, in a batch of sums. Interpolating a covariance
/// in the site's place y moves its weight to the proxies:
/// <code>Σᵢ wᵢ C(x − yᵢ) ≈ Σₚ (Σᵢ wᵢ ℓₚ(yᵢ)) C(x − yₚ)</code>
/// A cluster's proxies take their weights from those of its halves, or else from its sites.
/// </summary>
internal sealed unsafe class Sources
{
    /// <summary>The clusters from this number on, with all below them, are a work item each.</summary>
    private const int FirstWorkItem = 32;

    public Sources(SourceTree tree, int columns)
    {
        Tree = tree;
        int count = tree.SourceCount;
        Places = new PointCloud(new double[count], new double[count], new double[count]);
        for (int axis = 0; axis < 3; axis++)
            Array.Copy(tree.Sites.Points[axis], Places[axis], tree.SiteCount);
        Weights = new ColumnBlock(count, columns);
    }

    public SourceTree Tree { get; }

    /// <summary>In the structure's metric.</summary>
    public PointCloud Places { get; }

    /// <summary>
    /// A row for each source. The caller fills those of the sites, and then calls <see cref="Gather"/>.
    /// </summary>
    public ColumnBlock Weights { get; }

    /// <summary>Computes the proxies from the sites.</summary>
    public void Gather(Processor processor)
    {
        if (Tree.SourceCount == Tree.SiteCount)
            return;
        if (processor.Wide)
            Gather<WideLanes<double>>(processor);
        else
            Gather<PortableLanes<double>>(processor);
    }

    private void Gather<TV>(Processor processor)
        where TV : unmanaged, ILanes<TV, double>
    {
        // Each level of the top waits for the one below it.
        for (int first = FirstWorkItem; first >= PointTree.Root; first /= 2)
        {
            int firstOfLevel = first;
            void FillOne(int index)
            {
                using var worker = new Worker<TV>(this);
                worker.Fill(firstOfLevel + index, withHalves: firstOfLevel == FirstWorkItem);
            }

            if (first < Tree.Sites.Runs.Length)
                processor.For(first, FillOne);
        }
    }

    private sealed class Worker<TV>(Sources sources) : IDisposable
        where TV : unmanaged, ILanes<TV, double>
    {
        private readonly SourceTree _tree = sources.Tree;
        private readonly Interpolator<TV> _interpolator = new();
        private readonly Room _axes = new();
        private readonly Room _points = new();
        private readonly Room _strips = new();
        private readonly Room _sums = new();

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Fill(int cluster, bool withHalves)
        {
            if (!_tree.Sites.IsSplit(cluster))
                return;
            if (withHalves)
            {
                Fill(2 * cluster, withHalves);
                Fill(2 * cluster + 1, withHalves);
            }

            Proxies proxies = _tree.ProxiesOf(cluster);
            if (proxies.Run.Count == 0)
                return;
            var grid = new ChebyshevGrid(_tree.Sites.Boxes[cluster], proxies.Orders);
            PlaceProxies(grid, proxies.Start);

            int width = sources.Weights.Width;
            double* sums = _sums.For(grid.Size * width);
            new Span<double>(sums, grid.Size * width + Room.Slack).Clear();
            AddHalves(cluster, grid, sums);
            fixed (double* weights = sources.Weights.Row(proxies.Start))
                Interpolator<TV>.Transpose(sums, grid.Size, width, weights);
        }

        public void Dispose()
        {
            _interpolator.Dispose();
            _axes.Dispose();
            _points.Dispose();
            _strips.Dispose();
            _sums.Dispose();
        }

        private void PlaceProxies(in ChebyshevGrid grid, int start)
        {
            Axes points = Axes.Of(grid, _axes).ToPoints(Metric.Identity, _points);
            new Span<double>(points.X, grid.Size).CopyTo(sources.Places.X.AsSpan(start));
            new Span<double>(points.Y, grid.Size).CopyTo(sources.Places.Y.AsSpan(start));
            new Span<double>(points.Z, grid.Size).CopyTo(sources.Places.Z.AsSpan(start));
        }

        /// <summary>
        /// Adds the fewest sources below a cluster. Wherever it is clear of a box, its halves are too.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddHalves(int cluster, in ChebyshevGrid grid, double* sums)
        {
            for (int half = 2 * cluster; half <= 2 * cluster + 1; half++)
            {
                Run run = _tree.SourcesOf(half, clearance: double.PositiveInfinity);
                if (run.Start < _tree.SiteCount && run.Count > grid.Size && _tree.Sites.IsSplit(half))
                    AddHalves(half, grid, sums);
                else
                    AddRun(run, grid, sums);
            }
        }

        /// <summary>The basis comes with sources in its lanes, and the product wants proxies there.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddRun(Run run, in ChebyshevGrid grid, double* sums)
        {
            const int SourcesPerPass = 32;
            int lanes = TV.Count;
            int strips = (grid.Size + lanes - 1) / lanes;
            double* byStrip = _strips.For(strips * SourcesPerPass * lanes);
            for (int start = run.Start; start < run.End; start += SourcesPerPass)
            {
                int count = Math.Min(SourcesPerPass, run.End - start);
                var places = new Axes(_points, count, count, count);
                sources.Places.Read(start, count, places.X);

                // Lanes beyond the last proxy add zeros to the next column.
                new Span<double>(byStrip + (strips - 1) * SourcesPerPass * lanes, SourcesPerPass * lanes).Clear();
                for (int first = 0; first < count; first += lanes)
                {
                    var basis = (double*)_interpolator.BasisAt(grid, places, first);
                    for (int proxy = 0; proxy < grid.Size; proxy++)
                    {
                        double* slot = byStrip + (proxy / lanes * SourcesPerPass + first) * lanes + proxy % lanes;
                        for (int lane = 0; lane < lanes; lane++)
                            slot[lane * lanes] = basis[proxy * lanes + lane];
                    }
                }

                fixed (double* weights = sources.Weights.Row(start))
                {
                    for (int strip = 0; strip < strips; strip++)
                    {
                        TV* basis = (TV*)byStrip + strip * SourcesPerPass;
                        double* results = sums + strip * lanes;
                        StripProduct<TV>.Run(
                            basis,
                            weights,
                            count,
                            sources.Weights.Width,
                            results,
                            grid.Size,
                            replaces: false
                        );
                    }
                }
            }
        }
    }
}
