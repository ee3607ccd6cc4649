using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Variography;

/// <summary>The lags within a cone about a direction. Angles are in degrees.</summary>
/// <param name="Azimuth">Clockwise from north.</param>
/// <param name="Dip">Above the horizontal.</param>
/// <param name="Tolerance">The largest angle between a lag and the direction.</param>
/// <param name="Bandwidth">The largest distance of a lag's end from the direction's line.</param>
public sealed record Direction(double Azimuth, double Dip = 0, double Tolerance = 22.5, double? Bandwidth = null)
{
    internal Sector ToSector()
    {
        double[] unit = Anisotropy.Direction(Require.Finite(Azimuth, "The azimuth"), Require.Finite(Dip, "The dip"));
        double cosine = double.CosPi(Require.Between(Tolerance, 0, 90, "The angular tolerance") / 180);
        return new(unit[0], unit[1], unit[2], cosine, Bandwidth is { } width ? Require.NonNegative(width, "The bandwidth") : double.PositiveInfinity);
    }
}

/// <summary>How pairs are classed by their lag. Classes are (low, high].</summary>
public sealed record LagOptions
{
    private const int MostClasses = 10000;

    /// <summary>The width of a class. The default is a fifteenth of the cutoff.</summary>
    public double? Width { get; init; }

    /// <summary>The longest lag. The default is a third of the bounding box's diagonal.</summary>
    public double? Cutoff { get; init; }

    /// <summary>Directions, all computed in one pass. With none, all lags count.</summary>
    public IReadOnlyList<Direction> Directions { get; init; } = [];

    internal IEnumerable<(int Index, Direction? Direction)> Sectors => Directions.DefaultIfEmpty().Index();

    /// <summary><paramref name="step"/> is a spacing that the default width should be a multiple of.</summary>
    internal LagClasses Resolve(double diameter, double step = 0)
    {
        if (diameter == 0)
            throw new InvalidInputException("All samples lie at one location, so there are no lags. Check the coordinate columns.");
        double cutoff = Cutoff is { } given ? Require.Positive(given, "The cutoff") : diameter / 3;
        double width = Width is { } chosen ? Require.Positive(chosen, "The lag width") : step > 0 ? step * Math.Ceiling(cutoff / 30 / step) : cutoff / 15;
        if (Cutoff is null && (Width is not null || step > 0))
            cutoff = width * Math.Ceiling(cutoff / width);
        if (cutoff / width * Math.Max(1, Directions.Count) > MostClasses)
            throw InvalidInputException.Because($"A lag width of {width} up to {cutoff:G6} gives more than {MostClasses} classes. Use wider lags or a shorter cutoff.");
        return new(Math.Min(width, cutoff), cutoff, Directions.Count == 0 ? [Sector.All] : [.. Directions.Select(d => d.ToSector())]);
    }
}
