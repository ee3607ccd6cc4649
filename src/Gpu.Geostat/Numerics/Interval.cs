namespace Gpu.Geostat.Numerics;

/// <summary>The numbers from <c>Low</c> to <c>High</c>. Either end may be infinite, and both may be the same.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public bool IsPoint => Low == High;

    public double Middle => (Low + High) / 2;

    public static Interval At(double point) => new(point, point);

    public static Interval UpTo(double high) => new(double.NegativeInfinity, high);

    /// <summary>The interval of −x.</summary>
    public Interval Mirrored() => new(-High, -Low);

    /// <summary>The interval of (x − mean) / sd.</summary>
    public Interval Standardized(double mean, double sd) => new((Low - mean) / sd, (High - mean) / sd);
}
