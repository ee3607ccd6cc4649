using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Fractures;

/// <summary>A mapped fracture: a line through two or more points, and its attributes, such as aperture.</summary>
/// <param name="Vertices">The points in order.</param>
/// <param name="Attributes">One value for each of the network's attribute names.</param>
public sealed record FractureTrace(
    IReadOnlyList<(double X, double Y)> Vertices,
    params IReadOnlyList<double> Attributes
)
{
    /// <summary>The name of its set, if the map has sets.</summary>
    public string? Set { get; init; }

    /// <summary>The straight pieces between the vertices, without those of no length.</summary>
    internal Segment[] Pieces()
    {
        IEnumerable<Segment> pieces = Vertices.Zip(Vertices.Skip(1), Segment.Between);
        return [.. pieces.Where(piece => Require.Finite(piece.Length, "A trace's length") > 0)];
    }
}
