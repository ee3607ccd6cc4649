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
        double errorSd = scenario.HasError ? Math.Sqrt(LatentError) : 0;
        double Measured(PointSet points, int point, double truth) =>
            ValueAt(points, point, truth + errorSd * Normal.Sample(_random, 0, 1));

        Samples = new SampleSet(sites, Data.Many(SampleCount, site => Measured(sites, site, gaussian[site])));
        Truth = Data.Many((int)Near.Count, target => ValueAt(Near, target, gaussian[SampleCount + target]));
        Withheld = new SampleSet(
            Near,
            Data.Many(Truth.Length, target => Measured(Near, target, gaussian[SampleCount + target]))
        );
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

    private KrigingOptions Options
    {
        get
        {
            // An error is in the values' unit with no marginal or a normal one.
            double unit = Model.Marginal switch
            {
                null => PlainSd,
                { Name: "normal" } normal => normal.Parameters["sd"],
                _ => _scenario.KrigesTrend ? Math.Sqrt(ResidualShare) : 1,
            };
            return new KrigingOptions
            {
                Trend = KrigingTrend,
                Neighbors = _scenario.Neighborhood == Neighborhood.Nearest ? 16 : null,
                TreatsSamplesAsMany = _scenario.Neighborhood == Neighborhood.Iterative,
                MeasurementError = _scenario.HasError ? LatentError * unit * unit : 0,
            };
        }
    }

    private Trend? KrigingTrend =>
        _scenario switch
        {
            { Trend: TrendChoice.KnownMean } => Trend.Known(PlainMean),
            { KrigesTrend: true, Trend: TrendChoice.Linear } => Trend.Linear,
            { KrigesTrend: true } => Trend.Drift("depth"),
            _ => null,
        };

    public Predictor Predictor()
    {
        bool isLimited = _scenario.Neighborhood == Neighborhood.RadiusAndOctants;
        KrigingOptions options = isLimited ? Options with { Radius = 60, PerOctant = 5 } : Options;
        return new Predictor(Model, Samples, options, _scenario.Predictor);
    }

    public RandomField Field()
    {
        var options = new SimulationOptions { Method = _scenario.Method, Waves = WaveSampling.Stratified(512) };
        return RandomField.Create(Model, Samples, Options, seed: 5, options);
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
        if (marginal.Name is "gamma" or "poisson")
            parameters[marginal.Name == "gamma" ? "scale" : "mean"] *= Math.Exp(shift);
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
        return term.Slope * (variable - term.Center);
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
