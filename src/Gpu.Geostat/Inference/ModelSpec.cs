using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Inference;

/// <summary>
/// What is asked of a field's model. Its covariance, marginal and copula may have gaps, such as a range that is left
/// out, which <see cref="ModelFit"/> fills from samples.
/// </summary>
public sealed record ModelSpec
{
    /// <summary>The marginal text that leaves the family to Akaike's criterion.</summary>
    private const string Auto = "auto";

    /// <summary>
    /// What is assumed about the mean; null leaves it to the default of kriging, or to a saved model.
    /// </summary>
    public Trend? Trend { get; init; }

    /// <summary>Whether it is a saved model that stands as it is, with nothing to fit.</summary>
    public bool IsSaved => Saved is not null;

    /// <summary>The names of the covariates that samples and targets must carry.</summary>
    public IReadOnlyList<string> Covariates => LocationTrend.CovariatesOf(Trend, LocationTerms);

    /// <summary>How <see cref="WithRankModel"/> found the covariance, if it did.</summary>
    public RankModel? RankModel { get; private init; }

    internal CovarianceSpec? Covariance { get; private init; }

    internal MarginalSpec? Marginal { get; private init; }

    /// <summary>Whether the marginal's family is to be chosen from the samples.</summary>
    internal bool ChoosesMarginal { get; private init; }

    /// <summary>The given terms of a trend in the marginal's location. They are part of the marginal.</summary>
    internal IReadOnlyList<LocationTrend> LocationTerms { get; private init; } = [];

    internal CopulaSpec? Copula { get; private init; }

    internal FieldModel? Saved { get; private init; }

    private bool GivesMarginal => Marginal is not null || ChoosesMarginal;

    /// <summary>The trend to estimate in the variables of the given terms, if there are any.</summary>
    private Trend? TrendOfTerms =>
        LocationTerms.Count == 0 ? null : Trend.Drift(LocationTerms.Select(term => term.NameInTrend));

    /// <summary>Reads the texts. Any of them may be left out.</summary>
    /// <param name="model">
    /// Model text. Labelled lines may follow the covariance, as <see cref="FieldModel.ToText"/> writes them. A line
    /// that is none of those is refused.
    /// </param>
    /// <param name="marginal">Marginal text, or <c>auto</c>. It comes before such a line.</param>
    /// <param name="copula">Copula text. It comes before such a line.</param>
    public static ModelSpec Parse(string? model = null, string? marginal = null, string? copula = null)
    {
        ModelSpec parts = ParseParts(covariance: null, marginal, copula);
        return model is null ? parts : parts.Over(From(new ModelText(model)));
    }

    /// <summary>A saved model, with the trend to krige with.</summary>
    public static ModelSpec Of(FieldModel model, Trend? krigingTrend = null) =>
        new()
        {
            Saved = model,
            Trend = krigingTrend,
            Covariance = CovarianceSpec.Of(model.Covariance),
            Marginal = model.Marginal?.Spec,
            LocationTerms = model.Trend,
            Copula = CopulaSpec.Of(model.Copula),
        };

    /// <summary>
    /// Lays this over another, usually a saved model: each of the covariance, marginal, copula and trend that is given
    /// here replaces the other's whole.
    /// </summary>
    /// <remarks>
    /// An empirical marginal's values and the terms of a trend in the location belong to the marginal, and stay with it.
    /// Those terms are estimated anew only under another marginal, or if a trend in other variables is given.
    /// </remarks>
    public ModelSpec Over(ModelSpec other)
    {
        ModelSpec withMarginal = GivesMarginal ? this : other;
        Trend? trend = Trend ?? (LocationTerms.Count > 0 ? null : other.Trend);
        IReadOnlyList<LocationTrend> terms = LocationTerms;
        if (terms.Count == 0 && other.TrendOfTerms is { } ofTerms)
        {
            bool keepsTerms = !GivesMarginal && (Trend is null || Trend.HasSameFunctionsAs(ofTerms));
            terms = keepsTerms ? other.LocationTerms : [];
            trend = keepsTerms ? other.Trend : trend ?? ofTerms;
        }

        bool replacesPart = Covariance is not null || GivesMarginal || Copula is not null;
        bool movesMarginal = other.GivesMarginal && trend != other.Trend;
        return new ModelSpec
        {
            Saved = Saved ?? (replacesPart || movesMarginal ? null : other.Saved),
            Trend = trend,
            RankModel = Covariance is null ? other.RankModel : RankModel,
            Covariance = Covariance ?? other.Covariance,
            Marginal = withMarginal.Marginal,
            ChoosesMarginal = withMarginal.ChoosesMarginal,
            LocationTerms = terms,
            Copula = Copula ?? other.Copula,
        };
    }

