using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>The inverse of a factored matrix: entry (i, j) of (LLᵀ)⁻¹ is the dot product of L⁻¹eᵢ and L⁻¹eⱼ.</summary>
internal static unsafe class PanelInverse
{
    private const int Height = Panel.Height;
    private const int BlockEntries = Height * Height;

    /// <summary>The whole square, and on the way a triangle.</summary>
    public static double BytesFor(long size) => sizeof(double) * (double)size * size + CholeskyFactor.BytesFor(size);

    /// <summary>Row by row.</summary>
    public static double[][] Of(Processor processor, CholeskyFactor factor) =>
        processor.Wide ? Of<WideLanes<double>>(processor, factor) : Of<PortableLanes<double>>(processor, factor);

    private static double[][] Of<TV>(Processor processor, CholeskyFactor factor)
        where TV : unmanaged, ILanes<TV, double>
    {
        int panels = factor.PaddedSize / Height;
        double[][] whitened = processor.Map(panels, block: 1, panel => WhitenUnits<TV>(factor, panel));
        double[][] inverse = processor.Map(factor.Size, Height, _ => new double[factor.Size]);
        processor.For(panels, panel => FillBlocks<TV>(whitened, panel, inverse));
        return inverse;
    }

    /// <summary>
    /// L⁻¹eᵢ for the i of one panel, as a panel that starts at its own block. The entries before that are 0.
    /// </summary>
    private static double[] WhitenUnits<TV>(CholeskyFactor factor, int first)
        where TV : unmanaged, ILanes<TV, double>
    {
        int blocks = factor.PaddedSize / Height - first;
        using var panel = new Scratch<double>(blocks * BlockEntries);
        panel.Span.Clear();
        for (int i = 0; i < Height; i++)
            panel.Pointer[i * Height + i] = 1;

        for (int block = 0; block < blocks; block++)
        {
            double* factorRows = factor.PanelAt(first + block) + first * BlockEntries;
            double* unknowns = panel.Pointer + block * BlockEntries;
            Panel.SubtractProduct<TV>(panel.Pointer, factorRows, depth: block * Height, columns: Height, unknowns);
            Panel.DivideByTriangle<TV>(unknowns, factorRows + block * BlockEntries);
        }
        return panel.Span.ToArray();
    }

    /// <summary>One panel of rows up to the diagonal, and its mirror image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillBlocks<TV>(double[][] whitened, int panel, double[][] inverse)
        where TV : unmanaged, ILanes<TV, double>
    {
        using var negated = new Scratch<double>(BlockEntries);
        using var own = new Scratch<double>(whitened[panel].Length);
        whitened[panel].CopyTo(own.Span);
        int rows = Math.Min(Height, inverse.Length - panel * Height);
        for (int earlier = 0; earlier <= panel; earlier++)
        {
            negated.Span.Clear();
            fixed (double* other = &whitened[earlier][(panel - earlier) * BlockEntries])
                Panel.SubtractProduct<TV>(own.Pointer, other, own.Span.Length / Height, Height, negated.Pointer);

            int columns = Math.Min(Height, inverse.Length - earlier * Height);
            for (int j = 0; j < columns; j++)
            {
                for (int i = 0; i < rows; i++)
                {
                    double entry = -negated.Pointer[j * Height + i];
                    inverse[panel * Height + i][earlier * Height + j] = entry;
                    inverse[earlier * Height + j][panel * Height + i] = entry;
                }
            }
        }
    }
}
