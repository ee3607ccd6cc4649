using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// The weighted share of the samples below each of their distinct values. Those on a value count half, so that rounded
/// values and counts can be compared with any marginal.
/// </summary>
internal sealed class CumulativeHistogram
{
    /// <summary>Non-detects stand at values that are spread beyond their limits.</summary>
    public CumulativeHistogram(Observations samples)
    {
        double[] values = samples.HasLimits ? new StandIns(samples).Spread() : samples.Values;
        int[] order = Ranking.Order(values);
        double[] sorted = values.Pick(order);
        double[] upTo = [0, .. Vectors.RunningSums(Array.ConvertAll(order, samples.WeightOf))];

        (int Start, int End)[] ties = [.. Sorted.Runs(sorted)];
        Values = Array.ConvertAll(ties, tie => sorted[tie.Start]);
        Shares = Array.ConvertAll(ties, tie => (upTo[tie.Start] + upTo[tie.End]) / 2 / upTo[^1]);
    }

    public double[] Values { get; }

    public double[] Shares { get; }

    /// <summary>The same share under a marginal.</summary>
    public static double ShareOf(Marginal marginal, double value)
    {
        Interval scores = marginal.ScoresOf(value);
        return (Gauss.Cdf(scores.Low) + Gauss.Cdf(scores.High)) / 2;
    }

    /// <summary>
    /// The largest difference between the two: Kolmogorov's distance, taken at the middle of each step.
    /// </summary>
    public double GapTo(Marginal marginal) =>
        Values.Zip(Shares, (value, share) => Math.Abs(share - ShareOf(marginal, value))).Max();
}
