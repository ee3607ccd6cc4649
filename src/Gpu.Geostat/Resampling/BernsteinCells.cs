using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Resampling;

/// <summary>
/// The cells of a Bernstein copula. Along each axis rank r covers [r, r + 1] / n and shares its mass among the cells
/// that it overlaps, which keeps the margins uniform for any degree. Cell i of an axis of degree k stands for the
/// distribution Beta(i + 1, k − i). A periodic axis pools its first and last cell.
/// </summary>
/// <param name="ranks">By axis, each row's rank from 0.</param>
/// <param name="degrees">The number of cells along each axis.</param>
/// <param name="periodic">Whether each axis is periodic.</param>
internal sealed class BernsteinCells(int[][] ranks, int[] degrees, bool[] periodic)
{
    /// <summary>Each block of rows has its own random stream, so this size is part of every result.</summary>
    private const int RowsPerBlock = 4096;

    /// <summary>Given ranks stay this far inside (0, 1), where their logits are finite.</summary>
    private const double RankMargin = 1e-12;

    /// <summary>A weight that is exp(−36) of the largest is below rounding, and not worth its exponential.</summary>
    private const double NegligibleLog = 36;

    private delegate void RowDrawer(RandomStream random, double[][] columns, int row);

    public int[] Degrees => degrees;

    /// <summary>The table of masses, built on first use: plain sampling does not need it.</summary>
    public BernsteinTensor Tensor => field ??= Tabulate();

    /// <summary>By axis, the row that has each rank.</summary>
    private int[][] RowsByRank => field ??= Array.ConvertAll(ranks, Inverse);

    private int Rows => ranks[0].Length;

    private int Axes => degrees.Length;

    /// <summary>Draws a row of the data, then a cell that it overlaps, and then a point of that cell.</summary>
    public double[][] Draw(Processor processor, int count, ulong key)
    {
        void DrawRow(RandomStream random, double[][] columns, int row)
        {
            int dataRow = random.Next(Rows);
            for (int axis = 0; axis < Axes; axis++)
                columns[axis][row] = DrawInCell(random, axis, DrawCell(random, axis, ranks[axis][dataRow]));
        }

        return Fill(processor, count, key, DrawRow);
    }

    /// <summary>
    /// Draws the axes that are null, given the others. Along a given axis, cell i has at u a density
    /// ∝ C(k − 1, i) (u / (1 − u))ⁱ. Weights are logarithms, since a given point may lie far from every cell.
    /// </summary>
    public double[][] Draw(Processor processor, double[]?[] given, ulong key)
    {
        int[] known = Arrays.IndicesWhere(Axes, axis => given[axis] is not null);
        int[] cells = Tensor.Cells;
        double LogBinomials(int entry) =>
            known.Sum(axis => SpecialFunctions.BinomialLn(degrees[axis] - 1, cells[entry * Axes + axis]));
        double[] logPriors = [.. Tensor.Masses.Select((mass, entry) => Math.Log(mass) + LogBinomials(entry))];

        using var weightsOfThread = new ThreadLocal<double[]>(() => new double[logPriors.Length]);
        void DrawRow(RandomStream random, double[][] columns, int row)
        {
            double[] logWeights = weightsOfThread.Value!;
            logPriors.CopyTo(logWeights, 0);
            foreach (int axis in known)
            {
                double u = Math.Clamp(given[axis]![row], RankMargin, 1 - RankMargin);
                double logit = Math.Log(u / (1 - u));
                for (int entry = 0; entry < logWeights.Length; entry++)
                    logWeights[entry] += logit * cells[entry * Axes + axis];
            }

            LogWeights.ToRunningSums(logWeights, NegligibleLog);
            int chosen = random.PickByWeight(logWeights);
            for (int axis = 0; axis < Axes; axis++)
                columns[axis][row] = given[axis]?[row] ?? DrawInCell(random, axis, cells[chosen * Axes + axis]);
        }

        return Fill(processor, given[known[0]]!.Length, key, DrawRow);
    }

