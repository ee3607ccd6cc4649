using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>The mapped or simulated area: a rectangle, or polygons with holes.</summary>
public sealed class Window
{
    /// <summary>
    /// An outline or a bounding box touches its extremes at single points, so a cluster within this share of them
    /// counts as reaching them.
    /// </summary>
    internal const double LooseMargin = 0.05;

    /// <summary>
    /// Places that differ by less than this share of the window, or of a segment, differ only by rounding.
    /// </summary>
    private const double Rounding = 1e-9;

    /// <summary>
    /// A ring is tested against the others at this share of its first edge, where it is unlikely to touch them.
    /// </summary>
    private const double ProbePlace = 0.382;

    /// <summary>A square raster of this side takes 2 GB.</summary>
    private const int MostCellsAlongSide = 1 << 14;

    /// <summary>A rectangle.</summary>
    public Window(double west, double south, double east, double north)
        : this([
            [(west, south), (east, south), (east, north), (west, north)],
        ])
    {
        SpanMargin = 0;
    }

    /// <summary>Rings that do not cross. A ring inside another is a hole.</summary>
    public Window(IEnumerable<IReadOnlyList<(double X, double Y)>> rings)
    {
        Segment[][] loops = [.. rings.Select(EdgesOf).Where(edges => edges.Length >= 3)];
        bool IsHole(Segment[] loop) =>
            loops.Count(other => other != loop && Encloses(other, loop[0].At(ProbePlace))) % 2 == 1;
        Area = loops.Sum(loop => IsHole(loop) ? -AreaOf(loop) : AreaOf(loop));
        if (!(Area > 0 && double.IsFinite(Area)))
        {
            throw new InvalidInputException(
                "The window has no area. Give a rectangle or a polygon with some width and height."
            );
        }

        Edges = [.. loops.SelectMany(loop => loop)];
        West = Edges.Min(edge => edge.X0);
        South = Edges.Min(edge => edge.Y0);
        East = Edges.Max(edge => edge.X0);
        North = Edges.Max(edge => edge.Y0);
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

    internal Box Bounds => new(West, South, East - West, North - South);

    /// <summary>A cluster within this share of the window from a side reaches that side.</summary>
    internal double SpanMargin { get; private init; } = LooseMargin;

    /// <summary>Whether it was not given, but drawn around the traces.</summary>
    internal bool IsBoundingBox { get; private init; }

    /// <summary>Whether a point lies inside or on the boundary.</summary>
    public bool Contains(double x, double y) => Encloses(Edges, (x, y)) || IsNearEdge(x, y, Rounding * (East - West));

    /// <summary>The grid of square cells that covers the window.</summary>
    public Grid Cover(double cell)
    {
        Require.Positive(cell, "The cell size");
        int CellsAlong(double side)
        {
            double cells = Math.Max(1, Grid.CellsAcross(side, cell));
            return (int)Require.Between(cells, 1, MostCellsAlongSide, "The number of cells along a side");
        }

        int[] shape = [CellsAlong(East - West), CellsAlong(North - South)];
        return new Grid(shape, [cell], origin: [West + cell / 2, South + cell / 2]);
    }

    /// <summary>The bounding box of the traces that have a length.</summary>
    internal static Window Around(IEnumerable<FractureTrace> traces)
    {
        static bool HasLength(FractureTrace trace) => trace.Vertices.Any(vertex => vertex != trace.Vertices[0]);

        (double X, double Y)[] points = [.. traces.Where(HasLength).SelectMany(trace => trace.Vertices)];
        if (points.Length == 0)
        {
            throw new InvalidInputException(
                "There are no traces with a length. Give lines with two different end points."
            );
        }

        double west = points.Min(point => point.X);
        double south = points.Min(point => point.Y);
        double east = points.Max(point => point.X);
        double north = points.Max(point => point.Y);

        // Points in line along an axis get a square.
        double padX = east > west ? 0 : (north - south) / 2;
        double padY = north > south ? 0 : (east - west) / 2;
        return new Window(west - padX, south - padY, east + padX, north + padY)
        {
            SpanMargin = LooseMargin,
            IsBoundingBox = true,
        };
    }

    internal double DistanceToEdge((double X, double Y) point)
    {
        double squared = double.PositiveInfinity;
        foreach (ref readonly Segment edge in Edges.AsSpan())
            squared = Math.Min(squared, edge.SquaredGap(point.X, point.Y));
        return Math.Sqrt(squared);
    }

    internal bool IsNearEdge(double x, double y, double distance)
    {
        foreach (Segment edge in Edges)
        {
            if (edge.SquaredGap(x, y) <= distance * distance)
                return true;
        }
        return false;
    }

    /// <summary>Adds the parts of a segment that lie inside, in order.</summary>
    internal void Clip(Segment segment, List<Segment> parts)
    {
        // Between two crossings of the boundary, a segment is wholly inside or wholly outside.
        double from = 0;
        while (from < 1)
        {
            double to = NextCrossing(segment, from);
            (double x, double y) = segment.At((from + to) / 2);
            if (Contains(x, y))
                parts.Add(segment.Part(from, to));
            from = to;
        }
    }

    /// <summary>The ring closes by itself, whether or not its last vertex repeats the first.</summary>
    private static Segment[] EdgesOf(IReadOnlyList<(double X, double Y)> ring)
    {
        Segment[] edges = Arrays.From(ring.Count, i => Segment.Between(ring[i], ring[(i + 1) % ring.Count]));
        return Array.FindAll(edges, edge => edge.Length != 0);
    }

    /// <summary>The shoelace formula, about the first vertex so that large coordinates do not cancel.</summary>
    private static double AreaOf(Segment[] loop)
    {
        Segment first = loop[0];
        double twiceSigned = loop.Sum(edge => (edge.X0 - first.X0) * edge.Dy - (edge.Y0 - first.Y0) * edge.Dx);
        return Math.Abs(twiceSigned) / 2;
    }

    /// <summary>Whether a ray from the point toward the east crosses an odd number of edges.</summary>
    private static bool Encloses(Segment[] edges, (double X, double Y) point)
    {
        bool isInside = false;
        foreach (ref readonly Segment edge in edges.AsSpan())
        {
            bool straddlesRay = (edge.Y0 > point.Y) != (edge.Y1 > point.Y);
            if (straddlesRay)
                isInside ^= point.X < edge.X0 + (point.Y - edge.Y0) * edge.Dx / edge.Dy;
        }
        return isInside;
    }

    /// <summary>The share of the way at which a segment next crosses the boundary, or 1.</summary>
    private double NextCrossing(in Segment segment, double after)
    {
        double next = 1;
        foreach (ref readonly Segment edge in Edges.AsSpan())
        {
            double crossing = segment.Crossing(edge);
            if (crossing > after + Rounding && crossing < next - Rounding)
                next = crossing;
        }
        return next;
    }
}
