namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>A vector in space, such as a lag.</summary>
internal readonly record struct Displacement(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(X * X + Y * Y + Z * Z);

    public double Largest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => double.MaxNative(X, double.MaxNative(Y, Z));
    }

    /// <summary>The axis of the largest component; the last among equals.</summary>
    public int LargestAxis
    {
        get
        {
            if (Z == Largest)
                return 2;
            return Y == Largest ? 1 : 0;
        }
    }

    public double this[int axis]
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

    /// <summary>A multiple of a vector that is given as three numbers.</summary>
    public static Displacement Along(double[] vector, double factor) =>
        new(vector[0] * factor, vector[1] * factor, vector[2] * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Displacement Times(double factor) => new(factor * X, factor * Y, factor * Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(in Displacement other) => X * other.X + Y * other.Y + Z * other.Z;
}
