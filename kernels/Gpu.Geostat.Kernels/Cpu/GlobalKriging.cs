using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>Whitens the covariances c between targets and all sites, 24 targets at a time, and reduces each to a few numbers.</summary>
internal static unsafe class GlobalKriging
{
    private const int Height = Panel.Height;

    /// <summary>Receives a target's |L⁻¹c|², and the dot product of L⁻¹c with each probe.</summary>
    public delegate void Reduced(int node, double squaredNorm, ReadOnlySpan<double> products);

    public static void Project(Processor processor, CovarianceTerm[] covariance, PointCloud sites, CholeskyFactor factor, KrigingTargets targets, double[][] probes, Reduced receive)
    {
        // The probes as panels of 24.
        using var packed = new Scratch<double>((probes.Length + Height - 1) / Height * Height * sites.Count);
        Panel.Pack(probes, packed.Span);
        processor.ForBlocks(targets.Nodes.Count, 8 * Height, (start, count) =>
        {
            if (processor.Wide)
                Project<WideLanes<double>>(covariance, sites, factor, targets, packed.Pointer, probes.Length, receive, start, start + count);
            else
                Project<PortableLanes<double>>(covariance, sites, factor, targets, packed.Pointer, probes.Length, receive, start, start + count);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Project<TV>(CovarianceTerm[] covariance, PointCloud sites, CholeskyFactor factor, KrigingTargets targets, double* probes, int probeCount, Reduced receive, int start, int end)
        where TV : unmanaged, ILanes<TV, double>
    {
        int n = sites.Count;
        using var lags = new Scratch<double>(4 * Covariances<TV>.Block);
        using var panel = new Scratch<double>(factor.PaddedSize * Height);
        using var part = new Scratch<double>(n * Height);
        using var negated = new Scratch<double>((probeCount + 3) * Height);
        using var products = new Scratch<double>(probeCount);
        double* xyz = stackalloc double[3 * Height], shifted = stackalloc double[3 * Height], norms = stackalloc double[Height];
        for (; start < end; start += Height)
        {
            Panel.ReadNodes(targets.Nodes, start, xyz);
            panel.Span.Clear();
            foreach (var point in targets.Support)
            {
                for (int i = 0; i < Height; i++)
                    (shifted[i], shifted[Height + i], shifted[2 * Height + i]) = (xyz[i] + point.X, xyz[Height + i] + point.Y, xyz[2 * Height + i] + point.Z);
                Covariances<TV>.FillPanel(covariance, shifted, sites, 0, n, lags.Pointer, part.Pointer);
                for (int i = 0; i < n * Height; i += TV.Count)
                    TV.Store(panel.Pointer + i, TV.MultiplyAdd(TV.Load(part.Pointer + i), TV.All(point.Weight), TV.Load(panel.Pointer + i)));
            }
            for (int i = 0; i < Height; i++)
            {
                if (targets.OnSite.TryGetValue(start + i, out int site))
                    panel.Pointer[site * Height + i] += targets.Nugget;
            }

            factor.Whiten(panel.Pointer);
            for (int i = 0; i < Height; i += TV.Count)
            {
                TV sum = default;
                for (double* entry = panel.Pointer + i; entry < panel.Pointer + n * Height; entry += Height)
                    sum = TV.MultiplyAdd(TV.Load(entry), TV.Load(entry), sum);
                TV.Store(norms + i, sum);
            }
            negated.Span.Clear();
            for (int p = 0; p < probeCount; p += Height)
                Panel.SubtractProduct<TV>(panel.Pointer, probes + p * n, n, Math.Min(Height, probeCount - p), negated.Pointer + p * Height);
            for (int i = 0; i < Math.Min(Height, end - start); i++)
            {
                for (int p = 0; p < probeCount; p++)
                    products.Pointer[p] = -negated.Pointer[p * Height + i];
                receive(start + i, norms[i], products.Span);
            }
        }
    }
}
