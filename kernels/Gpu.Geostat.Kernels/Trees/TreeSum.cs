using System.Numerics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>A <see cref="CovarianceSum"/> that is taken hierarchically. One serves any number of tiles.</summary>
internal sealed unsafe record TreeSum(SiteTrees Trees, double[][] Weights)
    : CovarianceSum(Trees.Covariance, Trees.Sites, Weights)
{
    /// <summary>Sums on the same trees that are taken one after the other may share it.</summary>
    public SourceMemory Memory { get; init; } = new();

    /// <summary>By structure.</summary>
    public Sources[] SourcesOf(Processor processor) => Memory.For(processor, Trees, Weights);

    /// <summary>Adds the sums to fields, which lie realization by realization.</summary>
    public void AddTo(Processor processor, Nodes nodes, float* fields) =>
        Run(processor, nodes, (leaf, sums) => Add(leaf, sums, fields, nodes.Count));

    /// <summary>Adds a multiple of each sum to its own array.</summary>
    public void AddTo(Processor processor, Nodes nodes, double factor, double[][] results) =>
        Run(processor, nodes, (leaf, sums) => Add(leaf, sums, factor, results));

    /// <summary>How many of a leaf's nodes follow each other among all nodes, too.</summary>
    private static int RowLengthOf(TargetBox leaf) => leaf is LatticeBox box ? box.Runs[0].Count : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(TargetBox leaf, double* sums, double factor, double[][] results)
    {
        int count = leaf.Count;
        int rowLength = RowLengthOf(leaf);
        for (int first = 0; first < count; first += rowLength)
        {
            int node = leaf.NodeAt(first);
            for (int column = 0; column < results.Length; column++)
            {
                Span<double> row = results[column].AsSpan(node, rowLength);
                for (int i = 0; i < row.Length; i++)
                    row[i] += factor * sums[column * count + first + i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(TargetBox leaf, double* sums, float* fields, nint fieldLength)
    {
        int count = leaf.Count;
        int rowLength = RowLengthOf(leaf);
        int lanes = Vector<float>.Count;
        for (int first = 0; first < count; first += rowLength)
        {
            float* row = fields + leaf.NodeAt(first);
            double* ofRow = sums + first;
            for (int realization = 0; realization < Weights.Length; realization++, row += fieldLength, ofRow += count)
            {
                int i = 0;
                for (; i + lanes <= rowLength; i += lanes)
                {
                    Vector<float> narrow = Vector.Narrow(Vector.Load(ofRow + i), Vector.Load(ofRow + i + lanes / 2));
                    (Vector.Load(row + i) + narrow).Store(row + i);
                }
                for (; i < rowLength; i++)
                    row[i] += (float)ofRow[i];
            }
        }
    }

    private void Run(Processor processor, Nodes nodes, LeafSums receive)
    {
        if (nodes.Count == 0)
            return;
        SumPlan[] plans = Trees.PlansFor(processor, nodes, LeafRule.OfCpu);
        Sources[] sources = SourcesOf(processor);
        for (int structure = 0; structure < plans.Length; structure++)
            Descent.ToSums(processor, plans[structure], sources[structure], receive);
    }
}
