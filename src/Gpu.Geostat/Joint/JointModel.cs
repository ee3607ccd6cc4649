using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Joint;

/// <summary>
/// All that describes several variables together. With a marginal, a variable's sills are those of its normal scores,
/// and are read as proportions. Under a Bernstein copula they are those of the independent scores beneath it.
/// </summary>
public sealed class JointModel
{
    private readonly IReadOnlyList<double>? _means;

    /// <summary>Without marginals, the variables are Gaussian.</summary>
    /// <param name="covariance">Their direct and cross covariances.</param>
    /// <param name="names">Their names; <c>value_1</c> and so on by default.</param>
    /// <param name="marginals">One for each, or null for one that is Gaussian.</param>
    public JointModel(
        Coregionalization covariance,
        IEnumerable<string>? names = null,
        IEnumerable<Marginal?>? marginals = null
    )
    {
        Covariance = covariance;
        Names = JointSamples.RequireNames([
            .. names ?? Arrays.From(Count, variable => Invariant($"value_{variable + 1}")),
        ]);
        Marginals = [.. marginals ?? new Marginal?[Count]];
        RequireOneEach(Names.Count, "name(s)");
        RequireOneEach(Marginals.Count, "marginal(s)");
    }

    /// <summary>The covariances, as given.</summary>
    public Coregionalization Covariance { get; }

    /// <summary>The variables' names.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Each variable's distribution, or null for a Gaussian one.</summary>
    public IReadOnlyList<Marginal?> Marginals { get; }

    /// <summary>
    /// The known means of Gaussian variables, which make cokriging simple. Without them samples estimate each mean, and
    /// with no samples it is 0.
    /// </summary>
    public IReadOnlyList<double>? Means
    {
        get => _means;
        init
        {
            if (value is null)
                return;
            RequireOneEach(value.Count, "mean(s)");
            if (Marginals.Any(marginal => marginal is not null))
                throw FieldModel.MeanBesideMarginal();
            _means = Require.AllFinite([.. value], "A mean");
        }
    }

    /// <summary>A trend that each variable has with coefficients of its own, which cokriging estimates.</summary>
    public Trend? Trend
    {
        get;
        init
        {
            if (value is { Varies: false })
            {
                throw new InvalidInputException(
                    "The trend of several variables has coordinates or covariates. Give known means as Means."
                );
            }
            field = value;
        }
    }

    /// <summary>
    /// The covariates that samples and targets must carry, with any <see cref="SecondaryCovariate"/>.
    /// </summary>
    public IReadOnlyList<string> Covariates => CovariatesOf(Trend, hasSecondary: Secondary is not null);

    /// <summary>The name under which samples and targets carry a secondary variable.</summary>
    public static string SecondaryCovariate => SecondaryLink.Covariate;

    /// <summary>
    /// Whether its text holds all of it: it has no empirical marginal, no Bernstein copula and no secondary variable.
    /// </summary>
    public bool IsWholeAsText =>
        Secondary is null && Bernstein is null && Marginals.All(marginal => marginal is not { Data.Count: > 0 });

    internal int Count => Covariance.Count;

    internal SecondaryLink? Secondary { get; init; }

    internal BernsteinLink? Bernstein { get; init; }

    /// <summary>
    /// The order in which the variables are computed. It follows from their names or their copula, so that the order in
    /// which they are given changes no value.
    /// </summary>
    internal int[] Order => Bernstein?.Order ?? OrderOf(Names);

    /// <summary>The model as text, without the data that empirical parts hold.</summary>
    public override string ToString()
    {
        List<string> lines = [Covariance.ToString()];
        if (Marginals.Any(marginal => marginal is not null))
            lines.Add($"marginal: {string.Join(", ", Marginals.Select(marginal => marginal?.ToString() ?? "none"))}");
        if (Bernstein is not null)
            lines.Add(Invariant($"copula: bernstein(degree={Bernstein.Vine.Degree})"));
        if (Means is not null)
            lines.Add($"mean: {string.Join(", ", Means.Select(mean => Invariant($"{mean}")))}");
        lines.AddRange(ModelText.TrendLines(Trend));
        return string.Join('\n', lines);
    }

    internal static string[] CovariatesOf(Trend? trend, bool hasSecondary) =>
        [.. trend?.Covariates ?? [], .. hasSecondary ? [SecondaryLink.Covariate] : Array.Empty<string>()];

    internal static int[] OrderOf(IReadOnlyList<string> names) =>
        [.. Enumerable.Range(0, names.Count).OrderBy(variable => names[variable], StringComparer.OrdinalIgnoreCase)];

    /// <summary>
    /// The same model with its variables in another order: the new variable i is the old variables[i].
    /// </summary>
    internal JointModel Select(int[] variables)
    {
        SecondaryLink? secondary = Secondary;
        if (secondary is { Terms.Length: > 0 })
            secondary = secondary with { Terms = secondary.Terms.Pick(variables) };

        return new JointModel(Covariance.Select(variables), Names.Pick(variables), Marginals.Pick(variables))
        {
            Means = Means?.Pick(variables),
            Trend = Trend,
            Secondary = secondary,
            Bernstein = Bernstein?.Renumbered(variables),
        };
    }

    /// <summary>The same under other names.</summary>
    internal JointModel Named(IReadOnlyList<string> names) =>
        new(Covariance, names, Marginals)
        {
            Means = Means,
            Trend = Trend,
            Secondary = Secondary,
            Bernstein = Bernstein,
        };

    /// <summary>
    /// The model for variables of these names. If they are its own in another order, it follows them; other names are
    /// taken in order.
    /// </summary>
    internal JointModel For(IReadOnlyList<string> names, NoteList notes)
    {
        RequireOneEach(names.Count, "variable(s) of the samples");
        int[] own =
        [
            .. names.Select(name =>
                Names.ToList().FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
            ),
        ];
        if (!own.Contains(-1))
            return Select(own).Named(names);

        if (own.Where((index, place) => index >= 0 && index != place).Any())
        {
            throw new InvalidInputException(
                $"The model is of {string.Join(", ", Names)}, and the samples of {string.Join(", ", names)}. Give the "
                    + $"same variables, or others in the model's order."
            );
        }
        if (Names[0] != "value_1")
        {
            notes.Inform(
                NoteKind.ModelChoice,
                $"The model of {string.Join(", ", Names)} is taken for {string.Join(", ", names)}, in that order."
            );
        }
        return Named(names);
    }

    private void RequireOneEach(int given, string plural)
    {
        if (given != Count)
        {
            throw InvalidInputException.Because(
                $"The model has {Count} variable(s), but there are {given} {plural}. Give one for each."
            );
        }
    }
}
