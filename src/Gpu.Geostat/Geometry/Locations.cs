using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>The places where a field is evaluated: a <see cref="Grid"/> or a <see cref="PointSet"/>.</summary>
public abstract class Locations
{
    /// <summary>A latitude that passes 90° by this much does so only by the rounding of a grid's cells.</summary>
    private const double LatitudeRounding = 1e-6;

    private Locations? _given;

    private protected Locations(int dimension, Tile whole)
    {
        Dimension = dimension;
        Whole = whole;
    }

    /// <summary>1, 2 or 3.</summary>
    public int Dimension { get; }

    /// <summary>All nodes as one tile. Points count as a single row.</summary>
    public Tile Whole { get; }

    /// <summary>The number of nodes.</summary>
    public long Count => Whole.Count;

    /// <summary>Whether the coordinates are lengths or degrees.</summary>
    public Surface Surface { get; private set; }

    /// <summary>The user's own locations, if these are their twin in metres; otherwise these.</summary>
    internal Locations AsGiven => _given ?? this;

    /// <summary>What made this twin in metres, if it is one.</summary>
    internal Projection? Projection { get; private set; }

    /// <summary>Whether a model can be anisotropic here, as it cannot on a line or on the sphere.</summary>
    internal bool HasDirections => Dimension > 1 && Projection is not { IsSphere: true };

    /// <summary>The area that they are limited to, if any, and its nodes.</summary>
    internal ZoneRuns? Zones { get; private set; }

    /// <summary>Whether the kernels get the nodes as a lattice.</summary>
    internal virtual bool IsLattice => false;

    /// <summary>
    /// Whether the nodes only stand for the blocks around them, so that one on a sample is nothing special.
    /// </summary>
    internal virtual bool AreQuadrature => false;

    /// <summary>The names of the coordinates: x, then y and z if there are any.</summary>
    internal string[] AxisNames => Arrays.From(Dimension, axis => "xyz"[axis].ToString());

    /// <summary>Values of other variables at every node, by name, for external drifts.</summary>
    internal Dictionary<string, double[]> Covariates { get; private set; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>One coordinate (0 is x) of a node, counted with x fastest.</summary>
    public abstract double Coordinate(long node, int axis);

    /// <summary>A covariate's value at every node.</summary>
    public IReadOnlyList<double> Covariate(string name) => RequireCovariate(name);

    internal abstract Nodes NodesOf(Tile tile);

    /// <summary>The lowest and the highest coordinate along an axis.</summary>
    internal abstract (double Low, double High) Extent(int axis);

    /// <summary>A covariate's values in a tile.</summary>
    internal virtual double[] Covariate(string name, Tile tile) => tile.CutFrom(Whole, RequireCovariate(name));

    internal double[] RequireCovariate(string name)
    {
        if (Covariates.TryGetValue(name, out double[]? values))
            return values;
        throw new InvalidInputException(
            $"The drift '{name}' has no values at the targets. Give points that have that column, or a raster of it."
        );
    }

    /// <summary>Overwrites a tile's values at the nodes that get none.</summary>
    internal virtual void ApplyMask<T>(Tile tile, Span<T> values, T none)
    {
        if (_given is not null)
            _given.ApplyMask(tile, values, none);
        else
            Zones?.ClearOutside(tile, values, none);
    }

    /// <summary>The part of a tile that may have values; null if it lies outside the area.</summary>
    internal Tile? PartToCompute(Tile tile) => Zones is null ? tile : Zones.Crop(tile);

    /// <summary>A node's coordinates as the user gave them, for a message.</summary>
    internal string PlaceText(long node)
    {
        string[] coordinates = Arrays.From(AsGiven.Dimension, axis => Invariant($"{AsGiven.Coordinate(node, axis)}"));
        return $"({string.Join(", ", coordinates)})";
    }

    /// <summary>Ties new locations in metres to those that they were projected from.</summary>
    internal Locations AsTwinOf(Locations degrees, Projection projection)
    {
        _given = degrees;
        Projection = projection;
        Covariates = degrees.Covariates;
        Zones = degrees.Zones;
        return this;
    }

    /// <summary>
    /// Other locations that do not say what they are in follow these. Degrees do not go with lengths.
    /// </summary>
    internal void RequireSameUnit(Locations others, string name)
    {
        if (Surface == Surface.Plane && others.Surface != Surface.Plane)
        {
            throw new InvalidInputException(
                $"The coordinates of {name} are longitude and latitude, but those of the samples are taken as lengths. "
                    + "Give both in one coordinate system.",
                new Remedy(RemedyKind.SettleDegrees, "If both are degrees, put both on Surface.Degrees.")
            );
        }
    }

    internal void RequireDegrees()
    {
        if (Dimension < 2)
            throw new InvalidInputException("Degrees need both a longitude and a latitude. Give both coordinates.");

        (double south, double north) = Extent(axis: 1);
        double latitude = -south > north ? south : north;
        if (Math.Abs(latitude) > Earth.PoleLatitude + LatitudeRounding)
        {
            throw InvalidInputException.Because(
                $"A latitude is {latitude}, which is beyond 90°. Check that the longitude comes first, and that "
                    + $"samples, grids and cells are all in degrees."
            );
        }

        (double west, double east) = Extent(axis: 0);
        double longitude = -west > east ? west : east;
        if (Math.Abs(longitude) > 2 * Earth.FullTurn)
        {
            throw InvalidInputException.Because(
                $"A longitude is {longitude}, which is no angle in degrees. Give samples, grids and cells all in degrees."
            );
        }
    }

    internal void RequireFitInMemory() =>
        Require.Between(Count, 1, Array.MaxLength, "The number of nodes to keep in memory");

    private protected T CopyWith<T>(string name, double[] values)
        where T : Locations
    {
        if (values.Length != Count)
        {
            throw InvalidInputException.Because(
                $"The covariate '{name}' has {values.Length} values for {Count} locations; give one each."
            );
        }

        var copy = (T)MemberwiseClone();
        copy.Covariates = new Dictionary<string, double[]>(Covariates, Covariates.Comparer) { [name] = values };
        return copy;
    }

    private protected T CopyOn<T>(Surface surface)
        where T : Locations
    {
        if (Require.Defined(surface, "The surface") != Surface.Plane)
            RequireDegrees();
        if (surface == Surface.Sphere && Dimension > 2)
        {
            throw new InvalidInputException(
                "The sphere has no depth, so it takes only longitude and latitude. Drop the third coordinate, or use a local projection."
            );
        }

        var copy = (T)MemberwiseClone();
        copy.Surface = surface;

        // In degrees, an area is also found a turn to the east or the west.
        if (Zones is not null && surface != Surface)
            copy.Zones = new ZoneRuns(Zones.Area, copy);
        return copy;
    }

    private protected T CopyWithin<T>(Area area)
        where T : Locations
    {
        var copy = (T)MemberwiseClone();
        copy.Zones = new ZoneRuns(area, this);
        return copy;
    }
}
