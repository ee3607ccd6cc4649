using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Resampling;

/// <summary>
/// The Bernstein–Kantorovich polynomial (Muñoz-Pérez and Fernández-Palacín 1987), a smooth quantile function of n
/// sorted values:
/// <code>Q(u) = Σ ½ (xₖ + xₖ₊₁) · C(n, k) uᵏ (1 − u)ⁿ⁻ᵏ, over k from 0 to n, where x₀ and xₙ₊₁ are the bounds</code>
/// </summary>
public sealed class KantorovichQuantile
{
    /// <summary>
    /// The table has this many steps per √n, which errs by 1e-5 of a gap in the data, up to a limit that 4,096 values
    /// reach.
    /// </summary>
    private const int StepsPerRoot = 256;
    private const int MostSteps = 1 << 14;

    private readonly double[] _midpoints;

    /// <summary>
    /// Without bounds, the function runs from the smallest value to the largest; with them, half way on toward the
    /// bounds.
    /// </summary>
    public KantorovichQuantile(IReadOnlyList<double> values, double? min = null, double? max = null)
    {
        Require.Varied(values, fewest: 2, "A quantile function");
        double[] sorted = [.. Require.AllFinite([.. values], "A value").Order()];
        double low = min ?? sorted[0];
        double high = max ?? sorted[^1];
        if (!(low <= sorted[0] && high >= sorted[^1] && double.IsFinite(high - low)))
        {
            throw InvalidInputException.Because(
                $"The values run from {sorted[0]} to {sorted[^1]}, beyond the bounds. Widen them."
            );
        }

        double[] bounded = [low, .. sorted, high];
        _midpoints = Arrays.From(sorted.Length + 1, k => (bounded[k] + bounded[k + 1]) / 2);
    }

    /// <summary>The value with this probability below it.</summary>
    public double Quantile(double probability)
    {
        Require.Between(probability, 0, 1, "The probability");
        int trials = _midpoints.Length - 1;
        using var buffer = new Scratch<double>(BinomialBand.Longest(trials));
        Span<double> masses = BinomialBand.Masses(trials, probability, buffer.Span, out int first);

        // Summing differences from the middle of the band returns a tied value exactly.
        double center = _midpoints[first + masses.Length / 2];
        double sum = 0;
        for (int i = 0; i < masses.Length; i++)
            sum += masses[i] * (_midpoints[first + i] - center);
        return Math.Clamp(center + sum, _midpoints[0], _midpoints[^1]);
    }

    /// <summary>The inverse of <see cref="Quantile"/>.</summary>
    public double Cdf(double value)
    {
        Require.Finite(value, "The value");
        if (value <= _midpoints[0])
            return 0;
        if (value >= _midpoints[^1])
            return 1;
        return Roots.Between(probability => Quantile(probability) - value, 0, 1);
    }

    /// <summary>A broken line that is even in asin √u, where the polynomial is equally smooth everywhere.</summary>
    internal Func<double, double> Tabulate(Processor processor)
    {
        int steps = Math.Min(MostSteps, StepsPerRoot * (int)Math.Ceiling(Math.Sqrt(_midpoints.Length)));
        double ProbabilityAt(int step) => Math.Pow(double.SinPi(0.5 * Math.Min(step, steps) / steps), 2);

        // The last value stands twice, so that u = 1 has a piece of its own.
        double[] values = processor.Map(steps + 2, block: 1, step => Quantile(ProbabilityAt(step)));
        return probability =>
        {
            double position = Math.Asin(Math.Sqrt(probability)) * (2 / Math.PI) * steps;
            int step = (int)position;
            return values[step] + (position - step) * (values[step + 1] - values[step]);
        };
    }
}
