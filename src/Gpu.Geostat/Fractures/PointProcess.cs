using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Fractures;

/// <summary>Where the centers of objects fall. An intensity is the mean number of centers per unit area.</summary>
public sealed class PointProcess
{
    private const double MostPoints = 3e8;

    private PointProcess(Func<Box, RandomStream, IEnumerable<(double X, double Y)>>? dependent = null) => Dependent = dependent;

    /// <summary>For a process whose centers depend on each other, their draw in a box.</summary>
    internal Func<Box, RandomStream, IEnumerable<(double X, double Y)>>? Dependent { get; }

    /// <summary>For a Poisson process, the intensity at a point and its highest value.</summary>
    internal (Func<double, double, double> At, double Peak)? Intensity { get; private init; }

    /// <summary>How many objects are to reach the window, if that is fixed.</summary>
    internal int? FixedCount { get; private init; }

    /// <summary>Independent, evenly likely centers.</summary>
    public static PointProcess Poisson(double intensity) => new() { Intensity = ((_, _) => intensity, Require.NonNegative(intensity, "The intensity")) };

    /// <summary>As <see cref="Poisson"/>, with exactly this many objects that reach the window.</summary>
    public static PointProcess Count(int count) => new() { FixedCount = Require.Between(count, 0, 100_000_000, "The count") };

    /// <summary>A Poisson process whose intensity is given per cell of a plane grid. NaN counts as 0, and the edge cells continue outward.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="intensities">One per cell, x fastest.</param>
    /// <param name="mean">If given, the intensities are scaled to this mean.</param>
    public static PointProcess Inhomogeneous(Grid grid, IReadOnlyList<double> intensities, double? mean = null)
    {
        if (grid.Dimension != 2 || intensities.Count != grid.Count || !intensities.Any(v => v > 0))
            throw new InvalidInputException("An intensity raster needs a plane grid with one value per cell, some of them positive.");
        double scale = Require.NonNegative(mean / intensities.Where(double.IsFinite).Average() ?? 1, "The intensity");
        double[] values = [.. intensities.Select(v => double.IsNaN(v) ? 0 : scale * Require.NonNegative(v, "An intensity of the raster"))];
        var cells = CellWalk.Of(grid);
        return new() { Intensity = ((x, y) => values[cells.CellOf(x, y)], values.Max()) };
    }

    /// <summary>A Cox process: the logarithm of the intensity is a Gaussian field with this covariance, new in each realization.</summary>
    public static PointProcess Cox(double intensity, CovarianceModel logIntensity)
    {
        Require.NonNegative(intensity, "The intensity");
        return new((box, random) =>
        {
            double cell = Math.Max(logIntensity.Continuous.Select(s => s.Range * Math.Min(1, s.Anisotropy.MinorRatio) / 20).Append(box.Width / 16).Min(), Math.Max(box.Width, box.Height) / 2048);
            var grid = new Window(box.West, box.South, box.West + box.Width, box.South + box.Height).Cover(cell);
            double total = 0;
            double[] below = Array.ConvertAll(new RandomField(logIntensity, random.Next()).Evaluate(0, grid), g => total += intensity * cell * cell * Math.Exp(g - logIntensity.Sill / 2));
            return Times(total, random).Select(_ => Math.Min(below.Length - 1, Sample.CountUpTo(below, total * random.NextDouble())))
                .Select(node => new Box(grid.Coordinate(node, 0) - cell / 2, grid.Coordinate(node, 1) - cell / 2, cell, cell).Draw(random));
        });
    }

    /// <summary>A Thomas process: clusters with a mean number of members, scattered normally about unseen parents with this standard deviation.</summary>
    public static PointProcess Clustered(double intensity, double members, double spread)
    {
        double parents = Require.NonNegative(intensity, "The intensity") / Require.Positive(members, "The size of a cluster"), reach = 5 * Require.Positive(spread, "The spread of a cluster");
        return new((box, random) =>
            from parent in Times(parents * box.Grown(reach).Area, random, members).Select(_ => box.Grown(reach).Draw(random))
            from member in Times(members, random)
            select (parent.X + spread * random.NextNormal(), parent.Y + spread * random.NextNormal()));
    }

    /// <summary>A Poisson number of turns.</summary>
    internal static IEnumerable<int> Times(double mean, RandomStream random, double pointsEach = 1) => mean * Math.Max(1, pointsEach) <= MostPoints
        ? Enumerable.Range(0, mean > 0 ? MathNet.Numerics.Distributions.Poisson.Sample(random, mean) : 0)
        : throw InvalidInputException.Because($"The window and its margin would hold about {mean * pointsEach:G2} objects; the limit is {MostPoints:G2}. Lower the intensity, or the size of the window or of the largest objects.");
}

internal readonly record struct Box(double West, double South, double Width, double Height)
{
    public double Area => Width * Height;

    public Box Grown(double margin) => new(West - margin, South - margin, Width + 2 * margin, Height + 2 * margin);

    public (double X, double Y) Draw(RandomStream random) => (West + Width * random.NextDouble(), South + Height * random.NextDouble());
}
