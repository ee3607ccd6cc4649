namespace Gpu.Geostat.Geometry;

/// <summary>A named part of an <see cref="Area"/>, such as a parcel.</summary>
public sealed class Zone
{
    /// <summary>
    /// Copies the rings, which close by themselves and must not cross. A ring inside another is a hole.
    /// </summary>
    public Zone(string name, params IEnumerable<IReadOnlyList<(double X, double Y)>> rings)
    {
        Name = name;
        Rings = [.. rings.Select(ring => Clockwise([.. ring]))];
        if (Rings.Length == 0 || !Rings.All(HasArea))
        {
            throw new InvalidInputException(
                $"The zone '{name}' has an outline with no area. Give rings of at least three finite vertices that are not in line."
            );
        }
    }

    /// <summary>Its name in a table of totals.</summary>
    public string Name { get; }

    /// <summary>All run clockwise, holes too.</summary>
    internal (double X, double Y)[][] Rings { get; }

    internal IEnumerable<((double X, double Y) From, (double X, double Y) To)> Edges =>
        Rings.SelectMany(ring => ring.Select((vertex, i) => (vertex, ring[(i + 1) % ring.Length])));

    internal (double Low, double High) Extent(int axis)
    {
        double[] coordinates = [.. Rings.SelectMany(ring => ring).Select(vertex => axis == 0 ? vertex.X : vertex.Y)];
        return (coordinates.Min(), coordinates.Max());
    }

    private static bool HasArea((double X, double Y)[] ring) =>
        Math.Abs(Polygons.SignedArea(ring)) is > 0 and < double.PositiveInfinity;

    private static (double X, double Y)[] Clockwise((double X, double Y)[] ring)
    {
        if (Polygons.SignedArea(ring) > 0)
            Array.Reverse(ring);
        return ring;
    }
}
