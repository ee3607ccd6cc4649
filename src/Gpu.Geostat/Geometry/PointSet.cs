using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>Scattered points in one to three dimensions.</summary>
public sealed class PointSet : Locations
{
    /// <summary>Copies one list of coordinates per axis: x, then y and z if there are any.</summary>
    public PointSet(params IReadOnlyList<double>[] axes)
        : this(CloudOf(axes), axes.Length) { }

    internal PointSet(PointCloud cloud, int dimension)
        : base(dimension, new Tile(0, 0, 0, cloud.Count, 1, 1))
    {
        Cloud = cloud;
    }

    internal PointCloud Cloud { get; }

    /// <summary>The sides of the bounding box, one per axis.</summary>
    internal double[] Sides => Arrays.From(Dimension, Cloud.Side);

    /// <summary>The diagonal of the bounding box.</summary>
    internal double Diameter => Vectors.Length(Sides);

    /// <summary>All coordinates along one axis; 0 is x.</summary>
    public IReadOnlyList<double> Axis(int axis) => Cloud[Require.Between(axis, 0, Dimension - 1, "The axis")];

    /// <inheritdoc/>
    public override double Coordinate(long node, int axis) => Cloud[axis][node];

    /// <summary>These points with a variable for external drift.</summary>
    public PointSet WithCovariate(string name, ReadOnlySpan<double> values) =>
        CopyWith<PointSet>(name, Require.AllFinite(values, name));

    /// <summary>These points, with their first two coordinates read as lengths, or as longitude and latitude.</summary>
    public PointSet On(Surface surface) => CopyOn<PointSet>(surface);

    /// <summary>These points, of which those outside an area get no value.</summary>
    public PointSet Within(Area area) => CopyWithin<PointSet>(area);

    internal override (double Low, double High) Extent(int axis) => Cloud.Extent(axis);

    internal override Nodes NodesOf(Tile tile)
    {
        if (tile == Whole)
            return Cloud;
        var run = new Range(tile.X, tile.X + tile.Nx);
        return new PointCloud(Cloud.X[run], Cloud.Y[run], Cloud.Z[run]);
    }

    /// <summary>Some of the points, with their covariates.</summary>
    internal PointSet Select(int[] indices)
    {
        var points = new PointSet(Cloud.Select(indices), Dimension);
        if (Projection is not null)
            points.AsTwinOf(((PointSet)AsGiven).Select(indices), Projection);
        foreach ((string name, double[] values) in Covariates)
            points = points.WithCovariate(name, values.Pick(indices));
        return Surface == Surface.Plane ? points : points.On(Surface);
    }

    private static PointCloud CloudOf(IReadOnlyList<double>[] axes)
    {
        int count = axes.Length is >= 1 and <= 3 ? axes[0].Count : 0;
        if (count == 0 || axes.Any(axis => axis.Count != count))
        {
            throw new InvalidInputException(
                "Points need one to three lists of coordinates, of equal length and not empty."
            );
        }

        double[] CopyOrZeros(int axis)
        {
            if (axis >= axes.Length)
                return new double[count];
            return Require.AllFinite(axes[axis] as double[] ?? [.. axes[axis]], "A coordinate");
        }

        return new PointCloud(CopyOrZeros(0), CopyOrZeros(1), CopyOrZeros(2));
    }
}
