using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>Two neighboring sites, and the Ising coupling that their branches would have on their own.</summary>
internal readonly record struct Bond(int A, int B, double Coupling);

/// <summary>
/// Draws the Gaussian values behind the samples. Their branches have a probability ∝ exp(−½ gᵀC⁻¹g) · Π Jacobians,
/// which is an Ising model. A <see cref="BranchFilter"/> or a <see cref="BranchBeam"/> finds a start among its
/// deep modes, and a <see cref="LatentChain"/> then mixes it.
/// </summary>
internal sealed class LatentSampler
{
    /// <summary>Intervals move one site at a time, so they need more sweeps than clusters of branches do.</summary>
    private const int SweepsForBranches = 60;
    private const int SweepsForIntervals = 180;

    /// <summary>Further draws from one chain lie a round of the bond strengths apart.</summary>
    private const int SweepsBetweenDraws = 4;

    /// <summary>Beams start from this many sites, so that they do not all make the same mistake.</summary>
    private const int BeamOrders = 2;

    private const int BondsPerSite = 4;

    /// <summary>Keeps the coupling of two nearly coincident sites finite.</summary>
    private const double StrongestCorrelation = 1 - 1e-9;

    /// <summary>Sweeps take these in turn. Bonds from full strength to none give clusters of every size.</summary>
    private static readonly double[] BondStrengths = [1, 0.25, 0.04, 0];

    private readonly Lazy<Innovations>[] _beamDensities;

    public LatentSampler(NoisySites sites, Copula copula, Interval[] scores, Processor processor)
    {
        Transform = copula.Transform;
        Density = new Innovations(sites, processor);
        Pieces = Array.ConvertAll(scores, interval => interval.IsPoint ? null : copula.Pieces(interval));
        Branches = new Preimages[scores.Length];
        processor.For(scores.Length, site =>
            Branches[site] = copula.PreimagesOf(Gauss.Within(scores[site], share: 0.5))
        );
        Bonds = Transform is null ? [] : [.. NeighborPairs().Select(pair => BondOf(sites, pair.A, pair.B))];

        Innovations InBeamOrder(int beam)
        {
            int first = (2 * beam + 1) * Count / (2 * BeamOrders);
            return new Innovations(sites, processor.Serial, SurestFirst.Order(sites, Branches, first, processor));
        }
        _beamDensities = Arrays.From(BeamOrders, beam => new Lazy<Innovations>(() => InBeamOrder(beam)));
    }

    /// <summary>The number of sites.</summary>
    public int Count => Branches.Length;

    public VTransform? Transform { get; }

    public Innovations Density { get; }

    /// <summary>The Gaussian values of each site's middle score.</summary>
    public Preimages[] Branches { get; }

    /// <summary>The intervals of Gaussian values that a site allows, or null if its rank is known exactly.</summary>
    public Interval[]?[] Pieces { get; }

    public Bond[] Bonds { get; }

    /// <summary>Successive draws from one chain.</summary>
    /// <param name="random">The chain's random numbers.</param>
    /// <param name="count">How many draws.</param>
    /// <param name="beamWidth">As in <see cref="BranchSearch"/>.</param>
    /// <param name="chainNumber">Chains take the beams' orders in turn.</param>
    public double[][] Draws(RandomStream random, int count, int beamWidth, long chainNumber)
    {
        var chain = new LatentChain(this, Start(random, beamWidth, chainNumber), random);
        bool hasIntervals = Pieces.Any(pieces => pieces is not null);
        double[] After(int sweeps)
        {
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                if (hasIntervals)
                    chain.RedrawIntervals();
                if (Transform is not null)
                    chain.FlipClusters(BondStrengths[sweep % BondStrengths.Length]);
            }
            return [.. chain.Values];
        }

        int untilMixed = hasIntervals ? SweepsForIntervals : SweepsForBranches;
        return Arrays.From(count, draw => After(draw == 0 ? untilMixed : SweepsBetweenDraws));
    }

    /// <summary>−ln of the probability of a draw under a V, up to a constant: ½ gᵀC⁻¹g − Σ ln Jacobian.</summary>
    public double EnergyOf(double[] values)
    {
        IEnumerable<int> onUpperArm = Enumerable.Range(0, Count).Where(site => values[site] > Transform!.M);
        double logJacobians = onUpperArm.Where(site => Pieces[site] is null).Sum(site => Branches[site].LogJacobian);
        return 0.5 * Density.SumOfSquares(values) - logJacobians;
    }

    private double[] Start(RandomStream random, int beamWidth, long chainNumber)
    {
        if (Transform is null)
            return Array.ConvertAll(Branches, only => only.Lower);
        if (beamWidth == 0)
            return BranchFilter.Draw(Density, Branches, random);
        return BranchBeam.Draw(_beamDensities[chainNumber % BeamOrders].Value, Branches, beamWidth, random);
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
    private Bond BondOf(NoisySites sites, int a, int b)
    {
        double rho = Math.Clamp(sites.Model.Covariance(sites.Sites.Cloud.Between(a, b)), 0, StrongestCorrelation);
        double gapOfA = Branches[a].Upper - Branches[a].Lower;
        double gapOfB = Branches[b].Upper - Branches[b].Lower;
        return new Bond(a, b, rho / (1 - rho * rho) * gapOfA * gapOfB / 4);
    }
}
