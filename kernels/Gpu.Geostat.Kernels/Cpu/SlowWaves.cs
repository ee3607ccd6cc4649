using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// The waves whose phases float32 can hold, measured from the middle of the nodes. A phase of t turns errs by about
/// 1e-7 t, so a wave qualifies if t times its amplitude is at most 32 typical amplitudes. All together then err by
/// under 2e-5 σ.
/// </summary>
internal sealed unsafe class SlowWaves : IDisposable
{
    private const int Block = DirectWaveSum.Block;
    private const double AllowedInAmplitudes = 32;

    /// <summary>However weak a wave, its phase stays good to a hundredth of a turn.</summary>
    private const double MostTurns = 1e5;

    private readonly Scratch<SlowWave> _waves;
    private readonly double[] _center;
    private readonly int _count;

    /// <summary>Takes the slow waves, and moves the others to the front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SlowWaves(Span<Wave> waves, Nodes nodes)
    {
        _waves = new Scratch<SlowWave>(waves.Length);
        _center = [nodes.Middle(0), nodes.Middle(1), nodes.Middle(2)];
        var toCorner = new Displacement(nodes.Side(0) / 2, nodes.Side(1) / 2, nodes.Side(2) / 2);

        double squares = 0;
        foreach (ref readonly Wave wave in waves)
            squares += (double)wave.Amplitude * wave.Amplitude;
        double allowed = AllowedInAmplitudes * Math.Sqrt(squares / waves.Length);

        foreach (Wave wave in waves)
        {
            double turns =
                Math.Abs(wave.X) * toCorner.X + Math.Abs(wave.Y) * toCorner.Y + Math.Abs(wave.Z) * toCorner.Z;
            if (turns * wave.Amplitude > allowed || turns > MostTurns)
            {
                waves[Others++] = wave;
                continue;
            }
            float phase = (float)Turns.Reduce(wave.PhaseAt(_center[0], _center[1], _center[2]));
            _waves.Pointer[_count++] = new SlowWave((float)wave.X, (float)wave.Y, (float)wave.Z, phase, wave.Amplitude);
        }
    }

    /// <summary>The number of waves that were left.</summary>
    public int Others { get; }

    /// <summary>Adds the waves at one block of nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<TF>(double* xyz, float* sums)
        where TF : unmanaged, ILanes<TF, float>
    {
        float* centered = stackalloc float[3 * Block];
        for (int i = 0; i < 3 * Block; i++)
            centered[i] = (float)(xyz[i] - _center[i / Block]);

        for (int lane = 0; lane < Block; lane += FourVectors<TF>.Count)
        {
            for (int first = 0; first < _count; first += DirectWaveSum.WavesPerPass)
            {
                int count = Math.Min(DirectWaveSum.WavesPerPass, _count - first);
                AddPass<TF>(_waves.Span.Slice(first, count), centered + lane, sums + lane);
            }
        }
    }

    public void Dispose() => _waves.Dispose();

    /// <summary>
    /// A wave is one chain of twelve dependent steps, so four vectors of nodes go through it side by side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPass<TF>(ReadOnlySpan<SlowWave> waves, float* xyz, float* sums)
        where TF : unmanaged, ILanes<TF, float>
    {
        FourVectors<TF> sum = default;
        foreach (ref readonly SlowWave wave in waves)
        {
            var turns = new FourVectors<TF>(TF.All(wave.Phase));
            turns.Add(FourVectors<TF>.Load(xyz), TF.All(wave.X));
            turns.Add(FourVectors<TF>.Load(xyz + Block), TF.All(wave.Y));
            turns.Add(FourVectors<TF>.Load(xyz + 2 * Block), TF.All(wave.Z));
            FourVectors<TF> square = turns.SquaredRemainders();

            var cosine = new FourVectors<TF>(TF.All(Turns.C5));
            cosine.HornerStep(square, TF.All(Turns.C4));
            cosine.HornerStep(square, TF.All(Turns.C3));
            cosine.HornerStep(square, TF.All(Turns.C2));
            cosine.HornerStep(square, TF.All(Turns.C1));
            cosine.HornerStep(square, TF.All(Turns.C0));
            sum.Add(cosine, TF.All(wave.Amplitude));
        }
        sum.AddTo(sums);
    }

    /// <summary>A wave in float32, with its phase at the middle of the nodes.</summary>
    private readonly record struct SlowWave(float X, float Y, float Z, float Phase, float Amplitude);
}
