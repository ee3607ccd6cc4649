using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Gpu.Geostat.Tests.Calibration;

/// <summary>
/// A survey of a scenario's own model, and the truth at its targets. MathNet draws the Gaussian values.
/// </summary>
internal sealed class KnownWorld
{
    private const int SampleCount = 250;
    private const double Side = 160;
    private const double Range = 45;
    private const double NuggetShare = 0.1;
    private const double LatentError = 0.3;

    /// <summary>The sd of a plain field, which a V without a marginal shares.</summary>
    private const double PlainSd = 2;
    private const double PlainMean = 50;

    /// <summary>
    /// Under a trend that kriging estimates, the scores' residuals keep this share of their variance.
    /// </summary>
    private const double ResidualShare = 0.6;

    private readonly Scenario _scenario;
    private readonly Random _random;

    public KnownWorld(Scenario scenario, int seed)
    {
        _scenario = scenario;
        _random = new Random(seed);
        Model = ModelOf(scenario);

        PointSet sites = WithDepth(Data.Scattered(SampleCount, Side, seed));
        double[] gaussian = DrawAt([.. sites.Axis(0), .. Near.Axis(0)], [.. sites.Axis(1), .. Near.Axis(1)]);
        SampleSet Measured(PointSet points, int first)
        {
            int count = (int)points.Count;
            double Measurement(int point) =>
                ValueAt(
                    points,
                    point,
                    gaussian[first + point] + Math.Sqrt(LatentErrorOf(point)) * Normal.Sample(_random, 0, 1)
                );
            var samples = new SampleSet(Placed(points), Data.Many(count, Measurement));
            return scenario.Survey == SurveyKind.OwnErrors
                ? samples.WithErrorVariances(Data.Many(count, point => LatentErrorOf(point) * ErrorUnit * ErrorUnit))
                : samples;
        }

        Samples = AsReported(Measured(sites, first: 0));
        Truth = Data.Many((int)Near.Count, target => ValueAt(Near, target, gaussian[SampleCount + target]));
        Withheld = Measured(Near, first: SampleCount);
    }

    /// <summary>Targets about as far apart as the samples, so that their errors are nearly independent.</summary>
    public static PointSet Near { get; } = WithDepth(Data.NodesOf(new Grid([20, 20], [8], [4])));

    /// <summary>Targets beyond the range of every sample and of each other.</summary>
    public static PointSet Far { get; } = WithDepth(Data.NodesOf(new Grid([3, 10], [60], [20, 1000])));

    public FieldModel Model { get; }

    public SampleSet Samples { get; }

    /// <summary>The values at the near targets.</summary>
    public double[] Truth { get; }

    /// <summary>Measurements of those values.</summary>
    public SampleSet Withheld { get; }

    /// <summary>An error is in the values' unit with no marginal or a normal one.</summary>
    private double ErrorUnit =>
        Model.Marginal switch
        {
            null => PlainSd,
            { Name: "normal" } normal => normal.Parameters["sd"],
            _ => _scenario.KrigesTrend ? Math.Sqrt(ResidualShare) : 1,
        };

    private KrigingOptions Options =>
        new()
        {
            Trend = KrigingTrend,
            Neighbors = _scenario.Neighborhood == Neighborhood.Nearest ? 16 : null,
            TreatsSamplesAsMany = _scenario.Neighborhood == Neighborhood.Iterative,
            MeasurementError = _scenario.HasError ? LatentError * ErrorUnit * ErrorUnit : 0,
        };

    private Trend? KrigingTrend =>
        _scenario switch
        {
            { Trend: TrendChoice.KnownMean } => Trend.Known(PlainMean),
            { KrigesTrend: true, Survey: SurveyKind.QuadraticTrend } => Trend.Quadratic,
            { KrigesTrend: true, Trend: TrendChoice.Linear } => Trend.Linear,
            { KrigesTrend: true } => Trend.Drift("depth"),
            _ => null,
        };

    /// <summary>
    /// Points as the survey gives them. In degrees they lie across the date line at 60° south, where a degree is 55,800
    /// m by 111,412 m on the ellipsoid.
    /// </summary>
    public PointSet Placed(PointSet points)
    {
        if (_scenario.Survey is not (SurveyKind.Degrees or SurveyKind.Sphere))
            return points;
        bool isSphere = _scenario.Survey == SurveyKind.Sphere;
        double[] longitudes =
        [
            .. points
                .Axis(0)
                .Select(x => Math.IEEERemainder(180 + (x - Side / 2) / (isSphere ? 55_597.5 : 55_800), 360)),
        ];
        double[] latitudes = [.. points.Axis(1).Select(y => -60 + y / (isSphere ? 111_195 : 111_412))];
        return new PointSet(longitudes, latitudes)
            .WithCovariate("depth", [.. points.Covariate("depth")])
            .On(isSphere ? Surface.Sphere : Surface.Degrees);
    }

    public Predictor Predictor()
    {
        bool isLimited = _scenario.Neighborhood == Neighborhood.RadiusAndOctants;
        KrigingOptions options = isLimited ? Options with { Radius = 60, PerOctant = 5 } : Options;
        return new Predictor(Model, Samples, options, _scenario.Predictor);
    }

    public RandomField Field()
    {
        WaveSampling waves = _scenario.Proposal is { } proposal
            ? WaveSampling.WeightedFrom(CovarianceModel.Parse(proposal), 512)
            : WaveSampling.Stratified(512);
        var options = new SimulationOptions { Method = _scenario.Method, Waves = waves };

        // A sequential step under a V lists 2ⁿ choices of branches, so 16 neighbors would take minutes.
        bool listsBranches = _scenario is { IsV: true, Method: SimulationMethod.Sequential };
        KrigingOptions kriging =
            listsBranches && Options.Neighbors is not null ? Options with { Neighbors = 12 } : Options;
        return RandomField.Create(Model, Samples, kriging, seed: 5, options);
    }

