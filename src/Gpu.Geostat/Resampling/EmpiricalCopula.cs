using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Resampling;

/// <summary>The joint distribution of the ranks of several columns.</summary>
public sealed class EmpiricalCopula
{
    /// <summary>Ranks each column. Ties keep the order of their rows.</summary>
    public EmpiricalCopula(params IReadOnlyList<IReadOnlyList<double>> columns) => Ranks = Array.ConvertAll(Checked(columns), column => RanksOf(column, null));

    internal EmpiricalCopula(int[][] ranks) => Ranks = ranks;

    /// <summary>The number of columns.</summary>
    public int Dimension => Ranks.Length;

    /// <summary>The number of rows.</summary>
    public int Count => Ranks[0].Length;

    /// <summary>Per column, each row's rank from 0.</summary>
    internal int[][] Ranks { get; }

    /// <summary>The share of the rows whose ranks, over their number, are all at most the point's coordinates.</summary>
    public double Cdf(params IReadOnlyList<double> point)
    {
        Require.Between(point.Count, Dimension, Dimension, "The number of coordinates");
        return Enumerable.Range(0, Count).Average(row => Ranks.Index().All(axis => axis.Item[row] + 1 <= point[axis.Index] * Count + 1e-9) ? 1 : 0);
    }

    internal static double[][] Checked(IReadOnlyList<IReadOnlyList<double>> columns) => columns is [{ Count: > 0 }, ..] && columns.All(column => column.Count == columns[0].Count)
        ? [.. columns.Select(column => Require.AllFinite([.. column], "A value"))]
        : throw new InvalidInputException("The columns must be of one length, and not empty.");

    /// <summary>With a generator, ties are shuffled, so that the order of the rows adds no dependence.</summary>
    internal static int[] RanksOf(IReadOnlyList<double> values, RandomStream? random)
    {
        int[] order = Sample.Order(values), ranks = new int[order.Length];
        foreach (var (start, end) in Sample.Runs(Array.ConvertAll(order, i => values[i])))
        {
            int[]? shuffled = end - start > 1 ? random?.Permutation(end - start) : null;
            for (int i = start; i < end; i++)
                ranks[order[i]] = start + (shuffled?[i - start] ?? i - start);
        }

        return ranks;
    }

    /// <summary>(rank + ½) / n.</summary>
    internal double[] Uniform(int axis) => Array.ConvertAll(Ranks[axis], rank => (rank + 0.5) / Count);

    internal EmpiricalCopula Select(int[] rows) => new(Array.ConvertAll(Ranks, column => RanksOf(Array.ConvertAll(rows, row => (double)column[row]), null)));
}
