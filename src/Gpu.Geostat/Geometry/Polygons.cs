namespace Gpu.Geostat.Geometry;

/// <summary>Plane figures, as their vertices in order.</summary>
internal static class Polygons
{
    /// <summary>
    /// The shoelace formula, about the first vertex so that large coordinates do not cancel. It is positive for a ring
    /// that runs counterclockwise.
    /// </summary>
    public static double SignedArea(ReadOnlySpan<(double X, double Y)> ring)
    {
        double twice = 0;
        for (int i = 2; i < ring.Length; i++)
            twice += Turn(ring[0], ring[i - 1], ring[i]);
        return twice / 2;
    }

    /// <summary>
    /// The convex hull, counterclockwise, by Andrew's monotone chain. Points in line give fewer than three vertices.
    /// </summary>
    public static (double X, double Y)[] Hull(double[] xs, double[] ys)
    {
        (double X, double Y)[] sorted = [.. xs.Zip(ys)];
        Array.Sort(sorted);

        // The chain that only turns left. Its last vertex starts the other chain.
        static List<(double X, double Y)> Chain(IEnumerable<(double X, double Y)> points)
        {
            List<(double X, double Y)> chain = [];
            foreach ((double X, double Y) point in points)
            {
                while (chain.Count >= 2 && Turn(chain[^2], chain[^1], point) <= 0)
                    chain.RemoveAt(chain.Count - 1);
                chain.Add(point);
            }
            return chain[..^1];
        }

        return [.. Chain(sorted), .. Chain(Enumerable.Reverse(sorted))];
    }

    /// <summary>Twice the signed area of a triangle: positive if the way from a through b to c turns left.</summary>
    public static double Turn((double X, double Y) a, (double X, double Y) b, (double X, double Y) c) =>
        (b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X);
}
