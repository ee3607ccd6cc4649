using System.Numerics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// White noise: each node's code is the counter of <see cref="Threefry"/>, whose bits <see cref="BoxMuller"/> makes
/// normal.
/// </summary>
internal static class NuggetNoise
{
    /// <summary>Adds the noise of the nodes from <paramref name="start"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ulong key, float deviation, NodeCodes codes, int start, Span<float> field)
    {
        ulong[] columns = codes.Columns;
        ulong[] rows = codes.Rows;
        int lanes = Vector<uint>.Count;
        Span<ulong> gathered = stackalloc ulong[lanes];
        (int row, int column) = Math.DivRem(start, columns.Length);
        for (int node = 0; node < field.Length; node += lanes)
        {
            // The codes of one vector of nodes fill two vectors. They are loaded whole unless a row ends among them.
            int count = Math.Min(lanes, field.Length - node);
            Vector<ulong> first;
            Vector<ulong> second;
            if (column + lanes < columns.Length)
            {
                var ofRow = new Vector<ulong>(rows[row]);
                first = new Vector<ulong>(columns, column) + ofRow;
                second = new Vector<ulong>(columns, column + lanes / 2) + ofRow;
                column += lanes;
            }
            else
            {
                Gather(columns, rows, ref row, ref column, gathered[..count]);
                first = new Vector<ulong>(gathered);
                second = new Vector<ulong>(gathered[(lanes / 2)..]);
            }

            Vector<uint> low = Vector.Narrow(first, second);
            Vector<uint> high = Vector.Narrow(first >> 32, second >> 32);
            Threefry.Bits(key, ref low, ref high);
            Vector<float> noise = BoxMuller.Normal(low, high) * deviation;

            Span<float> values = field[node..];
            if (count == lanes)
            {
                (new Vector<float>(values) + noise).CopyTo(values);
                continue;
            }
            for (int lane = 0; lane < count; lane++)
                values[lane] += noise[lane];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(ulong[] columns, ulong[] rows, ref int row, ref int column, Span<ulong> codes)
    {
        for (int i = 0; i < codes.Length; i++)
        {
            codes[i] = columns[column] + rows[row];
            column++;
            if (column < columns.Length)
                continue;
            column = 0;
            row++;
        }
    }
}
