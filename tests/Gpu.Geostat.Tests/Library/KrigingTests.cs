using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.LinearAlgebra;

namespace Gpu.Geostat.Tests.Library;

public class KrigingTests
{
    [Test, Category("Reference")]
    public void MatchesGstat([Values("simple", "ordinary", "nearest24", "linear", "external", "anisotropic")] string name)
    {
        var (rows, data, targets) = (Data.Shared("expected/meuse-kriging.csv").Where(row => row["case"] == name).ToArray(), Data.Shared("data/meuse.csv"), Data.Shared("data/meuse-targets.csv"));
        var model = name == "anisotropic" ? CovarianceModel.Parse("nugget(sill=0.05) + spherical(sill=0.59, range=1400, azimuth=40, minor_ratio=0.4)") : Data.MeuseModel;
        var options = new KrigingOptions
        {
            Trend = name switch { "simple" => Trend.Known(5.9), "linear" => Trend.Linear, "external" => Trend.Drift("sqrtdist"), _ => null },
            Neighbors = name == "nearest24" ? 24 : null,
        };
        var samples = new SampleSet(Data.PointsOf(data).WithCovariate("sqrtdist", data.Column("sqrtdist")), data.Column("logzinc"));
        Check(new Predictor(model, samples, options).Predict(Data.PointsOf(targets).WithCovariate("sqrtdist", targets.Column("sqrtdist"))), rows.Column("mean"), rows.Column("variance"));
    }

    [Test, Category("Reference")]
    public void LeaveOneOutMatchesGstat()
    {
        var rows = Data.Shared("expected/meuse-leave-one-out.csv");
        Check(Validation.LeaveOneOut(new(Data.MeuseModel, Data.Meuse)).Predictions, rows.Column("mean"), rows.Column("variance"));
    }

