using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Fractures;

/// <summary>The mapped or simulated area: a rectangle, or polygons with holes.</summary>
public sealed class Window
{
    /// <summary>An outline or a bounding box touches its extremes at single points, so a cluster within this share of them counts as reaching them.</summary>
    private const double LooseMargin = 0.05;

    /// <summary>A rectangle.</summary>
    public Window(double west, double south, double east, double north)
        : this([[(west, south), (east, south), (east, north), (west, north)]]) => SpanMargin = 0;

    /// <summary>Rings that do not cross. A ring inside another is a hole.</summary>
    public Window(IEnumerable<IReadOnlyList<(double X, double Y)>> rings)
    {
        Segment[][] loops = [.. rings.Select(ring => ring.Select((p, i) => new Segment(p.X, p.Y, ring[(i + 1) % ring.Count].X, ring[(i + 1) % ring.Count].Y)).Where(edge => edge.Length != 0).ToArray()).Where(loop => loop.Length > 2)];
        Edges = [.. loops.SelectMany(loop => loop)];
        double Signed(Segment[] loop) => Math.Abs(loop.Sum(e => (e.X0 - loop[0].X0) * e.Dy - (e.Y0 - loop[0].Y0) * e.Dx)) / 2
            * (loops.Count(other => other != loop && Encloses(other, loop[0].At(0.382))) % 2 == 0 ? 1 : -1);
        Area = loops.Sum(Signed);
        if (!(Area > 0 && double.IsFinite(Area)))
            throw new InvalidInputException("The window has no area. Give a rectangle or a polygon with some width and height.");
        (West, South, East, North) = (Edges.Min(e => e.X0), Edges.Min(e => e.Y0), Edges.Max(e => e.X0), Edges.Max(e => e.Y0));
    }

    /// <summary>The area inside.</summary>
    public double Area { get; }

    /// <summary>The lowest x.</summary>
    public double West { get; }

    /// <summary>The lowest y.</summary>
    public double South { get; }

    /// <summary>The highest x.</summary>
    public double East { get; }

    /// <summary>The highest y.</summary>
    public double North { get; }

    /// <summary>The boundary.</summary>
    public IReadOnlyList<Segment> Boundary => Edges;

    internal Segment[] Edges { get; }

    internal double SpanMargin { get; private init; } = LooseMargin;

    /// <summary>Whether a point lies inside or on the boundary.</summary>
    public bool Contains(double x, double y) => Encloses(Edges, (x, y)) || IsNearEdge(x, y, 1e-9 * (East - West));

    /// <summary>The grid of square cells that covers the window.</summary>
    public Grid Cover(double cell)
    {
        int Cells(double length) => (int)Require.Between(Math.Max(1, Math.Ceiling(length / Require.Positive(cell, "The cell size") - 1e-9)), 1, 1 << 14, "The number of cells along a side");
        return new([Cells(East - West), Cells(North - South)], [cell], [West + cell / 2, South + cell / 2]);
    }

    /// <summary>The bounding box, with some width even if all points are in line.</summary>
    internal static Window Around((double X, double Y)[] points)
    {
        var (west, south, east, north) = (points.Min(p => p.X), points.Min(p => p.Y), points.Max(p => p.X), points.Max(p => p.Y));
        var (padX, padY) = (east > west ? 0 : (north - south) / 2, north > south ? 0 : (east - west) / 2);
        return new(west - padX, south - padY, east + padX, north + padY) { SpanMargin = LooseMargin };
    }

    internal bool IsNearEdge(double x, double y, double distance)
    {
        foreach (var edge in Edges)
        {
            if (edge.SquaredGap(x, y) <= distance * distance)
                return true;
        }

        return false;
    }

    /// <summary>Adds the parts of a segment that lie inside, in order.</summary>
    internal void Clip(Segment segment, List<Segment> parts)
    {
        for (double from = 0, to; from < 1; from = to)
        {
            to = 1;
            foreach (ref readonly var edge in Edges.AsSpan())
                to = segment.Crossing(edge) is var t && t > from + 1e-9 && t < to - 1e-9 ? t : to;
            if (segment.At((from + to) / 2) is var (x, y) && Contains(x, y))
                parts.Add(segment.Part(from, to));
        }
    }

    private static bool Encloses(Segment[] edges, (double X, double Y) point)
    {
        bool inside = false;
        foreach (ref readonly var e in edges.AsSpan())
            inside ^= e.Y0 > point.Y != e.Y1 > point.Y && point.X < e.X0 + (point.Y - e.Y0) * e.Dx / e.Dy;
        return inside;
    }
}
