using System.Numerics;
using System.Runtime.Intrinsics;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Simd;

/// <summary>
/// A SIMD vector of floats or doubles. <see cref="Vector{T}"/> is portable but stops at 256 bits, so kernels are
/// written once against this and run on <see cref="WideLanes{T}"/> where the processor has 512.
/// </summary>
internal unsafe interface ILanes<TSelf, T>
    where TSelf : unmanaged, ILanes<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf All(T value);

    static abstract TSelf Load(T* source);

    static abstract void Store(T* destination, TSelf value);

    /// <summary>a · b + c, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Sqrt(TSelf value);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary><paramref name="then"/> in the lanes where a ≥ b, and <paramref name="otherwise"/> elsewhere.</summary>
    static abstract TSelf IfAtLeast(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    /// <summary>The nearest whole numbers.</summary>
    static abstract TSelf Round(TSelf value);

    /// <summary>The bits of each double, moved from the bottom of its fraction into its exponent.</summary>
    static abstract TSelf ToExponent(TSelf value);

    /// <summary>The value in the lanes where a equals b, and 0 elsewhere.</summary>
    static abstract TSelf WhereEqual(TSelf a, TSelf b, TSelf value);

    static abstract T Sum(TSelf value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);
}

/// <summary>Functions of vectors at either width.</summary>
internal static class Lanes
{
    private const double Ln2 = 0.6931471805599453;
    private const double OneOverLn2 = 1.4426950408889634;

    /// <summary>
    /// exp x for x from −700 to 0, as 2ᵏ exp r with |r| ≤ ln 2 / 2. The relative error is below 1e-14.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Exp<TV>(TV x)
        where TV : unmanaged, ILanes<TV, double>
    {
        // This addition rounds x / ln 2 to k, and leaves the exponent of 2ᵏ in the low bits.
        TV shift = TV.All(Float64.ToInteger + Float64.ExponentBias);
        TV shifted = TV.MultiplyAdd(x, TV.All(OneOverLn2), shift);
        TV r = TV.MultiplyAdd(shifted - shift, TV.All(-Ln2), x);

        // Taylor's series Σ rⁿ / n! up to n = 12. Its even and odd terms are two chains, which overlap.
        TV square = r * r;
        TV even = TV.MultiplyAdd(TV.All(1.0 / 479001600), square, TV.All(1.0 / 3628800));
        even = TV.MultiplyAdd(even, square, TV.All(1.0 / 40320));
        even = TV.MultiplyAdd(even, square, TV.All(1.0 / 720));
        even = TV.MultiplyAdd(even, square, TV.All(1.0 / 24));
        even = TV.MultiplyAdd(even, square, TV.All(1.0 / 2));
        even = TV.MultiplyAdd(even, square, TV.All(1));
        TV odd = TV.MultiplyAdd(TV.All(1.0 / 39916800), square, TV.All(1.0 / 362880));
        odd = TV.MultiplyAdd(odd, square, TV.All(1.0 / 5040));
        odd = TV.MultiplyAdd(odd, square, TV.All(1.0 / 120));
        odd = TV.MultiplyAdd(odd, square, TV.All(1.0 / 6));
        odd = TV.MultiplyAdd(odd, square, TV.All(1));
        return TV.MultiplyAdd(odd, r, even) * TV.ToExponent(shifted);
    }

    /// <summary>x² + y² + z².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV SquaredLength<TV>(TV x, TV y, TV z)
        where TV : unmanaged, ILanes<TV, double> => TV.MultiplyAdd(x, x, TV.MultiplyAdd(y, y, z * z));

    /// <summary>Two vectors of doubles as one of floats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TFloats Narrow<TDoubles, TFloats>(TDoubles low, TDoubles high)
        where TDoubles : unmanaged
        where TFloats : unmanaged
    {
        if (typeof(TDoubles) == typeof(WideLanes<double>))
        {
            Vector512<double> wideLow = Unsafe.BitCast<TDoubles, Vector512<double>>(low);
            Vector512<double> wideHigh = Unsafe.BitCast<TDoubles, Vector512<double>>(high);
            return Unsafe.BitCast<Vector512<float>, TFloats>(Vector512.Narrow(wideLow, wideHigh));
        }
        Vector<double> portableLow = Unsafe.BitCast<TDoubles, Vector<double>>(low);
        Vector<double> portableHigh = Unsafe.BitCast<TDoubles, Vector<double>>(high);
        return Unsafe.BitCast<Vector<float>, TFloats>(Vector.Narrow(portableLow, portableHigh));
    }
}
