using Gpu.Geostat.Circular;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// A quantile function of weighted azimuths. Each is spread evenly to both sides, as far as its k-th nearest neighbor
/// on the circle, with k about √n / 2. So the density is smooth where traces are many, the gaps between sets stay
/// empty, and exactly parallel traces stay so.
/// </summary>
internal static class SmoothedAzimuths
{
    /// <summary>
    /// The spread azimuths stand as about so many points, and their quantiles are joined by so many lines.
    /// </summary>
    private const int Points = 1 << 15;
    private const int Steps = 1 << 11;

    public static Func<double, double> Of(IReadOnlyList<double> azimuths, IReadOnlyList<double> weights)
    {
        int[] order = Ranking.Order(azimuths);
        double[] sorted = azimuths.Pick(order);
        int neighbors = (int)(Math.Sqrt(sorted.Length) / 2);
        int pointsEach = Math.Max(1, Points / sorted.Length);
        var points = new double[pointsEach * sorted.Length];
        var pointWeights = new double[points.Length];
        for (int place = 0; place < sorted.Length; place++)
        {
            double reach = DistanceToNeighbor(sorted, place, neighbors);
            for (int point = 0; point < pointsEach; point++)
            {
                double offset = reach * ((2.0 * point + 1) / pointsEach - 1);
                points[place * pointsEach + point] = Angles.Wrap(sorted[place] + offset, 180);
                pointWeights[place * pointsEach + point] = weights[order[place]];
            }
        }

        Array.Sort(points, pointWeights);
        double[] upTo = Vectors.RunningSums(pointWeights);
        double KnotAt(int step) => points[Math.Min(points.Length - 1, Sorted.CountUpTo(upTo, upTo[^1] * step / Steps))];
        double[] knots = Arrays.From(Steps + 1, KnotAt);
        return rank =>
        {
            // A step this wide crosses a gap, where no fracture runs.
            const double WidestStep = 5;
            int step = Math.Min(Steps - 1, (int)(rank * Steps));
            double share = rank * Steps - step;
            double width = knots[step + 1] - knots[step];
            return knots[step] + width * (width > WidestStep ? Math.Round(share) : share);
        };
    }

    /// <summary>
    /// The k nearest are a run of neighbors with some on either side, and the best such run is the narrowest.
    /// </summary>
    private static double DistanceToNeighbor(double[] sorted, int place, int k)
    {
        double DistanceTo(int offset)
        {
            double other = sorted[(place + offset + sorted.Length) % sorted.Length];
            return Angles.Wrap(Math.Sign(offset) * (other - sorted[place]), 180);
        }

        // The distance before grows with the number before, and that after shrinks, so bisection finds where they meet.
        int low = 0;
        int high = k;
        while (high - low > 1)
        {
            int before = (low + high) / 2;
            if (DistanceTo(-before) < DistanceTo(k - before))
                low = before;
            else
                high = before;
        }
        double ReachWith(int before) => Math.Max(DistanceTo(-before), DistanceTo(k - before));
        return Math.Min(ReachWith(low), ReachWith(high));
    }
}
