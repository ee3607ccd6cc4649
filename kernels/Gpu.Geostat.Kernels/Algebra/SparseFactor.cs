using System.Runtime.Intrinsics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>The sizes of some columns as they are, and of B times them.</summary>
internal sealed class ResidualSizes(int width)
{
    public ColumnSizes Plain { get; } = new(width);

    public ColumnSizes Whitened { get; } = new(width);
}

/// <summary>
/// A square matrix B with equally many entries in each row, such that BᵀB is near the inverse of a covariance matrix.
/// Rows and columns are in one spatial order, so most entries of a chunk of rows lie in the same chunk of columns.
/// </summary>
internal sealed unsafe class SparseFactor(int size, int entriesPerRow)
{
    public const int BytesPerEntry = sizeof(int) + sizeof(float);

    /// <summary>In a plane, about a fifth of the rows of such a chunk reach outside it.</summary>
    private const int RowsPerChunk = 16384;

    private readonly Entry[] _entries = new Entry[checked(size * entriesPerRow)];

    public int EntriesPerRow => entriesPerRow;

    /// <summary>
    /// Makes a row the standardized error of predicting its own entry from some others, (xᵣ − Σ wⱼ xⱼ) / sd. Float32 is
    /// enough: any B gives a positive definite BᵀB.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRow(int row, ReadOnlySpan<int> others, ReadOnlySpan<double> weights, double sd)
    {
        Span<Entry> entries = _entries.AsSpan(row * entriesPerRow, entriesPerRow);
        entries[0] = new Entry(row, (float)(1 / sd));
        for (int j = 1; j < entries.Length; j++)
        {
            entries[j] =
                j <= others.Length ? new Entry(others[j - 1], (float)(-weights[j - 1] / sd)) : new Entry(row, 0);
        }
    }

    /// <summary>1 / sd of a row.</summary>
    public double DiagonalAt(int row) => _entries[row * entriesPerRow].Value;

    /// <summary>B times a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Times(double[] vector)
    {
        var result = new double[size];
        for (int row = 0; row < size; row++)
        {
            foreach (Entry entry in RowAt(row))
                result[row] += Precision.Widen(entry.Value) * vector[entry.Column];
        }
        return result;
    }

    /// <summary>Bᵀ times a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] TransposeTimes(double[] vector)
    {
        var result = new double[size];
        for (int row = 0; row < size; row++)
        {
            foreach (Entry entry in RowAt(row))
                result[entry.Column] += Precision.Widen(entry.Value) * vector[row];
        }
        return result;
    }

    /// <summary>Fills the result with BᵀB times each column, and measures the columns on the way.</summary>
    public ResidualSizes Precondition(Processor processor, ColumnBlock vectors, ColumnBlock result)
    {
        // Each chunk adds to its own rows of the result. What they owe each other follows in a fixed order.
        int chunks = Multiples.Groups(size, RowsPerChunk);
        var sizes = new ResidualSizes[chunks];
        var borderRows = new List<int>[chunks];
        processor.For(chunks, chunk =>
        {
            sizes[chunk] = new ResidualSizes(vectors.Width);
            borderRows[chunk] = WithinChunk(chunk, vectors, result, sizes[chunk]);
        });

        var total = new ResidualSizes(vectors.Width);
        for (int chunk = 0; chunk < chunks; chunk++)
        {
            processor.Cancellation.ThrowIfCancellationRequested();
            BeyondChunk(chunk, borderRows[chunk], vectors, result);
            total.Plain.Add(sizes[chunk].Plain);
            total.Whitened.Add(sizes[chunk].Whitened);
        }
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsIn(int chunk, int column) => (uint)(column - chunk * RowsPerChunk) < RowsPerChunk;

    /// <summary>Adds one entry's part of Bᵀ times the innovations of its row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(double* innovations, Entry entry, nint width, double* result)
    {
        double* sums = result + entry.Column * width;
        var factor = Vector256.Create(Precision.Widen(entry.Value));
        for (nint column = 0; column < width; column += ColumnBlock.Step)
            (Vector256.Load(sums + column) + factor * Vector256.Load(innovations + column)).Store(sums + column);
    }

    /// <summary>Returns the rows that have entries outside the chunk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> WithinChunk(int chunk, ColumnBlock vectors, ColumnBlock result, ResidualSizes sizes)
    {
        List<int> borderRows = [];
        int width = vectors.Width;
        int start = chunk * RowsPerChunk;
        int end = Math.Min(size, start + RowsPerChunk);
        Array.Clear(result.Entries, start * width, (end - start) * width);
        double* innovations = stackalloc double[width];
        fixed (
            double* source = vectors.Entries,
                sums = result.Entries
        )
        {
            for (int row = start; row < end; row++)
            {
                RowTimes(row, source, width, innovations);
                sizes.Plain.Add(vectors.Row(row));
                sizes.Whitened.Add(new ReadOnlySpan<double>(innovations, width));
                bool isOnBorder = false;
                foreach (Entry entry in RowAt(row))
                {
                    if (IsIn(chunk, entry.Column))
                        Spread(innovations, entry, width, sums);
                    else
                        isOnBorder = true;
                }
                if (isOnBorder)
                    borderRows.Add(row);
            }
        }
        return borderRows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BeyondChunk(int chunk, List<int> rows, ColumnBlock vectors, ColumnBlock result)
    {
        int width = vectors.Width;
        double* innovations = stackalloc double[width];
        fixed (
            double* source = vectors.Entries,
                sums = result.Entries
        )
        {
            foreach (int row in rows)
            {
                RowTimes(row, source, width, innovations);
                foreach (Entry entry in RowAt(row))
                {
                    if (!IsIn(chunk, entry.Column))
                        Spread(innovations, entry, width, sums);
                }
            }
        }
    }

    /// <summary>A row of B times each column. Three sums at a time hide the latency of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RowTimes(int row, double* columns, nint width, double* products)
    {
        const int Step = ColumnBlock.Step;
        for (nint first = 0; first < width; first += 3 * Step)
        {
            // The last four columns stand in for missing ones.
            nint second = Math.Min(first + Step, width - Step);
            nint third = Math.Min(first + 2 * Step, width - Step);
            Vector256<double> ofFirst = default;
            Vector256<double> ofSecond = default;
            Vector256<double> ofThird = default;
            foreach (Entry entry in RowAt(row))
            {
                double* entries = columns + entry.Column * width;
                var factor = Vector256.Create(Precision.Widen(entry.Value));
                ofFirst += factor * Vector256.Load(entries + first);
                ofSecond += factor * Vector256.Load(entries + second);
                ofThird += factor * Vector256.Load(entries + third);
            }
            ofFirst.Store(products + first);
            ofSecond.Store(products + second);
            ofThird.Store(products + third);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Entry> RowAt(int row) => _entries.AsSpan(row * entriesPerRow, entriesPerRow);

    private readonly record struct Entry(int Column, float Value);
}
