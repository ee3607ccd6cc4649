using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>The conditional copula times the marginal. With a single normal, this is trans-Gaussian kriging.</summary>
/// <param name="marginal">The marginal at the target.</param>
/// <param name="rule">The field's quadrature, with its copula.</param>
/// <param name="latent">The distribution of the target's Gaussian value.</param>
internal sealed class PlugInPredictive(Marginal marginal, MomentRule rule, NormalMixture latent) : Predictive
{
    public override double Quantile(double probability)
    {
        Require.Between(probability, 0, 1, "The probability");
        double score = rule.Copula.Transform is { } v ? ScoreUnderV(v, probability) : latent.Quantile(probability);
        return marginal.FromScore(score);
    }

    public override double Cdf(double value)
    {
        double rank = marginal.Cdf(value);
        if (rank is 0 or 1)
            return rank;
        Interval[] pieces = rule.Copula.Pieces(Interval.UpTo(marginal.ScoresOf(value).High));
        return Math.Min(1, pieces.Sum(latent.Mass));
    }

    internal override Predictive Measured(double errorVariance) =>
        new PlugInPredictive(marginal, rule, latent.Plus(errorVariance));

    private protected override Moments ComputeMoments()
    {
        Moments? closedForm = null;
        if (rule.Copula.IsGaussian && latent.OnlyMean is { } mean)
            closedForm = marginal.MomentsGiven(new Moments(mean, latent.Sd * latent.Sd));
        return closedForm ?? rule.Integrate(marginal, latent);
    }

    /// <summary>
    /// Ranks grow with the height on the V, so the search runs over its logarithm.
    /// </summary>
    private double ScoreUnderV(VTransform v, double probability)
    {
        double wanted = v.Flipped ? 1 - probability : probability;
        double logHeight = Roots.Near(log => latent.Mass(v.OfLogHeight(log).Between) - wanted, guess: 0, step: 1);
        return v.ScoreOf(v.OfLogHeight(logHeight));
    }
}
