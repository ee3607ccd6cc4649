using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>Seeded kernel inputs at UTM-sized coordinates, for self-tests, benchmarks and contract tests.</summary>
internal static class Synthetic
{
    private const double Easting = 500_000;
    private const double Northing = 6_700_000;
    private const double BoxSide = 1000;

    /// <summary>20 classes up to half of the box.</summary>
    private static LagClasses Lags => new(Width: BoxSide / 40, Cutoff: BoxSide / 2, [Sector.All]);

    /// <summary>Its axes have different steps, and x starts inside its grid, as a tile's does.</summary>
    public static Lattice Grid(int nx, int ny = 1, int nz = 1)
    {
        var alongX = new LatticeAxis(Easting, Step: 1.5, First: 3, nx);
        var alongY = new LatticeAxis(Northing, Step: 0.7, First: 0, ny);
        var alongZ = new LatticeAxis(Origin: -40, Step: 1, First: 0, nz);
        return new Lattice(alongX, alongY, alongZ);
    }

    /// <summary>Uniform in a box 1000 × 1000 × <paramref name="depth"/>.</summary>
    public static PointCloud Points(int count, double depth = 100, int seed = 1)
    {
        var random = new RandomStream((ulong)seed);
        double[] xs = Draw(count, () => Easting + BoxSide * random.NextDouble());
        double[] ys = Draw(count, () => Northing + BoxSide * random.NextDouble());
        double[] zs = Draw(count, () => depth * random.NextDouble());
        return new PointCloud(xs, ys, zs);
    }

    /// <summary>Unit variance, with frequencies from a thousandth of a turn per unit to ten turns.</summary>
    public static WaveSet Waves(int count, int seed)
    {
        var random = new RandomStream((ulong)seed);
        Wave Next()
        {
            double size = Math.Pow(10, 4 * random.NextDouble() - 3);
            double x = size * random.NextNormal();
            double y = size * random.NextNormal();
            double z = size * random.NextNormal();
            return new Wave(x, y, z, Phase: (float)random.NextDouble(), Amplitude: MathF.Sqrt(2f / count));
        }

        return WaveSet.Of(Draw(count, Next));
    }

    /// <summary>
    /// An anisotropic exponential structure and a tabulated one, with weights that give a variance near 1.
    /// </summary>
    public static CovarianceSum Residual(int sites, int realizations)
    {
        var exponential = new RadialProfile(r => Math.Exp(-r), ProfileForm.DampedPolynomial, 1);
        var tabulated = new RadialProfile(r => Math.Exp(-Math.Sqrt(r)));
        var skewed = new Metric(XX: 0.004, XY: 0.001, XZ: 0, YY: 0.002, YZ: 0.003, ZZ: 0.01);
        var isotropic = new Metric(XX: 0.002, XY: 0, XZ: 0, YY: 0.002, YZ: 0, ZZ: 0.002);
        CovarianceTerm[] covariance = [new(Sill: 0.7, skewed, exponential), new(Sill: 0.3, isotropic, tabulated)];

        var random = new RandomStream(7);
        double[][] weights = Draw(realizations, () => Draw(sites, () => 3 * random.NextNormal() / Math.Sqrt(sites)));
        return new CovarianceSum(covariance, Points(sites, seed: 2), weights);
    }

    /// <summary>The same sum through trees, whose orders follow from its first realization.</summary>
    public static TreeSum Hierarchical(CovarianceSum sum)
    {
        const double Error = 1e-5;
        var trees = new SiteTrees(Processor.Default, sum.Covariance, sum.Sites, pilot: sum.Weights[0], Error);
        return new TreeSum(trees, sum.Weights);
    }

    /// <summary>Values within ±½.</summary>
    public static PairQuery Pairs(int count, PairTerms terms, int classes = 1)
    {
        var random = new RandomStream(3);
        double[] values = Draw(count, () => random.NextDouble() - 0.5);
        int[]? classOfPoint = classes == 1 ? null : Draw(count, () => random.Next(classes));
        return new PairQuery(Points(count), values, Lags, terms, classOfPoint, classes);
    }

    /// <summary>
    /// Each variable with itself and with each later one. Values lie within ±½, and one in five is missing.
    /// </summary>
    public static PairProducts Products(int count, int variables, bool hasRoots)
    {
        const double MissingShare = 0.2;
        var random = new RandomStream(6);
        double NextValue() => random.NextDouble() < MissingShare ? double.NaN : random.NextDouble() - 0.5;
        double[][] values = Draw(variables, () => Draw(count, NextValue));

        IEnumerable<Product> products =
            from first in Enumerable.Range(0, variables)
            from second in Enumerable.Range(first, variables - first)
            select new Product(first, second, FirstWeight: 0.7, SecondWeight: -0.1 * second);
        return new PairProducts(Points(count), values, [.. products], Lags, hasRoots);
    }

    /// <summary>Uniform ranks for each point in each bin of a run.</summary>
    public static RankedPairs Ranked(PairEnds ends, int classes)
    {
        var random = new RandomStream(4);
        double[] ranks = Draw(ends.Slots, () => random.NextDouble() - 0.5);
        return new RankedPairs(ends, ranks, Array.ConvertAll(ranks, rank => (int)((rank + 0.5) * classes)), classes);
    }

    /// <summary>
    /// Equal masses near the diagonal, and uniform points; every axis but the last is differentiated.
    /// </summary>
    public static BernsteinQuery Bernstein(int[] degrees, int entries, int points)
    {
        var random = new RandomStream(5);
        List<int> cells = [];
        for (int entry = 0; entry < entries; entry++)
        {
            // The first axis ascends, and each later one strays farther from it.
            foreach ((int axis, int degree) in degrees.Index())
            {
                double rank = ((entry + 0.5) / entries + axis * 0.3 * random.NextDouble()) % 1;
                cells.Add((int)(degree * rank));
            }
        }

        var tensor = new BernsteinTensor(degrees, [.. cells], Draw(entries, () => 1.0 / entries));
        bool[] differentiated = [.. degrees.Select((_, axis) => axis < degrees.Length - 1)];
        return new BernsteinQuery(tensor, differentiated, Draw(degrees.Length, () => Draw(points, random.NextDouble)));
    }

    public static T[] Draw<T>(int count, Func<T> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
}
