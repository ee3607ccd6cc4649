using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Variography;

/// <summary>How pairs are classed by their lag. Classes are (low, high].</summary>
public sealed record LagOptions
{
    /// <summary>More classes than this are a slip of the width or of its unit.</summary>
    private const int MostClasses = 10000;

    /// <summary>Samples get gstat's default. A grid has pairs enough for twice as many classes.</summary>
    private const int DefaultClasses = 15;
    private const int MostDefaultClassesOnGrid = 30;

    /// <summary>The width of a class. The default is a fifteenth of the cutoff.</summary>
    public double? Width { get; init; }

    /// <summary>The longest lag. The default is a third of the bounding box's diagonal.</summary>
    public double? Cutoff { get; init; }

    /// <summary>Directions, all computed in one pass. With none, all lags count.</summary>
    public IReadOnlyList<Direction> Directions { get; init; } = [];

    /// <summary>
    /// Whether to pair only the samples of one hole, for a variogram down the hole. The default width is then the usual
    /// step between them, or a multiple, and the default cutoff half of the holes' usual length.
    /// </summary>
    public bool WithinHoles { get; init; }

    /// <summary>The numbered directions; without any, a single one that is null.</summary>
    internal IEnumerable<(int Index, Direction? Direction)> Sectors => Directions.DefaultIfEmpty().Index();

    /// <summary>As in gstat. Longer lags pair only the rims of the survey.</summary>
    internal static double DefaultCutoff(double diameter) => diameter / 3;

    /// <summary><paramref name="step"/> is a grid's spacing, which the default width is a multiple of.</summary>
    internal LagClasses Resolve(double diameter, double? step = null)
    {
        if (diameter == 0)
        {
            throw new InvalidInputException(
                "All samples lie at one location, so there are no lags. Check the coordinate columns."
            );
        }

        double cutoff = Cutoff is { } givenCutoff
            ? Require.Positive(givenCutoff, "The cutoff")
            : DefaultCutoff(diameter);
        double width = Width is { } givenWidth
            ? Require.Positive(givenWidth, "The lag width")
            : DefaultWidth(cutoff, step);

        // A default cutoff grows to the end of its last class.
        if (Cutoff is null && (Width ?? step) is not null)
            cutoff = width * Math.Ceiling(cutoff / width);
        if (cutoff / width * Math.Max(1, Directions.Count) > MostClasses)
        {
            throw InvalidInputException.Because(
                $"A lag width of {width} up to {cutoff:G6} gives more than {MostClasses} classes. "
                    + $"Use wider lags or a shorter cutoff."
            );
        }

        Sector[] sectors =
            Directions.Count == 0 ? [Sector.All] : [.. Directions.Select(direction => direction.ToSector())];
        return new LagClasses(Math.Min(width, cutoff), cutoff, sectors);
    }

    private static double DefaultWidth(double cutoff, double? step)
    {
        if (step is not { } spacing)
            return cutoff / DefaultClasses;
        return spacing * Math.Ceiling(cutoff / MostDefaultClassesOnGrid / spacing);
    }
}
