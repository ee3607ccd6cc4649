using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>
/// The Gaussian copula through Cholesky. For normal scores g with the correlations C = LLᵀ:
/// <code>ln c = −½ (ln det C + |L⁻¹g|² − |g|²)</code>
/// It is exact for few samples. More are cut into compact groups, which count as independent.
/// </summary>
internal sealed class GaussianLikelihood : ICopulaLikelihood
{
    /// <summary>A fit factors some thousand times, and a factor of this size takes milliseconds.</summary>
    private const int MostExact = 600;

    /// <summary>A power of two, since such runs of a tree's order are compact.</summary>
    private const int GroupSize = 256;

    /// <summary>Lets a smooth model without a nugget factor.</summary>
    private const double Ridge = 1e-9;

    private readonly Group[] _groups;
    private readonly Processor _processor;

    /// <summary>The groups are compact in <paramref name="metric"/>.</summary>
    public GaussianLikelihood(PointCloud points, Processor processor, Metric? metric = null)
    {
        Group GroupOf(int[] samples) =>
            new(samples, points.Select(samples), CholeskyFactor.Create(processor, samples.Length));

        int size = points.Count <= MostExact ? MostExact : GroupSize;
        _groups = [.. new KdTree(points, metric ?? Metric.Identity).SpatialOrder.Chunk(size).Select(GroupOf)];
        _processor = processor;
    }

    public string Kind => _groups.Length == 1 ? "exact" : Invariant($"composite over {_groups.Length} groups");

    public double Evaluate(CovarianceModel standard, Copula copula, ScoredSample[] samples)
    {
        var ofGroups = new double[_groups.Length];
        Processor withinOne = _groups.Length == 1 ? _processor : _processor.Serial;
        _processor.For(_groups.Length, i => ofGroups[i] = LogCopulaDensity(_groups[i], standard, samples, withinOne));
        return ofGroups.Sum() + samples.Sum(sample => sample.LogLikelihood);
    }

    private static double LogCopulaDensity(
        Group group,
        CovarianceModel standard,
        ScoredSample[] samples,
        Processor processor
    )
    {
        CholeskyFactor factor = group.Factor;
        factor.Fill(processor, standard.Kernel, group.Points, member =>
            standard.Nugget + Ridge + samples[group.Samples[member]].Noise
        );
        if (!factor.Factor(processor, smallestPivot: 0))
            return double.NegativeInfinity;

        double[] scores = Array.ConvertAll(group.Samples, sample => samples[sample].Scores.Low);
        double[] whitened = factor.Whiten(scores);
        return -0.5 * (factor.LogDeterminant + Vectors.SquaredLength(whitened) - Vectors.SquaredLength(scores));
    }

    private sealed record Group(int[] Samples, PointCloud Points, CholeskyFactor Factor);
}
