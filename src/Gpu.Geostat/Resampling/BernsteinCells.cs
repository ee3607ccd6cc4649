using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Resampling;

/// <summary>
/// The cells of a Bernstein copula. Along each axis rank r covers [r, r + 1] / n and shares its mass among the cells that it
/// overlaps, which keeps the margins uniform for any degree. A periodic axis pools its first and last cell.
/// </summary>
internal sealed class BernsteinCells(int[][] ranks, int[] degrees, bool[] periodic)
{
    private const int Block = 4096, MostNumbers = 1 << 26;

    public int[] Degrees => degrees;

    /// <summary>The table of masses, built on first use: plain sampling does not need it.</summary>
    public BernsteinTensor Tensor => field ??= Tabulate();

    private int Rows => ranks[0].Length;

    public double[][] Draw(Processor processor, int count, ulong key) => Fill(processor, count, key, (random, result, i) =>
    {
        int row = random.Next(Rows);
        for (int axis = 0; axis < degrees.Length; axis++)
        {
            int k = degrees[axis], cell = k == Rows ? ranks[axis][row] : Math.Min(k - 1, (int)((ranks[axis][row] + random.NextDouble()) * k / Rows));
            result[axis][i] = Beta.Sample(random, (cell = IsPooled(axis, cell) ? random.Next(2) * (k - 1) : cell) + 1, k - cell);
        }
    });

    /// <summary>Draws the axes that are null given the others. Weights are logarithms, since a given point may lie far from every cell.</summary>
    public double[][] Draw(Processor processor, double[]?[] given, ulong key)
    {
        var (_, cells, masses) = Tensor;
        int[] known = [.. Enumerable.Range(0, degrees.Length).Where(axis => given[axis] is not null)];
        double[] prior = [.. masses.Select((mass, entry) => Math.Log(mass) + known.Sum(axis => SpecialFunctions.BinomialLn(degrees[axis] - 1, cells[entry * degrees.Length + axis])))];
        using var scratch = new ThreadLocal<double[]>(() => new double[prior.Length]);
        return Fill(processor, given[known[0]]!.Length, key, (random, result, i) =>
        {
            double[] weights = scratch.Value!;
            prior.CopyTo(weights, 0);
            foreach (int axis in known)
            {
                double u = Math.Clamp(given[axis]![i], 1e-12, 1 - 1e-12), logit = Math.Log(u / (1 - u));
                for (int entry = 0; entry < weights.Length; entry++)
                    weights[entry] += logit * cells[entry * degrees.Length + axis];
            }

            double best = weights.Max(), total = 0;
            for (int entry = 0; entry < weights.Length; entry++)
                weights[entry] = total += weights[entry] > best - 36 ? Math.Exp(weights[entry] - best) : 0;
            int chosen = Math.Min(weights.Length - 1, Sample.CountUpTo(weights, total * random.NextDouble())) * degrees.Length;
            for (int axis = 0; axis < degrees.Length; axis++)
                result[axis][i] = given[axis]?[i] ?? Beta.Sample(random, cells[chosen + axis] + 1, degrees[axis] - cells[chosen + axis]);
        });
    }

    private bool IsPooled(int axis, int cell) => periodic[axis] && (cell == 0 || cell == degrees[axis] - 1);

    private double[][] Fill(Processor processor, int count, ulong key, Action<RandomStream, double[][], int> drawRow)
    {
        Require.Between(count, 0, Array.MaxLength, "The number of rows");
        double[][] result = Array.ConvertAll(degrees, _ => new double[count]);
        processor.ForBlocks(count, Block, (start, length) =>
        {
            var random = new RandomStream(RandomStream.Key((long)key, start));
            for (int i = start; i < start + length; i++)
                drawRow(random, result, i);
        });
        return result;
    }

    private BernsteinTensor Tabulate()
    {
        var masses = new Dictionary<int[], double>(EqualityComparer<int[]>.Create((a, b) => a.AsSpan().SequenceEqual(b), cells => cells.Aggregate(0, HashCode.Combine)));
        var at = new int[degrees.Length];
        void Spread(int row, int axis, double mass)
        {
            if (axis == at.Length)
            {
                masses[[.. at]] = masses.GetValueOrDefault(at) + mass;
                if ((long)masses.Count * (at.Length + 16) > MostNumbers)
                    throw new InvalidInputException("The copula has too many cells to tabulate. Use a lower degree, one that divides the number of rows, or a vine.");
                return;
            }

            long k = degrees[axis], start = ranks[axis][row] * k;
            for (int cell = (int)(start / Rows); (long)cell * Rows < start + k; cell++)
            {
                double share = (double)(Math.Min(start + k, (cell + 1L) * Rows) - Math.Max(start, (long)cell * Rows)) / k;
                int[] homes = IsPooled(axis, cell) ? [0, (int)k - 1] : [cell];
                foreach (int home in homes)
                {
                    at[axis] = home;
                    Spread(row, axis + 1, mass * share / homes.Length);
                }
            }
        }

        for (int row = 0; row < Rows; row++)
            Spread(row, 0, 1.0 / Rows);
        var entries = masses.OrderBy(entry => entry.Key[0]).ToArray();
        return new(degrees, [.. entries.SelectMany(entry => entry.Key)], [.. entries.Select(entry => entry.Value)]);
    }
}
