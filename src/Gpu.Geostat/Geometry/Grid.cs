using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>
/// Regular nodes in one to three dimensions. The origin is the first node's center; x varies fastest, and all axes
/// increase.
/// </summary>
public sealed class Grid : Locations
{
    /// <summary>A cell must span some hundreds of float64 steps at the grid's farthest coordinate.</summary>
    private const double FinestRelativeCell = 1e-13;

    /// <summary>Float64 still holds whole numbers here.</summary>
    private const double FarthestCoordinate = 1e15;

    /// <summary>Counts of nodes and of their bytes then fit in 64 bits.</summary>
    private const double MostNodes = 1e17;

    /// <summary>
    /// An extent that passes a whole number of cells by this share of a cell does so only by rounding.
    /// </summary>
    private const double CellRounding = 1e-9;

    /// <summary>Points are far from a grid when the gap is this many times the size of the larger of the two.</summary>
    private const double FarGap = 5;

    /// <summary>False at the nodes that get no value, for any reason; null if there are none.</summary>
    private bool[]? _hasValue;

    /// <summary>A plane grid of square cells that starts at (0, 0).</summary>
    public Grid(int nx, int ny, double cell = 1)
        : this([nx, ny], [cell]) { }

    /// <summary>A grid with one entry per axis.</summary>
    /// <param name="shape">Nodes along x, y and z.</param>
    /// <param name="cell">The spacing: one for all axes, or one each. The default is 1.</param>
    /// <param name="origin">The first node. The default is 0.</param>
    public Grid(IReadOnlyList<int> shape, IReadOnlyList<double>? cell = null, IReadOnlyList<double>? origin = null)
        : base(shape.Count, WholeOf(shape))
    {
        Shape = [.. shape];
        Cell = [.. CellSizes(cell ?? [1], shape.Count)];
        Origin = Require.AllFinite(PerAxis(origin ?? [0], shape.Count, "origin"), "The origin");
        for (int axis = 0; axis < Dimension; axis++)
        {
            double farthest = Math.Abs(Origin[axis]) + Cell[axis] * Shape[axis];
            if (Cell[axis] <= FinestRelativeCell * farthest || farthest >= FarthestCoordinate)
            {
                throw InvalidInputException.Because(
                    $"Cells of {Cell[axis]} cannot be told apart at coordinates near {farthest:G3}. "
                        + $"Move the origin or change the units."
                );
            }
        }
    }

    /// <summary>Nodes along each axis.</summary>
    public IReadOnlyList<int> Shape { get; }

    /// <summary>The spacing along each axis.</summary>
    public IReadOnlyList<double> Cell { get; }

    /// <summary>The center of the first node.</summary>
    public IReadOnlyList<double> Origin { get; }

    /// <summary>False at the nodes that <see cref="WithMask"/> left out; null if it was never called.</summary>
    internal bool[]? Mask { get; private set; }

    internal override bool IsLattice => true;

    /// <summary>
    /// The smallest grid that starts at the points' lowest coordinates and reaches their highest. For points in degrees
    /// it is in degrees too, and takes the short way across the date line.
    /// </summary>
    public static Grid Covering(PointSet points, IReadOnlyList<double> cell)
    {
        double[] sizes = CellSizes(cell, points.Dimension);
        var shape = new int[points.Dimension];
        var origin = new double[points.Dimension];
        for (int axis = 0; axis < points.Dimension; axis++)
        {
            (double low, double high) = points.Cloud.Extent(axis);
            bool isInDegrees = points.Surface != Surface.Plane;
            if (isInDegrees && axis == 0)
                (low, high) = Earth.SpanOf(points.Cloud.X);
            double nodes = CellsAcross(high - low, sizes[axis]) + 1;
            if (isInDegrees && axis == 1)
                nodes = Math.Min(nodes, Math.Floor((Earth.PoleLatitude - low) / sizes[axis] + CellRounding) + 1);
            shape[axis] = AsNodeCount(nodes);
            origin[axis] = low;
        }
        return new Grid(shape, sizes, origin).On(points.Surface);
    }

