namespace Gpu.Geostat.Fractures;

/// <summary>A segment widened by a radius: a fracture if the radius is 0, and a disc if the length is.</summary>
internal readonly record struct Grain(Segment Axis, double Radius, double[] Attributes)
{
    public static Grain Disc(double radius) => new(Axis: default, radius, Attributes: []);

    public static Grain Fracture(double azimuth, double length, double[] attributes) =>
        new(Segment.Centered(0, 0, azimuth, length), Radius: 0, attributes);

    public bool Hits(in Segment probe) => Axis.Meets(probe, Radius);

    /// <summary>This grain, which is centered on the origin, with its center at a point.</summary>
    public Grain MovedTo(double x, double y) =>
        this with
        {
            Axis = new Segment(Axis.X0 + x, Axis.Y0 + y, Axis.X1 + x, Axis.Y1 + y),
        };

    /// <summary>Whether it starts inside the window, or meets its boundary.</summary>
    public bool Reaches(Window window)
    {
        if (window.Contains(Axis.X0, Axis.Y0))
            return true;
        foreach (Segment edge in window.Edges)
        {
            if (Hits(edge))
                return true;
        }
        return false;
    }
}

internal static class GrainSupply
{
    /// <summary>The next grain of an endless supply.</summary>
    public static Grain Next(this IEnumerator<Grain> endless)
    {
        endless.MoveNext();
        return endless.Current;
    }
}
