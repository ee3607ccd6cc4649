using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Kriging;

/// <summary>Samples with errors of their own, non-detects, and the quadratic trend, against dense systems.</summary>
public class UnequalSamplesTests
{
    private static readonly CovarianceModel Model = CovarianceModel.Parse(TextbookKriging.UsualModel);
    private static readonly SimulationOptions FewWaves = new() { Waves = WaveSampling.Stratified(512) };

    /// <summary>
    /// Two of the samples are at one place, and the targets include an exact sample and one with an error.
    /// </summary>
    [Test]
    public void EachSampleHasItsOwnErrorInKrigingAndInRealizations([Values(null, 40)] int? neighbors)
    {
        Site[] sites = [.. Survey.Sites, Survey.Sites[1] with { Value = 50 }];
        double[] errors = Data.Many(sites.Length, i => 40.0 * (i % 3));
        SampleSet samples = Survey.SamplesOf(sites).WithErrorVariances(errors);
        Site[] targets = [new(30, 30), sites[0], sites[1], sites[2]];
        PointSet points = Survey.SamplesOf(targets).Points;

        double[][] rows = Array.ConvertAll(sites, site => TextbookKriging.Usual.RowOf(sites, site));
        for (int i = 0; i < rows.Length; i++)
            rows[i][i] += errors[i];
        Kriged[] expected = Array.ConvertAll(targets, target =>
            TextbookKriging.Solve(rows, [.. samples.Values], TextbookKriging.Usual.RowOf(sites, target), variance: 200)
        );
        var options = new KrigingOptions { Neighbors = neighbors, Radius = neighbors is null ? null : 1e6 };
        Expect.Predictions(
            new Predictor(Model, samples, options).Predict(points),
            expected.Select(each => each.Mean),
            expected.Select(each => each.Variance)
        );

        var layers = new LayerArrays(points);
        new RandomField(Model, seed: 1, FewWaves)
            .ConditionOn(samples)
            .Simulate(points, new Ensemble(600) { Realizations = layers });
        Assert.That(Data.Many(600, layer => layers[layer][1]), Is.All.EqualTo(sites[0].Value));
        foreach (int target in new[] { 0, 2, 3 })
        {
            Expect.Mean(
                Data.Many(600, layer => Math.Pow(layers[layer][target] - expected[target].Mean, 2)),
                expected[target].Variance
            );
        }
    }

    /// <summary>
    /// The noisy samples are a tight cluster, so their mean error would leave the shortest lags far too high.
    /// </summary>
    [Test]
    public void AFitLeavesEachSamplesOwnErrorOutOfTheNugget([Values] FitMethod method)
    {
        PointSet spread = Data.Scattered(150, 100);
        PointSet cluster = Data.Scattered(50, 15, seed: 2);
        var points = new PointSet([.. spread.Axis(0), .. cluster.Axis(0)], [.. spread.Axis(1), .. cluster.Axis(1)]);
        double[] errors = Data.Many(200, i => i < 150 ? 0.0 : 1);
        var field = ExactField.At(points, nugget: 0.3, 30);
        var noise = new ExactField(200, (a, b) => a == b ? 1 : 0);

        double NuggetOf(int seed)
        {
            double[] values =
            [
                .. field
                    .Draw(seed)
                    .Zip(noise.Draw(1000 + seed), errors)
                    .Select(each => each.First + each.Second * Math.Sqrt(each.Third)),
            ];
            var options = new FitOptions { Covariance = "nugget + spherical(sill=0.7, range=30)", Method = method };
            return ModelFit
                .Fit(new SampleSet(points, values).WithErrorVariances(errors), options)
                .Model.Covariance.Nugget;
        }
        Expect.Mean(Data.Many(40, NuggetOf), 0.3);
    }

