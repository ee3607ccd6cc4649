using System.Numerics;
using System.Runtime.InteropServices;

namespace Gpu.Geostat.Flow;

/// <summary>
/// A dense table of the conductances among some nodes, from which the first few are eliminated. Removing a node k joins
/// each two of its neighbors by Cᵢₖ Cₖⱼ / Σₗ Cₖₗ (the star–mesh transform).
/// </summary>
/// <remarks>
/// This is Cholesky's method, with each pivot summed from its row instead of updated (Grassmann, Taksar and Heyman
/// 1985). Nothing is ever subtracted, so every entry keeps its digits however much the apertures differ.
/// </remarks>
internal static class Front
{
    /// <summary>
    /// So many nodes are removed in one pass over the rest, which then costs a quarter of the loads and stores.
    /// </summary>
    private const int Panel = 4;

    /// <summary>
    /// Eliminates in a square table by rows, of which only the part right of the diagonal counts. Each removed node's
    /// diagonal gets 1 / the sum of its row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Eliminate(Span<double> table, int size, int removed)
    {
        for (int first = 0; first < removed; first += Panel)
        {
            // A last, short panel reaches all later rows one node at a time.
            int end = Math.Min(first + Panel, removed);
            bool isWhole = end - first == Panel;
            for (int pivot = first; pivot < end; pivot++)
                RemoveOne(table, size, pivot, lastRow: isWhole ? end : size);
            for (int row = end; isWhole && row < size - 1; row++)
                AddPanel(table, size, first, row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<double> RightOf(Span<double> table, int size, int row, int column) =>
        table.Slice(row * size + column + 1, size - column - 1);

    /// <summary>The share of a removed node's conductance that leads to another node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ShareOf(Span<double> table, int size, int pivot, int node) =>
        table[pivot * size + node] * table[pivot * size + pivot];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RemoveOne(Span<double> table, int size, int pivot, int lastRow)
    {
        double sum = 0;
        foreach (double conductance in RightOf(table, size, pivot, pivot))
            sum += conductance;
        table[pivot * size + pivot] = sum > 0 ? 1 / sum : 0;

        for (int row = pivot + 1; row < lastRow; row++)
        {
            double share = ShareOf(table, size, pivot, row);
            if (share == 0)
                continue;
            Span<double> target = RightOf(table, size, row, row);
            Span<double> source = RightOf(table, size, pivot, row);
            for (int column = 0; column < target.Length; column++)
                target[column] += share * source[column];
        }
    }

    /// <summary>No operation is fused, so every processor gives the same bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPanel(Span<double> table, int size, int first, int row)
    {
        double shareA = ShareOf(table, size, first, row);
        double shareB = ShareOf(table, size, first + 1, row);
        double shareC = ShareOf(table, size, first + 2, row);
        double shareD = ShareOf(table, size, first + 3, row);
        if (shareA + shareB + shareC + shareD == 0)
            return;

        Span<double> target = RightOf(table, size, row, row);
        Span<double> a = RightOf(table, size, first, row);
        Span<double> b = RightOf(table, size, first + 1, row);
        Span<double> c = RightOf(table, size, first + 2, row);
        Span<double> d = RightOf(table, size, first + 3, row);
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        Span<Vector<double>> ofA = MemoryMarshal.Cast<double, Vector<double>>(a);
        Span<Vector<double>> ofB = MemoryMarshal.Cast<double, Vector<double>>(b);
        Span<Vector<double>> ofC = MemoryMarshal.Cast<double, Vector<double>>(c);
        Span<Vector<double>> ofD = MemoryMarshal.Cast<double, Vector<double>>(d);
        for (int i = 0; i < targets.Length; i++)
            targets[i] += (ofA[i] * shareA + ofB[i] * shareB) + (ofC[i] * shareC + ofD[i] * shareD);
        for (int i = targets.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += (a[i] * shareA + b[i] * shareB) + (c[i] * shareC + d[i] * shareD);
    }
}
