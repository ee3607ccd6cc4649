using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fractures;

/// <summary>The intensity of a Poisson process at any (x, y), and its highest value.</summary>
internal sealed record IntensityField(Func<double, double, double> At, double Peak)
{
    private bool IsConstant { get; init; }

    public static IntensityField Constant(double intensity) =>
        new((_, _) => intensity, intensity) { IsConstant = true };

    public bool IsSameAs(IntensityField other) =>
        this == other || (IsConstant && other.IsConstant && Peak == other.Peak);
}

/// <summary>Where the centers of objects fall. An intensity is the mean number of centers per unit area.</summary>
public sealed class PointProcess
{
    /// <summary>More objects than these would not fit in the memory of a workstation.</summary>
    private const double MostPoints = 3e8;
    private const int MostCounted = 100_000_000;

    /// <summary>
    /// A Cox field's cells resolve a twentieth of its shortest range and a sixteenth of the box, as far as 2,048 cells
    /// along a side allow.
    /// </summary>
    private const int CellsPerRange = 20;
    private const int FewestCellsAcross = 16;
    private const int MostCellsAcross = 2048;

    /// <summary>
    /// Parents fall this many standard deviations beyond the box, from where one member in three million arrives.
    /// </summary>
    private const int ClusterReach = 5;

    private PointProcess() { }

    /// <summary>For a process whose centers depend on each other, their draw in a box.</summary>
    internal Func<Box, RandomStream, IEnumerable<(double X, double Y)>>? DrawDependent { get; private init; }

    /// <summary>For such a process, its mean intensity.</summary>
    internal double MeanOfDependent { get; private init; }

    /// <summary>For a Poisson process, its intensity.</summary>
    internal IntensityField? Intensity { get; private init; }

    /// <summary>How many objects are to reach the window, if that is fixed.</summary>
    internal int? FixedCount { get; private init; }

    /// <summary>Independent, evenly likely centers.</summary>
    public static PointProcess Poisson(double intensity) =>
        new() { Intensity = IntensityField.Constant(Require.NonNegative(intensity, "The intensity")) };

    /// <summary>As <see cref="Poisson"/>, with exactly this many objects that reach the window.</summary>
    public static PointProcess Count(int count) =>
        new() { FixedCount = Require.Between(count, 0, MostCounted, "The count") };

    /// <summary>
    /// A Poisson process whose intensity is given per cell of a plane grid. NaN counts as 0, and the edge cells
    /// continue outward.
    /// </summary>
    /// <param name="grid">The cells.</param>
    /// <param name="intensities">One per cell, x fastest.</param>
    /// <param name="mean">If given, the intensities are scaled to this mean.</param>
    public static PointProcess Inhomogeneous(Grid grid, IReadOnlyList<double> intensities, double? mean = null)
    {
        if (grid.Dimension != 2 || intensities.Count != grid.Count || !intensities.Any(intensity => intensity > 0))
        {
            throw new InvalidInputException(
                "An intensity raster needs a plane grid with one value per cell, some of them positive."
            );
        }

        if (grid.Surface != Surface.Plane)
        {
            throw new InvalidInputException(
                "The intensity raster is in longitude and latitude, and fractures need lengths.",
                new Remedy(RemedyKind.ProjectCoordinates, "Project it to meters first.")
            );
        }

        double scale = mean is { } wanted ? wanted / intensities.Where(double.IsFinite).Average() : 1;
        Require.NonNegative(scale, "The intensity");
        double Scaled(double intensity) =>
            double.IsNaN(intensity) ? 0 : scale * Require.NonNegative(intensity, "An intensity of the raster");
        double[] values = [.. intensities.Select(Scaled)];
        var cells = CellWalk.Of(grid);
        return new PointProcess { Intensity = new IntensityField((x, y) => values[cells.CellOf(x, y)], values.Max()) };
    }

