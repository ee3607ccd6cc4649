using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>The result of kriging a Gaussian field; with no variance, a known value.</summary>
internal sealed class NormalPredictive(double mean, double variance) : Predictive
{
    private double Sd => Math.Sqrt(variance);

    public override double Quantile(double probability) =>
        mean + Sd * Gauss.Quantile(Require.Between(probability, 0, 1, "The probability"));

    public override double Cdf(double value)
    {
        Require.Number(value, "The value");
        if (variance > 0)
            return Gauss.Cdf((value - mean) / Sd);
        return value >= mean ? 1 : 0;
    }

    /// <summary>
    /// sd · (z (2 Φ(z) − 1) + 2 φ(z) − 1 / √π), for the standardized observation z (Gneiting and Raftery 2007).
    /// </summary>
    internal override double Crps(double observed)
    {
        if (Sd == 0)
            return Math.Abs(observed - mean);
        double z = (observed - mean) / Sd;
        double meanDistance = z * (2 * Gauss.Cdf(z) - 1) + 2 * Gauss.Density(z);
        return Sd * (meanDistance - 1 / Math.Sqrt(Math.PI));
    }

    internal override Predictive Measured(double errorVariance) => new NormalPredictive(mean, variance + errorVariance);

    private protected override Moments ComputeMoments() => new(mean, variance);
}
