using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>Which repeated values are too many to be an accident of rounding, and so stand for an interval.</summary>
internal static class Ties
{
    /// <summary>A value is heavily tied if it has at least this many copies, and this share of all values.</summary>
    private const int FewestCopies = 5;
    private const double LeastShare = 0.05;

    /// <summary>The heavily tied values, with the number of copies of each.</summary>
    public static Dictionary<double, int> Heavy(double[] values) =>
        values.CountBy(value => value).Where(tie => AreMany(tie.Value, values.Length)).ToDictionary();

    /// <summary>The smallest value, if it is heavily tied, and more than twice as often as any other.</summary>
    public static double? DetectionLimit(double[] values)
    {
        double[] sorted = [.. values.Order()];
        int[] copies = [.. Sorted.Runs(sorted).Select(run => run.End - run.Start)];
        if (copies.Length < 2 || !AreMany(copies[0], values.Length))
            return null;
        return copies[0] > 2 * copies.Skip(1).Max() ? sorted[0] : null;
    }

    /// <summary>The normal scores that a sample stands for.</summary>
    public static Interval ScoresOf(Marginal marginal, double value, double? detectionLimit, bool isHeavilyTied)
    {
        Interval scores = marginal.ScoresOf(value);
        if (marginal.IsDiscrete)
            return scores;
        if (value == detectionLimit)
            return Interval.UpTo(scores.High);

        // A few ties come from rounding, and drawing within their narrow interval would change nothing.
        return isHeavilyTied ? scores : Interval.At(Gauss.Middle(scores));
    }

    public static bool AreMany(int copies, int total) => copies >= Math.Max(FewestCopies, LeastShare * total);
}
