namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>A vector in space, such as a lag.</summary>
internal readonly record struct Displacement(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(X * X + Y * Y + Z * Z);

    /// <summary>A multiple of a vector that is given as three numbers.</summary>
    public static Displacement Along(double[] vector, double factor) =>
        new(vector[0] * factor, vector[1] * factor, vector[2] * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Displacement Times(double factor) => new(factor * X, factor * Y, factor * Z);
}