    /// <summary>
    /// A Cox process: the logarithm of the intensity is a Gaussian field with this covariance, new in each realization.
    /// </summary>
    public static PointProcess Cox(double intensity, CovarianceModel logIntensity)
    {
        Require.NonNegative(intensity, "The intensity");
        logIntensity.RequireSill("A random intensity");
        return new PointProcess
        {
            DrawDependent = (box, random) => DrawCox(intensity, logIntensity, box, random),
            MeanOfDependent = intensity,
        };
    }

    /// <summary>
    /// A Thomas process: clusters with a mean number of members, scattered normally about unseen parents with this
    /// standard deviation.
    /// </summary>
    public static PointProcess Clustered(double intensity, double members, double spread)
    {
        Require.NonNegative(intensity, "The intensity");
        Require.Positive(members, "The size of a cluster");
        Require.Positive(spread, "The spread of a cluster");
        return new PointProcess
        {
            DrawDependent = (box, random) => DrawClusters(intensity / members, members, spread, box, random),
            MeanOfDependent = intensity,
        };
    }

    /// <summary>
    /// A Poisson number. Each of what it counts may bring several points, which the limit allows for.
    /// </summary>
    internal static int DrawCount(double mean, RandomStream random, double pointsEach = 1)
    {
        if (!(mean * Math.Max(1, pointsEach) <= MostPoints))
        {
            throw InvalidInputException.Because(
                $"The window and its margin would hold about {mean * pointsEach:G2} objects; "
                    + $"the limit is {MostPoints:G2}. Lower the intensity, or the size of the window or of the "
                    + $"largest objects."
            );
        }

        return mean > 0 ? MathNet.Numerics.Distributions.Poisson.Sample(random, mean) : 0;
    }

    /// <summary>
    /// A cell's intensity is the mean one times exp(G − sill / 2), which has the mean 1 (Møller and others 1998).
    /// </summary>
    private static IEnumerable<(double X, double Y)> DrawCox(
        double intensity,
        CovarianceModel logIntensity,
        Box box,
        RandomStream random
    )
    {
        double cell = CoxCell(logIntensity, box);
        Grid grid = new Window(box.West, box.South, box.West + box.Width, box.South + box.Height).Cover(cell);
        float[] field = new RandomField(logIntensity, seed: random.Next()).Evaluate(realization: 0, grid);
        double ExpectedIn(float gaussian) => intensity * cell * cell * Math.Exp(gaussian - logIntensity.Sill / 2);
        double[] expectedUpTo = Vectors.RunningSums(field.Select(ExpectedIn));

        int count = DrawCount(expectedUpTo[^1], random);
        for (int i = 0; i < count; i++)
        {
            int node = random.PickByWeight(expectedUpTo);
            var square = new Box(grid.Coordinate(node, 0) - cell / 2, grid.Coordinate(node, 1) - cell / 2, cell, cell);
            yield return square.Draw(random);
        }
    }

    private static double CoxCell(CovarianceModel logIntensity, Box box)
    {
        double wanted = box.Width / FewestCellsAcross;
        foreach (CovarianceStructure structure in logIntensity.Continuous)
        {
            double shortestRange = structure.Range * Math.Min(1, structure.Anisotropy.MinorRatio);
            wanted = Math.Min(wanted, shortestRange / CellsPerRange);
        }
        return Math.Max(wanted, Math.Max(box.Width, box.Height) / MostCellsAcross);
    }

    private static IEnumerable<(double X, double Y)> DrawClusters(
        double parentIntensity,
        double meanMembers,
        double spread,
        Box box,
        RandomStream random
    )
    {
        Box ofParents = box.Grown(ClusterReach * spread);
        int parents = DrawCount(parentIntensity * ofParents.Area, random, pointsEach: meanMembers);
        for (int parent = 0; parent < parents; parent++)
        {
            (double x, double y) = ofParents.Draw(random);
            int members = DrawCount(meanMembers, random);
            for (int member = 0; member < members; member++)
                yield return (x + spread * random.NextNormal(), y + spread * random.NextNormal());
        }
    }
}
