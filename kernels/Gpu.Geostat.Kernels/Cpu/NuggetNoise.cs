using System.Numerics;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>White noise for nodes whose position codes are in product form.</summary>
internal static class NuggetNoise
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ulong key, float deviation, ulong[] columns, ulong[] rows, int start, Span<float> field)
    {
        int lanes = Vector<uint>.Count;
        Span<ulong> codes = stackalloc ulong[lanes];
        (int row, int column) = Math.DivRem(start, columns.Length);
        for (int node = 0; node < field.Length; node += lanes)
        {
            int count = Math.Min(lanes, field.Length - node);
            Vector<ulong> first, second;
            if (column + lanes < columns.Length)
            {
                first = new Vector<ulong>(columns, column) + new Vector<ulong>(rows[row]);
                second = new Vector<ulong>(columns, column + lanes / 2) + new Vector<ulong>(rows[row]);
                column += lanes;
            }
            else
            {
                for (int lane = 0; lane < count; lane++)
                {
                    codes[lane] = columns[column] + rows[row];
                    if (++column == columns.Length)
                        (column, row) = (0, row + 1);
                }
                (first, second) = (new Vector<ulong>(codes), new Vector<ulong>(codes[(lanes / 2)..]));
            }

            Vector<uint> low = Vector.Narrow(first, second), high = Vector.Narrow(first >> 32, second >> 32);
            Threefry.Bits(key, ref low, ref high);
            var noise = BoxMuller.Normal(low, high) * deviation;
            if (count == lanes)
            {
                (new Vector<float>(field[node..]) + noise).CopyTo(field[node..]);
                continue;
            }
            for (int lane = 0; lane < count; lane++)
                field[node + lane] += noise[lane];
        }
    }
}
