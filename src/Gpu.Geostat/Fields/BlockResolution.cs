using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Chooses how many evenly spread points stand for a block. The mean of n points varies more than the block's by the
/// semivariance that they miss within it, γ̄(block) − γ̄(points). That falls as 1 / n² along an axis, so three times as
/// many points show nearly all of it.
/// </summary>
internal static class BlockResolution
{
    /// <summary>As many as block kriging has.</summary>
    private const int FewestPerAxis = 4;

    private const int MostPoints = 4096;
    private const double Growth = 1.3;
    private const int Finer = 3;

    /// <summary>Shares of the block's variance.</summary>
    private const double WantedExcess = 0.01;
    private const double ExcessToWarnOf = 0.03;

    /// <summary>The points along each axis.</summary>
    /// <param name="model">That of the Gaussian field.</param>
    /// <param name="sides">The block's, one per axis.</param>
    /// <param name="noise">A nugget that the points keep, and must average out themselves.</param>
    /// <param name="notes">Takes a warning if even the most points do not suffice.</param>
    public static int[] Choose(CovarianceModel model, double[] sides, double noise, NoteList notes)
    {
        // Each side as the structure that is the shortest along it sees it.
        double LengthOf(int axis)
        {
            var side = new double[3];
            side[axis] = sides[axis];
            IEnumerable<double> squares = model.Kernel.Select(term =>
                term.Metric.SquaredLength(side[0], side[1], side[2])
            );
            return Math.Sqrt(squares.DefaultIfEmpty(1).Max());
        }

        double[] lengths = Arrays.From(sides.Length, LengthOf);
        int[] CountsFor(double alongLongest) =>
            Array.ConvertAll(lengths, length =>
                Math.Max(FewestPerAxis, (int)Math.Ceiling(alongLongest * length / lengths.Max()))
            );

        for (double alongLongest = FewestPerAxis; ; alongLongest *= Growth)
        {
            int[] counts = CountsFor(alongLongest);
            double excess = ExcessOf(model, sides, counts, noise);
            if (excess > WantedExcess && Product(CountsFor(alongLongest * Growth)) <= MostPoints)
                continue;
            if (excess > ExcessToWarnOf)
            {
                notes.Warn(
                    NoteKind.Precision,
                    $"a block is so large against the model's range that even {Product(counts)} points in it leave its variance "
                        + $"too high, by {excess:P0} or more. Use smaller blocks, and average those."
                );
            }
            return counts;
        }
    }

    private static int Product(int[] counts) => counts.Aggregate((product, count) => product * count);

    private static double ExcessOf(CovarianceModel model, double[] sides, int[] counts, double noise)
    {
        double within = MeanSemivariance(model, sides, Array.ConvertAll(counts, count => Finer * count));
        double missed = Math.Abs(within - MeanSemivariance(model, sides, counts)) + noise / Product(counts);

        // With no sill, blocks differ from their neighbors by about as much as they vary within.
        double variance = model.HasSill ? model.Sill - model.Nugget - within : within;

        // A block far beyond the range has next to no variance, so the share is capped, and stays finite.
        return missed == 0 ? 0 : missed / Math.Max(variance, missed / Finer);
    }

    /// <summary>
    /// Over all pairs of the points. Along an axis of n, a lag of k steps is that of n − |k| pairs in n².
    /// </summary>
    private static double MeanSemivariance(CovarianceModel model, double[] sides, int[] counts)
    {
        (double Lag, double Share)[] LagsAlong(int axis)
        {
            if (axis >= sides.Length)
                return [(0, 1)];
            double n = counts[axis];
            (double Lag, double Share) LagOf(int steps) => (steps * sides[axis] / n, (n - Math.Abs(steps)) / (n * n));
            return [.. Enumerable.Range(1 - counts[axis], 2 * counts[axis] - 1).Select(LagOf)];
        }

        (double Lag, double Share)[][] lags = Arrays.From(3, LagsAlong);
        double mean = 0;
        foreach ((double dz, double shareOfZ) in lags[2])
        {
            foreach ((double dy, double shareOfY) in lags[1])
            {
                foreach ((double dx, double shareOfX) in lags[0])
                    mean += shareOfX * shareOfY * shareOfZ * model.ContinuousVariogram(new Displacement(dx, dy, dz));
            }
        }
        return mean;
    }
}
