using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>Two neighboring sites, and the Ising coupling that their branches would have on their own.</summary>
internal readonly record struct Bond(int A, int B, double Coupling);

/// <summary>
/// Draws the Gaussian values behind the samples. Their branches have a probability ∝ exp(−½ gᵀC⁻¹g) · Π Jacobians,
/// which is an Ising model. A <see cref="BranchFilter"/> finds a start among its deep modes, and a
/// <see cref="LatentChain"/> then mixes it.
/// </summary>
internal sealed class LatentSampler
{
    /// <summary>Intervals move one site at a time, so they need more sweeps than clusters of branches do.</summary>
    private const int SweepsForBranches = 60;
    private const int SweepsForIntervals = 180;

    private const int BondsPerSite = 4;

    /// <summary>Keeps the coupling of two nearly coincident sites finite.</summary>
    private const double StrongestCorrelation = 1 - 1e-9;

    /// <summary>Sweeps take these in turn. Bonds from full strength to none give clusters of every size.</summary>
    private static readonly double[] BondStrengths = [1, 0.25, 0.04, 0];

    public LatentSampler(KrigingSystem system, Copula copula, Interval[] scores, Processor processor)
    {
        Transform = copula.Transform;
        Density = new Innovations(system, processor);
        Pieces = Array.ConvertAll(scores, interval => interval.IsPoint ? null : copula.Pieces(interval));
        Branches = new Preimages[scores.Length];
        processor.For(scores.Length, site =>
            Branches[site] = copula.PreimagesOf(Gauss.Within(scores[site], share: 0.5))
        );
        Bonds = Transform is null ? [] : [.. NeighborPairs().Select(pair => BondOf(system, pair.A, pair.B))];
    }

    public VTransform? Transform { get; }

    public Innovations Density { get; }

    /// <summary>The Gaussian values of each site's middle score.</summary>
    public Preimages[] Branches { get; }

    /// <summary>The intervals of Gaussian values that a site allows, or null if its rank is known exactly.</summary>
    public Interval[]?[] Pieces { get; }

    public Bond[] Bonds { get; }

    public double[] Draw(RandomStream random)
    {
        double[] start = Transform is null
            ? Array.ConvertAll(Branches, only => only.Lower)
            : BranchFilter.Draw(Density, Branches, random);
        var chain = new LatentChain(this, start, random);
        bool hasIntervals = Pieces.Any(pieces => pieces is not null);
        int sweeps = hasIntervals ? SweepsForIntervals : SweepsForBranches;
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            if (hasIntervals)
                chain.RedrawIntervals();
            if (Transform is not null)
                chain.FlipClusters(BondStrengths[sweep % BondStrengths.Length]);
        }
        return chain.Values;
    }

    private HashSet<(int A, int B)> NeighborPairs()
    {
        HashSet<(int A, int B)> pairs = [];
        foreach (KdPoint site in Density.Tree.Points)
        {
            foreach (int other in Density.Tree.NearestIndices(site, BondsPerSite + 1))
            {
                if (other != site.Index)
                    pairs.Add((Math.Min(site.Index, other), Math.Max(site.Index, other)));
            }
        }
        return pairs;
    }

    /// <summary>
    /// A pair's energy has the cross term −ρ / (1 − ρ²) · gₐ g_b, and a branch is ± half the gap between its twins.
    /// </summary>
    private Bond BondOf(KrigingSystem system, int a, int b)
    {
        double rho = Math.Clamp(system.Model.Covariance(system.Sites.Cloud.Between(a, b)), 0, StrongestCorrelation);
        double gapOfA = Branches[a].Upper - Branches[a].Lower;
        double gapOfB = Branches[b].Upper - Branches[b].Lower;
        return new Bond(a, b, rho / (1 - rho * rho) * gapOfA * gapOfB / 4);
    }
}
