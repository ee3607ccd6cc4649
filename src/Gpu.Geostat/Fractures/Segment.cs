using Gpu.Geostat.Circular;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>A straight piece between two points.</summary>
/// <param name="X0">The first end's x.</param>
/// <param name="Y0">The first end's y.</param>
/// <param name="X1">The second end's x.</param>
/// <param name="Y1">The second end's y.</param>
public readonly record struct Segment(double X0, double Y0, double X1, double Y1)
{
    /// <summary>The distance between the ends.</summary>
    public double Length => Math.Sqrt(SquaredLength);

    /// <summary>The axis in degrees clockwise from north, from 0 up to 180.</summary>
    public double Azimuth => Angles.Wrap(Math.Atan2(Dx, Dy) * (180 / Math.PI), 180);

    internal double Dx => X1 - X0;

    internal double Dy => Y1 - Y0;

    private double SquaredLength => Dx * Dx + Dy * Dy;

    /// <summary>The segment with this center, azimuth and length.</summary>
    public static Segment Centered(double x, double y, double azimuth, double length)
    {
        (double east, double north) = double.SinCosPi(azimuth / 180);
        double halfDx = east * length / 2;
        double halfDy = north * length / 2;
        return new Segment(x - halfDx, y - halfDy, x + halfDx, y + halfDy);
    }

    internal static Segment Between((double X, double Y) start, (double X, double Y) end) =>
        new(start.X, start.Y, end.X, end.Y);

    /// <summary>The point at a share of the way. The far end is returned exactly, so that pieces still join.</summary>
    internal (double X, double Y) At(double share) => share == 1 ? (X1, Y1) : (X0 + share * Dx, Y0 + share * Dy);

    internal Segment Part(double from, double to) => Between(At(from), At(to));

    /// <summary>The x of its line at a y. It must not be level.</summary>
    internal double XAt(double y) => X0 + (y - Y0) * Dx / Dy;

    /// <summary>The segment as seen from an origin, with x along an azimuth, and y to the left of that.</summary>
    internal Segment InFrame((double X, double Y) origin, double azimuth)
    {
        (double east, double north) = double.SinCosPi(azimuth / 180);
        (double X, double Y) Turned(double dx, double dy) => (dx * east + dy * north, dy * east - dx * north);
        return Between(Turned(X0 - origin.X, Y0 - origin.Y), Turned(X1 - origin.X, Y1 - origin.Y));
    }

    internal bool LeadsInto(in Segment next) => X1 == next.X0 && Y1 == next.Y0;

    /// <summary>The share of the way along this segment at which another crosses it, or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Crossing(in Segment other)
    {
        // Cramer's rule for start + t · step = the other's start + s · the other's step.
        double gapX = other.X0 - X0;
        double gapY = other.Y0 - Y0;
        double determinant = Dx * other.Dy - Dy * other.Dx;
        double t = (gapX * other.Dy - gapY * other.Dx) / determinant;
        double s = (gapX * Dy - gapY * Dx) / determinant;
        return t is >= 0 and <= 1 && s is >= 0 and <= 1 ? t : double.NaN;
    }

    /// <summary>Whether the two come within a distance of each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool Meets(in Segment other, double within)
    {
        if (HasOnOneSide(other, within) || other.HasOnOneSide(this, within))
            return false;
        if (!double.IsNaN(Crossing(other)))
            return true;

        // Segments that do not cross are nearest at one of the four ends.
        return Math.Min(SquaredGapToEnds(other), other.SquaredGapToEnds(this)) <= within * within;
    }

    /// <summary>The share of the way at which the segment is nearest to a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double NearestShare(double x, double y)
    {
        double projection = (x - X0) * Dx + (y - Y0) * Dy;
        return Math.Clamp(projection / (SquaredLength + Tiny.Value), 0, 1);
    }

    /// <summary>The squared distance from a point to the nearest point of the segment.</summary>
    internal double SquaredGap(double x, double y)
    {
        double share = NearestShare(x, y);
        double gapX = x - X0 - share * Dx;
        double gapY = y - Y0 - share * Dy;
        return gapX * gapX + gapY * gapY;
    }

    private double SquaredGapToEnds(in Segment other) =>
        Math.Min(SquaredGap(other.X0, other.Y0), SquaredGap(other.X1, other.Y1));

    /// <summary>Whether both ends of the other lie on one side of this one's line, by more than a margin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasOnOneSide(in Segment other, double margin)
    {
        // A cross product is the distance from the line times the length, which |dx| + |dy| bounds without a root.
        double ofStart = Dx * (other.Y0 - Y0) - Dy * (other.X0 - X0);
        double ofEnd = Dx * (other.Y1 - Y0) - Dy * (other.X1 - X0);
        double limit = margin * (Math.Abs(Dx) + Math.Abs(Dy));

        // Either side is as likely, so both are tested without a branch.
        return double.MinNative(ofStart, ofEnd) > limit | double.MaxNative(ofStart, ofEnd) < -limit;
    }
}
