using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>A wave ready to spread.</summary>
internal struct PlacedWave
{
    // Its complex amplitude at the middle node.
    public float Real;
    public float Imaginary;

    // Along each axis, the first padded cell of its footprint.
    public int CellX;
    public int CellY;
    public int CellZ;

    // Along each axis, its fractional row in the window's table.
    public float RowX;
    public float RowY;
    public float RowZ;
}

/// <summary>
/// The wave sum on a lattice as a type-1 non-uniform FFT in two or three axes. Axes of one node are dropped, and a
/// single line is folded into rows, since node i + n j of a wave of frequency f is node (i, j) of the wave (f, n f).
/// The field is real, so the last axis needs only the non-negative half of its frequencies.
/// </summary>
internal sealed class TransformPlan
{
    /// <summary>Keeps a wave's row below the table's last, from which it could not interpolate.</summary>
    private const float LastRow = SpreadingKernel.Resolution - 1e-4f;

    private readonly Line[] _lines;

    /// <summary>The coordinates of the middle node, about which the transform expands.</summary>
    private readonly Displacement _center;

    public TransformPlan(Lattice lattice)
    {
        _lines = LinesOf(lattice);
        IsVolume = _lines.Length == 3;
        Axes = Array.ConvertAll(_lines, line => TransformAxis.For(line.Count, IsVolume));
        Rows = TransformAxis.PaddedLength(IsVolume ? Axes[1].Length : Axes[1].Length / 2);
        Planes = IsVolume ? TransformAxis.PaddedLength(Axes[2].Length / 2) : 1;

        double[] center = [lattice[0][0], lattice[1][0], lattice[2][0]];
        foreach (Line line in _lines)
            center[line.Axis] += line.Count / 2 * line.Step;
        _center = new Displacement(center[0], center[1], center[2]);
    }

    public bool IsVolume { get; }

    public TransformAxis[] Axes { get; }

    public SpreadingKernel Kernel => SpreadingKernel.For(IsVolume);

    /// <summary>Padded frequencies along the second axis.</summary>
    public int Rows { get; }

    /// <summary>Padded frequencies along the third axis.</summary>
    public int Planes { get; }

    /// <summary>The length of the starts that <see cref="Place"/> fills.</summary>
    public int StartCount => Planes * Rows + 1;

    private SortKey ByRow => new(PerColumn: 0, PerRow: 1, PerPlane: Rows);

    /// <summary>
    /// Compares costs in units of one directly summed wave at one node; the constants are measured on the CPU.
    /// </summary>
    public static bool BeatsDirectSum(Lattice lattice, int waves)
    {
        Line[] lines = LinesOf(lattice);
        bool isVolume = lines.Length == 3;
        double perWave = isVolume ? 1200 : 250;
        double perCell = isVolume ? 50 : 20;

        // Each axis has its margins, and fills at least a vector; the first one a pair of them.
        double cells = 1;
        for (int index = 0; index < lines.Length; index++)
        {
            int fewest = index == 0 ? TransformAxis.NodesPerPairOfVectors : TransformAxis.NodesPerPairOfVectors / 2;
            cells *= Math.Max(lines[index].Count + (double)SpreadingKernel.Width, fewest);
        }
        return perWave * waves + perCell * cells < (double)waves * lattice.Count;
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
        PlaceEach(waves.Span, unsorted.Span);
        Sort(unsorted.Span, placed, starts, ByRow);
    }

    /// <summary>Places the waves and sorts them by (CellZ, CellY, CellX).</summary>
    public void PlaceByCell(WaveSet set, Span<PlacedWave> placed)
    {
        using var waves = new Scratch<Wave>(set.Count);
        using var byColumn = new Scratch<PlacedWave>(set.Count);
        using var columnStarts = new Scratch<int>(TransformAxis.PaddedLength(Axes[0].Length));
        using var rowStarts = new Scratch<int>(StartCount);
        set.Draw(waves.Span);
        PlaceEach(waves.Span, placed);
        Sort(placed, byColumn.Span, columnStarts.Span, new SortKey(PerColumn: 1, PerRow: 0, PerPlane: 0));
        Sort(byColumn.Span, placed, rowStarts.Span, ByRow);
    }

    /// <summary>By axis of the transform, how far apart its neighbors are in a lattice that holds this one.</summary>
    public int[] StridesIn(Lattice whole) => Array.ConvertAll(_lines, line => line.Nodes * whole.Stride(line.Axis));

