using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Geometry;

/// <summary>Scattered points in one to three dimensions.</summary>
public sealed class PointSet : Locations
{
    /// <summary>Copies one list of coordinates per axis: x, then y and z if there are any.</summary>
    public PointSet(params IReadOnlyList<double>[] axes)
        : this(CloudOf(axes), axes.Length)
    {
    }

    internal PointSet(PointCloud cloud, int dimension)
        : base(dimension, new Tile(0, 0, 0, cloud.Count, 1, 1)) => Cloud = cloud;

    internal PointCloud Cloud { get; }

    /// <summary>The diagonal of the bounding box.</summary>
    internal double Diameter => Math.Sqrt(Enumerable.Range(0, Dimension).Select(Cloud.Extent).Sum(e => (e.High - e.Low) * (e.High - e.Low)));

    /// <summary>All coordinates along one axis; 0 is x.</summary>
    public IReadOnlyList<double> Axis(int axis) => Cloud[Require.Between(axis, 0, Dimension - 1, "The axis")];

    /// <inheritdoc/>
    public override double Coordinate(long node, int axis) => Cloud[axis][node];

    /// <summary>These points with a variable for external drift.</summary>
    public PointSet WithCovariate(string name, ReadOnlySpan<double> values) => CopyWith<PointSet>(name, Require.AllFinite(values, name));

    internal override Nodes NodesOf(Tile tile) =>
        tile == Whole ? Cloud : new PointCloud(tile.CutFrom(Whole, Cloud.X), tile.CutFrom(Whole, Cloud.Y), tile.CutFrom(Whole, Cloud.Z));

    internal PointSet Select(int[] indices) => Covariates.Aggregate(
        new PointSet(Cloud.Select(indices), Dimension), (points, covariate) => points.WithCovariate(covariate.Key, Array.ConvertAll(indices, i => covariate.Value[i])));

    private static PointCloud CloudOf(IReadOnlyList<double>[] axes)
    {
        if (axes.Length is < 1 or > 3 || axes[0].Count == 0 || axes.Any(axis => axis.Count != axes[0].Count))
            throw new InvalidInputException("Points need one to three lists of coordinates, of equal length and not empty.");
        double[] Copy(int axis) => axis < axes.Length ? Require.AllFinite(axes[axis] as double[] ?? [.. axes[axis]], "A coordinate") : new double[axes[0].Count];
        return new(Copy(0), Copy(1), Copy(2));
    }
}
