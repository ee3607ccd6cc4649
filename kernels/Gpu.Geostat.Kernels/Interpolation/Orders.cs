namespace Gpu.Geostat.Kernels.Interpolation;

/// <summary>The number of interpolation points along each axis of a box. An axis with no length takes one.</summary>
internal readonly record struct Orders(int X, int Y, int Z)
{
    /// <summary>No axis takes more. A box that would need more is split, or summed directly.</summary>
    public const int Most = 16;

    /// <summary>The number of points in the box.</summary>
    public int Size
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => X * Y * Z;
    }

    public int Largest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Math.Max(X, Math.Max(Y, Z));
    }

    public bool AreFeasible
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Largest <= Most;
    }

    public int this[int axis]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            axis switch
            {
                0 => X,
                1 => Y,
                _ => Z,
            };
    }

    /// <summary>The least orders that hold both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Orders With(Orders other) => new(Math.Max(X, other.X), Math.Max(Y, other.Y), Math.Max(Z, other.Z));
}
