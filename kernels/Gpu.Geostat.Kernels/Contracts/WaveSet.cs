namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>One plane wave, Amplitude · cos 2π(X x + Y y + Z z + Phase): frequencies and phase are in turns.</summary>
internal readonly record struct Wave(double X, double Y, double Z, float Phase, float Amplitude)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Frequency(int axis) =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    /// <summary>The cosine's argument at a point, in turns.</summary>
    public double PhaseAt(double x, double y, double z) => X * x + Y * y + Z * z + Phase;
}

/// <summary>
/// The waves of one realization. They are drawn on demand, on the thread that sums them, into its own memory.
/// </summary>
internal abstract class WaveSet
{
    public abstract int Count { get; }

    public static WaveSet Of(Wave[] waves) => new Listed(waves);

    public abstract void Draw(Span<Wave> waves);

    public Wave[] ToArray()
    {
        var waves = new Wave[Count];
        Draw(waves);
        return waves;
    }

    private sealed class Listed(Wave[] listed) : WaveSet
    {
        public override int Count => listed.Length;

        public override void Draw(Span<Wave> waves) => listed.CopyTo(waves);
    }
}
