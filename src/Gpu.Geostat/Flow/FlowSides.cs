using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.Flow;

/// <summary>
/// The four lines on which the pressure is fixed. They are a rectangle's own sides. An outline or a bounding box
/// touches its extremes at single points, so there they lie 5 % inside, as for spanning.
/// </summary>
internal sealed class FlowSides
{
    /// <summary>
    /// Places that differ by less than this share of the window, or of their coordinates, are the same.
    /// </summary>
    private const double ShareOfWindow = 1e-11;
    private const double ShareOfCoordinates = 1e-15;

    /// <summary>A polygon that fills all but this share of its box is that box.</summary>
    private const double AreaRounding = 1e-9;

    private readonly Box _inner;

    public FlowSides(Window window, bool isCutByWindow)
    {
        Box bounds = window.Bounds;
        IsRectangle = window.Area >= (1 - AreaRounding) * bounds.Area;
        AreInside = !IsRectangle || (window.IsBoundingBox && !isCutByWindow);
        double margin = AreInside ? Window.LooseMargin : 0;
        _inner = bounds.Shrunk(margin * bounds.Width, margin * bounds.Height);

        double largestCoordinate = new[] { window.West, window.South, window.East, window.North }.Max(Math.Abs);
        Rounding = ShareOfWindow * Math.Max(bounds.Width, bounds.Height) + ShareOfCoordinates * largestCoordinate;
    }

    public bool IsRectangle { get; }

    /// <summary>Whether the lines lie inside the window's extremes.</summary>
    public bool AreInside { get; }

    public double Rounding { get; }

    public static Sides InletOf(int axis) => axis == 0 ? Sides.West : Sides.South;

    public static Sides OutletOf(int axis) => axis == 0 ? Sides.East : Sides.North;

    /// <summary>From the inlet to the outlet, along x (0) or y (1).</summary>
    public double DistanceAlong(int axis) => axis == 0 ? _inner.Width : _inner.Height;

    /// <summary>The lines that a point lies near or beyond.</summary>
    public Sides At(double x, double y, double within) => _inner.Grown(-within).SidesAt(x, y);

    /// <summary>The shares of the way along a piece at which it passes a line.</summary>
    public IEnumerable<double> CrossingsOf(Segment piece)
    {
        if (!AreInside)
            return [];
        double[] shares =
        [
            (_inner.West - piece.X0) / piece.Dx,
            (_inner.West + _inner.Width - piece.X0) / piece.Dx,
            (_inner.South - piece.Y0) / piece.Dy,
            (_inner.South + _inner.Height - piece.Y0) / piece.Dy,
        ];
        return shares.Where(share => share is > 0 and < 1);
    }
}
