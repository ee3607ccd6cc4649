using System.Numerics;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Simd;

/// <summary>The runtime's own vectors: 256 bits with AVX2, 128 on Arm.</summary>
internal readonly unsafe struct PortableLanes<T> : ILanes<PortableLanes<T>, T>
    where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector<T> _lanes;

    [MethodImpl(Inline)]
    private PortableLanes(Vector<T> lanes) => _lanes = lanes;

    public static int Count
    {
        [MethodImpl(Inline)]
        get => Vector<T>.Count;
    }

    // Some operations exist only for a named element type. The compiler removes the tests of the type, and these casts.
    private Vector<float> Floats
    {
        [MethodImpl(Inline)]
        get => _lanes.As<T, float>();
    }

    private Vector<double> Doubles
    {
        [MethodImpl(Inline)]
        get => _lanes.As<T, double>();
    }

    [MethodImpl(Inline)]
    public static PortableLanes<T> All(T value) => new(Vector.Create(value));

    [MethodImpl(Inline)]
    public static PortableLanes<T> Load(T* source) => new(Vector.Load(source));

    [MethodImpl(Inline)]
    public static void Store(T* destination, PortableLanes<T> value) => value._lanes.Store(destination);

    [MethodImpl(Inline)]
    public static PortableLanes<T> Sqrt(PortableLanes<T> value) => new(Vector.SquareRoot(value._lanes));

    [MethodImpl(Inline)]
    public static PortableLanes<T> Min(PortableLanes<T> a, PortableLanes<T> b) =>
        new(Vector.MinNative(a._lanes, b._lanes));

    [MethodImpl(Inline)]
    public static PortableLanes<T> Max(PortableLanes<T> a, PortableLanes<T> b) =>
        new(Vector.MaxNative(a._lanes, b._lanes));

    [MethodImpl(Inline)]
    public static PortableLanes<T> Round(PortableLanes<T> value)
    {
        if (typeof(T) == typeof(float))
            return From(Vector.Round(value.Floats));
        return From(Vector.Round(value.Doubles));
    }

    [MethodImpl(Inline)]
    public static PortableLanes<T> ToExponent(PortableLanes<T> value) =>
        From(value._lanes.As<T, long>() << Float64.FractionBits);

    [MethodImpl(Inline)]
    public static PortableLanes<T> WhereEqual(PortableLanes<T> a, PortableLanes<T> b, PortableLanes<T> value) =>
        new(Vector.Equals(a._lanes, b._lanes) & value._lanes);

    [MethodImpl(Inline)]
    public static T Sum(PortableLanes<T> value) => Vector.Sum(value._lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator +(PortableLanes<T> a, PortableLanes<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator -(PortableLanes<T> a, PortableLanes<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator *(PortableLanes<T> a, PortableLanes<T> b) => new(a._lanes * b._lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator /(PortableLanes<T> a, PortableLanes<T> b) => new(a._lanes / b._lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> IfAtLeast(
        PortableLanes<T> a,
        PortableLanes<T> b,
        PortableLanes<T> then,
        PortableLanes<T> otherwise
    ) => new(Vector.ConditionalSelect(Vector.GreaterThanOrEqual(a._lanes, b._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(Inline)]
    public static PortableLanes<T> MultiplyAdd(PortableLanes<T> a, PortableLanes<T> b, PortableLanes<T> c)
    {
        if (typeof(T) == typeof(float))
            return From(Vector.MultiplyAddEstimate(a.Floats, b.Floats, c.Floats));
        return From(Vector.MultiplyAddEstimate(a.Doubles, b.Doubles, c.Doubles));
    }

    [MethodImpl(Inline)]
    private static PortableLanes<T> From<TFrom>(Vector<TFrom> bits) => new(bits.As<TFrom, T>());
}