    /// <summary>
    /// Draws the other axes, given one. Its cells have equal masses, so given u the cell is binomial with that
    /// probability. A row of the data that overlaps this cell then gives the other axes' cells.
    /// </summary>
    public double[][] Draw(Processor processor, int givenAxis, double[] given, ulong key)
    {
        int degree = degrees[givenAxis];
        int[] rowOfRank = RowsByRank[givenAxis];
        void DrawRow(RandomStream random, double[][] columns, int row)
        {
            int cell = random.NextBinomial(degree - 1, given[row]);
            if (IsPooled(givenAxis, cell))
                cell = random.Next(2) * (degree - 1);
            int rank = Math.Min(Rows - 1, (int)((cell + random.NextDouble()) * Rows / degree));
            int dataRow = rowOfRank[rank];
            for (int axis = 0; axis < Axes; axis++)
            {
                if (axis != givenAxis)
                    columns[axis][row] = DrawInCell(random, axis, DrawCell(random, axis, ranks[axis][dataRow]));
            }
            columns[givenAxis][row] = given[row];
        }

        return Fill(processor, given.Length, key, DrawRow);
    }

    private static int[] Inverse(int[] permutation)
    {
        var inverse = new int[permutation.Length];
        for (int index = 0; index < permutation.Length; index++)
            inverse[permutation[index]] = index;
        return inverse;
    }

    private bool IsPooled(int axis, int cell) => periodic[axis] && (cell == 0 || cell == degrees[axis] - 1);

    private int DrawCell(RandomStream random, int axis, int rank)
    {
        // With a cell for every rank there is nothing to draw.
        int degree = degrees[axis];
        int cell = rank;
        if (degree != Rows)
            cell = Math.Min(degree - 1, (int)((rank + random.NextDouble()) * degree / Rows));
        return IsPooled(axis, cell) ? random.Next(2) * (degree - 1) : cell;
    }

    private double DrawInCell(RandomStream random, int axis, int cell) =>
        Beta.Sample(random, cell + 1, degrees[axis] - cell);

    private double[][] Fill(Processor processor, int count, ulong key, RowDrawer drawRow)
    {
        Require.Between(count, 0, Array.MaxLength, "The number of rows");
        double[][] columns = Arrays.Zeros(Axes, count);
        void DrawBlock(int start, int length)
        {
            var random = new RandomStream(RandomStream.Key((long)key, start));
            for (int row = start; row < start + length; row++)
                drawRow(random, columns, row);
        }

        processor.ForBlocks(count, RowsPerBlock, DrawBlock);
        return columns;
    }

    private BernsteinTensor Tabulate()
    {
        var table = new SparseMasses(degrees);
        var place = new int[Axes];
        for (int row = 0; row < Rows; row++)
            Spread(table, row, place, axis: 0, mass: 1.0 / Rows);
        return table.ToTensor();
    }

    /// <summary>
    /// Shares a row's mass among the cells that it overlaps along an axis and all later ones. The earlier axes' cells
    /// are in <paramref name="place"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(SparseMasses table, int row, int[] place, int axis, double mass)
    {
        if (axis == Axes)
        {
            table.Add(place, mass);
            return;
        }

        // In units of 1 / (rows · degree), a rank is `degree` long and a cell `Rows` long, so overlaps are exact.
        int degree = degrees[axis];
        long start = (long)ranks[axis][row] * degree;
        long end = start + degree;
        for (int cell = (int)(start / Rows); (long)cell * Rows < end; cell++)
        {
            long overlap = Math.Min(end, (cell + 1L) * Rows) - Math.Max(start, (long)cell * Rows);
            double share = (double)overlap / degree;
            ReadOnlySpan<int> homes = IsPooled(axis, cell) ? [0, degree - 1] : [cell];
            foreach (int home in homes)
            {
                place[axis] = home;
                Spread(table, row, place, axis + 1, mass * share / homes.Length);
            }
        }
    }
}
