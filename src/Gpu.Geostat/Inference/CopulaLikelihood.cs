using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Inference;

/// <summary>The log-likelihood of samples, given each one's normal scores and marginal log-likelihood.</summary>
internal interface ICopulaLikelihood
{
    string Kind { get; }

    double Evaluate(CovarianceModel standard, Copula copula, ((double Low, double High) Scores, double LogLikelihood)[] data);
}

/// <summary>The Gaussian copula through Cholesky: exact up to 600 samples, and over compact groups of 256 beyond.</summary>
internal sealed class GaussianLikelihood : ICopulaLikelihood
{
    private readonly (int[] Samples, PointCloud Points, CholeskyFactor Factor)[] _groups;
    private readonly Processor _processor;

    public GaussianLikelihood(PointCloud points, Processor processor)
    {
        int[][] groups = [.. new KdTree(points, Metric.Identity).SpatialOrder.Chunk(points.Count <= 600 ? 600 : 256)];
        (_groups, _processor) = (Array.ConvertAll(groups, group => (group, points.Select(group), CholeskyFactor.Create(processor, group.Length))), processor);
    }

    public string Kind => _groups.Length == 1 ? "exact" : $"composite over {_groups.Length} groups";

    public double Evaluate(CovarianceModel standard, Copula copula, ((double Low, double High) Scores, double LogLikelihood)[] data)
    {
        var parts = new double[_groups.Length];
        var inner = _groups.Length == 1 ? _processor : _processor.Serial;
        _processor.For(_groups.Length, g =>
        {
            var (samples, points, factor) = _groups[g];
            factor.Fill(inner, standard.Kernel, points, _ => standard.Nugget + 1e-9);
            double[] scores = Array.ConvertAll(samples, i => data[i].Scores.Low);
            parts[g] = factor.Factor(inner, 0) && factor.Whiten(scores) is var white
                ? -0.5 * (factor.LogDeterminant + Sample.Dot(white, white) - Sample.Dot(scores, scores)) : double.NegativeInfinity;
        });
        return parts.Sum() + data.Sum(d => d.LogLikelihood);
    }
}

/// <summary>A composite likelihood over pairs, for a V copula or for samples that are intervals. It is scaled to count each sample about once.</summary>
internal sealed class PairLikelihood : ICopulaLikelihood
{
    /// <summary>Each sample is paired with these of its neighbors: the near ones tell the copula, the far ones the range.</summary>
    private static readonly int[] NeighborRanks = [1, 2, 3, 4, 5, 7, 10, 15, 22];

    private readonly PointCloud _points;
    private readonly (int A, int B)[] _pairs;
    private readonly Processor _processor;

    public PairLikelihood(PointCloud points, Processor processor)
    {
        var (tree, hits, pairs) = (new KdTree(points, Metric.Identity), new ulong[NeighborRanks[^1] + 1], new HashSet<(int, int)>());
        for (int a = 0; a < points.Count; a++)
        {
            int found = tree.Nearest(tree.Points[a], hits);
            pairs.UnionWith(NeighborRanks.Where(rank => rank < found).Select(rank => KdTree.IndexOf(hits[rank])).Select(b => (Math.Min(a, b), Math.Max(a, b))));
        }
        (_points, _pairs, _processor) = (points, [.. pairs], processor);
    }

    public string Kind => $"composite over {_pairs.Length} pairs";

    public double Evaluate(CovarianceModel standard, Copula copula, ((double Low, double High) Scores, double LogLikelihood)[] data)
    {
        var latent = new Latent[data.Length];
        _processor.ForBlocks(data.Length, 64, (start, count) =>
        {
            for (int i = start; i < start + count; i++)
                latent[i] = data[i].Scores is var (low, high) && low < high ? new(default, copula.Pieces(low, high), Gauss.Between(low, high)) : new(copula.PreimagesOf(data[i].Scores.Low), null, 1);
        });

        var terms = new double[_pairs.Length];
        _processor.ForBlocks(terms.Length, 256, (start, count) =>
        {
            for (int p = start; p < start + count; p++)
            {
                var (a, b) = _pairs[p];
                double rho = Math.Min(1 - 1e-6, standard.Covariance(_points.X[a] - _points.X[b], _points.Y[a] - _points.Y[b], _points.Z[a] - _points.Z[b]));
                terms[p] = Math.Log(Ratio(latent[a], latent[b], rho) + 1e-100) + data[a].LogLikelihood + data[b].LogLikelihood;
            }
        });
        return terms.Sum() * data.Length / (2 * terms.Length);
    }

    /// <summary>The joint density or probability over the product of the single ones.</summary>
    private static double Ratio(Latent a, Latent b, double rho)
    {
        if (a.Pieces is not null && b.Pieces is not null)
            return a.Pieces.Sum(p => b.Pieces.Sum(q => BivariateGauss.Box(p, q, rho))) / (a.Mass * b.Mass + 1e-300);
        if (a.Pieces is not null)
            (a, b) = (b, a);
        double sd = Math.Sqrt(1 - rho * rho);
        return a.Branches.Mix(g => b.Pieces is null
            ? b.Branches.Mix(h => BivariateGauss.DensityRatio(g, h, rho))
            : b.Pieces.Sum(q => Gauss.Between((q.Low - rho * g) / sd, (q.High - rho * g) / sd)) / (b.Mass + 1e-300));
    }

    private readonly record struct Latent(Preimages Branches, (double Low, double High)[]? Pieces, double Mass);
}
