using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>
/// Whitens the covariances c between targets and all sites, a panel of targets at a time, and reduces each to a few
/// numbers.
/// </summary>
internal static unsafe class GlobalKriging
{
    private const int Height = Panel.Height;

    /// <summary>Enough to pay for a work item's buffers.</summary>
    private const int NodesPerWorkItem = 8 * Height;

    /// <summary>Receives a target's |L⁻¹c|², and the dot product of L⁻¹c with each probe.</summary>
    public delegate void Reduced(int node, double squaredNorm, ReadOnlySpan<double> products);

    /// <summary>For sites that all have one covariance.</summary>
    public static void Project(
        Processor processor,
        CovarianceTerm[] covariance,
        PointCloud sites,
        CholeskyFactor factor,
        KrigingTargets targets,
        double[][] probes,
        Reduced receive
    )
    {
        var all = new SiteRun(First: 0, sites.Count, covariance, targets.Nugget, targets.OnSite);
        Project(processor, [all], sites, factor, targets, probes, receive);
    }

    public static void Project(
        Processor processor,
        SiteRun[] runs,
        PointCloud sites,
        CholeskyFactor factor,
        KrigingTargets targets,
        double[][] probes,
        Reduced receive
    )
    {
        using Scratch<double> packedProbes = Panel.Pack(probes, sites.Count);
        var job = new Job(runs, sites, factor, targets, packedProbes, probes.Length, receive);
        Action<int, int> projectBlock = processor.Wide
            ? job.ProjectBlock<WideLanes<double>>
            : job.ProjectBlock<PortableLanes<double>>;
        processor.ForBlocks(targets.Nodes.Count, NodesPerWorkItem, projectBlock);
    }

    private sealed class Job(
        SiteRun[] runs,
        PointCloud sites,
        CholeskyFactor factor,
        KrigingTargets targets,
        Scratch<double> probes,
        int probeCount,
        Reduced receive
    )
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void ProjectBlock<TV>(int start, int count)
            where TV : unmanaged, ILanes<TV, double>
        {
            using var lags = new Scratch<double>(Covariances<TV>.LagSpace);
            using var panel = new Scratch<double>(factor.PaddedSize * Height);
            using var ofOnePoint = new Scratch<double>(sites.Count * Height);
            using var negatedProducts = new Scratch<double>(
                Multiples.RoundUp(probeCount, Panel.ColumnsPerStep) * Height
            );
            using var products = new Scratch<double>(probeCount);
            double* norms = stackalloc double[Height];
            int end = start + count;
            for (int first = start; first < end; first += Height)
            {
                panel.Span.Clear();
                AddCovariances<TV>(first, lags.Pointer, ofOnePoint.Pointer, panel.Pointer);
                factor.Whiten(panel.Pointer);
                FillSquaredNorms<TV>(panel.Pointer, norms);

                negatedProducts.Span.Clear();
                for (int probe = 0; probe < probeCount; probe += Height)
                {
                    int columns = Math.Min(Height, probeCount - probe);
                    Panel.SubtractProduct<TV>(
                        panel.Pointer,
                        probes.Pointer + probe * sites.Count,
                        sites.Count,
                        columns,
                        negatedProducts.Pointer + probe * Height
                    );
                }

                for (int i = 0; i < Math.Min(Height, end - first); i++)
                {
                    for (int probe = 0; probe < probeCount; probe++)
                        products.Pointer[probe] = -negatedProducts.Pointer[probe * Height + i];
                    receive(first + i, norms[i], products.Span);
                }
            }
        }

        /// <summary>
        /// The covariances of a panel of targets with all sites: averaged over the support, and with the nugget where a
        /// target lies on a site.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddCovariances<TV>(int firstNode, double* lags, double* ofOnePoint, double* panel)
            where TV : unmanaged, ILanes<TV, double>
        {
            double* centers = stackalloc double[3 * Height];
            double* shifted = stackalloc double[3 * Height];
            targets.Nodes.Read(firstNode, Height, centers);
            int entries = sites.Count * Height;
            foreach (SupportPoint point in targets.Support)
            {
                for (int i = 0; i < Height; i++)
                {
                    shifted[i] = centers[i] + point.X;
                    shifted[Height + i] = centers[Height + i] + point.Y;
                    shifted[2 * Height + i] = centers[2 * Height + i] + point.Z;
                }
                foreach (SiteRun run in runs)
                {
                    Covariances<TV>.FillPanel(
                        run.Covariance,
                        shifted,
                        sites,
                        run.First,
                        run.Count,
                        lags,
                        ofOnePoint + run.First * Height
                    );
                }
                TV weight = TV.All(point.Weight);
                for (int i = 0; i < entries; i += TV.Count)
                    TV.Store(panel + i, TV.MultiplyAdd(TV.Load(ofOnePoint + i), weight, TV.Load(panel + i)));
            }

            foreach (SiteRun run in runs)
            {
                for (int i = 0; i < Height; i++)
                {
                    if (run.OnSite.TryGetValue(firstNode + i, out int site))
                        panel[(run.First + site) * Height + i] += run.Nugget;
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FillSquaredNorms<TV>(double* panel, double* norms)
            where TV : unmanaged, ILanes<TV, double>
        {
            double* end = panel + sites.Count * Height;
            for (int i = 0; i < Height; i += TV.Count)
            {
                TV sum = default;
                for (double* entry = panel + i; entry < end; entry += Height)
                    sum = TV.MultiplyAdd(TV.Load(entry), TV.Load(entry), sum);
                TV.Store(norms + i, sum);
            }
        }
    }
}
