namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>The bits of a float64: a sign, 11 of a biased exponent, and 52 of a fraction.</summary>
internal static class Float64
{
    public const int FractionBits = 52;
    public const long ExponentBias = 1023;

    /// <summary>Adding this rounds a small positive number to a whole one, and leaves that in the low bits.</summary>
    public const double ToInteger = 1L << FractionBits;
}

/// <summary>The bits of a float32: a sign, 8 of a biased exponent, and 23 of a fraction.</summary>
internal static class Float32
{
    public const int FractionBits = 23;
    public const int ExponentBias = 127;
}
