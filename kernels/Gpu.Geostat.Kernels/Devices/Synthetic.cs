using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>Seeded kernel inputs at UTM-sized coordinates, for self-tests, benchmarks and contract tests.</summary>
internal static class Synthetic
{
    public static Lattice Grid(int nx, int ny = 1, int nz = 1) => new(new(500000, 1.5, 3, nx), new(6700000, 0.7, 0, ny), new(-40, 1, 0, nz));

    /// <summary>Uniform in a box 1000 × 1000 × <paramref name="depth"/>.</summary>
    public static PointCloud Points(int count, double depth = 100, int seed = 1)
    {
        var random = new RandomStream((ulong)seed);
        return new(Draw(count, () => 500000 + 1000 * random.NextDouble()), Draw(count, () => 6700000 + 1000 * random.NextDouble()), Draw(count, () => depth * random.NextDouble()));
    }

    /// <summary>Unit variance, with frequencies from a thousandth of a turn per unit to ten turns.</summary>
    public static WaveSet Waves(int count, int seed)
    {
        var random = new RandomStream((ulong)seed);
        return WaveSet.Of(Draw(count, () =>
        {
            double size = Math.Pow(10, 4 * random.NextDouble() - 3);
            return new Wave(size * random.NextNormal(), size * random.NextNormal(), size * random.NextNormal(), (float)random.NextDouble(), MathF.Sqrt(2f / count));
        }));
    }

    /// <summary>An anisotropic exponential structure and a tabulated one, with weights that give a variance near 1.</summary>
    public static CovarianceSum Residual(int sites, int realizations)
    {
        var random = new RandomStream(7);
        CovarianceTerm[] covariance =
        [
            new(0.7, new Metric(0.004, 0.001, 0, 0.002, 0.003, 0.01), new RadialProfile(r => Math.Exp(-r), ProfileForm.DampedPolynomial, 1)),
            new(0.3, new Metric(0.002, 0, 0, 0.002, 0, 0.002), new RadialProfile(r => Math.Exp(-Math.Sqrt(r)))),
        ];
        return new(covariance, Points(sites, seed: 2), Draw(realizations, () => Draw(sites, () => 3 * random.NextNormal() / Math.Sqrt(sites))));
    }

    /// <summary>Values within ±½, and lags up to half of the box.</summary>
    public static PairQuery Pairs(int count, PairTerms terms, int classes = 1)
    {
        var random = new RandomStream(3);
        return new(Points(count), Draw(count, () => random.NextDouble() - 0.5), new(25, 500, [Sector.All]), terms, classes == 1 ? null : Draw(count, () => random.Next(classes)), classes);
    }

    /// <summary>Equal masses near the diagonal, and uniform points; every axis but the last is differentiated.</summary>
    public static BernsteinQuery Bernstein(int[] degrees, int entries, int points)
    {
        var random = new RandomStream(5);
        int[] cells = [.. Enumerable.Range(0, entries).SelectMany(entry => degrees.Select((k, axis) => (int)(k * (((entry + 0.5) / entries + axis * 0.3 * random.NextDouble()) % 1))))];
        return new(new(degrees, cells, Draw(entries, () => 1.0 / entries)), [.. degrees.Select((_, axis) => axis < degrees.Length - 1)], Draw(degrees.Length, () => Draw(points, random.NextDouble)));
    }

    public static T[] Draw<T>(int count, Func<T> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
}
