using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Spreads sorted waves without atomics. Eight threads own a row of the spectrum, one for each residue of x modulo 8; a
/// wave is eight cells wide, so it gives each of them exactly one cell.
/// </summary>
[Kernel]
internal struct SpreadKernel
{
    private const int Width = SpreadingKernel.Width, Margin = TransformAxis.Margin;

    public ArrayView<PlacedWave> Waves;
    public ArrayView<int> Starts;
    public ArrayView<float> Table;

    /// <summary>Complex, indexed [padded z][y][x], and zero on entry.</summary>
    public ArrayView<float> Spectrum;

    /// <summary><c>Height</c> is the FFT length of y in a volume, where the padded rows wrap, and <c>Rows</c> in a plane.</summary>
    public int LengthX, Height, Rows, Planes;

    public static void Run(SpreadKernel k)
    {
        int thread = Grid.GlobalIndex.X, residue = thread & (Width - 1), row = thread >> 3;
        int z = row / k.Height, y = row - z * k.Height;
        if (z >= k.Planes)
            return;

        // Most waves have low frequencies and share cells, so a cell's sum waits in registers until another is needed.
        int cell = row * k.LengthX + residue;
        float real = 0, imaginary = 0;
        for (int padded = k.Planes > 1 ? (y + Margin) % k.Height : y; padded < k.Rows; padded += k.Height)
        {
            for (int startZ = Math.Max(0, z - Width + 1); startZ <= z; startZ++)
            {
                int end = k.Starts[startZ * k.Rows + padded + 1];
                for (int i = k.Starts[startZ * k.Rows + Math.Max(0, padded - Width + 1)]; i < end; i++)
                {
                    PlacedWave wave = k.Waves[i];
                    int tap = (residue + Margin - wave.CellX) & (Width - 1);
                    int next = row * k.LengthX + (wave.CellX + tap - Margin + k.LengthX) % k.LengthX;
                    if (next != cell)
                    {
                        k.Spectrum[2 * cell] += real;
                        k.Spectrum[2 * cell + 1] += imaginary;
                        cell = next;
                        real = imaginary = 0;
                    }
                    float weight = Window(k.Table, wave.RowX, tap) * Window(k.Table, wave.RowY, padded - wave.CellY);
                    if (k.Planes > 1)
                        weight *= Window(k.Table, wave.RowZ, z - startZ);
                    real += weight * wave.Real;
                    imaginary += weight * wave.Imaginary;
                }
            }
        }
        k.Spectrum[2 * cell] += real;
        k.Spectrum[2 * cell + 1] += imaginary;
    }

    private static float Window(ArrayView<float> table, float row, int tap)
    {
        int whole = (int)row, at = SpreadingKernel.Padding + whole * SpreadingKernel.RowStride + tap;
        return table[at] + (row - whole) * (table[at + SpreadingKernel.RowStride] - table[at]);
    }
}
