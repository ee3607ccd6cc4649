using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// A sparse table of masses on a grid with <c>Degrees[d]</c> cells along axis d. Entries ascend along the first axis.
/// </summary>
/// <param name="Degrees">Cells per axis.</param>
/// <param name="Cells">Entry by entry, its cell along each axis, counted from 0.</param>
/// <param name="Masses">Per entry, its mass.</param>
internal sealed record BernsteinTensor(int[] Degrees, int[] Cells, double[] Masses)
{
    public int Axes => Degrees.Length;

    /// <summary>The first entry of each cell along the first axis, and then the number of entries.</summary>
    public int[] Starts { get; } = CountingSort.StartsOf(FirstCellsOf(Cells, Degrees.Length), Degrees[0]);

    /// <summary>The tensor of entries that come in any order. Those of one first cell keep theirs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BernsteinTensor OfUnsorted(int[] degrees, ReadOnlySpan<int> cells, ReadOnlySpan<double> masses)
    {
        int axes = degrees.Length;
        int[] firstCells = FirstCellsOf(cells, axes);
        int[] order = CountingSort.OrderOf(firstCells, CountingSort.StartsOf(firstCells, degrees[0]));
        var sortedCells = new int[cells.Length];
        var sortedMasses = new double[masses.Length];
        for (int place = 0; place < order.Length; place++)
        {
            cells.Slice(order[place] * axes, axes).CopyTo(sortedCells.AsSpan(place * axes));
            sortedMasses[place] = masses[order[place]];
        }
        return new BernsteinTensor(degrees, sortedCells, sortedMasses);
    }

    private static int[] FirstCellsOf(ReadOnlySpan<int> cells, int axes)
    {
        var firstCells = new int[cells.Length / axes];
        for (int entry = 0; entry < firstCells.Length; entry++)
            firstCells[entry] = cells[entry * axes];
        return firstCells;
    }
}

/// <summary>
/// Σ mass · Π factor, where cell i of an axis of degree k contributes the Beta(i + 1, k − i) distribution function, or
/// its density along the axes that are differentiated. The points are the rows of the coordinates, or on a lattice all
/// their combinations, first axis fastest.
/// </summary>
internal sealed record BernsteinQuery(
    BernsteinTensor Tensor,
    bool[] Differentiated,
    double[][] Coordinates,
    bool IsLattice = false
)
{
    /// <summary>The number of points.</summary>
    public int Count =>
        IsLattice ? Coordinates.Aggregate(1, (count, axis) => checked(count * axis.Length)) : Coordinates[0].Length;

    /// <summary>The number of binomial trials behind an axis's factors.</summary>
    public int TrialsOf(int axis) => Differentiated[axis] ? Tensor.Degrees[axis] - 1 : Tensor.Degrees[axis];

    public double CoordinateOf(int point, int axis)
    {
        if (!IsLattice)
            return Coordinates[axis][point];
        for (int earlier = 0; earlier < axis; earlier++)
            point /= Coordinates[earlier].Length;
        return Coordinates[axis][point % Coordinates[axis].Length];
    }
}
