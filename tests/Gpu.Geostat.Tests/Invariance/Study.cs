using Gpu.Geostat.Copulas;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Invariance;

/// <summary>What a study's samples have besides their values.</summary>
public enum SurveyExtra
{
    None,
    Weights,
    Limits,
    Errors,
    Holes,
}

/// <summary>A user's whole way from samples to results: what is fitted, and how it is predicted and simulated.</summary>
public sealed record Study(string Name, string? Marginal = null)
{
    /// <summary>The lags are given, since their default follows the bounding box, which a rotation changes.</summary>
    private const double Cutoff = 45;

    public static Study[] All { get; } =
    [
        new("plain"),
        new("likelihood") { Method = FitMethod.Likelihood },
        new("anisotropic") { Method = FitMethod.Likelihood, IsAnisotropic = true },
        new("drift in neighborhoods") { Trend = Trend.Drift("depth"), Neighbors = 20 },
        new("linear trend with errors") { Trend = Trend.Linear, Error = 4 },
        new("smooth model on noise") { Covariance = "gaussian" },
        new("sequential") { Simulation = SimulationMethod.Sequential },
        new("cholesky") { Simulation = SimulationMethod.Cholesky },
        new("normal with errors", "normal") { Error = 4 },
        new("lognormal with a trend", "lognormal") { Trend = Trend.Drift("depth") },
        new("gamma", "gamma"),
        new("gev with a trend", "gev") { Trend = Trend.Linear },
        new("boxcox", "boxcox"),
        new("boxcox with a trend", "boxcox") { Trend = Trend.Drift("depth") },
        new("weibull with a trend", "weibull") { Trend = Trend.Drift("depth") },
        new("power law", "powerlaw"),
        new("auto", "auto"),
        new("empirical", "empirical"),
        new("empirical with a trend", "empirical") { Trend = Trend.Drift("depth") },
        new("ranks", "empirical") { Predictor = PredictionMethod.Rank },
        new("indicators", "normal") { Predictor = PredictionMethod.Indicator },
        new("v copula", "empirical") { Copula = "v(m=1, k=1, alpha=1, flip=1)" },
        new("declustered", "empirical") { Declustering = DeclusteringMethod.Nearest },
        new("own weights by likelihood", "lognormal") { Survey = SurveyExtra.Weights, Method = FitMethod.Likelihood },
        new("non-detects", "lognormal") { Survey = SurveyExtra.Limits },
        new("own errors", "normal") { Survey = SurveyExtra.Errors },
        new("holes in neighborhoods") { Survey = SurveyExtra.Holes, Neighbors = 12 },
        new("quadratic trend") { Trend = Trend.Quadratic },
        new("lognormal with a quadratic trend", "lognormal") { Trend = Trend.Quadratic },
        new("power") { Covariance = "nugget + power" },
    ];

    public string Covariance { get; init; } = "nugget + exponential";

    public string? Copula { get; init; }

    public FitMethod? Method { get; init; }

    public bool IsAnisotropic { get; init; }

    public Trend? Trend { get; init; }

    public int? Neighbors { get; init; }

    /// <summary>In the values' unit, squared.</summary>
    public double Error { get; init; }

    public PredictionMethod Predictor { get; init; }

    public SimulationMethod Simulation { get; init; }

    public DeclusteringMethod Declustering { get; init; }

    public SurveyExtra Survey { get; init; }

    /// <summary>Whether its predictions come from draws, whose random numbers follow the order of the sites.</summary>
    public bool IsDrawn => Copula is not null || Survey == SurveyExtra.Limits;

    public bool FollowsOffset => Marginal is null or "normal" or "gev" or "empirical";

    public override string ToString() => Name;

    internal ModelFit Fit(SampleSet samples, Change change) =>
        ModelFit.Fit(
            samples,
            new FitOptions
            {
                Covariance = Covariance,
                Marginal = Marginal,
                Copula = Copula,
                Method = Method,
                Anisotropic = IsAnisotropic,
                Declustering = Declustering,
                Trend = Trend,
                Lags = new LagOptions { Cutoff = Cutoff * change.Length },
                MeasurementError = Error * change.Unit * change.Unit,
            }
        );

    /// <summary>The results of the changed survey, taken back to the original unit.</summary>
    internal Results Run(Change change, Func<ModelFit, SampleSet, (FieldModel, Trend?)>? trip = null)
    {
        SampleSet samples = SamplesAfter(change);
        PointSet targets = change.Points(Support.Survey.Draw(12, seed: 4));
        ModelFit fit = Fit(samples, change);
        (FieldModel model, Trend? trend) = trip?.Invoke(fit, samples) ?? (fit.Model, fit.KrigingTrend);
        var options = new KrigingOptions
        {
            Trend = trend,
            Neighbors = Neighbors,
            MeasurementError = Error * change.Unit * change.Unit,
        };

        IReadOnlyList<Predictive> predicted = new Predictor(model, samples, options, Predictor).Predict(targets);
        var simulation = new SimulationOptions { Method = Simulation, Waves = WaveSampling.Stratified(256) };
        var layers = new LayerArrays(targets);
        RandomField
            .Create(model, samples, options, seed: 1, simulation)
            .Simulate(targets, new Ensemble(Results.Count) { Realizations = layers });

        return new Results(
            Means: [.. predicted.Select(each => change.Undo(each.Mean))],
            Sds: [.. predicted.Select(each => Math.Sqrt(each.Variance) / change.Unit)],
            Deciles: [.. predicted.Select(each => change.Undo(each.Quantile(0.9)))],
            Realizations: Data.Many(Results.Count, realization => layers[realization].Select(change.Undo).ToArray())
        );
    }

    private SampleSet SamplesAfter(Change change)
    {
        const double Limit = 25;
        Site[] sites = Support.Survey.Draw(90, seed: 3);
        if (Survey == SurveyExtra.Limits)
            sites = Array.ConvertAll(sites, site => site with { Value = Math.Max(Limit, site.Value) });

        // This may shuffle the sites, which the rest then follows.
        SampleSet samples = change.Samples(sites);
        return Survey switch
        {
            SurveyExtra.Weights => samples.WithWeights([.. sites.Select(site => 1 + site.Depth)]),
            SurveyExtra.Limits => samples.WithCensoring([
                .. sites.Select(site => site.Value == Limit ? Censoring.Below : Censoring.None),
            ]),
            SurveyExtra.Errors => samples.WithErrorVariances([
                .. sites.Select(site => site.Depth * change.Unit * change.Unit),
            ]),
            SurveyExtra.Holes => samples.WithHoles([.. sites.Select(site => (int)(site.X / 10))]),
            _ => samples,
        };
    }
}

/// <summary>By target; the realizations by their number first.</summary>
internal sealed record Results(double[] Means, double[] Sds, double[] Deciles, double[][] Realizations)
{
    public const int Count = 60;
}
