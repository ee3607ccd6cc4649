namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Takes values to within ±½, so that no term of a pair passes 1. Differences do not change with a shift.</summary>
internal readonly record struct PairScale(double Center, double Span)
{
    /// <summary>Keeps the span of constant values above 0.</summary>
    public const double LeastSpan = 1e-300;

    /// <summary>Missing values, which are NaN, are left out.</summary>
    public static PairScale Of(double[] values)
    {
        IEnumerable<double> present = values.Where(value => !double.IsNaN(value)).DefaultIfEmpty();
        double center = 0.5 * (present.Min() + present.Max());
        return new PairScale(center, 2 * present.Max(value => Math.Abs(value - center)) + LeastSpan);
    }

    public float Apply(double value) => (float)((value - Center) / Span);
}
