using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Joint;

/// <summary>
/// The quantiles of one normal score y given another, x, under their Bernstein copula, as a function of the normal
/// score w of the probability. With u = Φ(x), v = Φ(y), and Mᵢⱼ the rows' weight in cell (i, j) of degree m:
/// <code>Φ(w) = Σ Mᵢⱼ Beta′(u; i + 1, m − i) Beta(v; j + 1, m − j) / Σ Mᵢⱼ Beta′(u; i + 1, m − i)</code>
/// The table is bilinear and rises with w, and it is the model: <see cref="Innovation"/> is its exact inverse.
/// </summary>
internal sealed class ConditionalTable
{
    /// <summary>The table covers x and w within ± this. Beyond, it is level in x and straight in w.</summary>
    private const int Reach = 5;

    /// <summary>A cell is then narrower than the narrowest kernel, which is 0.05 wide at the highest degree.</summary>
    private const int CellsPerUnit = 32;

    private const int Cells = 2 * Reach * CellsPerUnit;
    private const int Side = Cells + 1;

    /// <summary>The distribution function is taken for y within ± this, at the table's own steps.</summary>
    private const int ReachOfScores = 8;

    /// <summary>y rises at least this much from one entry to the next, so that it has an inverse in float32.</summary>
    private const float LeastRise = 1e-5f;

    /// <summary>By x, and then by w.</summary>
    private readonly float[] _quantiles = new float[Side * Side];

    /// <param name="given">Each row's x.</param>
    /// <param name="scores">Each row's y.</param>
    /// <param name="weights">Each row's weight.</param>
    /// <param name="degree">The number of cells along each axis.</param>
    public ConditionalTable(double[] given, double[] scores, double[] weights, int degree)
    {
        int CellOf(double score) => Math.Min(degree - 1, (int)(Gauss.Cdf(score) * degree));
        double[][] masses = Arrays.Zeros(degree, degree);
        for (int row = 0; row < weights.Length; row++)
            masses[CellOf(given[row])][CellOf(scores[row])] += weights[row];

        int[] filled = Arrays.IndicesWhere(degree, cell => masses[cell].Sum() > 0);
        double[] logBinomials = Array.ConvertAll(filled, cell =>
            MathNet.Numerics.SpecialFunctions.BinomialLn(degree - 1, cell)
        );
        double[] steps = Arrays.From(2 * ReachOfScores * CellsPerUnit + 1, step =>
            (double)step / CellsPerUnit - ReachOfScores
        );
        Band[] bands = Array.ConvertAll(steps, score => Band.Of(degree, Gauss.Cdf(score)));

        for (int row = 0; row < Side; row++)
        {
            // The kernels are taken as logarithms, since u may lie far from every cell that has rows.
            double x = ScoreAt(row);
            double logit = Math.Log(Gauss.Cdf(x) / Gauss.Cdf(-x));
            double[] logKernels = [.. filled.Zip(logBinomials, (cell, logBinomial) => logBinomial + cell * logit)];
            double highest = logKernels.Max();
            var byCell = new double[degree];
            foreach ((int cell, double logKernel) in filled.Zip(logKernels))
                AddRow(byCell, masses[cell], Math.Exp(logKernel - highest));
            FillRow(row, byCell, steps, bands);
        }
    }

    /// <summary>y, from x and w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Quantile(float given, float innovation)
    {
        float down = float.MinNative(float.MaxNative((given + Reach) * CellsPerUnit, 0), Cells);
        float across = (innovation + Reach) * CellsPerUnit;
        int row = Math.Min(float.ConvertToIntegerNative<int>(down), Cells - 1);
        int column = Math.Clamp(float.ConvertToIntegerNative<int>(across), 0, Cells - 1);

        int at = row * Side + column;
        float inRow = _quantiles[at] + (across - column) * (_quantiles[at + 1] - _quantiles[at]);
        float inNext = _quantiles[at + Side] + (across - column) * (_quantiles[at + Side + 1] - _quantiles[at + Side]);
        return inRow + (down - row) * (inNext - inRow);
    }

    /// <summary>w from x and y, and ∂w/∂y there. An infinite y stays so.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Innovation, double Slope) Innovation(double given, double score)
    {
        double down = Math.Clamp((given + Reach) * CellsPerUnit, 0, Cells);
        int row = Math.Min((int)down, Cells - 1);
        double At(int column) =>
            double.Lerp(_quantiles[row * Side + column], _quantiles[(row + 1) * Side + column], down - row);

        int low = 0;
        int high = Cells;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (At(middle) <= score)
                low = middle;
            else
                high = middle;
        }

        double slope = 1 / (CellsPerUnit * (At(high) - At(low)));
        return (ScoreAt(low) + slope * (score - At(low)), slope);
    }

    private static double ScoreAt(int index) => (double)index / CellsPerUnit - Reach;

    private static void AddRow(double[] sums, double[] masses, double kernel)
    {
        // Such a share moves no probability within the table's reach.
        const double Negligible = 1e-12;
        if (kernel > Negligible)
            Vectors.AddScaled(sums, masses, kernel);
    }

    /// <summary>Inverts the distribution function of y, given the mass in each of its cells.</summary>
    private void FillRow(int row, double[] byCell, double[] steps, Band[] bands)
    {
        // Both tails are summed, since each is precise only where it is small.
        double[] below = [0, .. Vectors.RunningSums(byCell)];
        double[] above = [.. Vectors.RunningSums(byCell.Reverse()).Reverse(), 0];
        double[] innovations = Array.ConvertAll(bands, band =>
            Gauss.Score(band.MeanOf(below) / below[^1], band.MeanOf(above) / below[^1])
        );

        float previous = float.NegativeInfinity;
        for (int column = 0; column < Side; column++)
        {
            previous = Math.Max(previous + LeastRise, (float)Sorted.Interpolate(innovations, steps, ScoreAt(column)));
            _quantiles[row * Side + column] = previous;
        }
    }

    /// <summary>
    /// The binomial masses of some numbers of successes. Beta(v; j + 1, m − j) is the chance of more than j in m
    /// trials.
    /// </summary>
    private sealed record Band(int First, double[] Masses)
    {
        public static Band Of(int trials, double chance)
        {
            double[] masses = BinomialBand
                .Masses(trials, chance, new double[BinomialBand.Longest(trials)], out int first)
                .ToArray();
            return new Band(first, masses);
        }

        public double MeanOf(double[] bySuccesses) => Vectors.Dot(Masses, bySuccesses.AsSpan(First));
    }
}
