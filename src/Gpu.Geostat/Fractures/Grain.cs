namespace Gpu.Geostat.Fractures;

/// <summary>A fracture, whose radius is 0, or a disc, whose axis is only its center.</summary>
internal readonly record struct Grain(Segment Axis, double Radius, double[] Attributes)
{
    /// <summary>The number of a fracture's set, from 0.</summary>
    public int Set { get; init; }

    public static Grain Disc(double radius) => new(Axis: default, radius, Attributes: []);

    public static Grain Fracture(double azimuth, double length, double[] attributes) =>
        new(Segment.Centered(0, 0, azimuth, length), Radius: 0, attributes);

    public bool Hits(in Segment probe)
    {
        bool isDisc = Radius > 0;
        return isDisc ? probe.SquaredGap(Axis.X0, Axis.Y0) <= Radius * Radius : Axis.Meets(probe, within: 0);
    }

    public bool HitsAny(ReadOnlySpan<Segment> probes)
    {
        foreach (ref readonly Segment probe in probes)
        {
            if (Hits(probe))
                return true;
        }
        return false;
    }

    /// <summary>The indices of the probes that it meets.</summary>
    public int[] HitsAmong(ReadOnlySpan<Segment> probes)
    {
        List<int> hits = [];
        for (int probe = 0; probe < probes.Length; probe++)
        {
            if (Hits(probes[probe]))
                hits.Add(probe);
        }
        return [.. hits];
    }

    /// <summary>This grain, which is centered on the origin, with its center at a point.</summary>
    public Grain MovedTo(double x, double y) =>
        this with
        {
            Axis = new Segment(Axis.X0 + x, Axis.Y0 + y, Axis.X1 + x, Axis.Y1 + y),
        };

    /// <summary>Whether it starts inside the window, or meets its boundary.</summary>
    public bool Reaches(Window window) => window.Contains(Axis.X0, Axis.Y0) || HitsAny(window.Edges);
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
