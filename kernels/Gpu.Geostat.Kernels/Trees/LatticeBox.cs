using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>A block of a lattice: a run of its columns, one of its rows and one of its levels.</summary>
internal sealed class LatticeBox : TargetBox
{
    private readonly Displacement _origin;

    public LatticeBox(Lattice lattice, Displacement origin, Metric metric)
        : this(lattice, origin, metric, [AllOf(lattice[0]), AllOf(lattice[1]), AllOf(lattice[2])]) { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LatticeBox(Lattice lattice, Displacement origin, Metric metric, Run[] runs)
    {
        Lattice = lattice;
        _origin = origin;
        ToMetric = metric;
        Runs = runs;
        Count = runs[0].Count * runs[1].Count * runs[2].Count;

        // A step may be negative.
        var first = BoundingBox.Of(At(0, runs[0].Start), At(1, runs[1].Start), At(2, runs[2].Start));
        var last = BoundingBox.Of(At(0, runs[0].End - 1), At(1, runs[1].End - 1), At(2, runs[2].End - 1));
        Extent = first.With(last);
    }

    public Lattice Lattice { get; }

    /// <summary>By axis.</summary>
    public Run[] Runs { get; }

    public override int Count { get; }

    public override BoundingBox Extent { get; }

    public override Metric ToMetric { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TargetBox[] Halves()
    {
        int axis = ToMetric.HalfEdges(Extent).LargestAxis;

        // Cells below the rounding of the coordinates leave a box no length at all.
        while (Runs[axis].Count == 1)
            axis = (axis + 1) % 3;

        // Long runs are cut into whole vectors.
        Run whole = Runs[axis];
        int grain = whole.Count >= 2 * PointTree.Grain ? PointTree.Grain : 1;
        int lowerCount = Multiples.Groups(whole.Count, grain) / 2 * grain;

        Run[] lower = [Runs[0], Runs[1], Runs[2]];
        Run[] upper = [Runs[0], Runs[1], Runs[2]];
        lower[axis] = new Run(whole.Start, lowerCount);
        upper[axis] = new Run(whole.Start + lowerCount, whole.Count - lowerCount);
        return [new LatticeBox(Lattice, _origin, ToMetric, lower), new LatticeBox(Lattice, _origin, ToMetric, upper)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe Axes Read(Room room)
    {
        var axes = new Axes(room, Runs[0].Count, Runs[1].Count, Runs[2].Count);
        double* next = axes.X;
        for (int axis = 0; axis < 3; axis++)
        {
            for (int index = Runs[axis].Start; index < Runs[axis].End; index++)
                *next++ = At(axis, index);
        }
        return axes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int NodeAt(int index)
    {
        (int rowsBefore, int column) = Math.DivRem(index, Runs[0].Count);
        (int level, int row) = Math.DivRem(rowsBefore, Runs[1].Count);
        int rowInLattice = (Runs[2].Start + level) * Lattice[1].Count + Runs[1].Start + row;
        return rowInLattice * Lattice[0].Count + Runs[0].Start + column;
    }

    /// <summary>The own coordinate of one of the lattice's columns, rows or levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int axis, int index) => Lattice[axis][index] - _origin[axis];

    private static Run AllOf(LatticeAxis axis) => new(0, axis.Count);
}
