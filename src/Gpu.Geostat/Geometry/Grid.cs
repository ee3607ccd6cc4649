using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Geometry;

/// <summary>Regular nodes in one to three dimensions. The origin is the first node's center; x varies fastest, and all axes increase.</summary>
public sealed class Grid : Locations
{
    /// <summary>A plane grid of square cells that starts at (0, 0).</summary>
    public Grid(int nx, int ny, double cell = 1)
        : this([nx, ny], [cell])
    {
    }

    /// <summary>A grid with one entry per axis.</summary>
    /// <param name="shape">Nodes along x, y and z.</param>
    /// <param name="cell">The spacing: one for all axes, or one each. The default is 1.</param>
    /// <param name="origin">The first node. The default is 0.</param>
    public Grid(IReadOnlyList<int> shape, IReadOnlyList<double>? cell = null, IReadOnlyList<double>? origin = null)
        : base(shape.Count, WholeOf(shape))
    {
        Shape = [.. shape];
        Cell = [.. PerAxis(cell ?? [1], shape.Count, "cell size").Select(size => Require.Positive(size, "The cell size"))];
        Origin = Require.AllFinite(PerAxis(origin ?? [0], shape.Count, "origin"), "The origin");
        for (int axis = 0; axis < Dimension; axis++)
        {
            double farthest = Math.Abs(Origin[axis]) + Cell[axis] * Shape[axis];
            if (!(Cell[axis] > 1e-13 * farthest && farthest < 1e15))
                throw InvalidInputException.Because($"Cells of {Cell[axis]} cannot be told apart at coordinates near {farthest:G3}. Move the origin or change the units.");
        }
    }

    /// <summary>Nodes along each axis.</summary>
    public IReadOnlyList<int> Shape { get; }

    /// <summary>The spacing along each axis.</summary>
    public IReadOnlyList<double> Cell { get; }

    /// <summary>The center of the first node.</summary>
    public IReadOnlyList<double> Origin { get; }

    /// <summary>False at the nodes that get no value.</summary>
    internal bool[]? Mask { get; private set; }

    /// <summary>The smallest grid that starts at the points' lowest coordinates and reaches their highest.</summary>
    public static Grid Covering(PointSet points, IReadOnlyList<double> cell)
    {
        double[] sizes = PerAxis(cell, points.Dimension, "cell size");
        var extents = Enumerable.Range(0, points.Dimension).Select(points.Cloud.Extent).ToArray();
        double Nodes(int axis) => Math.Ceiling((extents[axis].High - extents[axis].Low) / Require.Positive(sizes[axis], "The cell size") - 1e-9) + 1;
        int[] shape = [.. extents.Select((_, axis) => (int)Require.Between(Nodes(axis), 1, int.MaxValue, "The number of nodes along an axis"))];
        return new(shape, sizes, [.. extents.Select(extent => extent.Low)]);
    }

    /// <inheritdoc/>
    public override double Coordinate(long node, int axis) =>
        Origin[axis] + (axis == 0 ? node % Whole.Nx : axis == 1 ? node / Whole.Nx % Whole.Ny : node / Whole.Nx / Whole.Ny) * Cell[axis];

    /// <summary>This grid with a variable for external drift, x fastest. Nodes where it is NaN are masked.</summary>
    public Grid WithCovariate(string name, ReadOnlySpan<double> values) => CopyWith<Grid>(name, values.ToArray()).WithMask(values);

    /// <summary>This grid without the nodes where the given values, x fastest, are NaN. Results are NaN there.</summary>
    public Grid WithMask(ReadOnlySpan<double> values)
    {
        if (values.Length != Count)
            throw InvalidInputException.Because($"The mask has {values.Length} values for {Count} nodes; give one each.");
        var copy = (Grid)MemberwiseClone();
        copy.Mask = new bool[values.Length];
        for (int i = 0; i < values.Length; i++)
            copy.Mask[i] = double.IsFinite(values[i]) && Mask?[i] != false;
        return copy;
    }

    internal override Nodes NodesOf(Tile tile) => new Lattice(Axis(0, tile.X, tile.Nx), Axis(1, tile.Y, tile.Ny), Axis(2, tile.Z, tile.Nz));

    internal void ApplyMask<T>(Tile tile, Span<T> values, T none)
    {
        bool[] mask = Mask is null ? [] : tile.CutFrom(Whole, Mask);
        for (int i = 0; i < mask.Length; i++)
            values[i] = mask[i] ? values[i] : none;
    }

    private static Tile WholeOf(IReadOnlyList<int> shape)
    {
        if (shape.Count is < 1 or > 3 || shape.Any(n => n < 1) || shape.Aggregate(1.0, (product, n) => product * n) > 1e17)
            throw new InvalidInputException($"The grid is {string.Join('x', shape)}; give one to three positive sizes, such as 200x100, with at most 1e17 nodes in all.");
        return new(0, 0, 0, shape[0], shape.Count > 1 ? shape[1] : 1, shape.Count > 2 ? shape[2] : 1);
    }

    private static double[] PerAxis(IReadOnlyList<double> values, int dimension, string name) =>
        values.Count == dimension ? [.. values]
        : values.Count == 1 ? [.. Enumerable.Repeat(values[0], dimension)]
        : throw InvalidInputException.Because($"The {name} has {values.Count} numbers for {dimension} axes; give one, or one per axis.");

    private LatticeAxis Axis(int axis, int first, int count) => axis < Dimension ? new(Origin[axis], Cell[axis], first, count) : new(0, 1, 0, 1);
}
