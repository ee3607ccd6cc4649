using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// All that describes a random field. With a marginal, the covariance is that of the standard Gaussian field beneath,
/// and its sills are read as proportions.
/// </summary>
public sealed class FieldModel
{
    /// <summary>Without the optional parts, the field is Gaussian.</summary>
    /// <param name="covariance">The covariance of the Gaussian field.</param>
    /// <param name="marginal">The distribution of the values. A V copula without one gives normal values with the model's sill.</param>
    /// <param name="copula">The dependence; Gaussian by default.</param>
    /// <param name="trend">Terms that move a parametric marginal's location.</param>
    public FieldModel(CovarianceModel covariance, Marginal? marginal = null, Copula? copula = null, IEnumerable<LocationTrend>? trend = null)
    {
        (Covariance, Copula, Trend) = (covariance, copula ?? Copula.Gaussian, [.. trend ?? []]);
        Marginal = marginal ?? (Copula.IsGaussian ? null : NormalMarginal.Of(0, Math.Sqrt(covariance.Sill)));
        Latent = Marginal is null ? covariance : covariance.Standardized();
        if (Trend.Count > 0 && Marginal is null or EmpiricalMarginal or UniformMarginal)
            throw new InvalidInputException("A trend in the location needs a marginal that has one, such as normal or lognormal.");
    }

    /// <summary>The covariance, as given.</summary>
    public CovarianceModel Covariance { get; }

    /// <summary>The distribution of the values, or null for a plain Gaussian field.</summary>
    public Marginal? Marginal { get; }

    /// <summary>The dependence.</summary>
    public Copula Copula { get; }

    /// <summary>The trend in the marginal's location; usually empty.</summary>
    public IReadOnlyList<LocationTrend> Trend { get; }

    /// <summary>The covariance of the Gaussian field that is simulated and kriged.</summary>
    internal CovarianceModel Latent { get; }

    /// <summary>The map from the Gaussian field to values; with a trend, to normal scores, since the marginal then differs by node.</summary>
    internal ValueMap? Tabulate(double reach)
    {
        if (Marginal is null || Trend.Count > 0 && Copula.IsGaussian)
            return null;
        var marginal = Trend.Count > 0 ? NormalMarginal.Of(0, 1) : Marginal;
        var corners = Copula.Transform is { } v ? marginal.Corners.Select(v.OfScore).SelectMany(p => new[] { p.Lower, p.Upper }).Append(v.M) : marginal.Corners;
        return new(g => marginal.FromScore(Copula.Score(g)), reach, corners, marginal.IsDiscrete);
    }
}
