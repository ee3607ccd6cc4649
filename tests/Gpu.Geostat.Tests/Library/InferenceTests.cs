using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Library;

public class InferenceTests
{
    [TestCase("normal(mean=3, sd=2)", 6.289707253902945)]
    [TestCase("lognormal(mu=1, sigma=0.5)", 6.186854635343286)]
    [TestCase("gamma(shape=2, scale=3)", 14.231593555171734)]
    [TestCase("gev(location=10, scale=2, shape=0.2)", 18.11289549358)]
    [TestCase("boxcox(lambda=0.5, mean=10, sd=2)", 58.44378697751372)]
    [TestCase("poisson(mean=4)", 8)]
    public void MarginalsHaveTheirQuantileAndAreRecovered(string text, double upper)
    {
        var (marginal, random) = (Marginal.Parse(text), new Random(1));
        Assert.That(marginal.Quantile(0.95), Is.EqualTo(upper).Within(1e-3).Percent);
        double[][] data = Synthetic.Draw(12, () => Synthetic.Draw(500, () => marginal.Quantile(random.NextDouble())));
        Marginal[] fits = Array.ConvertAll(data, values => Marginal.Fit(marginal.Name, values));
        foreach (var (key, value) in marginal.Parameters)
            Expect.Mean(fits.Select(fit => fit.Parameters[key]), value, key);
    }

    [Test]
    public void AicPrefersTheTrueFamilyToTheNormal()
    {
        var random = new Random(1);
        Assert.That(Marginal.Compare(Synthetic.Draw(2000, () => -Math.Log(random.NextDouble() * random.NextDouble())))[0].Marginal.Name, Is.EqualTo("gamma"));
    }

    [Test]
    public void TheEmpiricalMarginalKeepsTiesAndEndsAtTheData()
    {
        var marginal = Marginal.Fit("empirical", [1, 1, 1, 1, 2, 3, 4, 9]);
        Assert.That(new[] { 1e-9, 0.4, 4.5 / 8, 1 - 1e-9 }.Select(marginal.Quantile), Is.EqualTo(new[] { 1, 1, 2, 9 }).Within(1e-9));
    }

    [TestCase("gaussian", 200)]
    [TestCase("v(m=0.5, k=1, alpha=1)", 400)]
    public void LikelihoodRecoversTheParameters(string copula, int count)
    {
        var truth = new FieldModel(CovarianceModel.Parse("nugget(sill=0.05) + exponential(sill=0.95, range=25)"), Marginal.Parse("lognormal(mu=1, sigma=0.5)"), Copula.Parse(copula));
        var options = new FitOptions { Covariance = "nugget(sill=0.05) + exponential", Marginal = "lognormal", Copula = truth.Copula.IsGaussian ? null : "v(k=1, alpha=1)", Method = FitMethod.Likelihood };
        FieldModel[] fits = [.. Enumerable.Range(0, 10).Select(seed => ModelFit.Fit(Data.Observe(truth, Data.Scattered(count, 120, seed), seed), options).Model)];
        Expect.Mean(fits.Select(fit => Math.Log(fit.Covariance.Structures[1].Range)), Math.Log(25), "range");
        Expect.Mean(fits.Select(fit => fit.Marginal!.Parameters["mu"]), 1, "mu");
        Expect.Mean(fits.Select(fit => fit.Marginal!.Parameters["sigma"]), 0.5, "sigma");
        Expect.Mean(fits.Select(fit => fit.Copula.Asymmetry(0.8)), truth.Copula.Asymmetry(0.8), "asymmetry");
    }

    [Test]
    public void ATrendInCountsIsRecovered()
    {
        var truth = new FieldModel(CovarianceModel.Parse("exponential(range=8)"), Marginal.Parse("poisson(mean=6)"), null, [new("x", true, 50, 0.02)]);
        var options = new FitOptions { Covariance = "exponential", Marginal = "poisson", Trend = Trend.Linear };
        Expect.Mean(Enumerable.Range(0, 10).Select(seed => ModelFit.Fit(Data.Observe(truth, Data.Scattered(150, 100, seed), seed), options).Model.Trend[0].Slope), 0.02);
    }

