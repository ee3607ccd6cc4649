using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// All that describes a random field. With a marginal, the covariance is that of the standard Gaussian field beneath,
/// and its sills are read as proportions. Only under a trend that kriging estimates may they sum to less than 1.
/// </summary>
public sealed class FieldModel
{
    /// <summary>Without the optional parts, the field is Gaussian.</summary>
    /// <param name="covariance">The covariance of the Gaussian field.</param>
    /// <param name="marginal">
    /// The distribution of the values. A V copula without one gives normal values with the model's sill.
    /// </param>
    /// <param name="copula">The dependence; Gaussian by default.</param>
    /// <param name="trend">Terms that move a parametric marginal's location.</param>
    public FieldModel(
        CovarianceModel covariance,
        Marginal? marginal = null,
        Copula? copula = null,
        IEnumerable<LocationTrend>? trend = null
    )
    {
        Covariance = covariance;
        Copula = copula ?? Copula.Gaussian;
        Trend = [.. trend ?? []];
        Marginal = marginal;
        if (!Copula.IsGaussian)
            covariance.RequireSill("A copula");
        if (marginal is not null)
            covariance.RequireSill("A marginal", ", or drop the marginal and transform the values first");
        if (marginal is null && !Copula.IsGaussian)
            Marginal = NormalMarginal.Of(mean: 0, sd: Math.Sqrt(covariance.Sill));
        Latent = Marginal is null ? covariance : covariance.Standardized();

        foreach (LocationTrend term in Trend)
            term.RequireValid();
        if (Trend.Count > 0 && Marginal is not { Spec.Family.HasLocation: true })
        {
            throw new InvalidInputException(
                "A trend in the location needs a marginal that has one, such as normal or lognormal."
            );
        }
    }

    /// <summary>The covariance, as given.</summary>
    public CovarianceModel Covariance { get; }

    /// <summary>The distribution of the values, or null for a plain Gaussian field.</summary>
    public Marginal? Marginal { get; }

    /// <summary>The dependence.</summary>
    public Copula Copula { get; }

    /// <summary>The trend in the marginal's location; usually empty.</summary>
    public IReadOnlyList<LocationTrend> Trend { get; }

    /// <summary>That trend as a formula, such as <c>-2.5 * (dist - 0.24)</c>; null if there is none.</summary>
    public string? TrendText => Trend.Count == 0 ? null : string.Join(" + ", Trend.Select(term => term.Formula));

    /// <summary>The covariance of the Gaussian field that is simulated and kriged.</summary>
    internal CovarianceModel Latent { get; }

    /// <summary>The text of <see cref="ToText"/>, without the values of an empirical marginal.</summary>
    public override string ToString() => ToText(withValues: false);

    /// <summary>
    /// The whole model as text, which <c>ModelSpec.Parse</c> reads back: the covariance, and then labelled lines for a
    /// marginal, a copula that is not Gaussian, each term of a trend, and an empirical marginal's values.
    /// </summary>
    /// <param name="krigingTrend">The mean or the trend to krige with, if any.</param>
    /// <param name="withValues">Whether to list an empirical marginal's values. Without them it is made from samples.</param>
    public string ToText(Trend? krigingTrend = null, bool withValues = true) =>
        ModelText.Of(this, krigingTrend, withValues);

    /// <summary>A trend that kriging estimates holds part of the scores' variance, so smaller sills then stand as they are.</summary>
    internal CovarianceModel LatentUnder(Trend? krigingTrend) =>
        krigingTrend is { Varies: true } && Covariance.Sill < 1 ? Covariance : Latent;

    internal static InvalidInputException MeanBesideMarginal() =>
        new("A mean cannot be given with a marginal, which sets the mean itself. Drop one of the two.");

    internal void RefuseMeanBesideMarginal()
    {
        if (Marginal is not null)
            throw MeanBesideMarginal();
    }

    /// <summary>
    /// Targets in metres: under the projection of samples that are in metres, or else under one of their own.
    /// </summary>
    internal Locations TargetsInMetres(Locations targets, PointSet? samples, bool hasBlocks, NoteList notes)
    {
        if (samples is not null)
            return Projection.TargetsInMetres(targets, samples, notes);

        bool isForPlane = Covariance.Continuous.Any(structure => structure.Correlation.MaxDimension < 3);
        Locations inMetres = Projection.WithoutSamples(
            targets,
            needsPlane: Covariance.IsAnisotropic || hasBlocks || isForPlane,
            notes
        );
        WarnOfRangeInDegrees(inMetres, notes);
        return inMetres;
    }

    /// <summary>The samples in metres, if they are in degrees.</summary>
    internal SampleSet InMetres(SampleSet samples, bool hasBlocks, NoteList notes)
    {
        SampleSet projected = Projection.InMetres(
            samples,
            needsDirections: Covariance.IsAnisotropic || hasBlocks,
            notes
        );
        WarnOfRangeInDegrees(projected.Points, notes);
        return projected;
    }

    /// <summary>For locations in metres, which may have been given in degrees.</summary>
    internal void WarnOfRangeInDegrees(Locations locations, NoteList notes)
    {
        // Such a range is far more likely meant in degrees than as a nugget.
        const double RangesAcrossSurvey = 2000;

        if (locations.Projection is null || Covariance.Continuous.Length == 0)
            return;
        double range = Covariance.Continuous.Max(structure => structure.Range);
        double across = Vectors.Length(
            Arrays.From(locations.Dimension, axis => locations.Extent(axis).High - locations.Extent(axis).Low)
        );
        if (range <= Earth.FullTurn && range * RangesAcrossSurvey < across)
        {
            notes.Warn(
                NoteKind.Units,
                $"the model's range is {range:G4} m, in a region that is {across:N0} m across. With longitude and latitude, "
                    + $"ranges are in metres: a degree of latitude is 111,000 of them."
            );
        }
    }
}
