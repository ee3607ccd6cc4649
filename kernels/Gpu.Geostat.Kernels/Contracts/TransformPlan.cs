using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>A wave ready to spread: its complex amplitude, and per axis its first padded cell and its row in the window's table.</summary>
internal struct PlacedWave
{
    public float Real, Imaginary;
    public int CellX, CellY, CellZ;
    public float RowX, RowY, RowZ;
}

/// <summary>
/// The wave sum on a lattice as a type-1 non-uniform FFT in two or three axes. Axes of one node are dropped, and a
/// single line is folded into rows, since node i + n j of a wave of frequency f is node (i, j) of the wave (f, n f).
/// </summary>
internal sealed class TransformPlan
{
    private readonly (int Axis, double Step)[] _directions;
    private readonly double[] _center;

    public TransformPlan(Lattice lattice)
    {
        var shape = Shape(lattice);
        IsVolume = shape.Length == 3;
        Axes = Array.ConvertAll(shape, s => TransformAxis.For(s.Count, IsVolume));
        _directions = Array.ConvertAll(shape, s => (s.Axis, s.Step));
        _center = [lattice[0][0], lattice[1][0], lattice[2][0]];
        foreach (var (axis, step, count) in shape)
            _center[axis] += count / 2 * step;
        Rows = Axes[1].PaddedLength(half: !IsVolume);
        Planes = IsVolume ? Axes[2].PaddedLength(half: true) : 1;
    }

    public bool IsVolume { get; }

    public TransformAxis[] Axes { get; }

    public SpreadingKernel Kernel => SpreadingKernel.For(IsVolume);

    /// <summary>Padded frequencies along the second axis.</summary>
    public int Rows { get; }

    /// <summary>Padded frequencies along the third axis.</summary>
    public int Planes { get; }

    /// <summary>Compares costs in units of one directly summed wave at one node; the constants are measured on the CPU.</summary>
    public static bool BeatsDirectSum(Lattice lattice, int waves)
    {
        var shape = Shape(lattice);
        double cells = shape.Select((s, i) => Math.Max(s.Count + 8.0, i == 0 ? 32 : 16)).Aggregate((a, b) => a * b);
        return (shape.Length == 3 ? 1200.0 * waves + 50 * cells : 250.0 * waves + 20 * cells) < (double)waves * lattice.Count;
    }

    /// <summary>
    /// Places the waves and sorts them by (CellZ, CellY). The waves that start in row y of plane z are
    /// <c>placed[starts[z · Rows + y] .. starts[z · Rows + y + 1]]</c>.
    /// </summary>
    public void Place(WaveSet set, Span<PlacedWave> placed, Span<int> starts)
    {
        using var waves = new Scratch<Wave>(set.Count);
        using var unsorted = new Scratch<PlacedWave>(set.Count);
        set.Draw(waves.Span);
        Place(waves.Span, unsorted.Span, placed, starts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(ReadOnlySpan<Wave> waves, Span<PlacedWave> unsorted, Span<PlacedWave> placed, Span<int> starts)
    {
        starts.Clear();
        var (first, second, last) = (_directions[0], _directions[1], _directions[^1]);
        (int lengthX, int lengthY, int lengthZ) = (Axes[0].Length, Axes[1].Length, Axes[^1].Length);
        (double centerX, double centerY, double centerZ) = (_center[0], _center[1], _center[2]);
        for (int i = 0; i < waves.Length; i++)
        {
            ref readonly Wave wave = ref waves[i];
            ref PlacedWave result = ref unsorted[i];

            // A cosine is even, so each wave may be mirrored into the half with a non-negative last frequency.
            double lastFrequency = Turns.Reduce(wave.Frequency(last.Axis) * last.Step), sign = Math.CopySign(1, lastFrequency);
            double phase = sign * (Turns.Reduce(wave.X * centerX) + Turns.Reduce(wave.Y * centerY) + Turns.Reduce(wave.Z * centerZ) + wave.Phase);
            result.Real = wave.Amplitude * Turns.Cos((float)Turns.Reduce(phase));
            result.Imaginary = wave.Amplitude * Turns.Cos((float)Turns.Reduce(phase - 0.25));
            (result.CellX, result.RowX) = Locate(sign * wave.Frequency(first.Axis) * first.Step, lengthX);
            (result.CellY, result.RowY) = Locate(sign * wave.Frequency(second.Axis) * second.Step, lengthY);
            (result.CellZ, result.RowZ) = IsVolume ? Locate(sign * lastFrequency, lengthZ) : (0, 0);
            starts[result.CellZ * Rows + result.CellY]++;
        }

        for (int i = 1; i < starts.Length; i++)
            starts[i] += starts[i - 1];
        for (int i = waves.Length - 1; i >= 0; i--)
            placed[--starts[unsorted[i].CellZ * Rows + unsorted[i].CellY]] = unsorted[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Cell, float Row) Locate(double turnsPerNode, int length)
    {
        double position = (turnsPerNode - Math.Floor(turnsPerNode)) * length;
        int cell = Math.Min(double.ConvertToIntegerNative<int>(position), length - 1);
        return (cell + 1, float.MinNative((float)((position - cell) * SpreadingKernel.Resolution), SpreadingKernel.Resolution - 1e-4f));
    }

    private static (int Axis, double Step, int Count)[] Shape(Lattice lattice)
    {
        var shape = Enumerable.Range(0, 3).Where(a => lattice[a].Count > 1).Select(a => (a, lattice[a].Step, lattice[a].Count)).ToArray();
        if (shape is not [var (axis, step, count)])
            return shape;
        int width = Math.Min(count, ((int)Math.Sqrt(count) + 32) & ~31);
        return [(axis, step, width), (axis, step * width, (count + width - 1) / width)];
    }
}
