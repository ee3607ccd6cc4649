namespace Gpu.Geostat.Kriging;

/// <summary>What the errors of solves and sums are measured against.</summary>
internal static class ErrorScale
{
    /// <summary>
    /// Data that vary this many times as much as the model lose as many digits in float32 as the errors take.
    /// </summary>
    private const double MostSds = 100;

    /// <summary>
    /// The model's standard deviation, unless the data vary far more, as when its sill was left at 1.
    /// </summary>
    public static double Of(double sd, double dataSpread) => Math.Max(sd, dataSpread / MostSds);
}
