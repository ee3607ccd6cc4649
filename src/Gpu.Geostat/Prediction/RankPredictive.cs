using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using MathNet.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// A distribution of the rank, as a broken line through (rank, probability), carried to values by the marginal.
/// </summary>
internal sealed class RankPredictive(Marginal marginal, double[] ranks, double[] probabilities) : Predictive
{
    /// <summary>Ranks stay this far inside (0, 1), where an unbounded marginal has finite values.</summary>
    private const double RankMargin = 1e-9;

    /// <summary>
    /// Kriging can take a rank's mean out of (0, 1) and its variance below 0. These limits bring them back.
    /// </summary>
    private const double MeanMargin = 1e-3;
    private const double LeastVariance = 1e-12;

    /// <summary>Limits of the beta distribution's a + b: from a U shape to a standard deviation of 0.005.</summary>
    private const double LeastConcentration = 0.5;
    private const double MostConcentration = 1e4;

    /// <summary>The ranks of the normal scores from −4 to 4 in tenths, and both ends.</summary>
    private static readonly double[] Knots =
    [
        0,
        .. Enumerable.Range(-40, 81).Select(tenths => Gauss.Cdf(tenths / 10.0)),
        1,
    ];

    /// <summary>
    /// The beta distribution with a kriged rank's mean m and variance v, which has a + b = m (1 − m) / v − 1.
    /// </summary>
    public static RankPredictive FromMoments(Marginal marginal, double mean, double variance)
    {
        mean = Math.Clamp(mean, MeanMargin, 1 - MeanMargin);
        double concentration = mean * (1 - mean) / Math.Max(variance, LeastVariance) - 1;
        concentration = Math.Clamp(concentration, LeastConcentration, MostConcentration);
        double a = mean * concentration;
        double b = (1 - mean) * concentration;
        return new RankPredictive(
            marginal,
            Knots,
            Array.ConvertAll(Knots, u => SpecialFunctions.BetaRegularized(a, b, u))
        );
    }

    /// <summary>Kriged indicators need not ascend; as in GSLIB, an upward and a downward pass are averaged.</summary>
    public static RankPredictive FromIndicators(Marginal marginal, double[] thresholds, double[] kriged)
    {
        double[] upward = Array.ConvertAll(kriged, probability => Math.Clamp(probability, 0, 1));
        double[] downward = [.. upward];
        for (int i = 1; i < upward.Length; i++)
            upward[i] = Math.Max(upward[i], upward[i - 1]);
        for (int i = downward.Length - 2; i >= 0; i--)
            downward[i] = Math.Min(downward[i], downward[i + 1]);

        IEnumerable<double> averaged = upward.Zip(downward, (up, down) => (up + down) / 2);
        return new RankPredictive(marginal, [0, .. thresholds, 1], [0, .. averaged, 1]);
    }

    public override double Quantile(double probability)
    {
        double rank = Sorted.Interpolate(probabilities, ranks, probability);
        return marginal.Quantile(Math.Clamp(rank, RankMargin, 1 - RankMargin));
    }

    public override double Cdf(double value) => Sorted.Interpolate(ranks, probabilities, marginal.Cdf(value));
}
