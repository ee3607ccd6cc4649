using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// A distribution that is known by some equally likely values, which are spread evenly in probability.
/// </summary>
internal sealed class SampledPredictive(double[] values) : Predictive
{
    /// <summary>
    /// Means and variances need no order, so the values are sorted only for a quantile or a probability.
    /// </summary>
    private double[] Ascending => field ??= Sorted.Copy(values);

    /// <summary>The i-th of n values has the probability (i + ½) / n below it.</summary>
    public override double Quantile(double probability)
    {
        double position = Require.Between(probability, 0, 1, "The probability") * values.Length - 0.5;
        return Sorted.Quantile(Ascending, Math.Clamp(position / (values.Length - 1), 0, 1));
    }

    public override double Cdf(double value) =>
        (double)Sorted.CountUpTo(Ascending, Require.Number(value, "The value")) / values.Length;

    internal override Predictive Measured(double errorVariance) => throw BernsteinLink.WithErrors();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private protected override Moments ComputeMoments()
    {
        double mean = values.Average();
        double squares = 0;
        foreach (double value in values)
            squares += (value - mean) * (value - mean);
        return new Moments(mean, squares / values.Length);
    }
}
