using System.Numerics;

namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>A standard normal value from 64 random bits, in float32. It reaches ±6.6, and is good to 1e-5.</summary>
internal static class BoxMuller
{
    // −ln u = ln 2 · (31 − e) − 2 atanh((m − 1) / (m + 1)) for 2³¹ u = m · 2ᵉ with m in [√½, √2).
    public const int RootHalfBits = 0x3F3504F3;
    public const float Ln2 = 0.69314718f;

    /// <summary>The radius's draw as a float in (0, 2³¹].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Magnitude(uint bits) => (int)(bits >> 1) + 0.5f;

    /// <summary>−2 ln u from the exponent and the mantissa of <see cref="Magnitude"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SquaredRadius(int exponent, float mantissa)
    {
        float s = (mantissa - 1) / (mantissa + 1), q = s * s;
        return 2 * Ln2 * (31 - exponent) - s * (4 + q * (4f / 3 + q * (4f / 5 + q * (4f / 7))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Normal(Vector<uint> radiusBits, Vector<uint> angleBits)
    {
        var bits = Vector.AsVectorInt32(Vector.ConvertToSingle(Vector.AsVectorInt32(radiusBits >> 1)) + new Vector<float>(0.5f));
        var exponent = (bits - new Vector<int>(RootHalfBits)) >> 23;
        var mantissa = Vector.AsVectorSingle(bits - (exponent << 23));
        var s = (mantissa - Vector<float>.One) / (mantissa + Vector<float>.One);
        var q = s * s;
        var series = Step(Step(Step(new(4f / 7), q, 4f / 5), q, 4f / 3), q, 4);
        var squaredRadius = Vector.ConvertToSingle(new Vector<int>(31) - exponent) * (2 * Ln2) - s * series;

        var t = Vector.ConvertToSingle(Vector.AsVectorInt32(angleBits)) * (1f / 4294967296f);
        t *= t;
        var cosine = Step(Step(Step(Step(Step(new(Turns.C5), t, Turns.C4), t, Turns.C3), t, Turns.C2), t, Turns.C1), t, Turns.C0);
        return Vector.SquareRoot(squaredRadius) * cosine;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Step(Vector<float> sum, Vector<float> x, float coefficient) =>
        Vector.MultiplyAddEstimate(sum, x, new Vector<float>(coefficient));
}