    [Test]
    public void MatchesTheTextbookSystem([Values(1, 2, 3)] int dimension, [Values(null, 11)] int? neighbors, [Values] bool linear)
    {
        var model = CovarianceModel.Parse("nugget(sill=0.1) + matern(range=40, nu=0.8)");
        var (samples, targets) = (Data.Observe("exponential(range=40)", Data.Scattered(50, 100, 1, dimension)), Data.Scattered(9, 100, 2, dimension));
        var predictions = new Predictor(model, samples, new() { Neighbors = neighbors, Trend = linear ? Trend.Linear : null, MeasurementError = 0.05 }).Predict(targets);
        static double[] At(PointSet points, int i) => [points.Cloud.X[i], points.Cloud.Y[i], points.Cloud.Z[i]];
        double Covariance(double[] a, double[] b) => model.Covariance(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
        foreach (var (t, prediction) in predictions.Index())
        {
            int[] near = [.. Enumerable.Range(0, 50).OrderByDescending(i => Covariance(At(samples.Points, i), At(targets, t))).Take(neighbors ?? 50)];
            double[] Row(double[] p) => [.. near.Select(i => Covariance(p, At(samples.Points, i))), 1, .. p[..(linear ? dimension : 0)]];
            double[][] rows = Array.ConvertAll(near, i => Row(At(samples.Points, i)));
            var system = Matrix<double>.Build.Dense(rows[0].Length, rows[0].Length, (i, j) => i < near.Length ? rows[i][j] + (i == j ? 0.05 : 0) : j < near.Length ? rows[j][i] : 0);
            var right = Vector<double>.Build.DenseOfArray(Row(At(targets, t)));
            var weights = system.Solve(right);
            Check([prediction], [near.Select((i, k) => weights[k] * samples.Values[i]).Sum()], [model.Sill - weights * right]);
        }
    }

    [Test]
    public void ShiftsAndRowOrderChangeNothing([Values(null, 16)] int? neighbors)
    {
        static PointSet Moved(PointSet points) => new([.. points.Axis(0).Select(x => x + 4e6)], [.. points.Axis(1).Select(y => y + 7e6)]);
        var (options, targets) = (new KrigingOptions { Neighbors = neighbors, Trend = Trend.Linear }, Data.NodesOf(Grid.Covering(Data.Meuse.Points, [200])));
        var (plain, reversed) = (new Predictor(Data.MeuseModel, Data.Meuse, options).Predict(targets), Data.Meuse.Select([.. Enumerable.Range(0, 155).Reverse()]));
        Check(new Predictor(Data.MeuseModel, new(Moved(reversed.Points), reversed.Values), options).Predict(Moved(targets)), [.. plain.Select(p => p.Mean)], [.. plain.Select(p => p.Variance)]);
    }

    [Test]
    public void ASampleIsReproducedWithNoVariance([Values(null, 16)] int? neighbors) =>
        Check(new Predictor(Data.MeuseModel, Data.Meuse, new() { Neighbors = neighbors }).Predict(Data.Meuse.Points), [.. Data.Meuse.Values], new double[155]);

    [Test]
    public void ABlockIsTheAverageOfItsPoints([Values(null, 154)] int? neighbors)
    {
        var block = new Predictor(Data.MeuseModel, Data.Meuse, new() { Block = [40], Neighbors = neighbors }).Predict(new PointSet([179900], [331200]))[0];
        var points = new Predictor(Data.MeuseModel, Data.Meuse).Predict(Data.NodesOf(new([40, 40], [1], [179880.5, 331180.5])));
        Assert.That(block.Mean, Is.EqualTo(points.Average(p => p.Mean)).Within(1e-3));
        Assert.That(block.Variance, Is.LessThan(points.Average(p => p.Variance) - 0.05).And.Positive);
    }

    [Test]
    public void LeavingOneOutInClosedFormEqualsDoingIt([Values(null, 12)] int? neighbors)
    {
        var predictor = new Predictor(Data.MeuseModel, Data.Meuse, new() { Neighbors = neighbors, Trend = Trend.Drift("sqrtdist") });
        var refitted = Validation.KFold(predictor, 155).Predictions;
        Check(Validation.LeaveOneOut(predictor).Predictions, [.. refitted.Select(p => p.Mean)], [.. refitted.Select(p => p.Variance)]);
    }

    [Test]
    public void ScoresOfAKnownNormalPrediction()
    {
        var predictor = new Predictor(CovarianceModel.Parse("nugget"), new(new PointSet([[0.0]]), [5]), new() { Trend = Trend.Known(0) });
        var scores = Validation.Against(predictor, new(new PointSet([[1.0, 2.0]]), [0, 2])).Scores;
        Assert.That(((string[])["mean_error", "mae", "rmse", "coverage_90", "crps"]).Select(scores.Named), Is.EqualTo(new[] { -1, 1, Math.Sqrt(2), 0.5, (0.23369498 + 1.45279182) / 2 }).Within(1e-7));
    }

    [Test]
    public void OctantsReachPastACluster()
    {
        var (model, target) = (CovarianceModel.Parse("exponential(range=50)"), new PointSet([0], [0]));
        var samples = new SampleSet(new([1, 1.1, 1.2, -9], [1, 1.1, 1.2, -9]), [1, 2, 3, 10]);
        var expected = new Predictor(model, samples.Select([0, 3])).Predict(target)[0];
        Check(new Predictor(model, samples, new() { PerOctant = 1 }).Predict(target), [expected.Mean], [expected.Variance]);
    }

    [Test]
    public void AwkwardSamplesGiveANoteOrAnError()
    {
        var model = CovarianceModel.Parse("exponential(range=5)");
        var line = new SampleSet(new PointSet([0, 0, 1, 2], [0, 0, 1, 2]).WithCovariate("flat", [1, 1, 1, 1]).WithCovariate("good", [1, 1, 5, 2]), [1, 3, 4, 6]);
        var predictor = new Predictor(model, line, new() { Radius = 2 });
        Check(predictor.Predict(new([0, 50], [0, 50])), [2, 4], [0, 1]);
        Assert.That(predictor.Notes, Has.Some.Contain("averaged").And.Some.Contain("no samples within"));
        Expect.Refused(() => _ = new Predictor(model, line, new() { Trend = Trend.Linear }), "collinear");
        Expect.Refused(() => _ = new Predictor(model, line, new() { Trend = Trend.Drift("flat") }), "'flat' is constant");
        Expect.Refused(() => new Predictor(model, line, new() { Trend = Trend.Drift("good") }).Predict(new([3], [1])), "no values at the targets");
    }

    private static void Check(IReadOnlyList<Predictive> actual, double[] means, double[] variances)
    {
        Assert.That(actual.Select(p => p.Mean), Is.EqualTo(means).Within(1e-8));
        Assert.That(actual.Select(p => p.Variance), Is.EqualTo(variances).Within(1e-8).And.All.GreaterThanOrEqualTo(0));
    }
}
