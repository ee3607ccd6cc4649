using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Covariance;

public class PowerLawTests
{
    private const string Model = "nugget(sill=5) + power(slope=3, exponent=1.4)";

    /// <summary>With an unknown mean, −γ serves as the covariance.</summary>
    private static readonly TextbookKriging Reference = new(distance =>
        distance == 0 ? 0 : -5 - 3 * Math.Pow(distance, 1.4)
    );

    private static readonly SampleSet Samples = Survey.SamplesOf(Survey.Sites);

    [Category("Reference")]
    [TestCase("linear", "linear(slope=0.0006)")]
    [TestCase("power", "power(slope=0.004, exponent=0.7)")]
    public void KrigingIsThatOfGstat(string name, string structure)
    {
        CsvRow[] rows = Csv.Shared("expected/meuse-power.csv", name);
        var predictor = new Predictor(CovarianceModel.Parse($"nugget(sill=0.05) + {structure}"), Data.Meuse);
        Expect.Predictions(predictor.Predict(rows.Points()), rows.Column("mean"), rows.Column("variance"));
    }

    [Test]
    public void KrigingIsThatOfTheVariogramFarBeyondTheSamplesToo([Values(40, 12)] int neighbors)
    {
        Site[] targets = [new(30, 30), new(-900, 2000), Survey.Sites[3]];
        Kriged[] expected = Array.ConvertAll(targets, target =>
            Reference.At([.. Survey.Sites.OrderBy(target.DistanceTo).Take(neighbors)], target)
        );
        IReadOnlyList<Predictive> predicted = new Predictor(
            CovarianceModel.Parse(Model),
            Samples,
            new KrigingOptions { Neighbors = neighbors }
        ).Predict(Survey.SamplesOf(targets).Points);
        Assert.That(predicted.Select(each => each.Mean), Is.EqualTo(expected.Select(each => each.Mean)).Within(1e-7));
        Assert.That(
            predicted.Take(2).Select(each => each.Variance),
            Is.EqualTo(expected.Take(2).Select(each => each.Variance)).Within(1e-7).Percent
        );
    }

    /// <summary>
    /// The trees and the split of the variance take a large grid, and the factor takes some of its nodes one by one.
    /// </summary>
    [Test]
    public void LargeJobsAgreeWithSmallOnes(
        [Values(
            "linear(slope=0.01)",
            "nugget(sill=0.1) + power(slope=1e-4, exponent=1.7, azimuth=30, minor_ratio=0.5)"
        )]
            string text,
        [Values] bool isIterative
    )
    {
        var model = CovarianceModel.Parse(text);
        SampleSet samples = Data.Observe("exponential(range=400)", Data.Scattered(700, 1000));
        var grid = new Grid([130, 110], [10], [-100]);
        var layers = new LayerArrays(grid);
        var options = new KrigingOptions { TreatsSamplesAsMany = isIterative };
        new Predictor(model, samples, options).Predict(grid, layers);
        (int[] nodes, PointSet probes) = Systems.Probes(grid);
        IReadOnlyList<Predictive> exact = new Predictor(model, samples).Predict(probes);

        // The variation across the survey stands for the standard deviation of the accuracy contract.
        double sd = Math.Sqrt(model.Variogram(1000));
        Expect.Errors(nodes.Select(node => layers[0][node] / sd), exact.Select(each => each.Mean / sd), 1e-4, "means");
        if (!isIterative)
        {
            Expect.Errors(
                nodes.Select((node, i) => layers[1][node] / exact[i].Variance),
                nodes.Select(_ => 1.0),
                1e-4,
                "variances"
            );
        }

        float[] onGrid = new RandomField(model).ConditionOn(samples, options).Evaluate(0, grid);
        float[] atProbes = new RandomField(model).ConditionOn(samples).Evaluate(0, probes);
        Expect.Errors(
            nodes.Select(node => onGrid[node] / sd),
            atProbes.Select(value => value / sd),
            1e-4,
            "realizations"
        );
    }

    [Test]
    public void RealizationsHaveTheVariogramOverSixDecades(
        [Values(0.2, 1, 1.9)] double exponent,
        [Values(1, 2, 3)] int dimension
    )
    {
        double[] lags = [0.01, 10, 10_000];
        var points = new PointSet(
            Data.Many<double[]>(dimension, axis => [0, .. lags.Select(lag => axis == dimension - 1 ? lag : 0)])
        );
        var layers = new LayerArrays(points);
        var options = new SimulationOptions { Waves = WaveSampling.Stratified(512) };
        new RandomField(
            CovarianceModel.Parse(Invariant($"power(slope=2, exponent={exponent})")),
            seed: 1,
            options
        ).Simulate(points, new Ensemble(600) { Realizations = layers });
        foreach ((int index, double lag) in lags.Index())
        {
            Expect.Mean(
                Data.Many(600, layer => Math.Pow(layers[layer][index + 1] - layers[layer][0], 2) / 2),
                2 * Math.Pow(lag, exponent),
                Invariant($"lag {lag}")
            );
        }
    }

