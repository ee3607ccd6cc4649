namespace Gpu.Geostat.Kernels.Simd;

/// <summary>
/// Three vectors that follow each other in memory, and go through the same steps side by side in registers.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct ThreeVectors<TV>(TV first, TV second, TV third)
    where TV : unmanaged, ILanes<TV, double>
{
    private readonly TV _first = first;
    private readonly TV _second = second;
    private readonly TV _third = third;

    /// <summary>The number of doubles in all three.</summary>
    public static int Count => 3 * TV.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ThreeVectors<TV> Load(double* source) =>
        new(TV.Load(source), TV.Load(source + TV.Count), TV.Load(source + 2 * TV.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* destination)
    {
        TV.Store(destination, _first);
        TV.Store(destination + TV.Count, _second);
        TV.Store(destination + 2 * TV.Count, _third);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SubtractFrom(double* destination)
    {
        var vectors = (TV*)destination;
        vectors[0] -= _first;
        vectors[1] -= _second;
        vectors[2] -= _third;
    }

    /// <summary>This plus term · factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ThreeVectors<TV> Plus(ThreeVectors<TV> term, TV factor) =>
        new(
            TV.MultiplyAdd(term._first, factor, _first),
            TV.MultiplyAdd(term._second, factor, _second),
            TV.MultiplyAdd(term._third, factor, _third)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ThreeVectors<TV> Minus(TV term) => new(_first - term, _second - term, _third - term);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ThreeVectors<TV> Times(TV factor) => new(_first * factor, _second * factor, _third * factor);
}
