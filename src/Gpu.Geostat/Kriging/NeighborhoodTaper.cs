using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Continuous kriging in moving neighborhoods, after Rivoirard and Romary (2011). The outer neighbors get a noise that
/// grows without bound toward the first site left out, so a weight is zero when its site enters or leaves, and maps
/// have no seams. With t a neighbor's distance over that site's, R:
/// <code>noise variance = ¼ γ(R) · (max(0, t − 0.6) / (1 − t))²</code>
/// </summary>
internal sealed class NeighborhoodTaper(CovarianceModel model, KdTree tree)
{
    /// <summary>The t at which the noise begins.</summary>
    private const double Start = 0.6;

    /// <summary>The noise in units of γ(R), halfway from there to the edge.</summary>
    private const double Strength = 0.25;

    /// <summary>Keeps the noise finite for a neighbor that is as far as the site left out.</summary>
    private const double LeastGapToEdge = 1e-6;

    /// <summary>Keeps γ(R) above 0, as a share of the sill, for a smooth model and a tiny neighborhood.</summary>
    private const double LeastSemivariance = 1e-9;

    /// <summary>The last hit is the first site left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillPenalties(in KdPoint target, ReadOnlySpan<ulong> hits, Span<double> penalties)
    {
        KdPoint[] sites = tree.Points;
        double squaredRadius = target.SquaredDistance(sites[Hit.Index(hits[^1])]);
        double radius = Math.Sqrt(squaredRadius);
        double semivariance = SemivarianceAt(squaredRadius);
        for (int j = 0; j < penalties.Length; j++)
        {
            double t = Math.Sqrt(target.SquaredDistance(sites[Hit.Index(hits[j])])) / radius;
            penalties[j] = PenaltyAt(t, semivariance);
        }
    }

    /// <summary>
    /// The same under a quota, where a site also fades toward the first of its own hole that is left out. If the holes
    /// cannot fill a neighborhood, no site is left out for its distance alone.
    /// </summary>
    public void FillPenalties(in KdPoint target, ReadOnlySpan<ulong> hits, HoleSearch byHole, Span<double> penalties)
    {
        KdPoint[] sites = tree.Points;
        double farthest = target.SquaredDistance(sites[Hit.Index(hits[^1])]);
        double squaredRadius = hits.Length > penalties.Length ? farthest : double.PositiveInfinity;
        double semivariance = SemivarianceAt(farthest);
        for (int j = 0; j < Math.Min(hits.Length, penalties.Length); j++)
        {
            int site = Hit.Index(hits[j]);
            double ofRadius = Math.Sqrt(target.SquaredDistance(sites[site]) / squaredRadius);
            penalties[j] = PenaltyAt(
                Math.Max(ofRadius, byHole.ShareAlongHole(target, site, squaredRadius)),
                semivariance
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PenaltyAt(double t, double semivariance)
    {
        double excess = Math.Max(0, t - Start) / Math.Max(LeastGapToEdge, 1 - t);
        return Strength * semivariance * excess * excess;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SemivarianceAt(double squaredDistance)
    {
        double semivariance = LeastSemivariance * model.Sill + model.Nugget;
        foreach (CovarianceStructure structure in model.Continuous)
        {
            double correlation = structure.Kernel.Profile.Table.At(
                squaredDistance / (structure.Scale * structure.Scale)
            );
            semivariance += structure.Sill * Math.Max(0, 1 - correlation);
        }
        return semivariance;
    }
}