    /// <summary>
    /// The nodes inside an area, of the smallest grid whose cells cover it from its south-western corner.
    /// </summary>
    /// <param name="area">The area.</param>
    /// <param name="cell">The spacing: one for all axes, or one each.</param>
    /// <param name="samples">If they have a third coordinate, the grid covers that too.</param>
    public static Grid Covering(Area area, IReadOnlyList<double> cell, PointSet? samples = null)
    {
        int dimension = Math.Max(2, samples?.Dimension ?? 0);
        double[] sizes = CellSizes(cell, dimension);
        Surface surface = samples?.Surface ?? area.Surface;
        var shape = new int[dimension];
        var origin = new double[dimension];

        // In plan the cells cover the area, so the first node lies half a cell inside it.
        for (int axis = 0; axis < 2; axis++)
        {
            (double low, double high) = area.Extent(axis);
            origin[axis] = low + sizes[axis] / 2;
            double nodes = Math.Max(1, CellsAcross(high - low, sizes[axis]));

            // No node lies beyond the pole. An area that does is refused below.
            if (surface != Surface.Plane && axis == 1 && high <= Earth.PoleLatitude)
            {
                double upToPole = Math.Floor((Earth.PoleLatitude - origin[axis]) / sizes[axis]) + 1;
                nodes = Math.Clamp(upToPole, 1, nodes);
            }
            shape[axis] = AsNodeCount(nodes);
        }

        // In depth the nodes themselves reach from the lowest sample to the highest.
        if (dimension == 3)
        {
            (double low, double high) = samples!.Extent(axis: 2);
            origin[2] = low;
            shape[2] = AsNodeCount(CellsAcross(high - low, sizes[2]) + 1);
        }

        area.RequireUnitOf(surface);
        return new Grid(shape, sizes, origin).On(surface).Within(area);
    }

    /// <summary>
    /// This grid, with its first two coordinates and cell sizes read as lengths, or as longitude and latitude.
    /// </summary>
    public Grid On(Surface surface) => CopyOn<Grid>(surface);

    /// <summary>
    /// This grid without the nodes outside an area, at every level. Results are NaN there, and take no time.
    /// </summary>
    public Grid Within(Area area) => CopyWithin<Grid>(area);

    /// <inheritdoc/>
    public override double Coordinate(long node, int axis)
    {
        long index = axis switch
        {
            0 => node % Whole.Nx,
            1 => node / Whole.Nx % Whole.Ny,
            _ => node / Whole.Nx / Whole.Ny,
        };
        return Origin[axis] + index * Cell[axis];
    }

    /// <summary>This grid with a variable for external drift, x fastest. Nodes where it is NaN are masked.</summary>
    public Grid WithCovariate(string name, ReadOnlySpan<double> values)
    {
        Grid copy = CopyWith<Grid>(name, values.ToArray());
        copy.LeaveOut(values);
        return copy;
    }

    /// <summary>
    /// This grid without the nodes where the given values, x fastest, are NaN. Results are NaN there.
    /// </summary>
    public Grid WithMask(ReadOnlySpan<double> values)
    {
        if (values.Length != Count)
        {
            throw InvalidInputException.Because(
                $"The mask has {values.Length} values for {Count} nodes; give one each."
            );
        }

        var copy = (Grid)MemberwiseClone();
        copy.Mask = StillKept(Mask, values);
        copy.LeaveOut(values);
        return copy;
    }

