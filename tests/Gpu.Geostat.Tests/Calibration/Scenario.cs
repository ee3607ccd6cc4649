using Gpu.Geostat.Fields;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Calibration;

public enum TrendChoice
{
    None,
    KnownMean,
    Linear,
    Covariate,
}

/// <summary>What a survey has beyond one exact value at each place in a plane.</summary>
public enum SurveyKind
{
    Plain,
    NonDetects,
    OwnErrors,
    Holes,
    Degrees,
    Sphere,
    QuadraticTrend,
}

public enum Neighborhood
{
    Usual,
    Nearest,
    RadiusAndOctants,

    /// <summary>
    /// All samples, as if they were many: an iterative solve, hierarchical sums and variances from cells.
    /// </summary>
    Iterative,
}

/// <summary>One choice of each kind. The lists below hold every pair of choices, in few scenarios.</summary>
public sealed record Scenario(
    string Marginal,
    bool IsV,
    bool IsFlipped,
    TrendChoice Trend,
    PredictionMethod Predictor,
    Neighborhood Neighborhood,
    bool HasError,
    SimulationMethod Method
)
{
    public const string NoMarginal = "none";

    private static readonly string[] Marginals =
    [
        NoMarginal,
        "normal(mean=20, sd=3)",
        "lognormal(mu=1, sigma=0.6)",
        "gamma(shape=2, scale=3)",
        "gev(location=10, scale=2, shape=0.1)",
        "boxcox(lambda=0.5, mean=4, sd=1.5)",
        "poisson(mean=3)",
        "gamma(shape=1.5, scale=2, zeros=0.4)",
        "normal(mean=1, sd=2, min=0)",
        "uniform",
        "empirical",
    ];

    private static readonly bool[] Either = [false, true];

    private static readonly Scenario[] All =
    [
        .. from marginal in Marginals
        from isV in Either
        from isFlipped in Either
        from trend in Enum.GetValues<TrendChoice>()
        from predictor in Enum.GetValues<PredictionMethod>()
        from neighborhood in Enum.GetValues<Neighborhood>()
        from hasError in Either
        from method in Enum.GetValues<SimulationMethod>()
        select new Scenario(marginal, isV, isFlipped, trend, predictor, neighborhood, hasError, method),
    ];

    /// <summary>Scenarios that hold every pair of choices that can work together.</summary>
    public static Scenario[] Working { get; } = Cover(Array.FindAll(All, scenario => scenario.CanWork), done: []);

    /// <summary>Scenarios that hold every other pair.</summary>
    public static Scenario[] Refused { get; } =
        Cover(
            Array.FindAll(All, scenario => !scenario.CanWork),
            done: [.. Working.SelectMany(scenario => scenario.Pairs)]
        );

    /// <summary>
    /// Each kind of survey, with and without a marginal, under each way to krige and to simulate that it can have.
    /// </summary>
    public static Scenario[] OfSurveys { get; } =
    [
        Simple(SurveyKind.NonDetects, Marginals[2]),
        Simple(SurveyKind.NonDetects, "weibull(shape=1.5, scale=3)") with
        {
            Trend = TrendChoice.Covariate,
        },
        Simple(SurveyKind.OwnErrors, "powerlaw(exponent=2.5, min=2, max=50)") with
        {
            Proposal = "exponential(range=20)",
        },
        Simple(SurveyKind.NonDetects, "empirical") with
        {
            Neighborhood = Neighborhood.Nearest,
            HasError = true,
        },
        Simple(SurveyKind.NonDetects, Marginals[1]) with
        {
            Trend = TrendChoice.Covariate,
            Method = SimulationMethod.Sequential,
        },
        Simple(SurveyKind.NonDetects, Marginals[2]) with
        {
            IsV = true,
            Method = SimulationMethod.Cholesky,
        },
        Simple(SurveyKind.NonDetects, Marginals[2]) with
        {
            Predictor = PredictionMethod.Rank,
        },
        Simple(SurveyKind.OwnErrors, NoMarginal) with
        {
            Neighborhood = Neighborhood.Iterative,
            Trend = TrendChoice.Linear,
        },
        Simple(SurveyKind.OwnErrors, Marginals[1]) with
        {
            Neighborhood = Neighborhood.Nearest,
        },
        Simple(SurveyKind.OwnErrors, Marginals[2]) with
        {
            Method = SimulationMethod.Cholesky,
        },
        Simple(SurveyKind.Holes, NoMarginal) with
        {
            Neighborhood = Neighborhood.Nearest,
        },
        Simple(SurveyKind.Holes, Marginals[2]) with
        {
            Neighborhood = Neighborhood.RadiusAndOctants,
        },
        Simple(SurveyKind.Degrees, NoMarginal) with
        {
            Trend = TrendChoice.Linear,
            Neighborhood = Neighborhood.Iterative,
        },
        Simple(SurveyKind.Degrees, Marginals[2]) with
        {
            Method = SimulationMethod.Sequential,
            Trend = TrendChoice.Covariate,
        },
        Simple(SurveyKind.Sphere, NoMarginal) with
        {
            Neighborhood = Neighborhood.Nearest,
            HasError = true,
        },
        Simple(SurveyKind.Sphere, Marginals[2]) with
        {
            Method = SimulationMethod.Cholesky,
        },
        Simple(SurveyKind.QuadraticTrend, NoMarginal) with
        {
            Trend = TrendChoice.Linear,
        },
        Simple(SurveyKind.QuadraticTrend, Marginals[1]) with
        {
            Trend = TrendChoice.Linear,
        },
    ];

    public SurveyKind Survey { get; init; }

    /// <summary>The model whose waves are drawn, if it is not the field's own.</summary>
    public string? Proposal { get; init; }

    public bool HasMarginal => Marginal != NoMarginal || IsV;

    /// <summary>
    /// Whether a trend is left to kriging, since there is no marginal with a location for it to move.
    /// </summary>
    public bool KrigesTrend =>
        Trend is TrendChoice.Linear or TrendChoice.Covariate && (!HasMarginal || Marginal is "uniform" or "empirical");

    /// <summary>What the refusal must name, for each rule that the scenario breaks.</summary>
    public IEnumerable<string> Conflicts
    {
        get
        {
            bool isOnRanks = Predictor != PredictionMethod.PlugIn;
            if (IsFlipped && !IsV)
                yield return "Flipping needs a V copula";
            if (Trend == TrendChoice.KnownMean && HasMarginal)
                yield return "mean cannot be given with a marginal";
            if (KrigesTrend && IsV)
                yield return "a trend has to be part of a parametric marginal";
            if (isOnRanks && !HasMarginal)
                yield return "they need a marginal";
            if (isOnRanks && (KrigesTrend || HasError || Trend == TrendChoice.KnownMean))
                yield return "take no mean, kriging trend, block or measurement error";
            if (Method == SimulationMethod.Sequential && (KrigesTrend || HasError))
                yield return "sequential method takes no kriging trend or measurement error";
        }
    }

    private bool CanWork => !Conflicts.Any();

    private IEnumerable<string> Pairs
    {
        get
        {
            string[] choices = ToString().Split(" / ");
            return choices.SelectMany((second, place) => choices[..place].Select(first => $"{first} with {second}"));
        }
    }

    public override string ToString() =>
        string.Join(
            " / ",
            Marginal,
            IsV ? "v" : "gaussian",
            IsFlipped ? "flipped" : "unflipped",
            $"trend {Trend}",
            Predictor,
            Neighborhood,
            HasError ? "error" : "exact",
            Survey == SurveyKind.Plain ? Method : $"{Method} on {Survey}"
        );

    private static Scenario Simple(SurveyKind survey, string marginal) =>
        new(
            marginal,
            IsV: false,
            IsFlipped: false,
            TrendChoice.None,
            PredictionMethod.PlugIn,
            Neighborhood.Usual,
            HasError: false,
            SimulationMethod.Spectral
        )
        {
            Survey = survey,
        };

    /// <summary>Takes the scenario with the most pairs that are still open, until none is left.</summary>
    private static Scenario[] Cover(Scenario[] candidates, HashSet<string> done)
    {
        Dictionary<Scenario, string[]> pairsOf = candidates.ToDictionary(
            scenario => scenario,
            scenario => scenario.Pairs.ToArray()
        );
        int OpenPairs(Scenario scenario) => pairsOf[scenario].Count(pair => !done.Contains(pair));

        List<Scenario> chosen = [];
        for (Scenario best = candidates.MaxBy(OpenPairs)!; OpenPairs(best) > 0; best = candidates.MaxBy(OpenPairs)!)
        {
            chosen.Add(best);
            done.UnionWith(pairsOf[best]);
        }
        return [.. chosen];
    }
}
