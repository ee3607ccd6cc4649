using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Resampling;

/// <summary>The joint distribution of the ranks of several columns.</summary>
public sealed class EmpiricalCopula
{
    /// <summary>A coordinate such as 0.3 counts the third of ten ranks, however it was rounded.</summary>
    private const double RankRounding = 1e-9;

    /// <summary>Ranks each column. Ties keep the order of their rows.</summary>
    public EmpiricalCopula(params IReadOnlyList<IReadOnlyList<double>> columns) =>
        Ranks = Array.ConvertAll(CheckedCopy(columns), column => RanksOf(column));

    internal EmpiricalCopula(int[][] ranks) => Ranks = ranks;

    /// <summary>The number of columns.</summary>
    public int Dimension => Ranks.Length;

    /// <summary>The number of rows.</summary>
    public int Count => Ranks[0].Length;

    /// <summary>Per column, each row's rank from 0.</summary>
    internal int[][] Ranks { get; }

    /// <summary>
    /// The share of the rows whose ranks, over their number, are all at most the point's coordinates.
    /// </summary>
    public double Cdf(params IReadOnlyList<double> point)
    {
        Require.Between(point.Count, Dimension, Dimension, "The number of coordinates");
        bool IsBelow(int row) =>
            Enumerable.Range(0, Dimension).All(axis => Ranks[axis][row] + 1 <= point[axis] * Count + RankRounding);

        return (double)Enumerable.Range(0, Count).Count(IsBelow) / Count;
    }

    /// <summary>A copy of columns that are finite, of one length and not empty.</summary>
    internal static double[][] CheckedCopy(IReadOnlyList<IReadOnlyList<double>> columns)
    {
        if (columns is not [{ Count: > 0 }, ..] || columns.Any(column => column.Count != columns[0].Count))
            throw new InvalidInputException("The columns must be of one length, and not empty.");
        return [.. columns.Select(column => Require.AllFinite([.. column], "A value"))];
    }

    /// <summary>
    /// Distinct ranks from 0. With a generator, ties are shuffled, so that the order of the rows adds no dependence.
    /// </summary>
    internal static int[] RanksOf(IReadOnlyList<double> values, RandomStream? random = null)
    {
        int[] order = Ranking.Order(values);
        var ranks = new int[order.Length];
        foreach ((int start, int end) in Sorted.Runs(values.Pick(order)))
        {
            int tied = end - start;
            int[]? shuffled = tied > 1 ? random?.Permutation(tied) : null;
            for (int i = 0; i < tied; i++)
                ranks[order[start + i]] = start + (shuffled?[i] ?? i);
        }
        return ranks;
    }

    /// <summary>(rank + ½) / n.</summary>
    internal double[] Uniform(int axis) => Array.ConvertAll(Ranks[axis], rank => (rank + 0.5) / Count);

    /// <summary>Some rows, ranked anew among themselves.</summary>
    internal EmpiricalCopula Select(int[] rows)
    {
        int[] Rerank(int[] column) => RanksOf(Array.ConvertAll(rows, row => (double)column[row]));
        return new EmpiricalCopula(Array.ConvertAll(Ranks, Rerank));
    }
}
