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
    private const int Width = SpreadingKernel.Width;
    private const int Margin = TransformAxis.Margin;

    // The results of TransformPlan.Place, and the window's table.
    public ArrayView<PlacedWave> Waves;
    public ArrayView<int> Starts;
    public ArrayView<float> Table;

    /// <summary>[padded z][y][x], and zero on entry.</summary>
    public ArrayView<ComplexFloat> Spectrum;
    public int LengthX;

    /// <summary>The FFT length of y in a volume, where the padded rows wrap; in a plane, <see cref="Rows"/>.</summary>
    public int Height;

    // The padded lengths of y and z.
    public int Rows;
    public int Planes;

    public static void Run(SpreadKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        int residue = thread & (Width - 1);
        int row = thread / Width;
        int z = row / k.Height;
        int y = row - z * k.Height;
        if (z >= k.Planes)
            return;

        // Most waves have low frequencies and share cells, so a cell's sum waits in registers until another is needed.
        int cell = row * k.LengthX + residue;
        ComplexFloat sum = default;
        bool isVolume = k.Planes > 1;
        for (int paddedY = isVolume ? (y + Margin) % k.Height : y; paddedY < k.Rows; paddedY += k.Height)
        {
            for (int startZ = Math.Max(0, z - Width + 1); startZ <= z; startZ++)
            {
                int begin = k.Starts[startZ * k.Rows + Math.Max(0, paddedY - Width + 1)];
                int end = k.Starts[startZ * k.Rows + paddedY + 1];
                for (int i = begin; i < end; i++)
                {
                    PlacedWave wave = k.Waves[i];
                    int tap = (residue + Margin - wave.CellX) & (Width - 1);
                    int cellOfWave = row * k.LengthX + (wave.CellX + tap - Margin + k.LengthX) % k.LengthX;
                    if (cellOfWave != cell)
                    {
                        AddTo(k.Spectrum, cell, sum);
                        cell = cellOfWave;
                        sum = default;
                    }

                    float weight = Window(k.Table, wave.RowX, tap) * Window(k.Table, wave.RowY, paddedY - wave.CellY);
                    if (isVolume)
                        weight *= Window(k.Table, wave.RowZ, z - startZ);
                    sum.Real += weight * wave.Real;
                    sum.Imaginary += weight * wave.Imaginary;
                }
            }
        }
        AddTo(k.Spectrum, cell, sum);
    }

    private static void AddTo(ArrayView<ComplexFloat> spectrum, int cell, ComplexFloat term)
    {
        ComplexFloat before = spectrum[cell];
        spectrum[cell] = new ComplexFloat(before.Real + term.Real, before.Imaginary + term.Imaginary);
    }

    /// <summary>One weight, interpolated between two rows of the table.</summary>
    private static float Window(ArrayView<float> table, float row, int tap)
    {
        int whole = (int)row;
        int at = SpreadingKernel.Padding + whole * SpreadingKernel.RowStride + tap;
        return table[at] + (row - whole) * (table[at + SpreadingKernel.RowStride] - table[at]);
    }
}
