using System.Numerics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>Applies a <see cref="ValueMap"/>. Only the table look-up is scalar: portable SIMD has no gather.</summary>
internal static unsafe class ValueMapping
{
    private const int Block = 256;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(ValueMap map, Span<float> field)
    {
        float* values = stackalloc float[Block];
        int* cells = stackalloc int[Block];
        ulong* lines = stackalloc ulong[Block];
        Vector<float> perUnit = new(map.CellsPerUnit), half = new(ValueMap.Cells / 2);
        fixed (float* table = map.Lines)
        {
            for (; !field.IsEmpty; field = field[Math.Min(Block, field.Length)..])
            {
                int count = Math.Min(Block, field.Length);
                field[..count].CopyTo(new Span<float>(values, count));
                for (int i = 0; i < Block; i += Vector<float>.Count)
                {
                    var cell = Vector.ConvertToInt32Native(Vector.Floor(Vector.Load(values + i) * perUnit) + half);
                    Vector.Min(Vector.Max(cell, Vector<int>.Zero), new Vector<int>(ValueMap.Cells - 1)).Store(cells + i);
                }
                for (nint i = 0; i < Block; i += 4)
                {
                    lines[i] = ((ulong*)table)[cells[i]];
                    lines[i + 1] = ((ulong*)table)[cells[i + 1]];
                    lines[i + 2] = ((ulong*)table)[cells[i + 2]];
                    lines[i + 3] = ((ulong*)table)[cells[i + 3]];
                }
                for (int i = 0; i < count; i += Vector<float>.Count)
                {
                    Vector<ulong> first = Vector.Load(lines + i), second = Vector.Load(lines + i + Vector<ulong>.Count);
                    Vector<float> start = Vector.AsVectorSingle(Vector.Narrow(first, second)), rise = Vector.AsVectorSingle(Vector.Narrow(first >> 32, second >> 32));
                    var position = Vector.Load(values + i) * perUnit;
                    var mapped = Vector.MultiplyAddEstimate(rise, position - Vector.Floor(position), start);
                    mapped.Store(values + i);
                    if (!Vector.EqualsAll(mapped, mapped))
                        SearchLanes(map, field[i..count], cells + i, values + i);
                    if (map.Whole)
                        Vector.Floor(Vector.Load(values + i) + new Vector<float>(0.5f)).Store(values + i);
                }
                new Span<float>(values, count).CopyTo(field);
            }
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
