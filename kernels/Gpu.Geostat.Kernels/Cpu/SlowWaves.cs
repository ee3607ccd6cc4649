using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// The waves whose phases float32 can hold, measured from the middle of the nodes. A phase of t turns errs by about 1e-7 t, so
/// a wave qualifies if t times its amplitude is at most 32 typical amplitudes. All together then err by under 2e-5 σ.
/// </summary>
internal sealed unsafe class SlowWaves : IDisposable
{
    private const int Block = DirectWaveSum.Block;

    private readonly Scratch<(float X, float Y, float Z, float Phase, float Amplitude)> _waves;
    private readonly double[] _center = new double[3];
    private readonly int _count;

    /// <summary>Takes the slow waves, and moves the others to the front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SlowWaves(Span<Wave> waves, Nodes nodes)
    {
        _waves = new(waves.Length);
        double[] half = new double[3];
        for (int axis = 0; axis < 3; axis++)
            (_center[axis], half[axis]) = nodes.Extent(axis) is var (low, high) ? ((low + high) / 2, (high - low) / 2) : default;
        double squares = 0;
        foreach (ref readonly Wave wave in waves)
            squares += (double)wave.Amplitude * wave.Amplitude;
        double allowed = 32 * Math.Sqrt(squares / waves.Length);
        foreach (Wave wave in waves)
        {
            double turns = Math.Abs(wave.X) * half[0] + Math.Abs(wave.Y) * half[1] + Math.Abs(wave.Z) * half[2];
            if (turns * wave.Amplitude > allowed || turns > 1e5)
                waves[Others++] = wave;
            else
                _waves.Pointer[_count++] = ((float)wave.X, (float)wave.Y, (float)wave.Z, (float)Turns.Reduce(wave.X * _center[0] + wave.Y * _center[1] + wave.Z * _center[2] + wave.Phase), wave.Amplitude);
        }
    }

    /// <summary>The number of waves that were left.</summary>
    public int Others { get; }

    /// <summary>Adds the waves at one block of nodes, four vectors at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<TF>(double* xyz, float* sums)
        where TF : unmanaged, ILanes<TF, float>
    {
        float* local = stackalloc float[3 * Block];
        for (int i = 0; i < 3 * Block; i++)
            local[i] = (float)(xyz[i] - _center[i / Block]);
        for (int lane = 0; lane < Block; lane += 4 * TF.Count)
        {
            TF* x = (TF*)(local + lane), y = (TF*)(local + Block + lane), z = (TF*)(local + 2 * Block + lane), total = (TF*)(sums + lane);
            for (int first = 0; first < _count; first += DirectWaveSum.WavesPerPass)
            {
                TF s0 = default, s1 = default, s2 = default, s3 = default;
                foreach (ref readonly var wave in _waves.Span[first..Math.Min(_count, first + DirectWaveSum.WavesPerPass)])
                {
                    TF f = TF.All(wave.X), g = TF.All(wave.Phase);
                    TF a = TF.MultiplyAdd(f, x[0], g), b = TF.MultiplyAdd(f, x[1], g), c = TF.MultiplyAdd(f, x[2], g), d = TF.MultiplyAdd(f, x[3], g);
                    f = TF.All(wave.Y);
                    (a, b, c, d) = (TF.MultiplyAdd(f, y[0], a), TF.MultiplyAdd(f, y[1], b), TF.MultiplyAdd(f, y[2], c), TF.MultiplyAdd(f, y[3], d));
                    f = TF.All(wave.Z);
                    (a, b, c, d) = (TF.MultiplyAdd(f, z[0], a), TF.MultiplyAdd(f, z[1], b), TF.MultiplyAdd(f, z[2], c), TF.MultiplyAdd(f, z[3], d));
                    (a, b, c, d) = (a - TF.Round(a), b - TF.Round(b), c - TF.Round(c), d - TF.Round(d));
                    (a, b, c, d) = (a * a, b * b, c * c, d * d);
                    (f, g) = (TF.All(Turns.C5), TF.All(Turns.C4));
                    TF p = TF.MultiplyAdd(f, a, g), q = TF.MultiplyAdd(f, b, g), r = TF.MultiplyAdd(f, c, g), s = TF.MultiplyAdd(f, d, g);
                    f = TF.All(Turns.C3);
                    (p, q, r, s) = (TF.MultiplyAdd(p, a, f), TF.MultiplyAdd(q, b, f), TF.MultiplyAdd(r, c, f), TF.MultiplyAdd(s, d, f));
                    f = TF.All(Turns.C2);
                    (p, q, r, s) = (TF.MultiplyAdd(p, a, f), TF.MultiplyAdd(q, b, f), TF.MultiplyAdd(r, c, f), TF.MultiplyAdd(s, d, f));
                    f = TF.All(Turns.C1);
                    (p, q, r, s) = (TF.MultiplyAdd(p, a, f), TF.MultiplyAdd(q, b, f), TF.MultiplyAdd(r, c, f), TF.MultiplyAdd(s, d, f));
                    f = TF.All(Turns.C0);
                    (p, q, r, s) = (TF.MultiplyAdd(p, a, f), TF.MultiplyAdd(q, b, f), TF.MultiplyAdd(r, c, f), TF.MultiplyAdd(s, d, f));
                    f = TF.All(wave.Amplitude);
                    (s0, s1, s2, s3) = (TF.MultiplyAdd(p, f, s0), TF.MultiplyAdd(q, f, s1), TF.MultiplyAdd(r, f, s2), TF.MultiplyAdd(s, f, s3));
                }

                (total[0], total[1], total[2], total[3]) = (total[0] + s0, total[1] + s1, total[2] + s2, total[3] + s3);
            }
        }
    }

    public void Dispose() => _waves.Dispose();
}
