using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>
/// The sites' covariance matrix times a block of vectors, hierarchically. The matrix is never formed.
/// </summary>
internal sealed unsafe class TreeProduct
{
    private const int RowsPerWorkItem = 8192;

    private readonly double[] _diagonal;

    // By structure.
    private readonly SourceTree[] _trees;
    private readonly SumPlan[] _plans;

    /// <param name="processor">The threads.</param>
    /// <param name="trees">The sites, for each continuous structure.</param>
    /// <param name="diagonal">Each site's further variance.</param>
    public TreeProduct(Processor processor, SourceTree[] trees, double[] diagonal)
    {
        _trees = trees;
        _diagonal = diagonal;
        _plans = Array.ConvertAll(trees, tree =>
            SumPlan.For(processor, tree, new PointBox(tree.Sites, PointTree.Root), LeafRule.OfCpu)
        );
    }

    /// <summary>How many a product computes, where the dense matrix would have sites².</summary>
    public double Covariances => _plans.Sum(plan => plan.Covariances);

    /// <summary>The working memory for products with this many columns.</summary>
    public Sources[] NewSources(int columns) => Array.ConvertAll(_trees, tree => new Sources(tree, columns));

    public void Multiply(Processor processor, Sources[] sources, ColumnBlock vectors, ColumnBlock result)
    {
        processor.ForBlocks(vectors.Rows, RowsPerWorkItem, (start, count) =>
            Begin(sources, vectors, result, start, start + count)
        );
        for (int structure = 0; structure < _plans.Length; structure++)
        {
            sources[structure].Gather(processor);
            Descent.ToSums(processor, _plans[structure], sources[structure], (leaf, sums) => Add(leaf, sums, result));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(TargetBox leaf, double* sums, ColumnBlock result)
    {
        int count = leaf.Count;
        for (int i = 0; i < count; i++)
        {
            Span<double> row = result.Row(leaf.NodeAt(i));
            for (int column = 0; column < row.Length; column++)
                row[column] += sums[column * count + i];
        }
    }

    /// <summary>
    /// Starts some rows of the result with the diagonal's part, and hands as many weights to each tree.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(Sources[] sources, ColumnBlock vectors, ColumnBlock result, int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            Span<double> entries = vectors.Row(row);
            Span<double> products = result.Row(row);
            for (int column = 0; column < entries.Length; column++)
                products[column] = _diagonal[row] * entries[column];
            foreach (Sources ofStructure in sources)
                vectors.Row(ofStructure.Tree.Sites.Order[row]).CopyTo(ofStructure.Weights.Row(row));
        }
    }
}
