using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>Sums waves node by node, one node per lane. Phases are formed and reduced in float64, except those of <see cref="SlowWaves"/>.</summary>
internal static unsafe class DirectWaveSum
{
    public const int Block = 64, WavesPerPass = 256;

    // cos(2πt) = 1 − 2 sin²(πt); Taylor terms of sin(πt) / t in t², good to 5e-14 on [−½, ½].
    private static readonly double[] SineTerms = [.. Enumerable.Range(0, 9)
        .Select(k => Math.Pow(-1, k) * Math.Pow(Math.PI, 2 * k + 1) / Enumerable.Range(1, 2 * k + 1).Aggregate(1.0, (f, i) => f * i))];

    /// <summary>Adds the sum to the field, with float32 cosines.</summary>
    public static void Add(Processor processor, WaveSet set, Nodes nodes, float* field)
    {
        using var waves = new Scratch<Wave>(set.Count);
        set.Draw(waves.Span);
        using var slow = new SlowWaves(waves.Span, nodes);
        ForBlocks(processor, nodes, (xyz, start, count) =>
        {
            float* sums = stackalloc float[Block];
            if (processor.Wide)
            {
                Single<WideLanes<double>, WideLanes<float>>(waves.Span[..slow.Others], xyz, sums);
                slow.Add<WideLanes<float>>(xyz, sums);
            }
            else
            {
                Single<PortableLanes<double>, PortableLanes<float>>(waves.Span[..slow.Others], xyz, sums);
                slow.Add<PortableLanes<float>>(xyz, sums);
            }

            for (int i = 0; i < count; i++)
                field[start + i] += sums[i];
        });
    }

    /// <summary>The sum in float64, for sample sites: kriging magnifies any error made there.</summary>
    public static double[] Precise(Processor processor, WaveSet set, Nodes nodes)
    {
        var field = new double[nodes.Count];
        using var waves = new Scratch<Wave>(set.Count);
        set.Draw(waves.Span);
        ForBlocks(processor, nodes, (xyz, start, count) =>
        {
            double* sums = stackalloc double[Block];
            if (processor.Wide)
                Double<WideLanes<double>>(waves.Span, xyz, sums);
            else
                Double<PortableLanes<double>>(waves.Span, xyz, sums);
            new Span<double>(sums, count).CopyTo(field.AsSpan(start));
        });
        return field;
    }

    private delegate void BlockSum(double* xyz, int start, int count);

    private static void ForBlocks(Processor processor, Nodes nodes, BlockSum sum) => processor.ForBlocks(nodes.Count, Block, (start, count) =>
    {
        double* xyz = stackalloc double[3 * Block];
        nodes.Read(start, new(xyz, Block), new(xyz + Block, Block), new(xyz + 2 * Block, Block));
        sum(xyz, start, count);
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Single<TD, TF>(ReadOnlySpan<Wave> waves, double* xyz, float* sums)
        where TD : unmanaged, ILanes<TD, double>
        where TF : unmanaged, ILanes<TF, float>
    {
        TF* angles = stackalloc TF[WavesPerPass];
        for (int lane = 0; lane < Block; lane += TF.Count)
        {
            double* low = xyz + lane, high = low + TD.Count;
            TF total = default;

            // Two short loops overlap far better than one long chain, and partial sums keep float32 rounding from growing.
            for (int first = 0; first < waves.Length; first += WavesPerPass)
            {
                var pass = waves.Slice(first, Math.Min(WavesPerPass, waves.Length - first));
                TD x0 = TD.Load(low), y0 = TD.Load(low + Block), z0 = TD.Load(low + 2 * Block);
                TD x1 = TD.Load(high), y1 = TD.Load(high + Block), z1 = TD.Load(high + 2 * Block);
                TF* next = angles;
                foreach (ref readonly Wave wave in pass)
                {
                    TD fx = TD.All(wave.X), fy = TD.All(wave.Y), fz = TD.All(wave.Z), phase = TD.All(Lanes.Widen(wave.Phase));
                    TD a = TD.MultiplyAdd(fx, x0, TD.MultiplyAdd(fy, y0, TD.MultiplyAdd(fz, z0, phase)));
                    TD b = TD.MultiplyAdd(fx, x1, TD.MultiplyAdd(fy, y1, TD.MultiplyAdd(fz, z1, phase)));
                    *next++ = Lanes.Narrow<TD, TF>(a - TD.Round(a), b - TD.Round(b));
                }

                TF c0 = TF.All(Turns.C0), c1 = TF.All(Turns.C1), c2 = TF.All(Turns.C2), c3 = TF.All(Turns.C3), c4 = TF.All(Turns.C4), c5 = TF.All(Turns.C5), sum = default;
                next = angles;
                foreach (ref readonly Wave wave in pass)
                {
                    TF t = *next * *next++;
                    TF cosine = TF.MultiplyAdd(TF.MultiplyAdd(TF.MultiplyAdd(TF.MultiplyAdd(TF.MultiplyAdd(c5, t, c4), t, c3), t, c2), t, c1), t, c0);
                    sum = TF.MultiplyAdd(cosine, TF.All(wave.Amplitude), sum);
                }

                total += sum;
            }

            TF.Store(sums + lane, total);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Double<TD>(ReadOnlySpan<Wave> waves, double* xyz, double* sums)
        where TD : unmanaged, ILanes<TD, double>
    {
        double[] s = SineTerms;
        TD s0 = TD.All(s[0]), s1 = TD.All(s[1]), s2 = TD.All(s[2]), s3 = TD.All(s[3]), s4 = TD.All(s[4]);
        TD s5 = TD.All(s[5]), s6 = TD.All(s[6]), s7 = TD.All(s[7]), s8 = TD.All(s[8]), one = TD.All(1), minusTwo = TD.All(-2);
        for (int lane = 0; lane < Block; lane += TD.Count)
        {
            TD x = TD.Load(xyz + lane), y = TD.Load(xyz + Block + lane), z = TD.Load(xyz + 2 * Block + lane), sum = default;
            foreach (ref readonly Wave wave in waves)
            {
                TD t = TD.MultiplyAdd(TD.All(wave.X), x, TD.MultiplyAdd(TD.All(wave.Y), y, TD.MultiplyAdd(TD.All(wave.Z), z, TD.All(Lanes.Widen(wave.Phase)))));
                t -= TD.Round(t);
                t *= t;
                TD p = TD.MultiplyAdd(TD.MultiplyAdd(TD.MultiplyAdd(TD.MultiplyAdd(s8, t, s7), t, s6), t, s5), t, s4);
                p = TD.MultiplyAdd(TD.MultiplyAdd(TD.MultiplyAdd(TD.MultiplyAdd(p, t, s3), t, s2), t, s1), t, s0);
                sum = TD.MultiplyAdd(TD.MultiplyAdd(p * p, t * minusTwo, one), TD.All(Lanes.Widen(wave.Amplitude)), sum);
            }
            TD.Store(sums + lane, sum);
        }
    }
}
