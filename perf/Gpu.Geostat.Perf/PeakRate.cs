using System.Numerics;
using System.Runtime.CompilerServices;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Perf;

/// <summary>The most float32 arithmetic that this machine can do.</summary>
internal static class PeakRate
{
    private const int Rounds = 5_000_000;

    /// <summary>Independent sums, enough to hide the latency of a multiply–add on two ports.</summary>
    private const int Chains = 12;

    /// <summary>The best of several trials, since other load can only slow one.</summary>
    public static double OperationsPerSecond()
    {
        int cores = Environment.ProcessorCount;
        void Work() => Processor.Default.For(cores, _ => MultiplyAdds(Rounds));

        double seconds = Enumerable.Range(0, 8).Min(_ => Measure.Seconds(Work));
        double multiplyAdds = (double)Chains * Vector<float>.Count * Rounds * cores;
        return 2 * multiplyAdds / seconds;
    }

    /// <summary>
    /// The sums are locals, so that they stay in registers, and start apart, so that none is optimized away.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Vector<float> MultiplyAdds(int rounds)
    {
        var x = new Vector<float>(1f / rounds);
        Vector<float> a = x;
        Vector<float> b = a + x;
        Vector<float> c = b + x;
        Vector<float> d = c + x;
        Vector<float> e = d + x;
        Vector<float> f = e + x;
        Vector<float> g = f + x;
        Vector<float> h = g + x;
        Vector<float> i = h + x;
        Vector<float> j = i + x;
        Vector<float> k = j + x;
        Vector<float> l = k + x;
        for (int round = 0; round < rounds; round++)
        {
            a = Vector.MultiplyAddEstimate(x, x, a);
            b = Vector.MultiplyAddEstimate(x, x, b);
            c = Vector.MultiplyAddEstimate(x, x, c);
            d = Vector.MultiplyAddEstimate(x, x, d);
            e = Vector.MultiplyAddEstimate(x, x, e);
            f = Vector.MultiplyAddEstimate(x, x, f);
            g = Vector.MultiplyAddEstimate(x, x, g);
            h = Vector.MultiplyAddEstimate(x, x, h);
            i = Vector.MultiplyAddEstimate(x, x, i);
            j = Vector.MultiplyAddEstimate(x, x, j);
            k = Vector.MultiplyAddEstimate(x, x, k);
            l = Vector.MultiplyAddEstimate(x, x, l);
        }
        return a + b + c + d + e + f + g + h + i + j + k + l;
    }
}
