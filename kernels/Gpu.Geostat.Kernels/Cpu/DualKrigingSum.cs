using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>Adds a <see cref="CovarianceSum"/> in float64. Each covariance is computed once and serves the whole batch.</summary>
internal static unsafe class DualKrigingSum
{
    private const int Height = Panel.Height, SitesPerPass = 64;

    public static void Add(Processor processor, CovarianceSum sum, Nodes nodes, float* fields)
    {
        using var weights = new Scratch<double>((sum.Weights.Length + Height - 1) / Height * Height * sum.Sites.Count);
        Panel.Pack(sum.Weights, weights.Span);
        processor.ForBlocks(nodes.Count, 16 * Height, (start, count) =>
        {
            if (processor.Wide)
                AddBlock<WideLanes<double>>(sum, weights.Pointer, nodes, start, start + count, fields);
            else
                AddBlock<PortableLanes<double>>(sum, weights.Pointer, nodes, start, start + count, fields);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBlock<TV>(CovarianceSum sum, double* weights, Nodes nodes, int start, int end, float* fields)
        where TV : unmanaged, ILanes<TV, double>
    {
        int sites = sum.Sites.Count, realizations = sum.Weights.Length;
        using var lags = new Scratch<double>(4 * Covariances<TV>.Block);
        using var panel = new Scratch<double>(SitesPerPass * Height);
        using var negated = new Scratch<double>((realizations + 3) * Height);
        double* xyz = stackalloc double[3 * Height];
        for (; start < end; start += Height)
        {
            Panel.ReadNodes(nodes, start, xyz);
            negated.Span.Clear();
            for (int site = 0; site < sites; site += SitesPerPass)
            {
                int depth = Math.Min(SitesPerPass, sites - site);
                Covariances<TV>.FillPanel(sum.Covariance, xyz, sum.Sites, site, depth, lags.Pointer, panel.Pointer);
                for (int r = 0; r < realizations; r += Height)
                    Panel.SubtractProduct<TV>(panel.Pointer, weights + r * sites + site * Height, depth, Math.Min(Height, realizations - r), negated.Pointer + r * Height);
            }
            for (int r = 0; r < realizations; r++)
            {
                float* field = fields + (long)r * nodes.Count + start;
                for (int i = 0; i < Math.Min(Height, end - start); i++)
                    field[i] = (float)(field[i] - negated.Pointer[r * Height + i]);
            }
        }
    }
}