    /// <summary>
    /// The first padded cell of a wave's footprint, and its row in the window's table. Whole turns per node change
    /// nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Locate(double turnsPerNode, int length, out int firstCell, out float row)
    {
        double position = (turnsPerNode - Math.Floor(turnsPerNode)) * length;
        int below = Math.Min(double.ConvertToIntegerNative<int>(position), length - 1);

        // The footprint starts three frequencies lower, and the padded index is four higher.
        firstCell = below + 1;
        row = float.MinNative((float)((position - below) * SpreadingKernel.Resolution), LastRow);
    }

    private static Line[] LinesOf(Lattice lattice)
    {
        Line Along(int axis) => new(axis, lattice[axis].Step, lattice[axis].Count);

        Line[] lines = Array.FindAll([Along(0), Along(1), Along(2)], line => line.Count > 1);
        if (lines is not [var only])
            return lines;

        // A single line becomes about a square, whose rows fill whole pairs of vectors.
        int side = Multiples.RoundUp((int)Math.Sqrt(only.Count) + 1, TransformAxis.NodesPerPairOfVectors);
        int width = Math.Min(only.Count, side);
        return
        [
            only with
            {
                Count = width,
            },
            new Line(only.Axis, only.Step * width, Multiples.Groups(only.Count, width), Nodes: width),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceEach(ReadOnlySpan<Wave> waves, Span<PlacedWave> results)
    {
        Line first = _lines[0];
        Line second = _lines[1];
        Line last = _lines[^1];
        int lengthX = Axes[0].Length;
        int lengthY = Axes[1].Length;
        int lengthZ = Axes[^1].Length;
        Displacement center = _center;
        for (int i = 0; i < waves.Length; i++)
        {
            ref readonly Wave wave = ref waves[i];
            ref PlacedWave result = ref results[i];

            // A cosine is even, so each wave may be mirrored into the half with a non-negative last frequency.
            double lastFrequency = Turns.Reduce(wave.Frequency(last.Axis) * last.Step);
            double sign = Math.CopySign(1, lastFrequency);

            // Each product is reduced on its own, so that large coordinates cost no more digits than they must.
            double toCenter =
                Turns.Reduce(wave.X * center.X) + Turns.Reduce(wave.Y * center.Y) + Turns.Reduce(wave.Z * center.Z);
            double phase = sign * (toCenter + wave.Phase);
            result.Real = wave.Amplitude * Turns.Cos((float)Turns.Reduce(phase));
            result.Imaginary = wave.Amplitude * Turns.Cos((float)Turns.Reduce(phase - 0.25));

            Locate(sign * wave.Frequency(first.Axis) * first.Step, lengthX, out result.CellX, out result.RowX);
            Locate(sign * wave.Frequency(second.Axis) * second.Step, lengthY, out result.CellY, out result.RowY);
            result.CellZ = 0;
            result.RowZ = 0;
            if (IsVolume)
                Locate(sign * lastFrequency, lengthZ, out result.CellZ, out result.RowZ);
        }
    }

    /// <summary>A stable counting sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(ReadOnlySpan<PlacedWave> unsorted, Span<PlacedWave> sorted, Span<int> starts, SortKey key)
    {
        starts.Clear();
        foreach (ref readonly PlacedWave wave in unsorted)
            starts[key.Of(wave)]++;
        for (int bin = 1; bin < starts.Length; bin++)
            starts[bin] += starts[bin - 1];

        // Each bin is filled from its end, which leaves its counter at its start.
        for (int i = unsorted.Length - 1; i >= 0; i--)
        {
            ref readonly PlacedWave wave = ref unsorted[i];
            sorted[--starts[key.Of(wave)]] = wave;
        }
    }

    /// <summary>A wave's bin in a sort, as a sum over its cells.</summary>
    private readonly record struct SortKey(int PerColumn, int PerRow, int PerPlane)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Of(in PlacedWave wave) => PerColumn * wave.CellX + PerRow * wave.CellY + PerPlane * wave.CellZ;
    }

    /// <summary>
    /// An axis of the transform: which coordinate it runs along, in what steps, and how many.
    /// A step passes over several of the lattice's <c>Nodes</c> where a line is folded.
    /// </summary>
    private readonly record struct Line(int Axis, double Step, int Count, int Nodes = 1);
}
