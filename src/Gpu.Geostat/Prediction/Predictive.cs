using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Prediction;

/// <summary>The distribution of the unknown value at one target.</summary>
public abstract class Predictive
{
    private (double Mean, double Variance)? _moments;

    private protected Predictive()
    {
    }

    /// <summary>Its mean.</summary>
    public double Mean => (_moments ??= Moments()).Mean;

    /// <summary>Its variance.</summary>
    public double Variance => (_moments ??= Moments()).Variance;

    /// <summary>The value with this probability, strictly between 0 and 1, below it.</summary>
    public abstract double Quantile(double probability);

    /// <summary>The probability of a value at most this.</summary>
    public abstract double Cdf(double value);

    /// <summary>The continuous ranked probability score, as twice the mean pinball loss over 200 quantiles.</summary>
    internal virtual double Crps(double observed) =>
        2 * Enumerable.Range(0, 200).Select(i => (i + 0.5) / 200).Average(p => Quantile(p) is var q ? ((observed < q ? 1 : 0) - p) * (q - observed) : 0);

    /// <summary>By the trapezoid rule over the normal score of the probability, which converges fast for smooth quantile functions.</summary>
    private protected virtual (double Mean, double Variance) Moments() => MomentsOf(Enumerable.Range(-48, 97).Select(i => (Quantile(Gauss.Cdf(i / 8.0)), Gauss.Density(i / 8.0))));

    private protected static (double Mean, double Variance) MomentsOf(IEnumerable<(double Value, double Weight)> nodes)
    {
        double total = 0, mean = 0, squares = 0;
        foreach (var (value, weight) in nodes)
        {
            double deviation = value - mean;
            mean += weight > 0 ? deviation * weight / (total += weight) : 0;
            squares += weight * deviation * (value - mean);
        }
        return (mean, Math.Max(0, squares / total));
    }
}

/// <summary>The result of kriging a Gaussian field; with no variance, a known value.</summary>
internal sealed class NormalPredictive(double mean, double variance) : Predictive
{
    public override double Quantile(double probability) => mean + Math.Sqrt(variance) * Gauss.Quantile(probability);

    public override double Cdf(double value) => variance > 0 ? Gauss.Cdf((value - mean) / Math.Sqrt(variance)) : value >= mean ? 1 : 0;

    internal override double Crps(double observed)
    {
        double sd = Math.Sqrt(variance), z = (observed - mean) / sd;
        return sd == 0 ? Math.Abs(observed - mean) : sd * (z * (2 * Gauss.Cdf(z) - 1) + 2 * Gauss.Density(z) - 1 / Math.Sqrt(Math.PI));
    }

    private protected override (double Mean, double Variance) Moments() => (mean, variance);
}
