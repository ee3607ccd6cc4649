using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// The non-uniform FFT. The oversampled grid never exists as a whole: a band of one row per lane is spread in cache,
/// transformed along x and cropped. Later passes have x in the lanes, and the last takes two real lines as one complex one.
/// </summary>
internal sealed unsafe class GridWaveSum<TV>
    where TV : unmanaged, ILanes<TV, float>
{
    private const int Width = SpreadingKernel.Width, Margin = TransformAxis.Margin, RowStride = SpreadingKernel.RowStride;

    private readonly TransformPlan _plan;
    private readonly LineFft[] _ffts;
    private readonly int[][] _positions;
    private readonly int _bands, _columns, _nodes;

    public GridWaveSum(Lattice lattice)
    {
        _plan = new TransformPlan(lattice);
        _nodes = lattice.Count;
        _ffts = Array.ConvertAll(_plan.Axes, axis => LineFft.For(axis.Length));
        _positions = new int[_ffts.Length][];
        for (int a = 0; a < _ffts.Length; a++)
        {
            var axis = _plan.Axes[a];
            _positions[a] = new int[axis.Correction.Length];
            for (int node = 0; node < axis.Count; node++)
                _positions[a][node] = 2 * _ffts[a].Positions[axis.Mode(node)];
        }
        _bands = (_plan.Rows + TV.Count - 1) / TV.Count;
        _columns = 2 * ((_plan.Axes[0].Count + 2 * TV.Count - 1) / (2 * TV.Count));
    }

    /// <summary>Vectors per column (one vector of x nodes) of a plane; odd in elements, so that columns do not share cache sets.</summary>
    private int ColumnStride => 2 * (_bands * TV.Count + 1);

    /// <summary>Adds the sum to the field, or replaces the field by the sum plus a constant if one is given.</summary>
    public void Run(Processor processor, WaveSet set, float* field, float? constant)
    {
        using var placed = new Scratch<PlacedWave>(set.Count);
        using var starts = new Scratch<int>(_plan.Planes * _plan.Rows + 1);
        _plan.Place(set, placed.Span, starts.Span);

        int pairs = _columns / 2, nx = _plan.Axes[0].Count, ny = _plan.Axes[1].Count;
        if (!_plan.IsVolume)
        {
            using var plane = new Scratch<TV>(_columns * ColumnStride);
            processor.For(_bands, band => AlongX(placed.Pointer, starts.Pointer, 0, band, plane.Pointer));
            processor.For(pairs, pair => AlongLast(plane.Pointer + 2 * pair * ColumnStride, ColumnStride, pair, 1, field, 0, nx, constant));
            return;
        }

        int depth = 2 * _plan.Planes;
        using var volume = new Scratch<TV>(ny * _columns * depth);
        processor.For(_plan.Planes, z =>
        {
            using var plane = new Scratch<TV>(_columns * ColumnStride);
            for (int band = 0; band < _bands; band++)
                AlongX(placed.Pointer, starts.Pointer, z, band, plane.Pointer);
            for (int column = 0; column < _columns; column++)
                AlongY(plane.Pointer + column * ColumnStride, volume.Pointer + column * depth + 2 * z, _columns * depth);
        });
        processor.For(ny, y =>
        {
            for (int pair = 0; pair < pairs; pair++)
                AlongLast(volume.Pointer + (y * _columns + 2 * pair) * depth, depth, pair, _plan.Axes[1].Correction[y], field, y * nx, nx * ny, constant);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AlongX(PlacedWave* waves, int* starts, int z, int band, TV* plane)
    {
        using var line = new Scratch<TV>(2 * _plan.Axes[0].PaddedLength(half: false));
        line.Span.Clear();
        int firstRow = band * TV.Count;
        fixed (float* table = &_plan.Kernel.Table[SpreadingKernel.Padding])
        {
            for (int startZ = Math.Max(0, z - Width + 1); startZ <= z; startZ++)
            {
                int* rows = starts + startZ * _plan.Rows;
                PlacedWave* first = waves + rows[Math.Max(0, firstRow - Width + 1)], end = waves + rows[Math.Min(_plan.Rows, firstRow + TV.Count)];
                Spread(first, end, table, firstRow, _plan.IsVolume ? z - startZ : -1, line.Pointer);
            }
        }

        float* output = (float*)WrapAndTransform(line.Pointer, _ffts[0]);
        int[] at = _positions[0];
        for (int x = 0; x < _columns * TV.Count; x += 4)
        {
            float* a = output + at[x] * TV.Count, b = output + at[x + 1] * TV.Count, c = output + at[x + 2] * TV.Count, d = output + at[x + 3] * TV.Count;
            float* destination = (float*)(plane + x / TV.Count * ColumnStride + 2 * firstRow) + x % TV.Count;
            Transpose.FourRows(a, b, c, d, TV.Count, destination, 2 * TV.Count);
            Transpose.FourRows(a + TV.Count, b + TV.Count, c + TV.Count, d + TV.Count, TV.Count, destination + TV.Count, 2 * TV.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(PlacedWave* wave, PlacedWave* end, float* table, int firstRow, int tapZ, TV* line)
    {
        for (; wave < end; wave++)
        {
            float* taps = Row(table, wave->RowY, out float fraction) + (firstRow - wave->CellY);
            TV across = TV.MultiplyAdd(TV.Load(taps + RowStride) - TV.Load(taps), TV.All(fraction), TV.Load(taps));
            if (tapZ >= 0)
            {
                taps = Row(table, wave->RowZ, out fraction) + tapZ;
                across *= TV.All(taps[0] + fraction * (taps[RowStride] - taps[0]));
            }

            TV real = across * TV.All(wave->Real), imaginary = across * TV.All(wave->Imaginary);
            taps = Row(table, wave->RowX, out fraction);
            TV next = TV.All(fraction), current = TV.All(1 - fraction);
            TV* cell = line + 2 * wave->CellX;
            for (int i = 0; i < Width; i++, cell += 2)
            {
                TV weight = TV.MultiplyAdd(TV.All(taps[i]), current, TV.All(taps[i + RowStride]) * next);
                cell[0] = TV.MultiplyAdd(weight, real, cell[0]);
                cell[1] = TV.MultiplyAdd(weight, imaginary, cell[1]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float* Row(float* table, float row, out float fraction)
    {
        int whole = float.ConvertToIntegerNative<int>(row);
        fraction = row - whole;
        return table + whole * RowStride;
    }

    /// <summary>Folds the margins of a padded line onto the frequencies that they alias, and transforms it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TV* WrapAndTransform(TV* padded, LineFft fft)
    {
        TV* line = padded + 2 * Margin, end = line + 2 * fft.Length;
        for (int i = 0; i < 2 * Margin; i++)
        {
            end[-1 - i] += line[-1 - i];
            line[i] += end[i];
        }
        fft.Run(line);
        return line;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AlongY(TV* column, TV* destination, int stride)
    {
        TV* line = WrapAndTransform(column, _ffts[1]);
        foreach (int at in _positions[1].AsSpan(0, _plan.Axes[1].Count))
        {
            destination[0] = line[at];
            destination[1] = line[at + 1];
            destination += stride;
        }
    }

    /// <summary>With P and Q the half spectra of two columns, transforms (P + iQ)(k) + (P* + iQ*)(−k), whose parts are 2 Re p and 2 Re q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AlongLast(TV* p, int nextColumn, int pair, float scale, float* field, int firstNode, int nodeStride, float? constant)
    {
        TransformAxis axis = _plan.Axes[^1];
        int length = axis.Length;
        using var scratch = new Scratch<TV>(2 * length + 2);
        TV* line = scratch.Pointer, q = (p += 2 * Margin) + nextColumn;
        line[0] = line[1] = line[length] = line[length + 1] = default;
        for (int k = 1; k < length / 2; k++)
        {
            TV pr = p[2 * k], pi = p[2 * k + 1], qr = q[2 * k], qi = q[2 * k + 1];
            line[2 * k] = pr - qi;
            line[2 * k + 1] = qr + pi;
            line[2 * (length - k)] = pr + qi;
            line[2 * (length - k) + 1] = qr - pi;
        }
        for (int k = -Margin; k <= length / 2 + Margin; k = k == 0 ? length / 2 : k + 1)
        {
            TV* up = line + 2 * ((k + length) % length), down = line + 2 * ((length - k) % length);
            up[0] += p[2 * k] - q[2 * k + 1];
            up[1] += q[2 * k] + p[2 * k + 1];
            down[0] += p[2 * k] + q[2 * k + 1];
            down[1] += q[2 * k] - p[2 * k + 1];
        }
        _ffts[^1].Run(line);

        int x = 2 * pair * TV.Count, width = Math.Min(2 * TV.Count, _plan.Axes[0].Count - x);
        TV left, right, level = TV.All(constant ?? 0);
        fixed (float* correction = &_plan.Axes[0].Correction[x])
        {
            left = TV.Load(correction) * TV.All(0.5f * scale);
            right = TV.Load(correction + TV.Count) * TV.All(0.5f * scale);
        }

        int[] positions = _positions[^1];
        float* spare = (float*)(line + 2 * length);
        for (int i = 0, node = firstNode + x; i < axis.Count; i++, node += nodeStride)
        {
            TV factor = TV.All(axis.Correction[i]), first = line[positions[i]] * factor * left, second = line[positions[i] + 1] * factor * right;
            float* row = field + node;
            int count = Math.Min(width, _nodes - node);
            if (count == 2 * TV.Count)
            {
                TV.Store(row, first + (constant.HasValue ? level : TV.Load(row)));
                TV.Store(row + TV.Count, second + (constant.HasValue ? level : TV.Load(row + TV.Count)));
                continue;
            }
            TV.Store(spare, first);
            TV.Store(spare + TV.Count, second);
            for (int lane = 0; lane < count; lane++)
                row[lane] = spare[lane] + (constant ?? row[lane]);
        }
    }
}
