using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Fractures;

/// <summary>Some of the sides of a <see cref="Box"/>.</summary>
[Flags]
internal enum Sides : byte
{
    None = 0,
    West = 1,
    East = 2,
    South = 4,
    North = 8,
}

/// <summary>A rectangle along the axes.</summary>
internal readonly record struct Box(double West, double South, double Width, double Height)
{
    public double Area => Width * Height;

    public double Diagonal => double.Hypot(Width, Height);

    /// <summary>The bounding box of one or more segments.</summary>
    public static Box Around(ReadOnlySpan<Segment> segments)
    {
        double west = double.PositiveInfinity;
        double south = double.PositiveInfinity;
        double east = double.NegativeInfinity;
        double north = double.NegativeInfinity;
        foreach (Segment segment in segments)
        {
            west = Math.Min(west, Math.Min(segment.X0, segment.X1));
            south = Math.Min(south, Math.Min(segment.Y0, segment.Y1));
            east = Math.Max(east, Math.Max(segment.X0, segment.X1));
            north = Math.Max(north, Math.Max(segment.Y0, segment.Y1));
        }
        return new Box(west, south, east - west, north - south);
    }

    /// <summary>The overlap with another box. Along an axis where there is none, its side is 0.</summary>
    public Box Within(Box other)
    {
        double west = Math.Max(West, other.West);
        double south = Math.Max(South, other.South);
        double east = Math.Min(West + Width, other.West + other.Width);
        double north = Math.Min(South + Height, other.South + other.Height);
        return new Box(west, south, Math.Max(0, east - west), Math.Max(0, north - south));
    }

    public Box Grown(double margin) => Shrunk(-margin, -margin);

    /// <summary>With one margin taken off in the west and east, and another in the south and north.</summary>
    public Box Shrunk(double marginX, double marginY) =>
        new(West + marginX, South + marginY, Width - 2 * marginX, Height - 2 * marginY);

    /// <summary>The sides that a point lies on or beyond.</summary>
    public Sides SidesAt(double x, double y)
    {
        Sides west = x <= West ? Sides.West : Sides.None;
        Sides east = x >= West + Width ? Sides.East : Sides.None;
        Sides south = y <= South ? Sides.South : Sides.None;
        Sides north = y >= South + Height ? Sides.North : Sides.None;
        return west | east | south | north;
    }

    /// <summary>A uniform point.</summary>
    public (double X, double Y) Draw(RandomStream random)
    {
        double x = West + Width * random.NextDouble();
        double y = South + Height * random.NextDouble();
        return (x, y);
    }
}
