namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>Angles in turns: reducing one is exact, which it is not in radians.</summary>
internal static class Turns
{
    // cos(2πt) on [−½, ½] as a minimax polynomial in t²; error below 8e-7, and 2e-6 with float rounding.
    public const float C0 = 0.999999222f;
    public const float C1 = -19.7389825f;
    public const float C2 = 64.9287266f;
    public const float C3 = -85.2723972f;
    public const float C4 = 58.7940396f;
    public const float C5 = -21.0767836f;

    /// <summary>The unit of an angle in 32 bits, where integer overflow does the reduction.</summary>
    public const float PerUnit = 1f / (1L << 32);

    /// <summary>cos(2πt) for t in [−½, ½].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Cos(float t)
    {
        float s = t * t;
        return C0 + s * (C1 + s * (C2 + s * (C3 + s * (C4 + s * C5))));
    }

    /// <summary>The cosine of an angle in units of 2⁻³² turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Cos(int angle) => Cos(angle * PerUnit);

    /// <summary>The equivalent angle in [−½, ½].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Reduce(double turns) => turns - Math.Round(turns);

    /// <summary>The angle in units of 2⁻⁶⁴ turn. The last doubling is a shift, which lets half a turn wrap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ToFixed(double turns) => (long)(Reduce(turns) * (1UL << 63)) << 1;
}
