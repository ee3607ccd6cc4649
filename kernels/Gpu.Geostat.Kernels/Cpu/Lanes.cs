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

    /// <summary>The nearest whole numbers; for doubles only.</summary>
    static abstract TSelf Round(TSelf value);

    /// <summary>The exponential; for doubles only.</summary>
    static abstract TSelf Exp(TSelf value);

    static abstract T Sum(TSelf value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);
}

internal static class Lanes
{
    /// <summary>Two vectors of doubles as one of floats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TFloats Narrow<TDoubles, TFloats>(TDoubles low, TDoubles high)
        where TDoubles : unmanaged
        where TFloats : unmanaged =>
        typeof(TDoubles) == typeof(WideLanes<double>)
            ? Unsafe.BitCast<Vector512<float>, TFloats>(Vector512.Narrow(Unsafe.BitCast<TDoubles, Vector512<double>>(low), Unsafe.BitCast<TDoubles, Vector512<double>>(high)))
            : Unsafe.BitCast<Vector<float>, TFloats>(Vector.Narrow(Unsafe.BitCast<TDoubles, Vector<double>>(low), Unsafe.BitCast<TDoubles, Vector<double>>(high)));
}
