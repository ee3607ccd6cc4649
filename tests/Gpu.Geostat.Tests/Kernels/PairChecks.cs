using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Tests.Kernels;

/// <summary>The accuracy contract of sums over pairs, for values within ±½.</summary>
internal static class PairChecks
{
    /// <summary>The pairs that a stretch or a shear of one part in a million would move to another bin.</summary>
    public static int NearABoundary(PointCloud points, LagClasses lags)
    {
        const double Up = 1 + 1e-6;
        const double Down = 1 - 1e-6;
        bool IsNear(Displacement lag, int sector)
        {
            int Bin(double x, double y, double z) => lags.BinOf(lag.X * x, lag.Y * y, lag.Z * z, sector);
            return Bin(Up, Up, Up) != Bin(Down, Down, Down) || Bin(Up, Down, 1) != Bin(Down, Up, 1);
        }

        int near = 0;
        for (int i = 0; i < points.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                near += Enumerable.Range(0, lags.Sectors.Length).Count(sector => IsNear(points.Between(i, j), sector));
            }
        }
        return near;
    }

    public static void Agree(PairSums[] actual, PairSums[] expected, LagClasses lags, int mayMove, bool isFloat64)
    {
        Assert.That(actual, Has.Length.EqualTo(expected.Length));

        // A device may move only the pairs within float32 rounding of a boundary, each from one cell to another.
        double moved = actual.Zip(expected, (a, b) => Math.Abs(a.Count - b.Count)).Sum();
        Assert.That(moved, Is.Not.NaN.And.LessThanOrEqualTo(isFloat64 ? 0 : 2 * mayMove));

        void CheckSum(Func<PairSums, double> sum)
        {
            double ErrorPerPair(PairSums a, PairSums b) => (Math.Abs(sum(a) - sum(b)) - moved) / Math.Max(1, b.Count);
            Expect.AllBelow(actual.Zip(expected, ErrorPerPair), isFloat64 ? 1e-13 : 1e-5);
        }

        CheckSum(sums => sums.Distance / lags.Cutoff);
        CheckSum(sums => sums.First);
        CheckSum(sums => sums.Second);
    }
}
