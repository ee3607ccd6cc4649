namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>
/// Random numbers that depend only on a key. It is a <see cref="Random"/>, so MathNet's samplers can draw from it.
/// </summary>
internal sealed class RandomStream(ulong key) : Random(0)
{
    private ulong _counter;

    /// <summary>The key of an independent stream, named by a path such as (seed, purpose, realization).</summary>
    public static ulong Key(params ReadOnlySpan<long> path)
    {
        ulong derived = 0;
        foreach (long step in path)
            derived = Threefry.Bits(derived, (ulong)step);
        return derived;
    }

    /// <summary>Uniform on the open interval (0, 1): the middle of one of 2⁵² equal steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double NextDouble()
    {
        ulong bits = Threefry.Bits(key, _counter++);
        long step = (long)(bits >> (64 - Float64.FractionBits));
        return (step + 0.5) * (1.0 / (1L << Float64.FractionBits));
    }

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)(NextDouble() * maxValue);

    public override int Next(int minValue, int maxValue) =>
        minValue + (int)(NextDouble() * ((long)maxValue - minValue));

    /// <summary>By Box and Muller's method.</summary>
    public double NextNormal()
    {
        double radius = Math.Sqrt(-2 * Math.Log(NextDouble()));
        return radius * double.CosPi(2 * NextDouble());
    }

    protected override double Sample() => NextDouble();
}
