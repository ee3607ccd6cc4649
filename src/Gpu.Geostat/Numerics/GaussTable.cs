namespace Gpu.Geostat.Numerics;

/// <summary>
/// The standard normal distribution function from a table, for sums of very many. It errs by under 2e-7.
/// </summary>
internal static class GaussTable
{
    /// <summary>Φ is 0 or 1 beyond this, to 1e-9.</summary>
    private const int Reach = 6;

    private const int StepsPerUnit = 512;
    private const int Steps = 2 * Reach * StepsPerUnit;

    /// <summary>The last entry is there twice, so that the end needs no care.</summary>
    private static readonly double[] Values =
    [
        0,
        .. Arrays.From(Steps - 1, step => Gauss.Cdf((step + 1.0) / StepsPerUnit - Reach)),
        1,
        1,
    ];

    /// <summary>It never falls, and infinite values give 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Cdf(double g)
    {
        double position = double.MinNative(double.MaxNative((g + Reach) * StepsPerUnit, 0), Steps);
        int step = double.ConvertToIntegerNative<int>(position);
        return Values[step] + (position - step) * (Values[step + 1] - Values[step]);
    }
}
