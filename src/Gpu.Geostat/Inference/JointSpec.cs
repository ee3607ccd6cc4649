using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Inference;

/// <summary>
/// What is asked of a model of several variables. Its parts may have gaps, such as sills that are left out, which
/// <see cref="JointFit"/> fills from samples.
/// </summary>
public sealed record JointSpec
{
    private const string BernsteinName = "bernstein";
    private const string NoMarginal = "none";

    /// <summary>The known means of Gaussian variables; see <see cref="JointModel.Means"/>.</summary>
    public IReadOnlyList<double>? Means { get; init; }

    /// <summary>A trend that each variable has; see <see cref="JointModel.Trend"/>.</summary>
    public Trend? Trend { get; init; }

    /// <summary>
    /// All cells of a secondary variable that is known everywhere, which give it its normal scores. Samples and targets
    /// then carry it as <see cref="JointModel.SecondaryCovariate"/>.
    /// </summary>
    public IReadOnlyList<double>? Secondary { get; init; }

    /// <summary>
    /// A model to start from. Each part that is given here replaces its own whole, and the others stand.
    /// </summary>
    public JointModel? Saved { get; init; }

    /// <summary>The names of the covariates that samples and targets must carry.</summary>
    public IReadOnlyList<string> Covariates =>
        JointModel.CovariatesOf(TrendInUse, hasSecondary: Secondary is not null || Saved?.Secondary is not null);

    internal CoregionSpec? Covariance { get; private init; }

    /// <summary>One for all variables, or one each; empty if none is given.</summary>
    internal ModelSpec[] Marginals { get; private init; } = [];

    /// <summary>Null if no copula is given.</summary>
    internal bool? IsBernstein { get; private init; }

    internal int? Degree { get; private init; }

    private Trend? TrendInUse => Trend ?? (Means is null ? Saved?.Trend : null);

