using System.Numerics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// Applies a <see cref="ValueMap"/>, a block at a time in three passes. Only the table look-up is scalar: portable SIMD
/// has no gather.
/// </summary>
internal static unsafe class ValueMapping
{
    /// <summary>A block's buffers take 4 KB.</summary>
    private const int Block = 256;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(ValueMap map, Span<float> field)
    {
        float* values = stackalloc float[Block];
        int* cells = stackalloc int[Block];

        // A cell's two floats, its start and its rise, are fetched as one word.
        ulong* lines = stackalloc ulong[Block];
        fixed (float* table = map.Lines)
        {
            for (int start = 0; start < field.Length; start += Block)
            {
                Span<float> block = field.Slice(start, Math.Min(Block, field.Length - start));
                block.CopyTo(new Span<float>(values, block.Length));
                FindCells(map, values, cells);
                FetchLines((ulong*)table, cells, lines);
                Interpolate(map, block, cells, lines, values);
                new Span<float>(values, block.Length).CopyTo(block);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FindCells(ValueMap map, float* values, int* cells)
    {
        var perUnit = new Vector<float>(map.CellsPerUnit);
        var middle = new Vector<float>(ValueMap.Cells / 2);
        var last = new Vector<int>(ValueMap.Cells - 1);
        for (int i = 0; i < Block; i += Vector<float>.Count)
        {
            Vector<int> cell = Vector.ConvertToInt32Native(Vector.Floor(Vector.Load(values + i) * perUnit) + middle);
            Vector.Min(Vector.Max(cell, Vector<int>.Zero), last).Store(cells + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FetchLines(ulong* table, int* cells, ulong* lines)
    {
        for (nint i = 0; i < Block; i += 4)
        {
            lines[i] = table[cells[i]];
            lines[i + 1] = table[cells[i + 1]];
            lines[i + 2] = table[cells[i + 2]];
            lines[i + 3] = table[cells[i + 3]];
        }
    }

    /// <summary>Replaces the values, which are a copy of the Gaussian ones, by their images.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Interpolate(ValueMap map, ReadOnlySpan<float> gaussian, int* cells, ulong* lines, float* values)
    {
        var perUnit = new Vector<float>(map.CellsPerUnit);
        for (int i = 0; i < gaussian.Length; i += Vector<float>.Count)
        {
            Vector<ulong> first = Vector.Load(lines + i);
            Vector<ulong> second = Vector.Load(lines + i + Vector<ulong>.Count);
            Vector<float> start = Vector.AsVectorSingle(Vector.Narrow(first, second));
            Vector<float> rise = Vector.AsVectorSingle(Vector.Narrow(first >> 32, second >> 32));
            Vector<float> position = Vector.Load(values + i) * perUnit;
            Vector<float> mapped = Vector.MultiplyAddEstimate(rise, position - Vector.Floor(position), start);
            mapped.Store(values + i);

            // A cell with a knot inside gives NaN, which does not equal itself.
            if (!Vector.EqualsAll(mapped, mapped))
                SearchLanes(map, gaussian[i..], cells + i, values + i);
            if (map.Whole)
                Vector.Floor(Vector.Load(values + i) + new Vector<float>(0.5f)).Store(values + i);
        }
    }

    private static void SearchLanes(ValueMap map, ReadOnlySpan<float> gaussian, int* cells, float* values)
    {
        for (int lane = 0; lane < Math.Min(Vector<float>.Count, gaussian.Length); lane++)
        {
            if (float.IsNaN(values[lane]))
                values[lane] = map.Search(gaussian[lane], cells[lane]);
        }
    }
}
