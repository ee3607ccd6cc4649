using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// How well a map shows the fractures of one azimuth. Of those with the length l, at one center per unit area, it
/// expects Area + (l − the minimum mapped length) · Width traces.
/// </summary>
/// <remarks>
/// Cut the window into chords along the azimuth. On a chord of length c, a fracture shows at least the minimum m from
/// (c − m) + (l − m) of its places, if both are that long. So Area is ∫ (c − m) and Width is ∫ 1 across the chords that
/// are. This holds on any polygon, since a fracture that leaves and returns counts once for each chord.
/// </remarks>
internal readonly record struct Exposure(double Area, double Width)
{
    /// <summary>Sums over this many chords err by about a thousandth of the width.</summary>
    private const int ScanLines = 1024;

    /// <summary><paramref name="beyondMinimum"/> is the fracture's length less the minimum.</summary>
    public double To(double beyondMinimum) => Area + beyondMinimum * Width;

    /// <summary>With no minimum, each chord ends on two edges, so the width is half of their extent.</summary>
    public static Exposure Of(Window window, double azimuth)
    {
        (double east, double north) = double.SinCosPi(azimuth / 180);
        double extent = 0;
        foreach (ref readonly Segment edge in window.Edges.AsSpan())
            extent += Math.Abs(edge.Dx * north - edge.Dy * east);
        return new Exposure(window.Area, extent / 2);
    }

    /// <summary>With a minimum, the chords are summed along scan lines.</summary>
    public static Exposure Of(Window window, double azimuth, double minimum)
    {
        // In this frame x runs along the azimuth, and y across it.
        var origin = (window.West, window.South);
        Segment[] edges = Array.ConvertAll(window.Edges, edge => edge.InFrame(origin, azimuth));
        double lowest = edges.Min(edge => edge.Y0);
        double spacing = (edges.Max(edge => edge.Y0) - lowest) / ScanLines;

        List<double>[] crossings = Arrays.From(ScanLines, _ => new List<double>());
        int FirstLineFrom(double y) => (int)Math.Ceiling((y - lowest) / spacing - 0.5);
        foreach (Segment edge in edges)
        {
            int end = FirstLineFrom(Math.Max(edge.Y0, edge.Y1));
            for (int line = FirstLineFrom(Math.Min(edge.Y0, edge.Y1)); line < end; line++)
                crossings[line].Add(edge.XAt(lowest + (line + 0.5) * spacing));
        }

        double area = 0;
        double width = 0;
        foreach (List<double> line in crossings)
        {
            line.Sort();
            for (int entry = 0; entry + 1 < line.Count; entry += 2)
            {
                double chord = line[entry + 1] - line[entry];
                area += Math.Max(0, chord - minimum) * spacing;
                width += chord >= minimum ? spacing : 0;
            }
        }
        return new Exposure(area, width);
    }
}