    /// <summary>The value at a point whose normal score is given.</summary>
    public double ValueOfScore(PointSet points, int point, double score)
    {
        double shift = ShiftAt(points, point);
        if (Model.Marginal is not { } marginal)
            return PlainMean + PlainSd * (score + shift);
        if (_scenario.KrigesTrend)
            return marginal.FromScore(Math.Sqrt(ResidualShare) * score + shift);

        // A trend moves a parameter, as the manual lists them.
        Dictionary<string, double> parameters = new(marginal.Parameters);
        if (marginal.Name is "gamma" or "weibull" or "poisson")
            parameters[marginal.Name == "poisson" ? "mean" : "scale"] *= Math.Exp(shift);
        else if (shift != 0)
            parameters[parameters.Keys.First(key => key is "mean" or "mu" or "location")] += shift;
        IEnumerable<string> terms = parameters.Select(parameter => Invariant($"{parameter.Key}={parameter.Value}"));
        return (shift == 0 ? marginal : Marginal.Parse($"{marginal.Name}({string.Join(',', terms)})")).FromScore(score);
    }

    private static PointSet WithDepth(PointSet points) =>
        points.WithCovariate(
            "depth",
            [.. points.Axis(0).Zip(points.Axis(1), (x, y) => Math.Sin(x / 9) + Math.Cos(y / 14))]
        );

    private static LocationTrend? TermOf(Scenario scenario) =>
        scenario.Trend switch
        {
            TrendChoice.Linear when scenario.Survey == SurveyKind.QuadraticTrend => new LocationTrend(
                "x",
                IsCoordinate: true,
                Center: 80,
                Slope: 2e-4
            )
            {
                Factor = ("x", 60),
            },
            TrendChoice.Linear => new LocationTrend("x", IsCoordinate: true, Center: 80, Slope: 0.01),
            TrendChoice.Covariate => new LocationTrend("depth", IsCoordinate: false, Center: 0, Slope: 0.5),
            _ => null,
        };

    private static FieldModel ModelOf(Scenario scenario)
    {
        double sill = scenario.KrigesTrend ? ResidualShare : 1;
        if (scenario.Marginal == Scenario.NoMarginal)
            sill = PlainSd * PlainSd;
        var covariance = CovarianceModel.Parse(
            Invariant($"nugget(sill={NuggetShare * sill}) + spherical(sill={(1 - NuggetShare) * sill}, range={Range})")
        );

        Marginal? marginal = scenario.Marginal switch
        {
            Scenario.NoMarginal => null,
            "empirical" => Marginal.Fit("empirical(min=0, max=90)", [.. Survey.Sites.Select(site => site.Value - 5)]),
            var text => Marginal.Parse(text),
        };
        Copula copula = scenario.IsV ? Copula.V(m: 0.6, k: 1.5, alpha: 1.2) : Copula.Gaussian;
        LocationTrend[] terms = !scenario.KrigesTrend && TermOf(scenario) is { } term ? [term] : [];
        var spec = ModelSpec.Of(new FieldModel(covariance, marginal, copula, terms));
        return (scenario.IsFlipped ? spec.Flipped() : spec).ToModel();
    }

    private double ShiftAt(PointSet points, int point)
    {
        if (TermOf(_scenario) is not { } term)
            return 0;
        double variable = term.IsCoordinate ? points.Coordinate(point, 0) : points.Covariate("depth")[point];
        return term.Slope * (variable - term.Center) * (variable - term.Factor?.Center ?? 1);
    }

    private double LatentErrorOf(int point)
    {
        if (_scenario.Survey == SurveyKind.OwnErrors)
            return LatentError * (point % 3);
        return _scenario.HasError ? LatentError : 0;
    }

    /// <summary>Non-detects have two lower limits and an upper one. Holes are strips from south to north.</summary>
    private SampleSet AsReported(SampleSet samples)
    {
        if (_scenario.Survey == SurveyKind.Holes)
            return samples.WithHoles([.. samples.Points.Axis(0).Select(x => (int)(x / 5))]);
        if (_scenario.Survey != SurveyKind.NonDetects)
            return samples;

        double LowOf(int sample) => Model.Marginal!.Quantile(sample % 2 == 0 ? 0.25 : 0.45);
        double high = Model.Marginal!.Quantile(0.9);
        double[] reported = [.. samples.Values.Select((value, sample) => Math.Clamp(value, LowOf(sample), high))];
        Censoring[] bySign = [Censoring.Below, Censoring.None, Censoring.Above];
        return new SampleSet(samples.Points, reported).WithCensoring([
            .. samples.Values.Zip(reported, (value, limit) => bySign[1 + Math.Sign(value - limit)]),
        ]);
    }

    /// <summary>
    /// A measurement's error has been added to the Gaussian value, so it too is scaled with the residuals.
    /// </summary>
    private double ValueAt(PointSet points, int point, double gaussian) =>
        ValueOfScore(points, point, Model.Copula.Score(gaussian));

    private double[] DrawAt(double[] x, double[] y)
    {
        double Correlation(int i, int j)
        {
            double r = Math.Min(1, double.Hypot(x[i] - x[j], y[i] - y[j]) / Range);
            return i == j ? 1 : (1 - NuggetShare) * (1 - 1.5 * r + 0.5 * r * r * r);
        }

        Matrix<double> factor = Matrix<double>.Build.Dense(x.Length, x.Length, Correlation).Cholesky().Factor;
        return [.. factor * Vector<double>.Build.Random(x.Length, new Normal(0, 1, _random))];
    }
}
