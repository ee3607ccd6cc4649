namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>Angles in turns: reducing one is exact, which it is not in radians.</summary>
internal static class Turns
{
    // cos(2πt) on [−½, ½] as a minimax polynomial in t²; error below 8e-7, and 2e-6 with float rounding.
    public const float C0 = 0.999999222f, C1 = -19.7389825f, C2 = 64.9287266f, C3 = -85.2723972f, C4 = 58.7940396f, C5 = -21.0767836f;

    /// <summary>cos(2πt) for t in [−½, ½].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Cos(float t)
    {
        float s = t * t;
        return C0 + s * (C1 + s * (C2 + s * (C3 + s * (C4 + s * C5))));
    }

    /// <summary>The cosine of an angle in units of 2⁻³² turn, where integer overflow does the reduction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Cos(int angle) => Cos(angle * (1f / 4294967296f));

    /// <summary>The equivalent angle in [−½, ½].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Reduce(double turns) => turns - Math.Round(turns);

    /// <summary>The angle in units of 2⁻⁶⁴ turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ToFixed(double turns) => (long)(Reduce(turns) * 9223372036854775808.0) << 1;
}
