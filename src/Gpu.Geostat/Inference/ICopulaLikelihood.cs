using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>A sample under a trial marginal: its normal scores, and its log-likelihood on its own.</summary>
/// <remarks><c>Noise</c> is by how much its error's variance exceeds that in the model, as a share of the sill.</remarks>
internal readonly record struct ScoredSample(Interval Scores, double LogLikelihood, double Noise = 0);

/// <summary>The log-likelihood of samples: that of their marginal plus that of the copula.</summary>
internal interface ICopulaLikelihood
{
    /// <summary>Whether it is exact, or what it is a composite of, for a note.</summary>
    string Kind { get; }

    /// <param name="standard">The covariance, with a sill of 1.</param>
    /// <param name="copula">The copula.</param>
    /// <param name="samples">In the order of the points that the likelihood was made for.</param>
    double Evaluate(CovarianceModel standard, Copula copula, ScoredSample[] samples);
}
