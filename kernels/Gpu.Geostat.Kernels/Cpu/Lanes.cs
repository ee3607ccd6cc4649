using System.Numerics;
using System.Runtime.Intrinsics;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// A SIMD vector of floats or doubles. <see cref="Vector{T}"/> is portable but stops at 256 bits, so kernels are written
/// once against this and run on <see cref="WideLanes{T}"/> where the processor has 512.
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

internal static class Lanes
{
    /// <summary>A plain cast keeps part of its target register, which chains each turn of a loop to the one before and costs tenfold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Widen(float value) => Vector128.WidenLower(Vector128.Create(value)).ToScalar();

    /// <summary>The reverse of <see cref="Widen"/>, for the same reason.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Narrow(double value) => Vector128.Narrow(Vector128.Create(value), default).ToScalar();

    /// <summary>exp x for x from −700 to 0, as 2ᵏ times a Taylor polynomial on ±ln 2 / 2. The relative error is below 1e-14.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Exp<TV>(TV x)
        where TV : unmanaged, ILanes<TV, double>
    {
        TV shift = TV.All((1L << 52) + 1023.0), biased = TV.MultiplyAdd(x, TV.All(1.4426950408889634), shift);
        TV r = TV.MultiplyAdd(biased - shift, TV.All(-0.6931471805599453), x), s = r * r;
        TV even = TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(TV.All(1.0 / 479001600), s, TV.All(1.0 / 3628800)), s, TV.All(1.0 / 40320)), s, TV.All(1.0 / 720));
        TV odd = TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(TV.All(1.0 / 39916800), s, TV.All(1.0 / 362880)), s, TV.All(1.0 / 5040)), s, TV.All(1.0 / 120));
        even = TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(even, s, TV.All(1.0 / 24)), s, TV.All(0.5)), s, TV.All(1));
        return TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(odd, s, TV.All(1.0 / 6)), s, TV.All(1)), r, even) * TV.ToExponent(biased);
    }

    /// <summary>Two vectors of doubles as one of floats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TFloats Narrow<TDoubles, TFloats>(TDoubles low, TDoubles high)
        where TDoubles : unmanaged
        where TFloats : unmanaged =>
        typeof(TDoubles) == typeof(WideLanes<double>)
            ? Unsafe.BitCast<Vector512<float>, TFloats>(Vector512.Narrow(Unsafe.BitCast<TDoubles, Vector512<double>>(low), Unsafe.BitCast<TDoubles, Vector512<double>>(high)))
            : Unsafe.BitCast<Vector<float>, TFloats>(Vector.Narrow(Unsafe.BitCast<TDoubles, Vector<double>>(low), Unsafe.BitCast<TDoubles, Vector<double>>(high)));
}