    /// <summary>The same with its V copula flipped, so that low values are the connected ones.</summary>
    public ModelSpec Flipped()
    {
        if (Copula is not { IsV: true })
        {
            throw new InvalidInputException(
                "",
                new Remedy(
                    RemedyKind.GiveVCopula,
                    "Flipping needs a V copula; the Gaussian one is symmetric. "
                        + "Give one, such as \"v(m=0, k=1, alpha=1)\"."
                )
            );
        }

        if (Copula.Flipped is not null)
            throw new InvalidInputException("flip is given twice; give it once.");
        return this with { Saved = null, Copula = Copula with { Flipped = true } };
    }

    /// <summary>
    /// The same with the covariance that gives a Spearman correlogram under its copula, whose gaps take their defaults.
    /// </summary>
    public ModelSpec WithRankModel(CovarianceModel correlogram)
    {
        Copula copula = (Copula ?? CopulaSpec.Gaussian).ToCopula();
        var solved = RankModel.Solve(correlogram, copula);
        return this with
        {
            Saved = null,
            RankModel = solved,
            Covariance = CovarianceSpec.Of(solved.Gaussian),
            Copula = CopulaSpec.Of(copula),
        };
    }

    /// <summary>
    /// The model when there are no samples. Sills, anisotropy and the copula have defaults; any other gap is an error.
    /// </summary>
    public FieldModel ToModel()
    {
        if (Saved is not null)
            return Saved;
        if (Covariance is null)
            throw NeedsCovariance();

        CovarianceModel covariance = Covariance.ToModel();
        if (Trend is { Mean: null })
        {
            throw new InvalidInputException(
                "A trend is estimated from samples.",
                new Remedy(RemedyKind.GiveSamplesOrDropTrend, "Give samples, or drop the trend.")
            );
        }

        if (ChoosesMarginal)
            throw MarginalFamilies.Unknown(Auto);
        return new FieldModel(covariance, Marginal?.ToMarginal(), Copula?.ToCopula(), LocationTerms);
    }

    /// <summary>A marginal and a covariance, either of which may be left out.</summary>
    internal static ModelSpec Of(MarginalSpec? marginal, CovarianceSpec? covariance = null) =>
        new() { Marginal = marginal, Covariance = covariance };

    internal static InvalidInputException NeedsCovariance() =>
        new(
            "",
            new Remedy(
                RemedyKind.GiveCovariance,
                "Give a covariance model, such as \"exponential(range=50)\", or samples to fit one to."
            )
        );

    internal static ModelSpec ParseParts(string? covariance, string? marginal, string? copula)
    {
        bool isAuto = Auto.Equals(marginal?.Trim(), StringComparison.OrdinalIgnoreCase);
        return new ModelSpec
        {
            Copula = copula is null ? null : CopulaSpec.Parse(copula),
            Covariance = covariance is null ? null : CovarianceSpec.Parse(covariance),
            Marginal = marginal is null || isAuto ? null : MarginalSpec.Parse(marginal),
            ChoosesMarginal = isAuto,
        };
    }

    private static ModelSpec From(ModelText text)
    {
        ModelSpec parts = ParseParts(text.Covariance, text.Marginal, text.Copula);
        double[]? values = text.Values;
        if (values is not null && parts.Marginal is not { IsEmpirical: true })
        {
            throw new InvalidInputException(
                "The model text's values belong to an empirical marginal. Add the line marginal: empirical."
            );
        }

        if (values is null && text.Weights is not null)
        {
            throw new InvalidInputException(
                "The model text's weights belong to an empirical marginal's values. Add their line, or drop this one."
            );
        }

        if (text.LocationTerms.Count > 0 && parts.Marginal is not { Family.HasLocation: true })
        {
            throw new InvalidInputException(
                "The model text's trend moves a marginal's location. Add a line such as marginal: lognormal."
            );
        }

        return parts with
        {
            Marginal = values is null ? parts.Marginal : parts.Marginal! with { Data = values, Weights = text.Weights },
            LocationTerms = text.LocationTerms,
            Trend = text.KrigingTrend,
        };
    }
}
