using System.Numerics;

namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>
/// A standard normal value √(−2 ln u) · cos 2πt from 64 random bits, in float32. It reaches ±6.6, and is good to 1e-5.
/// The logarithm needs no library. With 2³¹ u = m · 2ᵉ, m in [√½, √2) and s = (m − 1) / (m + 1):
/// <code>−2 ln u = 2 ln 2 · (31 − e) − 4 (s + s³/3 + s⁵/5 + s⁷/7)</code>
/// </summary>
internal static class BoxMuller
{
    /// <summary>The bits of √½. Taking them from those of a float leaves e as its exponent.</summary>
    public const int RootHalfBits = 0x3F3504F3;

    private const float Ln2 = 0.69314718f;
    private const int UniformBits = 31;

    /// <summary>2³¹ u, a float in (0, 2³¹].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Magnitude(uint bits) => (int)(bits >> 1) + 0.5f;

    /// <summary>−2 ln u from the e and the m of <see cref="Magnitude"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SquaredRadius(int exponent, float mantissa)
    {
        float s = (mantissa - 1) / (mantissa + 1);
        float square = s * s;
        float series = 4 + square * (4f / 3 + square * (4f / 5 + square * (4f / 7)));
        return 2 * Ln2 * (UniformBits - exponent) - s * series;
    }

    /// <summary>One value per lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Normal(Vector<uint> radiusBits, Vector<uint> angleBits) =>
        Vector.SquareRoot(SquaredRadius(radiusBits)) * Cosine(angleBits);

    /// <summary>−2 ln u in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> SquaredRadius(Vector<uint> randomBits)
    {
        Vector<float> magnitude =
            Vector.ConvertToSingle(Vector.AsVectorInt32(randomBits >> 1)) + new Vector<float>(0.5f);
        Vector<int> bits = Vector.AsVectorInt32(magnitude);
        Vector<int> exponent = (bits - new Vector<int>(RootHalfBits)) >> Float32.FractionBits;
        Vector<float> mantissa = Vector.AsVectorSingle(bits - (exponent << Float32.FractionBits));

        Vector<float> s = (mantissa - Vector<float>.One) / (mantissa + Vector<float>.One);
        Vector<float> square = s * s;
        Vector<float> series = Horner(new Vector<float>(4f / 7), square, 4f / 5);
        series = Horner(series, square, 4f / 3);
        series = Horner(series, square, 4);
        return Vector.ConvertToSingle(new Vector<int>(UniformBits) - exponent) * (2 * Ln2) - s * series;
    }

    /// <summary><see cref="Turns.Cos(int)"/> in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Cosine(Vector<uint> angleBits)
    {
        Vector<float> turns = Vector.ConvertToSingle(Vector.AsVectorInt32(angleBits)) * Turns.PerUnit;
        Vector<float> square = turns * turns;
        Vector<float> cosine = Horner(new Vector<float>(Turns.C5), square, Turns.C4);
        cosine = Horner(cosine, square, Turns.C3);
        cosine = Horner(cosine, square, Turns.C2);
        cosine = Horner(cosine, square, Turns.C1);
        return Horner(cosine, square, Turns.C0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Horner(Vector<float> sum, Vector<float> x, float coefficient) =>
        Vector.MultiplyAddEstimate(sum, x, new Vector<float>(coefficient));
}
