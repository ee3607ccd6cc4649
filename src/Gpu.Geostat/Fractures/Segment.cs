using Gpu.Geostat.Circular;

namespace Gpu.Geostat.Fractures;

/// <summary>A straight piece between two points.</summary>
/// <param name="X0">The first end's x.</param>
/// <param name="Y0">The first end's y.</param>
/// <param name="X1">The second end's x.</param>
/// <param name="Y1">The second end's y.</param>
public readonly record struct Segment(double X0, double Y0, double X1, double Y1)
{
    /// <summary>The distance between the ends.</summary>
    public double Length => Math.Sqrt(Dx * Dx + Dy * Dy);

    /// <summary>The axis in degrees clockwise from north, from 0 up to 180.</summary>
    public double Azimuth => Angles.Wrap(Math.Atan2(Dx, Dy) * (180 / Math.PI), 180);

    internal double Dx => X1 - X0;

    internal double Dy => Y1 - Y0;

    /// <summary>The segment with this center, azimuth and length.</summary>
    public static Segment Centered(double x, double y, double azimuth, double length) =>
        double.SinCosPi(azimuth / 180) is var (east, north) ? new(x - east * length / 2, y - north * length / 2, x + east * length / 2, y + north * length / 2) : default;

    internal (double X, double Y) At(double t) => t == 1 ? (X1, Y1) : (X0 + t * Dx, Y0 + t * Dy);

    internal Segment Part(double from, double to) => (At(from), At(to)) is var ((x0, y0), (x1, y1)) ? new(x0, y0, x1, y1) : default;

    /// <summary>The share of the way along this segment at which another crosses it, or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Crossing(in Segment other)
    {
        double cross = Dx * other.Dy - Dy * other.Dx, x = other.X0 - X0, y = other.Y0 - Y0;
        double t = (x * other.Dy - y * other.Dx) / cross, s = (x * Dy - y * Dx) / cross;
        return t >= 0 && t <= 1 && s >= 0 && s <= 1 ? t : double.NaN;
    }

    /// <summary>Whether the two come within a distance of each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool Meets(in Segment other, double within) => !IsAside(other, within) && !other.IsAside(this, within) && (!double.IsNaN(Crossing(other))
        || Math.Min(Math.Min(SquaredGap(other.X0, other.Y0), SquaredGap(other.X1, other.Y1)), Math.Min(other.SquaredGap(X0, Y0), other.SquaredGap(X1, Y1))) <= within * within);

    internal double SquaredGap(double x, double y)
    {
        double t = Math.Clamp(((x - X0) * Dx + (y - Y0) * Dy) / (Dx * Dx + Dy * Dy + 1e-300), 0, 1), dx = x - X0 - t * Dx, dy = y - Y0 - t * Dy;
        return dx * dx + dy * dy;
    }

    /// <summary>Whether both ends of the other lie clearly on one side of this one's line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsAside(in Segment other, double margin)
    {
        double a = Dx * (other.Y0 - Y0) - Dy * (other.X0 - X0), b = Dx * (other.Y1 - Y0) - Dy * (other.X1 - X0), limit = margin * (Math.Abs(Dx) + Math.Abs(Dy));
        return double.MinNative(a, b) > limit | double.MaxNative(a, b) < -limit;
    }
}