    /// <summary>
    /// Given its neighbor, the non-detect's score is a normal variable cut at its limit, and the target's is linear in
    /// both.
    /// </summary>
    [Test]
    public void ANonDetectConditionsAsItsInterval([Values(Censoring.Below, Censoring.Above)] Censoring side)
    {
        SampleSet samples = new SampleSet(new PointSet([0, 10]), [Math.Exp(1), Math.Exp(0.2)]).WithCensoring([
            Censoring.None,
            side,
        ]);
        FieldModel model = Data.Model("exponential(scale=10)", "lognormal(mu=0, sigma=1)");
        double rho = Math.Exp(-1);
        double sd = Math.Sqrt(1 - rho * rho);
        double limit = (0.2 - rho) / sd;
        double density = Math.Exp(-limit * limit / 2) / Math.Sqrt(2 * Math.PI);
        double atLimit =
            rho + sd * (side == Censoring.Below ? -density / Textbook.Phi(limit) : density / Textbook.Phi(-limit));

        var targets = new PointSet([0, 10, 20]);
        var layers = new LayerArrays(targets);
        new RandomField(model, seed: 1, FewWaves)
            .ConditionOn(samples)
            .Simulate(targets, new Ensemble(1500) { Realizations = layers });
        double[] ScoresAt(int target) => Data.Many(1500, layer => Math.Log(layers[layer][target]));
        Assert.That(ScoresAt(0), Is.All.EqualTo(1).Within(1e-12));
        Assert.That(
            ScoresAt(1),
            side == Censoring.Below ? Is.All.LessThan(0.2 + 1e-4) : Is.All.GreaterThan(0.2 - 1e-4)
        );
        Expect.Mean(ScoresAt(1), atLimit);
        Expect.Mean(ScoresAt(2), rho * atLimit);

        Predictive onSample = new Predictor(model, samples).Predict(targets)[1];
        Assert.That(onSample.Cdf(Math.Exp(0.2)), Is.EqualTo(side == Censoring.Below ? 1 : 0).Within(1e-6));
        Assert.That(onSample.Variance, Is.Positive);
    }

    [Test]
    public void WhatTakesNumbersAsTheyStandAsksForAMarginal()
    {
        SampleSet samples = Survey
            .SamplesOf(Survey.Sites)
            .WithCensoring(Data.Many(40, i => i < 3 ? Censoring.Below : Censoring.None));
        Func<object?>[] calls =
        [
            () => new Predictor(Model, samples),
            () => new RandomField(Model).ConditionOn(samples),
            () => ModelFit.Fit(samples),
            () => Variogram.Of(samples),
            () => VariogramMap.Of(samples),
            () => Trend.Linear.RemoveFrom(samples),
        ];
        foreach (Func<object?> call in calls)
            Expect.Refused(call, "3 of 40 samples are non-detects", "needs a marginal", "lognormal");
    }

    [Test]
    public void AQuadraticTrendIsThatOfADenseSystemAtLargeCoordinatesToo([Values(40, 15)] int neighbors)
    {
        TextbookKriging quadratic = TextbookKriging.Usual with
        {
            Trend = at => [1, at.X, at.Y, at.X * at.X, at.X * at.Y, at.Y * at.Y],
        };
        Site[] targets = [new(30, 30), new(110, -5)];
        static Site[] Moved(Site[] sites) =>
            Array.ConvertAll(sites, site => site with { X = site.X + 500_000, Y = site.Y + 6_700_000 });
        var predictor = new Predictor(
            Model,
            Survey.SamplesOf(Moved(Survey.Sites)),
            new KrigingOptions { Trend = Trend.Quadratic, Neighbors = neighbors }
        );
        IReadOnlyList<Predictive> predicted = predictor.Predict(Survey.SamplesOf(Moved(targets)).Points);

        // Moving the coordinates rounds them by 5e-10.
        Kriged[] expected = Array.ConvertAll(targets, target =>
            quadratic.At([.. Survey.Sites.OrderBy(target.DistanceTo).Take(neighbors)], target)
        );
        Assert.That(predicted.Select(each => each.Mean), Is.EqualTo(expected.Select(each => each.Mean)).Within(1e-6));
        Assert.That(
            predicted.Select(each => each.Variance),
            Is.EqualTo(expected.Select(each => each.Variance)).Within(1e-6)
        );
    }

    /// <summary>Over a side of 12, x² has a mean that is 12 above its value in the middle.</summary>
    [Test]
    public void ABlockOfAParaboloidIsItsMean()
    {
        SampleSet samples = Survey.SamplesOf([
            .. Survey.Sites.Select(site => site with { Value = site.X * site.X + site.X * site.Y }),
        ]);
        var predictor = new Predictor(Model, samples, new KrigingOptions { Trend = Trend.Quadratic, Block = [12] });
        Assert.That(predictor.Predict(new PointSet([30], [20]))[0].Mean, Is.EqualTo(900 + 600 + 12).Within(1e-7));
    }
}
