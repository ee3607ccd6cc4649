using System.Runtime.CompilerServices;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Perf;

/// <summary>The most float32 arithmetic that this machine can do.</summary>
internal static class PeakRate
{
    private const int Rounds = 5_000_000;

    /// <summary>Independent sums, enough to hide the latency of a multiply–add on two ports.</summary>
    private const int Chains = 12;

    /// <summary>The best of several trials, since other load can only slow one.</summary>
    public static double OperationsPerSecond() =>
        Processor.Default.Wide ? RateOf<WideLanes<float>>() : RateOf<PortableLanes<float>>();

    private static double RateOf<TV>()
        where TV : unmanaged, ILanes<TV, float>
    {
        int cores = Environment.ProcessorCount;
        void Work() => Processor.Default.For(cores, _ => MultiplyAdds<TV>(Rounds));

        double seconds = Enumerable.Range(0, 8).Min(_ => Measure.Seconds(Work));
        double multiplyAdds = (double)Chains * TV.Count * Rounds * cores;
        return 2 * multiplyAdds / seconds;
    }

    /// <summary>
    /// The sums are locals, so that they stay in registers, and start apart, so that none is optimized away.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TV MultiplyAdds<TV>(int rounds)
        where TV : unmanaged, ILanes<TV, float>
    {
        TV x = TV.All(1f / rounds);
        TV a = x;
        TV b = a + x;
        TV c = b + x;
        TV d = c + x;
        TV e = d + x;
        TV f = e + x;
        TV g = f + x;
        TV h = g + x;
        TV i = h + x;
        TV j = i + x;
        TV k = j + x;
        TV l = k + x;
        for (int round = 0; round < rounds; round++)
        {
            a = TV.MultiplyAdd(x, x, a);
            b = TV.MultiplyAdd(x, x, b);
            c = TV.MultiplyAdd(x, x, c);
            d = TV.MultiplyAdd(x, x, d);
            e = TV.MultiplyAdd(x, x, e);
            f = TV.MultiplyAdd(x, x, f);
            g = TV.MultiplyAdd(x, x, g);
            h = TV.MultiplyAdd(x, x, h);
            i = TV.MultiplyAdd(x, x, i);
            j = TV.MultiplyAdd(x, x, j);
            k = TV.MultiplyAdd(x, x, k);
            l = TV.MultiplyAdd(x, x, l);
        }
        return a + b + c + d + e + f + g + h + i + j + k + l;
    }
}
