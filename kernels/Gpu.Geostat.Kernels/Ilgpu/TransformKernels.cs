using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Transforms spectra along x, and keeps the nodes. A group takes some consecutive rows.</summary>
[Kernel]
internal struct FirstAxisKernel
{
    /// <summary>[row][frequency][real, imaginary], as <see cref="SpreadKernel"/> leaves them.</summary>
    public ArrayView<long> Source;

    /// <summary>[row][node], in units of the realization's scale.</summary>
    public ArrayView<ComplexFloat> Destination;
    public SharedFft Fft;
    public int Rows;

    public static void Run(FirstAxisKernel k)
    {
        ArrayView<ComplexFloat> lines = SharedMemory.Allocate<ComplexFloat>(SharedFft.SharedValues);
        SharedFft fft = k.Fft;
        int firstRow = Grid.IdxX << fft.LineBits;

        // Lines beyond the last row repeat it, since all threads must reach the barriers.
        for (int i = Group.IdxX; i < fft.Length << fft.LineBits; i += KernelAttribute.GroupSize)
        {
            int line = i / fft.Length;
            int frequency = i - line * fft.Length;
            int cell = Math.Min(firstRow + line, k.Rows - 1) * fft.Length + frequency;
            lines[fft.At(frequency, line)] = new ComplexFloat(k.Source[2 * cell], k.Source[2 * cell + 1]);
        }

        fft.Transform(lines);

        int outputs = Math.Min(fft.Lines, k.Rows - firstRow) * fft.Count;
        for (int i = Group.IdxX; i < outputs; i += KernelAttribute.GroupSize)
        {
            int line = i / fft.Count;
            ComplexFloat value = fft.ValueAt(lines, node: i - line * fft.Count, line);
            k.Destination[firstRow * fft.Count + i] = value.Times(FixedSum.ScalesPerUnit);
        }
    }
}

/// <summary>
/// Transforms a volume along its middle axis, and keeps the nodes. A group takes some neighboring columns, and each
/// thread stays with one of them, so that neighboring threads read neighboring values.
/// </summary>
[Kernel]
internal struct MiddleAxisKernel
{
    /// <summary>[sheet][frequency][x].</summary>
    public ArrayView<ComplexFloat> Source;

    /// <summary>[sheet][node][x].</summary>
    public ArrayView<ComplexFloat> Destination;
    public SharedFft Fft;

    /// <summary>The nodes along x.</summary>
    public int Width;

    /// <summary>The columns in all sheets.</summary>
    public int Columns;

    public static void Run(MiddleAxisKernel k)
    {
        ArrayView<ComplexFloat> lines = SharedMemory.Allocate<ComplexFloat>(SharedFft.SharedValues);
        SharedFft fft = k.Fft;
        int line = fft.OwnLine;

        // Lines beyond the last column repeat it, since all threads must reach the barriers.
        int wanted = (Grid.IdxX << fft.LineBits) + line;
        int column = Math.Min(wanted, k.Columns - 1);
        int sheet = column / k.Width;
        int x = column - sheet * k.Width;
        for (int frequency = fft.OwnStart; frequency < fft.Length; frequency += fft.ThreadsPerLine)
            lines[fft.At(frequency, line)] = k.Source[(sheet * fft.Length + frequency) * k.Width + x];

        fft.Transform(lines);

        int end = wanted == column ? fft.Count : 0;
        for (int node = fft.OwnStart; node < end; node += fft.ThreadsPerLine)
            k.Destination[(sheet * fft.Count + node) * k.Width + x] = fft.ValueAt(lines, node, line);
    }
}

/// <summary>
/// Transforms along the last axis, and adds the nodes to the fields. The results are real, so the half spectra P and Q
/// of two neighboring columns share one line, (P + iQ)(k) + (P* + iQ*)(−k), whose transform is twice p + iq.
/// </summary>
[Kernel]
internal struct LastAxisKernel
{
    /// <summary>[realization][frequency, from 0 to half of the length][column].</summary>
    public ArrayView<ComplexFloat> Source;

    /// <summary>By realization, the unit of the source.</summary>
    public ArrayView<float> Scales;

    /// <summary>From the first node of the first realization on.</summary>
    public ArrayView<float> Fields;
    public SharedFft Fft;

    // The columns of one realization, and those along x alone.
    public int Columns;
    public int Width;

    // The pairs of columns in one realization, and in all.
    public int Pairs;
    public int AllPairs;

    // How far apart in the fields neighbors are along each of the transform's axes, and realizations.
    public int StrideX;
    public int MiddleStride;
    public int LastStride;
    public int FieldStride;

    /// <summary>
    /// No node lies this far from the first. A line that was folded into rows ends within its last row.
    /// </summary>
    public int End;

    public static void Run(LastAxisKernel k)
    {
        ArrayView<ComplexFloat> lines = SharedMemory.Allocate<ComplexFloat>(SharedFft.SharedValues);
        SharedFft fft = k.Fft;
        int line = fft.OwnLine;

        // Lines beyond the last pair repeat it, and an odd last column is paired with itself.
        int wanted = (Grid.IdxX << fft.LineBits) + line;
        int pair = Math.Min(wanted, k.AllPairs - 1);
        int realization = pair / k.Pairs;
        int firstColumn = 2 * (pair - realization * k.Pairs);
        int secondColumn = Math.Min(firstColumn + 1, k.Columns - 1);
        int half = fft.Length >> 1;
        for (int frequency = fft.OwnStart; frequency <= half; frequency += fft.ThreadsPerLine)
        {
            int row = (realization * (half + 1) + frequency) * k.Columns;
            ComplexFloat p = k.Source[row + firstColumn];
            ComplexFloat q = k.Source[row + secondColumn];
            ComplexFloat forward = p.PlusITimes(q);
            ComplexFloat backward = p.Conjugate().PlusITimes(q.Conjugate());

            // The lowest and the highest frequency are their own opposites.
            if (frequency == 0 || frequency == half)
                forward = forward.Plus(backward);
            else
                lines[fft.At(fft.Length - frequency, line)] = backward;
            lines[fft.At(frequency, line)] = forward;
        }

        fft.Transform(lines);

        float scale = 0.5f * k.Scales[realization];
        int field = realization * k.FieldStride;
        int firstStart = k.StartOf(firstColumn);
        int secondStart = secondColumn > firstColumn ? k.StartOf(secondColumn) : k.End;
        int end = wanted == pair ? fft.Count : 0;
        for (int node = fft.OwnStart; node < end; node += fft.ThreadsPerLine)
        {
            ComplexFloat values = fft.ValueAt(lines, node, line).Times(scale);
            int along = node * k.LastStride;
            if (firstStart + along < k.End)
                k.Fields[field + firstStart + along] += values.Real;
            if (secondStart + along < k.End)
                k.Fields[field + secondStart + along] += values.Imaginary;
        }
    }

    /// <summary>The place of a column's first node in a field.</summary>
    private readonly int StartOf(int column)
    {
        int middle = column / Width;
        return middle * MiddleStride + (column - middle * Width) * StrideX;
    }
}