    /// <summary>
    /// Whether points of the same dimension lie so far off that the origin is probably wrong: by over five times their
    /// extent or the grid's.
    /// </summary>
    public bool IsFarFrom(PointSet points)
    {
        if (points.Dimension != Dimension)
            return false;
        for (int axis = 0; axis < Dimension; axis++)
        {
            // Longitudes may be written a turn apart.
            if (axis == 0 && points.Surface != Surface.Plane)
                continue;
            (double low, double high) = points.Cloud.Extent(axis);
            double length = Shape[axis] * Cell[axis];
            double gap = Math.Max(low - Origin[axis] - length, Origin[axis] - high);
            if (gap > FarGap * Math.Max(high - low, length))
                return true;
        }
        return false;
    }

    /// <summary>How many whole cells it takes to cover a length.</summary>
    internal static double CellsAcross(double length, double cell) => Math.Ceiling(length / cell - CellRounding);

    /// <summary>
    /// The length, area or volume of each cell of a row. In degrees it is in metres, and shrinks toward the poles.
    /// </summary>
    internal double CellMeasure(int row)
    {
        if (Surface == Surface.Plane)
            return Cell.Aggregate((product, size) => product * size);
        double area = Earth.CellArea(Origin[1] + row * Cell[1], Cell[0], Cell[1]);
        return Dimension == 3 ? area * Cell[2] : area;
    }

    internal override (double Low, double High) Extent(int axis) =>
        (Origin[axis], Origin[axis] + (Shape[axis] - 1) * Cell[axis]);

    internal override Nodes NodesOf(Tile tile) =>
        new Lattice(Axis(0, tile.X, tile.Nx), Axis(1, tile.Y, tile.Ny), Axis(2, tile.Z, tile.Nz));

    internal override void ApplyMask<T>(Tile tile, Span<T> values, T none)
    {
        base.ApplyMask(tile, values, none);
        if (_hasValue is null)
            return;
        bool[] hasValue = tile.CutFrom(Whole, _hasValue);
        for (int node = 0; node < hasValue.Length; node++)
        {
            if (!hasValue[node])
                values[node] = none;
        }
    }

    private static int AsNodeCount(double nodes) =>
        (int)Require.Between(nodes, 1, int.MaxValue, "The number of nodes along an axis");

    private static Tile WholeOf(IReadOnlyList<int> shape)
    {
        double nodes = shape.Aggregate(1.0, (product, size) => product * size);
        if (shape.Count is < 1 or > 3 || shape.Any(size => size < 1) || nodes > MostNodes)
        {
            throw new InvalidInputException(
                $"The grid is {string.Join('x', shape)}; give one to three positive sizes, such as 200x100, with "
                    + "at most 1e17 nodes in all."
            );
        }

        int[] sizes = [.. shape, 1, 1];
        return new Tile(0, 0, 0, sizes[0], sizes[1], sizes[2]);
    }

    private static double[] CellSizes(IReadOnlyList<double> cell, int dimension) =>
        Array.ConvertAll(PerAxis(cell, dimension, "cell size"), size => Require.Positive(size, "The cell size"));

    private static double[] PerAxis(IReadOnlyList<double> values, int dimension, string name)
    {
        if (values.Count == dimension)
            return [.. values];
        if (values.Count == 1)
            return Arrays.Filled(dimension, values[0]);
        throw InvalidInputException.Because(
            $"The {name} has {values.Count} numbers for {dimension} axes; give one, or one per axis."
        );
    }

    private static bool[] StillKept(bool[]? keptBefore, ReadOnlySpan<double> values)
    {
        var kept = new bool[values.Length];
        for (int node = 0; node < values.Length; node++)
            kept[node] = double.IsFinite(values[node]) && (keptBefore is null || keptBefore[node]);
        return kept;
    }

    private void LeaveOut(ReadOnlySpan<double> values)
    {
        bool[] kept = StillKept(_hasValue, values);
        _hasValue = kept.Contains(false) ? kept : null;
    }

    /// <summary>An axis that the grid lacks is a single node at 0.</summary>
    private LatticeAxis Axis(int axis, int first, int count) =>
        axis < Dimension ? new LatticeAxis(Origin[axis], Cell[axis], first, count) : new LatticeAxis(0, 1, 0, 1);
}