    [Test]
    public void AnyWindowIsTheDirectSumOfIncrementsOnEveryBackEnd(
        [ValueSource(typeof(Backends), nameof(Backends.Names))] string backend
    )
    {
        var model = CovarianceModel.Parse("power(slope=0.01, exponent=1.5) + spherical(range=20)");
        var field = new RandomField(model, seed: 1, new SimulationOptions { Waves = WaveSampling.Stratified(512) });
        var grid = new Grid([40, 30], [2], [100, -50]);
        Wave[] waves = field.Sources.Spectral(2).WavesOf(0).ToArray();
        double Increment(int node) =>
            waves.Sum(wave =>
                wave.Amplitude
                * (
                    double.CosPi(2 * wave.PhaseAt(grid.Coordinate(node, 0), grid.Coordinate(node, 1), 0))
                    - double.CosPi(2.0 * wave.Phase)
                )
            );
        double sd = Math.Sqrt(model.Variogram(80));
        Expect.SameField(
            field.Evaluate(0, grid, Backends.Compute(backend)).Select(value => (float)(value / sd)),
            Data.Many(1200, node => Increment(node) / sd)
        );
    }

    [Test]
    public void ConditionalRealizationsHaveKrigingsMeanAndVariance()
    {
        Site[] targets = [new(30, 30), new(-300, 500)];
        PointSet points = Survey.SamplesOf(targets).Points;
        var layers = new LayerArrays(points);
        var options = new SimulationOptions { Waves = WaveSampling.Stratified(512) };
        new RandomField(CovarianceModel.Parse(Model), seed: 1, options)
            .ConditionOn(Samples)
            .Simulate(points, new Ensemble(1000) { Realizations = layers });
        foreach ((int index, Site target) in targets.Index())
        {
            Kriged expected = Reference.At(Survey.Sites, target);
            Expect.Mean(Data.Many(1000, layer => layers[layer][index]), expected.Mean);
            Expect.Mean(Data.Many(1000, layer => Math.Pow(layers[layer][index] - expected.Mean, 2)), expected.Variance);
        }
    }

    [Test]
    public void AFitFindsTheExponentAndIsOfferedWhenARangeRunsAway()
    {
        PointSet points = Data.Scattered(200, 100);
        double Gamma(double dx, double dy) => 2 * Math.Pow(double.Hypot(dx, dy), 0.8);
        double Between(int a, int b) =>
            Gamma(points.Coordinate(a, 0), points.Coordinate(a, 1))
            + Gamma(points.Coordinate(b, 0), points.Coordinate(b, 1))
            - Gamma(
                points.Coordinate(a, 0) - points.Coordinate(b, 0),
                points.Coordinate(a, 1) - points.Coordinate(b, 1)
            );
        var field = new ExactField(200, Between);
        CovarianceModel[] fits = Data.Many(30, seed =>
            ModelFit
                .Complete(new SampleSet(points, field.Draw(seed)), new FitOptions { Covariance = "power" })
                .Model.Covariance
        );
        Expect.Mean(fits.Select(fit => fit.Structures[0].Shape!.Value), 0.8, "the exponent");
        Expect.Mean(fits.Select(fit => fit.Variogram(10)), Gamma(10, 0), "the variogram");

        var sloping = new SampleSet(points, points.Axis(0));
        Assert.That(
            ModelFit.Fit(sloping, new FitOptions { Covariance = "spherical" }).Notes,
            Has.One.Match(@"^Warning: .*""nugget \+ power"" need no sill; the latter gives .*power\(slope=")
        );
    }

    [Test]
    public void WhatNeedsASillSaysSo()
    {
        var model = CovarianceModel.Parse(Model);
        Assert.That(CovarianceModel.Parse(model.ToString()), Is.EqualTo(model));
        Assert.That(model.Sill, Is.EqualTo(double.PositiveInfinity));
        Func<object?>[] calls =
        [
            () => model.Covariance(1),
            () => new FieldModel(model, Marginal.Parse("uniform")),
            () => new FieldModel(model, copula: Copula.V(0)),
            () => new Predictor(model, Samples, new KrigingOptions { Trend = Trend.Known(1) }),
            () => new Predictor(model, Samples, new KrigingOptions { Radius = 1 }).Predict(new PointSet([-50], [0])),
            () => new RandomField(model, seed: 0, new SimulationOptions { Method = SimulationMethod.Sequential }),
            () => ModelFit.Fit(Samples, new FitOptions { Covariance = "linear", Method = FitMethod.Likelihood }),
            () => ModelFit.Fit(Samples, new FitOptions { Covariance = "linear", Marginal = "normal" }),
            () => RankModel.Solve(model, Copula.Gaussian),
            () => PointProcess.Cox(1, model),
        ];
        foreach (Func<object?> call in calls)
            Expect.Refused(call, "needs a sill");
    }
}
