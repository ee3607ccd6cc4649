using System.Runtime.Intrinsics;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Simd;

/// <summary>512-bit vectors.</summary>
internal readonly unsafe struct WideLanes<T> : ILanes<WideLanes<T>, T>
    where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<T> _lanes;

    [MethodImpl(Inline)]
    private WideLanes(Vector512<T> lanes) => _lanes = lanes;

    public static int Count
    {
        [MethodImpl(Inline)]
        get => Vector512<T>.Count;
    }

    // Some operations exist only for a named element type. The compiler removes the tests of the type, and these casts.
    private Vector512<float> Floats
    {
        [MethodImpl(Inline)]
        get => _lanes.As<T, float>();
    }

    private Vector512<double> Doubles
    {
        [MethodImpl(Inline)]
        get => _lanes.As<T, double>();
    }

    [MethodImpl(Inline)]
    public static WideLanes<T> All(T value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static WideLanes<T> Load(T* source) => new(Vector512.Load(source));

    [MethodImpl(Inline)]
    public static void Store(T* destination, WideLanes<T> value) => value._lanes.Store(destination);

    [MethodImpl(Inline)]
    public static WideLanes<T> Sqrt(WideLanes<T> value) => new(Vector512.Sqrt(value._lanes));

    [MethodImpl(Inline)]
    public static WideLanes<T> Min(WideLanes<T> a, WideLanes<T> b) => new(Vector512.MinNative(a._lanes, b._lanes));

    [MethodImpl(Inline)]
    public static WideLanes<T> Max(WideLanes<T> a, WideLanes<T> b) => new(Vector512.MaxNative(a._lanes, b._lanes));

    [MethodImpl(Inline)]
    public static WideLanes<T> Round(WideLanes<T> value)
    {
        if (typeof(T) == typeof(float))
            return From(Vector512.Round(value.Floats));
        return From(Vector512.Round(value.Doubles));
    }

    [MethodImpl(Inline)]
    public static WideLanes<T> ToExponent(WideLanes<T> value) =>
        From(value._lanes.As<T, long>() << Float64.FractionBits);

    [MethodImpl(Inline)]
    public static WideLanes<T> WhereEqual(WideLanes<T> a, WideLanes<T> b, WideLanes<T> value) =>
        new(Vector512.Equals(a._lanes, b._lanes) & value._lanes);

    [MethodImpl(Inline)]
    public static T Sum(WideLanes<T> value) => Vector512.Sum(value._lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator +(WideLanes<T> a, WideLanes<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator -(WideLanes<T> a, WideLanes<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator *(WideLanes<T> a, WideLanes<T> b) => new(a._lanes * b._lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator /(WideLanes<T> a, WideLanes<T> b) => new(a._lanes / b._lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> IfAtLeast(WideLanes<T> a, WideLanes<T> b, WideLanes<T> then, WideLanes<T> otherwise) =>
        new(
            Vector512.ConditionalSelect(Vector512.GreaterThanOrEqual(a._lanes, b._lanes), then._lanes, otherwise._lanes)
        );

    [MethodImpl(Inline)]
    public static WideLanes<T> MultiplyAdd(WideLanes<T> a, WideLanes<T> b, WideLanes<T> c)
    {
        if (typeof(T) == typeof(float))
            return From(Vector512.MultiplyAddEstimate(a.Floats, b.Floats, c.Floats));
        return From(Vector512.MultiplyAddEstimate(a.Doubles, b.Doubles, c.Doubles));
    }

    [MethodImpl(Inline)]
    private static WideLanes<T> From<TFrom>(Vector512<TFrom> bits) => new(bits.As<TFrom, T>());
}