    /// <summary>
    /// Whether the texts ask for what only this kind of model has: a matrix of sills, or a Bernstein copula.
    /// </summary>
    public static bool IsNeededBy(string? model, string? copula) =>
        model?.Contains('[', StringComparison.Ordinal) == true
        || $"{model} {copula}".Contains(BernsteinName, StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads the texts. Any of them may be left out.</summary>
    /// <param name="model">
    /// Model text, whose sills are matrices. The lines of <see cref="JointModel.ToString"/> may follow.
    /// </param>
    /// <param name="marginal">
    /// One marginal for all variables, or a list with one for each, where <c>none</c> is Gaussian.
    /// </param>
    /// <param name="copula"><c>gaussian</c>, or <c>bernstein</c> with or without a <c>degree</c>.</param>
    public static JointSpec Parse(string? model = null, string? marginal = null, string? copula = null)
    {
        ModelText? lines = model is null ? null : new ModelText(model);
        if (lines is { LocationTerms.Count: > 0 } || lines?.Values is not null)
        {
            throw new InvalidInputException(
                "The model text's values and terms of a trend belong to a single variable. Drop those lines; a model "
                    + "file holds all of several variables."
            );
        }

        static ModelSpec MarginalOf(string text) =>
            ModelSpec.Parse(marginal: text.Equals(NoMarginal, StringComparison.OrdinalIgnoreCase) ? null : text);
        Term? dependence = (copula ?? lines?.Copula) is { } text ? ParseCopula(text) : null;
        string[] marginals = (marginal ?? lines?.Marginal) is { } list ? Lists.Split(list, ',') : [];
        CoregionSpec? covariance = lines?.Covariance is { } structures ? CoregionSpec.Parse(structures) : null;
        double[]? means = lines?.Mean is { } numbers ? MeansIn(numbers) : null;
        Trend? trend = means is null && lines?.KrigingTrend is { Varies: true } ? lines.KrigingTrend : null;
        return new JointSpec
        {
            Covariance = covariance,
            Marginals = Array.ConvertAll(marginals, MarginalOf),
            IsBernstein = dependence is null ? null : dependence.Name == BernsteinName,
            Degree = (int?)dependence?["degree"],
            Means = means,
            Trend = trend,
        };
    }

    /// <summary>The model when there are no samples, so any gap is an error.</summary>
    /// <param name="names">Those of the variables; by default a saved model's, or <c>value_1</c> and so on.</param>
    public JointModel ToModel(IReadOnlyList<string>? names = null)
    {
        JointModel? saved = names is null ? Saved : Saved?.For(names, new NoteList());
        if (saved is not null && !ChangesSaved(saved))
            return Standing(saved);
        if (Secondary is not null || (IsBernstein ?? saved?.Bernstein is not null))
        {
            throw new InvalidInputException(
                "A Bernstein copula, and the tie to a secondary variable, are fitted to samples.",
                new Remedy(RemedyKind.GiveSamples, "Give samples.")
            );
        }

        if ((Covariance?.ToModel() ?? saved?.Covariance) is not { } covariance)
            throw ModelSpec.NeedsCovariance();
        static Marginal? MarginalOf(ModelSpec spec)
        {
            if (spec.ChoosesMarginal)
                throw MarginalFamilies.Unknown("auto");
            return spec.Marginal?.ToMarginal();
        }

        return new JointModel(
            covariance,
            names ?? saved?.Names,
            MarginalsOf(covariance.Count, saved).Select(MarginalOf)
        )
        {
            Means = MeansOver(saved),
            Trend = TrendInUse,
        };
    }

    /// <summary>Whether anything of a saved model must be fitted anew.</summary>
    internal bool ChangesSaved(JointModel saved) =>
        Covariance is not null
        || Marginals.Length > 0
        || Degree is not null
        || ChangesCopulaOf(saved)
        || (Secondary is not null && saved.Secondary is null);

    /// <summary>
    /// A saved model that nothing <see cref="ChangesSaved"/>, with any means or trend that are given.
    /// </summary>
    internal JointModel Standing(JointModel saved) =>
        new(saved.Covariance, saved.Names, saved.Marginals)
        {
            Means = MeansOver(saved),
            Trend = TrendInUse,
            Secondary = saved.Secondary,
            Bernstein = saved.Bernstein,
        };

    /// <summary>This with all that it takes from a saved model, for variables of these names in their order.</summary>
    internal JointSpec Resolved(int count, JointModel? saved)
    {
        // Under another copula the covariances are those of other scores, so the saved ones do not hold.
        CoregionSpec? ofSaved = saved is null || ChangesCopulaOf(saved) ? null : CoregionSpec.Of(saved.Covariance);
        return this with
        {
            Saved = saved,
            Covariance = Covariance ?? ofSaved,
            Marginals = MarginalsOf(count, saved),
            IsBernstein = IsBernstein ?? saved?.Bernstein is not null,
            Means = MeansOver(saved),
            Trend = TrendInUse,
        };
    }

    private static double[] MeansIn(string text) =>
        Array.ConvertAll(Lists.Split(text, ','), mean => Term.ParseNumber(mean, "A mean"));

    private static Term ParseCopula(string text)
    {
        var term = Term.Parse(text, "gaussian or \"bernstein(degree=100)\"");
        if (term.Name is not ("gaussian" or BernsteinName))
        {
            throw Spelling.Unknown(
                "Several variables, or a secondary one, have no copula",
                term.Name,
                ["gaussian", BernsteinName]
            );
        }

        term.AllowOnly(term.Name == BernsteinName ? ["degree"] : []);
        if (term["degree"] is not { } degree)
            return term;

        Require.Between(degree, 1, ScoreVine.MostDegree, "The degree of the Bernstein copula");
        if (!double.IsInteger(degree))
        {
            throw InvalidInputException.Because(
                $"The degree of the Bernstein copula is {degree}; give a whole number."
            );
        }
        return term;
    }

    private bool ChangesCopulaOf(JointModel saved) =>
        IsBernstein is { } isAsked && isAsked != (saved.Bernstein is not null);

    private IReadOnlyList<double>? MeansOver(JointModel? saved) =>
        Means ?? (Trend is null && Marginals.Length == 0 ? saved?.Means : null);

    private ModelSpec[] MarginalsOf(int count, JointModel? saved)
    {
        if (Marginals.Length > 1 && Marginals.Length != count)
        {
            throw InvalidInputException.Because(
                $"There are {Marginals.Length} marginals for {count} variable(s). Give one for all, or one each."
            );
        }
        return Arrays.From(count, variable =>
            Marginals.Length > 0
                ? Marginals[variable % Marginals.Length]
                : ModelSpec.Of(saved?.Marginals[variable]?.Spec)
        );
    }
}
