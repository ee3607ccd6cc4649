using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// Adds a <see cref="CovarianceSum"/> in float64, as a matrix product. Each covariance is computed once and serves the
/// whole batch.
/// </summary>
internal static unsafe class DualKrigingSum
{
    private const int Height = Panel.Height;

    /// <summary>The covariances of one pass take 12 KB, and stay in the first-level cache.</summary>
    private const int SitesPerPass = 64;

    private const int NodesPerWorkItem = 16 * Height;

    public static void Add(Processor processor, CovarianceSum sum, Nodes nodes, float* fields)
    {
        using Scratch<double> weights = Panel.Pack(sum.Weights, sum.Sites.Count);
        void AddAtItsWidth(int start, int count)
        {
            if (processor.Wide)
                AddBlock<WideLanes<double>>(sum, weights.Pointer, nodes, start, start + count, fields);
            else
                AddBlock<PortableLanes<double>>(sum, weights.Pointer, nodes, start, start + count, fields);
        }

        processor.ForBlocks(nodes.Count, NodesPerWorkItem, AddAtItsWidth);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBlock<TV>(CovarianceSum sum, double* weights, Nodes nodes, int start, int end, float* fields)
        where TV : unmanaged, ILanes<TV, double>
    {
        int sites = sum.Sites.Count;
        int realizations = sum.Weights.Length;
        using var lags = new Scratch<double>(Covariances<TV>.LagSpace);
        using var covariances = new Scratch<double>(SitesPerPass * Height);

        // A column of negated sums for each realization, since the product kernel subtracts.
        using var negated = new Scratch<double>(Multiples.RoundUp(realizations, Panel.ColumnsPerStep) * Height);
        double* xyz = stackalloc double[3 * Height];
        for (int firstNode = start; firstNode < end; firstNode += Height)
        {
            nodes.Read(firstNode, Height, xyz);
            negated.Span.Clear();
            for (int site = 0; site < sites; site += SitesPerPass)
            {
                int depth = Math.Min(SitesPerPass, sites - site);
                Covariances<TV>.FillPanel(
                    sum.Covariance,
                    xyz,
                    sum.Sites,
                    site,
                    depth,
                    lags.Pointer,
                    covariances.Pointer
                );
                for (int first = 0; first < realizations; first += Height)
                {
                    double* ofPass = weights + first * sites + site * Height;
                    int columns = Math.Min(Height, realizations - first);
                    Panel.SubtractProduct<TV>(
                        covariances.Pointer,
                        ofPass,
                        depth,
                        columns,
                        negated.Pointer + first * Height
                    );
                }
            }

            int count = Math.Min(Height, end - firstNode);
            for (int realization = 0; realization < realizations; realization++)
            {
                float* field = fields + (long)realization * nodes.Count + firstNode;
                for (int i = 0; i < count; i++)
                    field[i] = (float)(field[i] - negated.Pointer[realization * Height + i]);
            }
        }
    }
}
