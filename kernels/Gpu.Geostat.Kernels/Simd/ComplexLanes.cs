namespace Gpu.Geostat.Kernels.Simd;

/// <summary>
/// A complex number in each lane: a vector of real parts, followed in memory by one of imaginary parts.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct ComplexLanes<TV>(TV real, TV imaginary)
    where TV : unmanaged, ILanes<TV, float>
{
    public TV Real = real;
    public TV Imaginary = imaginary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TV> operator +(ComplexLanes<TV> a, ComplexLanes<TV> b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TV> operator -(ComplexLanes<TV> a, ComplexLanes<TV> b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<TV> operator *(TV factor, ComplexLanes<TV> z) =>
        new(factor * z.Real, factor * z.Imaginary);

    /// <summary>This plus a real multiple of z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ComplexLanes<TV> Plus(TV factor, ComplexLanes<TV> z) =>
        new(TV.MultiplyAdd(factor, z.Real, Real), TV.MultiplyAdd(factor, z.Imaginary, Imaginary));

    /// <summary>This plus i z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ComplexLanes<TV> PlusI(ComplexLanes<TV> z) => new(Real - z.Imaginary, Imaginary + z.Real);

    /// <summary>This minus i z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ComplexLanes<TV> MinusI(ComplexLanes<TV> z) => new(Real + z.Imaginary, Imaginary - z.Real);

    /// <summary>The conjugate of this, plus i times the conjugate of z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ComplexLanes<TV> ConjugatesPlusI(ComplexLanes<TV> z) => new(Real + z.Imaginary, z.Real - Imaginary);
}
