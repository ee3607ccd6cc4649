using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// Sums waves node by node, one node per lane. Phases are formed and reduced in float64, except those of
/// <see cref="SlowWaves"/>. A block of nodes is its x, then its y, then its z.
/// </summary>
internal static unsafe class DirectWaveSum
{
    /// <summary>Four of the widest vectors of floats.</summary>
    public const int Block = 64;

    /// <summary>Partial sums over this many waves keep float32 rounding from growing.</summary>
    public const int WavesPerPass = 256;

    /// <summary>The Taylor terms of sin(πt) / t in powers of t², which are good to 5e-14 on [−½, ½].</summary>
    private static readonly double[] SineTerms = [.. Enumerable.Range(0, 9).Select(SineTerm)];

    private delegate void BlockSum(double* xyz, int start, int count);

    /// <summary>Adds the sum to the field, with float32 cosines.</summary>
    public static void Add(Processor processor, WaveSet set, Nodes nodes, float* field)
    {
        using var waves = new Scratch<Wave>(set.Count);
        set.Draw(waves.Span);
        using var slow = new SlowWaves(waves.Span, nodes);
        void AddBlock(double* xyz, int start, int count)
        {
            float* sums = stackalloc float[Block];
            ReadOnlySpan<Wave> fast = waves.Span[..slow.Others];
            if (processor.Wide)
            {
                SumInSingle<WideLanes<double>, WideLanes<float>>(fast, xyz, sums);
                slow.Add<WideLanes<float>>(xyz, sums);
            }
            else
            {
                SumInSingle<PortableLanes<double>, PortableLanes<float>>(fast, xyz, sums);
                slow.Add<PortableLanes<float>>(xyz, sums);
            }
            for (int i = 0; i < count; i++)
                field[start + i] += sums[i];
        }

        ForBlocks(processor, nodes, AddBlock);
    }

    /// <summary>The sum in float64, for sample sites: kriging magnifies any error made there.</summary>
    public static double[] Precise(Processor processor, WaveSet set, Nodes nodes)
    {
        var field = new double[nodes.Count];
        using var waves = new Scratch<Wave>(set.Count);
        set.Draw(waves.Span);
        void FillBlock(double* xyz, int start, int count)
        {
            double* sums = stackalloc double[Block];
            if (processor.Wide)
                SumInDouble<WideLanes<double>>(waves.Span, xyz, sums);
            else
                SumInDouble<PortableLanes<double>>(waves.Span, xyz, sums);
            new Span<double>(sums, count).CopyTo(field.AsSpan(start));
        }

        ForBlocks(processor, nodes, FillBlock);
        return field;
    }

    /// <summary>(−1)ᵏ π²ᵏ⁺¹ / (2k + 1)!.</summary>
    private static double SineTerm(int k)
    {
        int power = 2 * k + 1;
        double factorial = Enumerable.Range(1, power).Aggregate(1.0, (product, factor) => product * factor);
        return Math.Pow(-1, k) * Math.Pow(Math.PI, power) / factorial;
    }

    private static void ForBlocks(Processor processor, Nodes nodes, BlockSum sum)
    {
        void ReadAndSum(int start, int count)
        {
            double* xyz = stackalloc double[3 * Block];
            nodes.Read(start, Block, xyz);
            sum(xyz, start, count);
        }

        processor.ForBlocks(nodes.Count, Block, ReadAndSum);
    }

    /// <summary>
    /// Two short loops, over the angles and then over their cosines, overlap far better than one long chain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumInSingle<TD, TF>(ReadOnlySpan<Wave> waves, double* xyz, float* sums)
        where TD : unmanaged, ILanes<TD, double>
        where TF : unmanaged, ILanes<TF, float>
    {
        TF* angles = stackalloc TF[WavesPerPass];
        for (int lane = 0; lane < Block; lane += TF.Count)
        {
            TF total = default;
            for (int first = 0; first < waves.Length; first += WavesPerPass)
            {
                ReadOnlySpan<Wave> pass = waves.Slice(first, Math.Min(WavesPerPass, waves.Length - first));
                FillAngles<TD, TF>(pass, xyz + lane, angles);
                total += SumCosines(pass, angles);
            }
            TF.Store(sums + lane, total);
        }
    }

