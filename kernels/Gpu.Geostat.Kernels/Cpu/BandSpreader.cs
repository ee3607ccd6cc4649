using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// Spreads waves onto one band of a plane's spectrum: a padded line along x, with one row of the band in each lane.
/// </summary>
internal static unsafe class BandSpreader<TV>
    where TV : unmanaged, ILanes<TV, float>
{
    private const int Width = SpreadingKernel.Width;
    private const int RowStride = SpreadingKernel.RowStride;

    /// <summary>The tap along z in a transform that has no third axis.</summary>
    private const int NoTap = -1;

    /// <summary>Adds the sorted waves whose footprints reach the band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Spread(
        TransformPlan plan,
        PlacedWave* waves,
        int* starts,
        int plane,
        int firstRow,
        ComplexLanes<TV>* line
    )
    {
        int lowestRow = Math.Max(0, firstRow - Width + 1);
        int endRow = Math.Min(plan.Rows, firstRow + TV.Count);
        fixed (float* table = &plan.Kernel.Table[SpreadingKernel.Padding])
        {
            for (int startPlane = Math.Max(0, plane - Width + 1); startPlane <= plane; startPlane++)
            {
                int* rowStarts = starts + startPlane * plan.Rows;
                int tapZ = plan.IsVolume ? plane - startPlane : NoTap;
                SpreadRun(waves + rowStarts[lowestRow], waves + rowStarts[endRow], table, firstRow, tapZ, line);
            }
        }
    }

    /// <summary>
    /// The window is a product of one weight per axis, each interpolated between two rows of the table.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SpreadRun(
        PlacedWave* wave,
        PlacedWave* end,
        float* table,
        int firstRow,
        int tapZ,
        ComplexLanes<TV>* line
    )
    {
        for (; wave < end; wave++)
        {
            // A shifted load gives each row of the band its weight along y, or one of the table's zeros.
            float* alongY = RowOf(table, wave->RowY, out float shareY) + (firstRow - wave->CellY);
            TV lower = TV.Load(alongY);
            TV across = TV.MultiplyAdd(TV.Load(alongY + RowStride) - lower, TV.All(shareY), lower);
            if (tapZ != NoTap)
            {
                float* alongZ = RowOf(table, wave->RowZ, out float shareZ) + tapZ;
                across *= TV.All(alongZ[0] + shareZ * (alongZ[RowStride] - alongZ[0]));
            }
            TV real = across * TV.All(wave->Real);
            TV imaginary = across * TV.All(wave->Imaginary);

            float* alongX = RowOf(table, wave->RowX, out float shareX);
            TV ofNextRow = TV.All(shareX);
            TV ofThisRow = TV.All(1 - shareX);
            ComplexLanes<TV>* cell = line + wave->CellX;
            for (int tap = 0; tap < Width; tap++, cell++)
            {
                TV weight = TV.MultiplyAdd(TV.All(alongX[tap]), ofThisRow, TV.All(alongX[tap + RowStride]) * ofNextRow);
                cell->Real = TV.MultiplyAdd(weight, real, cell->Real);
                cell->Imaginary = TV.MultiplyAdd(weight, imaginary, cell->Imaginary);
            }
        }
    }

    /// <summary>The table's row below a fractional one, and the share of the way to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float* RowOf(float* table, float row, out float share)
    {
        int whole = float.ConvertToIntegerNative<int>(row);
        share = row - whole;
        return table + whole * RowStride;
    }
}
