using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Prediction;

/// <summary>The distribution of the unknown value at one target.</summary>
public abstract class Predictive
{
    /// <summary>In a box, so that threads that race here see all of it or none.</summary>
    private StrongBox<Moments>? _moments;

    private protected Predictive() { }

    /// <summary>Its mean.</summary>
    public double Mean => Moments.Mean;

    /// <summary>Its variance.</summary>
    public double Variance => Moments.Variance;

    private Moments Moments => (_moments ??= new StrongBox<Moments>(ComputeMoments())).Value;

    /// <summary>The value with this probability, strictly between 0 and 1, below it.</summary>
    public abstract double Quantile(double probability);

    /// <summary>The probability of a value at most this.</summary>
    public abstract double Cdf(double value);

    /// <summary>
    /// The continuous ranked probability score, by the midpoint rule (Laio and Tamea 2007):
    /// <code>CRPS = 2 ∫ (1{observed &lt; q(p)} − p) (q(p) − observed) dp</code>
    /// </summary>
    internal virtual double Crps(double observed)
    {
        const int Steps = 200;
        double sum = 0;
        for (int step = 0; step < Steps; step++)
        {
            double probability = (step + 0.5) / Steps;
            double quantile = Quantile(probability);
            double isAbove = observed < quantile ? 1 : 0;
            sum += (isAbove - probability) * (quantile - observed);
        }
        return 2 * (sum / Steps);
    }

    /// <summary>The distribution of a measurement of the value, whose error in the Gaussian field has this variance.</summary>
    internal abstract Predictive Measured(double errorVariance);

    private protected abstract Moments ComputeMoments();
}
