using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>The distribution of the unknown value at one target.</summary>
public abstract class Predictive
{
    private Moments? _moments;

    private protected Predictive() { }

    /// <summary>Its mean.</summary>
    public double Mean => (_moments ??= ComputeMoments()).Mean;

    /// <summary>Its variance.</summary>
    public double Variance => (_moments ??= ComputeMoments()).Variance;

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

    /// <summary>
    /// By the trapezoid rule over the normal score of the probability, which converges fast for smooth quantile
    /// functions.
    /// </summary>
    private protected virtual Moments ComputeMoments()
    {
        const int StepsPerSd = 8;
        const int LastStep = 6 * StepsPerSd;
        var moments = default(WeightedMoments);
        for (int step = -LastStep; step <= LastStep; step++)
        {
            double score = (double)step / StepsPerSd;
            moments.Add(Quantile(Gauss.Cdf(score)), Gauss.Density(score));
        }
        return moments.Result;
    }

    /// <summary>
    /// West's (1979) running mean and variance of weighted values, which loses no digits to a large mean.
    /// </summary>
    private protected struct WeightedMoments
    {
        private double _totalWeight;
        private double _mean;
        private double _squares;

        public readonly Moments Result => new(_mean, Math.Max(0, _squares / _totalWeight));

        public void Add(double value, double weight)
        {
            double deviation = value - _mean;
            _totalWeight += weight;
            _mean += deviation * weight / _totalWeight;
            _squares += weight * deviation * (value - _mean);
        }
    }
}
