namespace Gpu.Geostat.Numerics;

/// <summary>Steps of 1 / the golden ratio around a circle of length 1, which spread any run of them evenly.</summary>
internal static class GoldenSteps
{
    public const double Step = 0.6180339887498949;

    /// <summary>Where a number of steps end, from 0 up to 1.</summary>
    public static double After(long steps, double start = 0) => (start + steps * Step) % 1;
}
