using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Library;

public class ConditioningTests
{
    [Category("Reference")]
    [TestCase("simple", SimulationMethod.Spectral)]
    [TestCase("ordinary", SimulationMethod.Spectral)]
    [TestCase("linear", SimulationMethod.Spectral)]
    [TestCase("ordinary", SimulationMethod.Cholesky)]
    public void TheEnsembleConvergesToGstatsKriging(string name, SimulationMethod method)
    {
        var rows = Data.Shared("expected/meuse-kriging.csv").Where(row => row["case"] == name).Where((_, i) => i % 10 == 0).ToArray();
        var trend = name == "simple" ? Trend.Known(5.9) : name == "linear" ? Trend.Linear : null;
        var field = new RandomField(Data.MeuseModel, 1, new() { Method = method, Waves = WaveSampling.Stratified(2048) }).ConditionOn(Data.Meuse, new() { Trend = trend });
        CheckMoments(field, Data.PointsOf(rows), rows.Column("mean"), rows.Column("variance"));
    }

    [Test]
    public void WithMeasurementErrorTheEnsembleMatchesKrigingOnTheSamplesToo()
    {
        var (options, points) = (new KrigingOptions { MeasurementError = 0.2 }, Data.Meuse.Points.Select([0, 50, 100]));
        var kriged = new Predictor(Data.MeuseModel, Data.Meuse, options).Predict(points);
        CheckMoments(new RandomField(Data.MeuseModel, 1, new() { Waves = WaveSampling.Stratified(2048) }).ConditionOn(Data.Meuse, options), points, [.. kriged.Select(p => p.Mean)], [.. kriged.Select(p => p.Variance)]);
    }

    [Test]
    public void RealizationsApproachTheDataContinuously([Values(null, 20)] int? neighbors, [Values("gaussian", "v(m=0.5, k=2)")] string copula, [Values("cpu-portable", "opencl:0")] string device)
    {
        // Beside the samples, not on them, where values are simply copied.
        var model = new FieldModel(CovarianceModel.Parse("matern(range=30, nu=1.5)"), Marginal.Parse("normal(mean=3, sd=1)"), Copula.Parse(copula));
        var samples = Data.Observe(model, Data.Scattered(60, 100));
        var field = new RandomField(model, 9).ConditionOn(samples, new() { Neighbors = neighbors });
        Assert.That(field.Evaluate(0, new PointSet([.. samples.Points.Axis(0).Select(x => x + 1e-5)], samples.Points.Axis(1)), Backends.Compute(device)), Is.EqualTo(samples.Values).Within(5e-3));
        Assert.That(field.Evaluate(0, samples.Points), Is.EqualTo(samples.Values).Within(1e-6));
    }

    [Test]
    public void AHundredThousandSamplesLeaveNoSeams()
    {
        var (model, line) = (CovarianceModel.Parse("matern(range=20, nu=1.5)"), new Grid([20000, 1], [0.002], [400, 500]));
        var samples = Data.Observe(new FieldModel(model), Data.Scattered(100_000, 1000));
        var (field, tiled) = (new RandomField(model, 4).ConditionOn(samples), new LayerArrays(line));
        field.Simulate(line, new(1) { Realizations = tiled, MemoryBytes = 1 << 20 });

        // A jump shows in the second differences, which for this smooth model are otherwise as small as float32 rounding.
        Assert.That(Enumerable.Range(1, 19998).Max(i => Math.Abs(tiled[0][i - 1] - 2 * tiled[0][i] + tiled[0][i + 1])), Is.LessThan(1e-3));
        Assert.That(field.Evaluate(0, samples.Points.Select([5, 99_999])), Is.EqualTo(new[] { samples.Values[5], samples.Values[99_999] }).Within(1e-6));
    }

    [Test]
    public void AGaussianModelWithNoNuggetStaysBoundedAndSaysWhatItAdded()
    {
        var field = new RandomField(CovarianceModel.Parse("gaussian(range=1500, sill=0.6)")).ConditionOn(Data.Meuse);
        Assert.That(field.Evaluate(0, Grid.Covering(Data.Meuse.Points, [100])), Is.All.InRange(0, 12));
        Assert.That(field.Notes, Has.Some.Contain("to its diagonal"));
    }

    private static void CheckMoments(RandomField field, PointSet points, double[] means, double[] variances)
    {
        var layers = new LayerArrays(points);
        field.Simulate(points, new(1000) { Realizations = layers });
        for (int node = 0; node < points.Count; node++)
        {
            Expect.Mean(Enumerable.Range(0, 1000).Select(r => layers[r][node]), means[node], "mean");
            Expect.Mean(Enumerable.Range(0, 1000).Select(r => Math.Pow(layers[r][node] - means[node], 2)), variances[node], "variance");
        }
    }
}
