using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>The places where a field is evaluated: a <see cref="Grid"/> or a <see cref="PointSet"/>.</summary>
public abstract class Locations
{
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
    internal double[] Covariate(string name, Tile tile) => tile.CutFrom(Whole, RequireCovariate(name));

    internal double[] RequireCovariate(string name)
    {
        if (Covariates.TryGetValue(name, out double[]? values))
            return values;
        throw new InvalidInputException(
            $"The drift '{name}' has no values at the targets. Give points that have that column, or a raster of it."
        );
    }

    /// <summary>Overwrites a tile's values at the nodes that are masked. Only a grid has such nodes.</summary>
    internal virtual void ApplyMask<T>(Tile tile, Span<T> values, T none) { }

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
}
