using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Resampling;

/// <summary>The Bernstein–Kantorovich polynomial: a smooth quantile function through the midpoints of successive sorted values.</summary>
public sealed class KantorovichQuantile
{
    private readonly double[] _midpoints;

    /// <summary>Without bounds, the function runs from the smallest value to the largest; with them, half way on toward the bounds.</summary>
    public KantorovichQuantile(IReadOnlyList<double> values, double? min = null, double? max = null)
    {
        Require.Varied(values, 2, "A quantile function");
        double[] sorted = [.. Require.AllFinite([.. values], "A value").Order()], padded = [min ?? sorted[0], .. sorted, max ?? sorted[^1]];
        if (!(padded[0] <= sorted[0] && padded[^1] >= sorted[^1] && double.IsFinite(padded[^1] - padded[0])))
            throw InvalidInputException.Because($"The values run from {sorted[0]} to {sorted[^1]}, beyond the bounds. Widen them.");
        _midpoints = [.. padded.Zip(padded[1..], (a, b) => (a + b) / 2)];
    }

    /// <summary>The value with this probability below it.</summary>
    public double Quantile(double probability)
    {
        using var buffer = new Scratch<double>(BinomialBand.Longest(_midpoints.Length - 1));
        var masses = BinomialBand.Masses(_midpoints.Length - 1, Require.Between(probability, 0, 1, "The probability"), buffer.Span, out int first);

        // Summing differences from the middle of the band returns a tied value exactly.
        double center = _midpoints[first + masses.Length / 2], sum = 0;
        for (int i = 0; i < masses.Length; i++)
            sum += masses[i] * (_midpoints[first + i] - center);
        return Math.Clamp(center + sum, _midpoints[0], _midpoints[^1]);
    }

    /// <summary>The inverse of <see cref="Quantile"/>.</summary>
    public double Cdf(double value) => Require.Finite(value, "The value") <= _midpoints[0] ? 0 : value >= _midpoints[^1] ? 1 : Solver.Between(u => Quantile(u) - value, 0, 1);

    /// <summary>A broken line that is even in asin √u, where the polynomial is equally smooth everywhere. It errs by 1e-5 of a gap in the data, up to 4,096 values.</summary>
    internal Func<double, double> Tabulate(Processor processor)
    {
        int steps = Math.Min(1 << 14, 256 * (int)Math.Ceiling(Math.Sqrt(_midpoints.Length)));
        var values = new double[steps + 2];
        processor.For(values.Length, i => values[i] = Quantile(Math.Pow(double.SinPi(0.5 * Math.Min(i, steps) / steps), 2)));
        return u =>
        {
            double position = Math.Asin(Math.Sqrt(u)) * (2 / Math.PI) * steps;
            int i = (int)position;
            return values[i] + (position - i) * (values[i + 1] - values[i]);
        };
    }
}
