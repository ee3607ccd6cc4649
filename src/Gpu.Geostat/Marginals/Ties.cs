using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Marginals;

/// <summary>Which repeated values are too many to be an accident of rounding, and so stand for an interval.</summary>
internal static class Ties
{
    /// <summary>The heavily tied values, with the number of copies of each.</summary>
    public static Dictionary<double, int> Heavy(double[] values) => values.CountBy(v => v).Where(p => AreMany(p.Value, values.Length)).ToDictionary();

    /// <summary>The smallest value, if it is repeated often and more than twice as often as any other.</summary>
    public static double? DetectionLimit(double[] values)
    {
        double[] sorted = [.. values.Order()];
        int[] copies = [.. Sample.Runs(sorted).Select(run => run.End - run.Start)];
        return copies.Length > 1 && AreMany(copies[0], values.Length) && copies[0] > 2 * copies.Skip(1).Max() ? sorted[0] : null;
    }

    private static bool AreMany(int copies, int total) => copies >= Math.Max(5, 0.05 * total);
}
