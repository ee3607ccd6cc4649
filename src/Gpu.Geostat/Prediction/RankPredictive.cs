using Gpu.Geostat.Basics;
using Gpu.Geostat.Marginals;
using MathNet.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>A distribution of the rank, as a broken line through (rank, probability), carried to values by the marginal.</summary>
internal sealed class RankPredictive(Marginal marginal, double[] ranks, double[] probabilities) : Predictive
{
    private static readonly double[] Knots = [0, .. Enumerable.Range(-40, 81).Select(i => Gauss.Cdf(i / 10.0)), 1];

    /// <summary>The beta distribution with a kriged rank's mean and variance.</summary>
    public static RankPredictive FromMoments(Marginal marginal, double mean, double variance)
    {
        mean = Math.Clamp(mean, 1e-3, 1 - 1e-3);
        double size = Math.Clamp(mean * (1 - mean) / Math.Max(variance, 1e-12) - 1, 0.5, 1e4);
        return new(marginal, Knots, Array.ConvertAll(Knots, u => SpecialFunctions.BetaRegularized(mean * size, (1 - mean) * size, u)));
    }

    /// <summary>Kriged indicators need not ascend; as in GSLIB, an upward and a downward pass are averaged.</summary>
    public static RankPredictive FromIndicators(Marginal marginal, double[] thresholds, double[] kriged)
    {
        double[] up = Array.ConvertAll(kriged, p => Math.Clamp(p, 0, 1)), down = [.. up];
        for (int i = 1; i < up.Length; i++)
            (up[i], down[^(i + 1)]) = (Math.Max(up[i], up[i - 1]), Math.Min(down[^(i + 1)], down[^i]));
        return new(marginal, [0, .. thresholds, 1], [0, .. up.Zip(down, (a, b) => (a + b) / 2), 1]);
    }

    public override double Quantile(double probability) => marginal.Quantile(Math.Clamp(Sample.Interpolate(probabilities, ranks, probability), 1e-9, 1 - 1e-9));

    public override double Cdf(double value) => Sample.Interpolate(ranks, probabilities, marginal.Cdf(value));
}
