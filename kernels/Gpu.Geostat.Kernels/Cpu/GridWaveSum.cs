using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// The non-uniform FFT. The oversampled grid never exists as a whole: a band of one row per lane is spread in cache,
/// transformed along x and cropped. Later passes have x in the lanes, and the last takes two real lines as one complex
/// one. A column is one vector of x nodes:
/// <code>
/// band     [padded x]                  lanes: frequencies along y
/// plane    [column][padded y]          lanes: nodes along x
/// volume   [node y][column][padded z]  lanes: nodes along x
/// </code>
/// </summary>
internal sealed unsafe class GridWaveSum<TV>
    where TV : unmanaged, ILanes<TV, float>
{
    private const int Margin = TransformAxis.Margin;

    private readonly TransformPlan _plan;
    private readonly LineFft[] _ffts;

    /// <summary>By axis, where its transform leaves each node.</summary>
    private readonly int[][] _positions;

    private readonly int _nodes;
    private readonly int _bands;

    /// <summary>An even number, since the last pass takes them in pairs.</summary>
    private readonly int _columns;

    /// <summary>The elements of a plane's column. It is odd, so that columns do not share cache sets.</summary>
    private readonly int _columnStride;

    public GridWaveSum(Lattice lattice)
    {
        _plan = new TransformPlan(lattice);
        _nodes = lattice.Count;
        _ffts = Array.ConvertAll(_plan.Axes, axis => LineFft.For(axis.Length));
        _positions = [.. _plan.Axes.Zip(_ffts, PositionsOf)];
        _bands = Multiples.Groups(_plan.Rows, TV.Count);
        _columns = 2 * Multiples.Groups(_plan.Axes[0].Count, 2 * TV.Count);
        _columnStride = _bands * TV.Count + 1;
    }

    /// <summary>Adds the sum to the field, or replaces the field by the sum plus a constant if one is given.</summary>
    public void Run(Processor processor, WaveSet set, float* field, float? constant)
    {
        using var waves = new Scratch<PlacedWave>(set.Count);
        using var starts = new Scratch<int>(_plan.StartCount);
        _plan.Place(set, waves.Span, starts.Span);
        if (_plan.IsVolume)
            RunVolume(processor, waves.Pointer, starts.Pointer, field, constant);
        else
            RunPlane(processor, waves.Pointer, starts.Pointer, field, constant);
    }

    private static int[] PositionsOf(TransformAxis axis, LineFft fft)
    {
        var positions = new int[axis.Correction.Length];
        for (int node = 0; node < axis.Count; node++)
            positions[node] = fft.Positions[TransformAxis.Mode(node, axis.Count, axis.Length)];
        return positions;
    }

    /// <summary>Folds the margins of a padded line onto the frequencies that they alias, and transforms it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ComplexLanes<TV>* WrapAndTransform(ComplexLanes<TV>* padded, LineFft fft)
    {
        ComplexLanes<TV>* line = padded + Margin;
        ComplexLanes<TV>* end = line + fft.Length;
        for (int i = 0; i < Margin; i++)
        {
            end[-1 - i] += line[-1 - i];
            line[i] += end[i];
        }
        fft.Run(line);
        return line;
    }

    /// <summary>
    /// With P and Q the padded half spectra of two columns, fills the line (P + iQ)(k) + (P* + iQ*)(−k). The real and
    /// the imaginary part of its transform are twice the two real fields.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void JoinHalfSpectra(ComplexLanes<TV>* p, ComplexLanes<TV>* q, int length, ComplexLanes<TV>* line)
    {
        int half = length / 2;
        line[0] = default;
        line[half] = default;
        for (int k = 1; k < half; k++)
        {
            line[k] = p[k].PlusI(q[k]);
            line[length - k] = p[k].ConjugatesPlusI(q[k]);
        }

        // Both ends and their margins land on frequencies that are already filled.
        for (int k = -Margin; k <= 0; k++)
            AddFrequency(p[k], q[k], k, length, line);
        for (int k = half; k <= half + Margin; k++)
            AddFrequency(p[k], q[k], k, length, line);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFrequency(
        in ComplexLanes<TV> p,
        in ComplexLanes<TV> q,
        int k,
        int length,
        ComplexLanes<TV>* line
    )
    {
        line[(k + length) % length] += p.PlusI(q);
        line[(length - k) % length] += p.ConjugatesPlusI(q);
    }

    private void RunPlane(Processor processor, PlacedWave* waves, int* starts, float* field, float? constant)
    {
        using var plane = new Scratch<ComplexLanes<TV>>(_columns * _columnStride);
        processor.For(_bands, band => AlongX(waves, starts, z: 0, band, plane.Pointer));

        var rows = new Output(field, firstNode: 0, nodeStride: _plan.Axes[0].Count, scale: 1, constant);
        processor.For(_columns / 2, pair => AlongLast(plane.Pointer, _columnStride, 2 * pair, rows));
    }

    private void RunVolume(Processor processor, PlacedWave* waves, int* starts, float* field, float? constant)
    {
        int nx = _plan.Axes[0].Count;
        int ny = _plan.Axes[1].Count;
        int depth = _plan.Planes;
        using var volume = new Scratch<ComplexLanes<TV>>(ny * _columns * depth);
        void TransformPlane(int z)
        {
            using var plane = new Scratch<ComplexLanes<TV>>(_columns * _columnStride);
            for (int band = 0; band < _bands; band++)
                AlongX(waves, starts, z, band, plane.Pointer);
            for (int column = 0; column < _columns; column++)
                AlongY(plane.Pointer + column * _columnStride, volume.Pointer + column * depth + z, _columns * depth);
        }

        void TransformSection(int y)
        {
            var levels = new Output(
                field,
                firstNode: y * nx,
                nodeStride: nx * ny,
                _plan.Axes[1].Correction[y],
                constant
            );
            for (int column = 0; column < _columns; column += 2)
                AlongLast(volume.Pointer + y * _columns * depth, depth, column, levels);
        }

        processor.For(depth, TransformPlane);
        processor.For(ny, TransformSection);
    }

    /// <summary>Spreads and transforms one band, and transposes its nodes into the plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AlongX(PlacedWave* waves, int* starts, int z, int band, ComplexLanes<TV>* plane)
    {
        using var padded = new Scratch<ComplexLanes<TV>>(TransformAxis.PaddedLength(_plan.Axes[0].Length));
        padded.Span.Clear();
        int firstRow = band * TV.Count;
        BandSpreader<TV>.Spread(_plan, waves, starts, z, firstRow, padded.Pointer);
        ComplexLanes<TV>* line = WrapAndTransform(padded.Pointer, _ffts[0]);

        // Four nodes at a time: first their real parts, and then their imaginary ones, a vector later.
        int[] positions = _positions[0];
        int lanes = TV.Count;
        for (int x = 0; x < _columns * lanes; x += 4)
        {
            var a = (float*)(line + positions[x]);
            var b = (float*)(line + positions[x + 1]);
            var c = (float*)(line + positions[x + 2]);
            var d = (float*)(line + positions[x + 3]);
            float* destination = (float*)(plane + x / lanes * _columnStride + firstRow) + x % lanes;
            Transpose.FourRows(a, b, c, d, lanes, destination, stride: 2 * lanes);
            Transpose.FourRows(
                a + lanes,
                b + lanes,
                c + lanes,
                d + lanes,
                lanes,
                destination + lanes,
                stride: 2 * lanes
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AlongY(ComplexLanes<TV>* column, ComplexLanes<TV>* destination, int stride)
    {
        ComplexLanes<TV>* line = WrapAndTransform(column, _ffts[1]);
        foreach (int position in _positions[1].AsSpan(0, _plan.Axes[1].Count))
        {
            destination->Real = line[position].Real;
            destination->Imaginary = line[position].Imaginary;
            destination += stride;
        }
    }

    /// <summary>
    /// Transforms a column and the next along the last axis, divides by the window along all axes, and writes their
    /// nodes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AlongLast(ComplexLanes<TV>* columns, int columnStride, int column, Output output)
    {
        TransformAxis axis = _plan.Axes[^1];
        using var scratch = new Scratch<ComplexLanes<TV>>(axis.Length + 1);
        ComplexLanes<TV>* line = scratch.Pointer;
        ComplexLanes<TV>* atZero = columns + column * columnStride + Margin;
        JoinHalfSpectra(atZero, atZero + columnStride, axis.Length, line);
        _ffts[^1].Run(line);

        int firstX = column * TV.Count;
        TV leftFactor;
        TV rightFactor;
        fixed (float* alongX = &_plan.Axes[0].Correction[firstX])
        {
            TV halfScale = TV.All(0.5f * output.Scale);
            leftFactor = TV.Load(alongX) * halfScale;
            rightFactor = TV.Load(alongX + TV.Count) * halfScale;
        }

        int[] positions = _positions[^1];
        int width = Math.Min(2 * TV.Count, _plan.Axes[0].Count - firstX);
        bool replaces = output.Constant.HasValue;
        TV constant = TV.All(output.Constant ?? 0);
        var spare = (float*)(line + axis.Length);
        int node = output.FirstNode + firstX;
        for (int i = 0; i < axis.Count; i++, node += output.NodeStride)
        {
            TV correction = TV.All(axis.Correction[i]);
            ComplexLanes<TV>* both = line + positions[i];
            TV left = both->Real * correction * leftFactor;
            TV right = both->Imaginary * correction * rightFactor;

            // The last row of a folded line may end early.
            float* row = output.Field + node;
            int count = Math.Min(width, _nodes - node);
            if (count == 2 * TV.Count)
            {
                TV.Store(row, left + (replaces ? constant : TV.Load(row)));
                TV.Store(row + TV.Count, right + (replaces ? constant : TV.Load(row + TV.Count)));
                continue;
            }
            TV.Store(spare, left);
            TV.Store(spare + TV.Count, right);
            for (int lane = 0; lane < count; lane++)
                row[lane] = spare[lane] + (output.Constant ?? row[lane]);
        }
    }

    /// <summary>
    /// Where the lines along the last axis go: the first node of the first, the step along them, their common factor,
    /// and any constant that replaces the field.
    /// </summary>
    private readonly struct Output(float* field, int firstNode, int nodeStride, float scale, float? constant)
    {
        public float* Field { get; } = field;

        public int FirstNode { get; } = firstNode;

        public int NodeStride { get; } = nodeStride;

        public float Scale { get; } = scale;

        public float? Constant { get; } = constant;
    }
}
