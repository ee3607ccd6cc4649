using Gpu.Geostat.Geometry;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Statistics of simulated values.</summary>
internal static class Empirical
{
    /// <summary>The semivariance between the nodes that lie an offset apart.</summary>
    public static double Gamma(float[] values, Grid grid, (int X, int Y, int Z) offset) =>
        OverPairs(values, grid, offset, (a, b) => (a - b) * (a - b) / 2);

    /// <summary>The rank correlation at a lag along x. Uniform values have the variance 1/12.</summary>
    public static double SpearmanAt(float[] ranks, Grid grid, int lag) => 1 - 12 * Gamma(ranks, grid, (lag, 0, 0));

    /// <summary>The mean of (u + v − 1)³ between neighbors along x.</summary>
    public static double Asymmetry(float[] ranks, Grid grid) =>
        OverPairs(ranks, grid, (1, 0, 0), (u, v) => Math.Pow(u + v - 1, 3));

    /// <summary>The largest gap between two empirical distribution functions.</summary>
    public static double Kolmogorov(IEnumerable<double> first, IEnumerable<double> second)
    {
        double[] a = [.. first.Order()];
        double[] b = [.. second.Order()];
        double Gap(double value) =>
            SortedArrayStatistics.EmpiricalCDF(a, value) - SortedArrayStatistics.EmpiricalCDF(b, value);
        return a.Concat(b).Max(value => Math.Abs(Gap(value)));
    }

    /// <summary>1 for each row at or below a corner, and 0 for the others: their mean is the joint cdf there.</summary>
    public static IEnumerable<double> Below(double[] u, double[] v, (double U, double V) corner) =>
        u.Zip(v, (a, b) => a <= corner.U && b <= corner.V ? 1.0 : 0);

    public static double Share<T>(this IEnumerable<T> items, Func<T, bool> holds) =>
        items.Average(item => holds(item) ? 1.0 : 0);

    private static double OverPairs(
        float[] values,
        Grid grid,
        (int X, int Y, int Z) offset,
        Func<double, double, double> term
    )
    {
        Tile whole = grid.Whole;
        Tile tails = whole with { Nx = whole.Nx - offset.X, Ny = whole.Ny - offset.Y, Nz = whole.Nz - offset.Z };
        Tile heads = tails with { X = offset.X, Y = offset.Y, Z = offset.Z };
        return tails.CutFrom(whole, values).Zip(heads.CutFrom(whole, values), (a, b) => term(a, b)).Average();
    }
}