    [Test]
    public void TheTestHasItsSizeAndItsPower()
    {
        var (gaussian, lags) = (new FieldModel(CovarianceModel.Parse("exponential(range=15)"), Marginal.Parse("uniform")), new LagOptions { Width = 3, Cutoff = 3 });
        double P(FieldModel truth, FieldModel tested, int count, int seed) => GoodnessOfFit.Test(Data.Observe(truth, Data.Scattered(count, 100, seed), 1000 + seed), tested, lags, simulations: 39, seed: seed)[0].CramerVonMisesP;
        Assert.That(Enumerable.Range(0, 200).Average(seed => P(gaussian, gaussian, 100, seed) <= 0.1 ? 1 : 0), Is.EqualTo(0.1).Within(3.5 * Math.Sqrt(0.09 / 200)));
        var v = new FieldModel(gaussian.Covariance, gaussian.Marginal, Copula.V(0));
        var fitted = ModelFit.Fit(Data.Observe(v, Data.Scattered(2500, 100, 1), 1001), new() { Marginal = "empirical" }).Model;
        Assert.That(P(v, fitted, 2500, 1), Is.LessThanOrEqualTo(0.05));
    }

    [Test]
    public void PlugInPredictionIsLognormalSimpleKriging()
    {
        var targets = Data.NodesOf(Grid.Covering(Data.Meuse.Points, [500]));
        var logs = new Predictor(Data.MeuseModel, Data.Meuse, new() { Trend = Trend.Known(5.9) }).Predict(targets);
        var model = new FieldModel(Data.MeuseModel, Marginal.Parse("lognormal(mu=5.9, sigma=0.8)"));
        var values = new Predictor(model, new(Data.Meuse.Points, [.. Data.Meuse.Values.Select(Math.Exp)])).Predict(targets);
        Assert.That(values.Select(p => p.Mean), Is.EqualTo(logs.Select(p => Math.Exp(p.Mean + p.Variance / 2))).Within(1e-6));
        Assert.That(values.Select(p => p.Quantile(0.9)), Is.EqualTo(logs.Select(p => Math.Exp(p.Quantile(0.9)))).Within(1e-6));
    }

    [Test]
    public void EveryPredictorIsUnbiasedAndBeatsTheMarginal([Values] PredictionMethod method, [Values("gaussian", "v(m=0.5)")] string copula)
    {
        var model = new FieldModel(CovarianceModel.Parse("exponential(range=60)"), Marginal.Parse("normal(mean=0, sd=1)"), Copula.Parse(copula));
        var scores = Enumerable.Range(0, 10).Select(seed => Validation.Against(
            new(model, Data.Observe(model, Data.Scattered(80, 100, seed), seed), null, method), Data.Observe(model, Data.Scattered(40, 100, 50 + seed), seed)).Scores).ToArray();
        Expect.Mean(scores.Select(s => s.Named("mean_error")), 0);
        Assert.That(scores.Average(s => s.Named("crps")), Is.LessThan(1 / Math.Sqrt(Math.PI)), "the score of the marginal alone");
        if (method == PredictionMethod.PlugIn)
            Expect.Mean(scores.Select(s => s.Named("coverage_90")), 0.9);
    }

    [Category("Reference")]
    [TestCase("joker", 16.5)]
    [TestCase("dayx", 9.2)]
    public void Sic2004(string column, double mostError)
    {
        SampleSet Read(string part) => Data.Shared($"data/sic2004-{part}.csv") is var rows ? new(Data.PointsOf(rows), rows.Column(column)) : null!;
        var scores = Validation.Against(new(ModelFit.Complete(Read("observed"), new() { Marginal = "empirical" }).Model, Read("observed")), Read("withheld")).Scores;
        Assert.That(scores.Named("median_mae"), Is.LessThanOrEqualTo(mostError));
        Assert.That(scores.Named("coverage_90"), Is.InRange(0.85, 0.95));
    }

    [Test]
    public void BadDataNameTheirFaultAndADetectionLimitIsReported()
    {
        Expect.Refused(() => Marginal.Fit("lognormal", [0, 1, 2, 3, 4]), "zero or negative");
        Expect.Refused(() => Marginal.Fit("uniform", [0.5, 2]), "outside the support");
        Expect.Refused(() => ModelFit.Fit(Data.Meuse.Select([0, 1, 2, 3]), new() { Method = FitMethod.Likelihood }), "at least 10");
        var censored = new SampleSet(Data.Meuse.Points, [.. Data.Meuse.Values.Select(v => Math.Max(v, 5.5))]);
        var predictor = new Predictor(new FieldModel(Data.MeuseModel, Marginal.Fit("empirical", censored.Values)), censored);
        Assert.That(predictor.Notes, Has.Some.Contain("detection limit"));
        Assert.That(predictor.Predict(new([0], [0]))[0].Cdf(5.5), Is.EqualTo(censored.Values.Average(v => v == 5.5 ? 1 : 0)).Within(1e-9));
    }
}
