namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>One plane wave, Amplitude · cos 2π(X x + Y y + Z z + Phase): frequencies and phase are in turns.</summary>
internal readonly record struct Wave(double X, double Y, double Z, float Phase, float Amplitude)
{
    public double Frequency(int axis) => axis == 0 ? X : axis == 1 ? Y : Z;
}

/// <summary>The waves of one realization. They are drawn on demand, on the thread that sums them, into its own memory.</summary>
internal abstract class WaveSet
{
    public abstract int Count { get; }

    public abstract void Draw(Span<Wave> waves);

    public static WaveSet Of(Wave[] waves) => new Listed(waves);

    private sealed class Listed(Wave[] listed) : WaveSet
    {
        public override int Count => listed.Length;

        public override void Draw(Span<Wave> waves) => listed.CopyTo(waves);
    }
}
