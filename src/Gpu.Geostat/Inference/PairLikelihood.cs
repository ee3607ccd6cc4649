using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>
/// A composite likelihood over pairs (Varin, Reid and Firth 2011), for a V copula or for samples that are intervals. It
/// is scaled to count each sample about once.
/// </summary>
internal sealed class PairLikelihood : ICopulaLikelihood
{
    /// <summary>Keeps the density of a nearly coincident pair finite.</summary>
    private const double StrongestCorrelation = 1 - 1e-6;

    /// <summary>Bounds what a single impossible pair can cost, so that the search can still move.</summary>
    private const double LeastRatio = 1e-100;

    private const int SamplesPerWorkItem = 64;
    private const int PairsPerWorkItem = 256;

    /// <summary>Enough to lie in several directions.</summary>
    private const int OtherStrings = 6;

    /// <summary>
    /// Each sample is paired with these of its neighbors: the near ones tell the copula, the far ones the range.
    /// </summary>
    private static readonly int[] NeighborRanks = [1, 2, 3, 4, 5, 7, 10, 15, 22];

    private readonly PointCloud _points;
    private readonly (int A, int B)[] _pairs;
    private readonly Processor _processor;

    /// <summary>The near neighbors of samples in <paramref name="strings"/> are all of their own, so they get others too.</summary>
    public PairLikelihood(PointCloud points, Processor processor, SampleStrings? strings = null)
    {
        var tree = new KdTree(points, Metric.Identity);
        HashSet<(int A, int B)> pairs = [];
        for (int sample = 0; sample < points.Count; sample++)
        {
            int[] nearest = tree.NearestIndices(tree.Points[sample], NeighborRanks[^1] + 1);
            foreach (int rank in NeighborRanks.Where(rank => rank < nearest.Length))
                pairs.Add((Math.Min(sample, nearest[rank]), Math.Max(sample, nearest[rank])));
            foreach (int other in strings?.NearestInOthers(sample, OtherStrings) ?? [])
                pairs.Add((Math.Min(sample, other), Math.Max(sample, other)));
        }
        _points = points;
        _pairs = [.. pairs];
        _processor = processor;
    }

    public string Kind => Invariant($"composite over {_pairs.Length} pairs");

    public double Evaluate(CovarianceModel standard, Copula copula, ScoredSample[] samples)
    {
        Latent[] latent = _processor.Map(samples.Length, SamplesPerWorkItem, i => LatentOf(copula, samples[i].Scores));
        double LogLikelihoodOfPair(int pair)
        {
            (int a, int b) = _pairs[pair];
            double rho = Math.Min(StrongestCorrelation, standard.Covariance(_points.Between(a, b)));
            double logCopula = Math.Log(Ratio(latent[a], latent[b], rho) + LeastRatio);
            return logCopula + samples[a].LogLikelihood + samples[b].LogLikelihood;
        }

        double[] ofPairs = _processor.Map(_pairs.Length, PairsPerWorkItem, LogLikelihoodOfPair);
        return ofPairs.Sum() * samples.Length / (2 * ofPairs.Length);
    }

    private static Latent LatentOf(Copula copula, Interval scores)
    {
        if (scores.Low < scores.High)
            return new Latent(Branches: default, copula.Pieces(scores), Gauss.Mass(scores));
        return new Latent(copula.PreimagesOf(scores.Low), Pieces: null, Mass: 1);
    }

    /// <summary>The joint density or probability over the product of the single ones.</summary>
    private static double Ratio(Latent a, Latent b, double rho) =>
        (a.Pieces, b.Pieces) switch
        {
            (null, null) => RatioOfValues(a.Branches, b.Branches, rho),
            (null, { } pieces) => RatioOfValueAndInterval(a.Branches, pieces, b.Mass, rho),
            ({ } pieces, null) => RatioOfValueAndInterval(b.Branches, pieces, a.Mass, rho),
            ({ } first, { } second) => JointMass(first, second, rho) / (a.Mass * b.Mass + Tiny.Value),
        };

    private static double RatioOfValues(Preimages a, Preimages b, double rho) =>
        a.Mix(g => b.Mix(h => BivariateGauss.DensityRatio(g, h, rho)));

    /// <summary>Given a Gaussian value g, the other is normal with the mean ρg and the variance 1 − ρ².</summary>
    private static double RatioOfValueAndInterval(Preimages value, Interval[] pieces, double mass, double rho)
    {
        double sd = Math.Sqrt(1 - rho * rho);
        double MassGiven(double g) => pieces.Sum(piece => Gauss.Mass(piece.Standardized(rho * g, sd)));
        return value.Mix(g => MassGiven(g) / (mass + Tiny.Value));
    }

    private static double JointMass(Interval[] first, Interval[] second, double rho) =>
        first.Sum(a => second.Sum(b => BivariateGauss.Box(a, b, rho)));

    /// <summary>
    /// A sample in Gaussian terms: its branches if its rank is known, or else its pieces and their probability.
    /// </summary>
    private readonly record struct Latent(Preimages Branches, Interval[]? Pieces, double Mass);
}