    /// <summary>
    /// Each wave's reduced phase at one vector of floats' worth of nodes, which is two vectors of doubles.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillAngles<TD, TF>(ReadOnlySpan<Wave> waves, double* xyz, TF* angles)
        where TD : unmanaged, ILanes<TD, double>
        where TF : unmanaged, ILanes<TF, float>
    {
        var low = new Points<TD>(xyz);
        var high = new Points<TD>(xyz + TD.Count);
        foreach (ref readonly Wave wave in waves)
        {
            TD alongX = TD.All(wave.X);
            TD alongY = TD.All(wave.Y);
            TD alongZ = TD.All(wave.Z);
            TD phase = TD.All(Precision.Widen(wave.Phase));
            *angles++ = Lanes.Narrow<TD, TF>(
                low.Angle(alongX, alongY, alongZ, phase),
                high.Angle(alongX, alongY, alongZ, phase)
            );
        }
    }

    /// <summary>Σ amplitude · cos 2π angle, by the polynomial of <see cref="Turns"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TF SumCosines<TF>(ReadOnlySpan<Wave> waves, TF* angles)
        where TF : unmanaged, ILanes<TF, float>
    {
        // The compiler would load the constants anew in each turn of the loop.
        TF c0 = TF.All(Turns.C0);
        TF c1 = TF.All(Turns.C1);
        TF c2 = TF.All(Turns.C2);
        TF c3 = TF.All(Turns.C3);
        TF c4 = TF.All(Turns.C4);
        TF c5 = TF.All(Turns.C5);
        TF sum = default;
        foreach (ref readonly Wave wave in waves)
        {
            TF angle = *angles++;
            TF square = angle * angle;
            TF cosine = TF.MultiplyAdd(c5, square, c4);
            cosine = TF.MultiplyAdd(cosine, square, c3);
            cosine = TF.MultiplyAdd(cosine, square, c2);
            cosine = TF.MultiplyAdd(cosine, square, c1);
            cosine = TF.MultiplyAdd(cosine, square, c0);
            sum = TF.MultiplyAdd(cosine, TF.All(wave.Amplitude), sum);
        }
        return sum;
    }

    /// <summary>cos 2πt = 1 − 2 t² (sin πt / t)², whose series converges twice as fast as the cosine's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumInDouble<TD>(ReadOnlySpan<Wave> waves, double* xyz, double* sums)
        where TD : unmanaged, ILanes<TD, double>
    {
        TD* terms = stackalloc TD[SineTerms.Length];
        for (int k = 0; k < SineTerms.Length; k++)
            terms[k] = TD.All(SineTerms[k]);
        TD one = TD.All(1);
        TD minusTwo = TD.All(-2);
        for (int lane = 0; lane < Block; lane += TD.Count)
        {
            var points = new Points<TD>(xyz + lane);
            TD sum = default;
            foreach (ref readonly Wave wave in waves)
            {
                TD angle = points.Angle(
                    TD.All(wave.X),
                    TD.All(wave.Y),
                    TD.All(wave.Z),
                    TD.All(Precision.Widen(wave.Phase))
                );
                TD square = angle * angle;
                TD series = TD.MultiplyAdd(terms[8], square, terms[7]);
                series = TD.MultiplyAdd(series, square, terms[6]);
                series = TD.MultiplyAdd(series, square, terms[5]);
                series = TD.MultiplyAdd(series, square, terms[4]);
                series = TD.MultiplyAdd(series, square, terms[3]);
                series = TD.MultiplyAdd(series, square, terms[2]);
                series = TD.MultiplyAdd(series, square, terms[1]);
                series = TD.MultiplyAdd(series, square, terms[0]);
                TD cosine = TD.MultiplyAdd(series * series, square * minusTwo, one);
                sum = TD.MultiplyAdd(cosine, TD.All(Precision.Widen(wave.Amplitude)), sum);
            }
            TD.Store(sums + lane, sum);
        }
    }

    /// <summary>One vector of a block's nodes.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Points<TD>(double* xyz)
        where TD : unmanaged, ILanes<TD, double>
    {
        private readonly TD _x = TD.Load(xyz);
        private readonly TD _y = TD.Load(xyz + Block);
        private readonly TD _z = TD.Load(xyz + 2 * Block);

        /// <summary>A wave's phase at each node, reduced to [−½, ½].</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TD Angle(TD alongX, TD alongY, TD alongZ, TD phase)
        {
            TD turns = TD.MultiplyAdd(alongX, _x, TD.MultiplyAdd(alongY, _y, TD.MultiplyAdd(alongZ, _z, phase)));
            return turns - TD.Round(turns);
        }
    }
}
