namespace Gpu.Geostat.Kernels.Simd;

/// <summary>
/// Four vectors that follow each other in memory, and go through the same steps side by side in registers.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal unsafe struct FourVectors<TV>(TV a, TV b, TV c, TV d)
    where TV : unmanaged, ILanes<TV, float>
{
    private TV _a = a;
    private TV _b = b;
    private TV _c = c;
    private TV _d = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FourVectors(TV each)
        : this(each, each, each, each) { }

    /// <summary>The number of floats in all four.</summary>
    public static int Count => 4 * TV.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FourVectors<TV> Load(float* source)
    {
        var vectors = (TV*)source;
        return new FourVectors<TV>(vectors[0], vectors[1], vectors[2], vectors[3]);
    }

    /// <summary>Adds term · factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in FourVectors<TV> term, TV factor)
    {
        _a = TV.MultiplyAdd(term._a, factor, _a);
        _b = TV.MultiplyAdd(term._b, factor, _b);
        _c = TV.MultiplyAdd(term._c, factor, _c);
        _d = TV.MultiplyAdd(term._d, factor, _d);
    }

    /// <summary>Multiplies by x, and adds a coefficient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void HornerStep(in FourVectors<TV> x, TV coefficient)
    {
        _a = TV.MultiplyAdd(_a, x._a, coefficient);
        _b = TV.MultiplyAdd(_b, x._b, coefficient);
        _c = TV.MultiplyAdd(_c, x._c, coefficient);
        _d = TV.MultiplyAdd(_d, x._d, coefficient);
    }

    /// <summary>The squared distance of each number from the nearest whole one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly FourVectors<TV> SquaredRemainders() =>
        new(SquaredRemainder(_a), SquaredRemainder(_b), SquaredRemainder(_c), SquaredRemainder(_d));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddTo(float* destination)
    {
        var vectors = (TV*)destination;
        vectors[0] += _a;
        vectors[1] += _b;
        vectors[2] += _c;
        vectors[3] += _d;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TV SquaredRemainder(TV value)
    {
        TV remainder = value - TV.Round(value);
        return remainder * remainder;
    }
}
