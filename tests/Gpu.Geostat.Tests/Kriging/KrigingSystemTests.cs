using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Kriging;

public class KrigingSystemTests
{
    [Test, Category("Reference")]
    public void ItMatchesGstat(
        [Values("simple", "ordinary", "nearest24", "linear", "external", "anisotropic")] string name
    )
    {
        static PointSet WithDrift(CsvRow[] rows) => rows.Points().WithCovariate("sqrtdist", rows.Column("sqrtdist"));

        const string Anisotropic = "nugget(sill=0.05) + spherical(sill=0.59, range=1400, azimuth=40, minor_ratio=0.4)";
        CovarianceModel model = name == "anisotropic" ? CovarianceModel.Parse(Anisotropic) : Data.MeuseModel;
        KrigingOptions options = name switch
        {
            "simple" => new() { Trend = Trend.Known(5.9) },
            "linear" => new() { Trend = Trend.Linear },
            "external" => new() { Trend = Trend.Drift("sqrtdist") },
            "nearest24" => new() { Neighbors = 24 },
            _ => new(),
        };

        CsvRow[] data = Csv.Shared("data/meuse.csv");
        CsvRow[] expected = Csv.Shared("expected/meuse-kriging.csv", name);
        var predictor = new Predictor(model, new SampleSet(WithDrift(data), data.Column("logzinc")), options);
        PointSet targets = WithDrift(Csv.Shared("data/meuse-targets.csv"));
        Expect.Predictions(predictor.Predict(targets), expected.Column("mean"), expected.Column("variance"));
    }

    [Test]
    public void ItMatchesTheTextbookSystem(
        [Values(1, 2, 3)] int dimension,
        [Values(null, 11)] int? neighbors,
        [Values] bool linear
    )
    {
        const double Error = 0.05;
        var model = CovarianceModel.Parse("nugget(sill=0.1) + matern(range=40, nu=0.8)");
        SampleSet samples = Data.Observe("exponential(range=40)", Data.Scattered(50, 100, seed: 1, dimension));
        PointSet targets = Data.Scattered(9, 100, seed: 2, dimension);
        double[][] sites = PlacesOf(samples.Points);
        double Covariance(double[] a, double[] b) => model.Covariance(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

        Kriged Krige(double[] target)
        {
            IEnumerable<int> byNearness = Enumerable
                .Range(0, sites.Length)
                .OrderByDescending(i => Covariance(sites[i], target));
            int[] near = [.. byNearness.Take(neighbors ?? sites.Length)];
            double[] RowOf(double[] place) =>
                [.. near.Select(i => Covariance(place, sites[i])), 1, .. place[..(linear ? dimension : 0)]];

            double[][] rows = Array.ConvertAll(near, i => RowOf(sites[i]));
            for (int i = 0; i < rows.Length; i++)
                rows[i][i] += Error;
            return TextbookKriging.Solve(
                rows,
                Array.ConvertAll(near, i => samples.Values[i]),
                RowOf(target),
                model.Sill
            );
        }

        var options = new KrigingOptions
        {
            Neighbors = neighbors,
            Trend = linear ? Trend.Linear : null,
            MeasurementError = Error,
        };
        Kriged[] expected = Array.ConvertAll(PlacesOf(targets), Krige);
        IReadOnlyList<Predictive> actual = new Predictor(model, samples, options).Predict(targets);
        Expect.Predictions(actual, expected.Select(each => each.Mean), expected.Select(each => each.Variance));
    }

    [Test]
    public void ShiftsAndRowOrderChangeNothing([Values(null, 16)] int? neighbors)
    {
        static PointSet Moved(PointSet points) =>
            new([.. points.Axis(0).Select(x => x + 4e6)], [.. points.Axis(1).Select(y => y + 7e6)]);

        var options = new KrigingOptions { Neighbors = neighbors, Trend = Trend.Linear };
        PointSet targets = Data.NodesOf(Grid.Covering(Data.Meuse.Points, [200]));
        SampleSet reversed = Data.Meuse.Select([.. Enumerable.Range(0, Data.Meuse.Count).Reverse()]);
        var plain = new Predictor(Data.MeuseModel, Data.Meuse, options);
        var changed = new Predictor(Data.MeuseModel, new SampleSet(Moved(reversed.Points), reversed.Values), options);
        Expect.Predictions(changed.Predict(Moved(targets)), plain.Predict(targets));
    }

    [Test]
    public void ASampleIsReproducedWithNoVariance([Values(null, 16)] int? neighbors)
    {
        var predictor = new Predictor(Data.MeuseModel, Data.Meuse, new KrigingOptions { Neighbors = neighbors });
        Expect.Predictions(predictor.Predict(Data.Meuse.Points), Data.Meuse.Values, new double[Data.Meuse.Count]);
    }

    [Test]
    public void ABlockIsTheAverageOfItsPoints([Values(null, 154)] int? neighbors)
    {
        var ofBlocks = new Predictor(
            Data.MeuseModel,
            Data.Meuse,
            new KrigingOptions { Block = [40], Neighbors = neighbors }
        );
        Predictive block = ofBlocks.Predict(new PointSet([179900], [331200]))[0];
        PointSet inside = Data.NodesOf(new Grid([40, 40], [1], [179880.5, 331180.5]));
        IReadOnlyList<Predictive> points = new Predictor(Data.MeuseModel, Data.Meuse).Predict(inside);

        Assert.That(block.Mean, Is.EqualTo(points.Average(point => point.Mean)).Within(1e-3));
        Assert.That(
            block.Variance,
            Is.Not.NaN.And.LessThan(points.Average(point => point.Variance) - Data.MeuseModel.Nugget).And.Positive
        );
    }

    [Test]
    public void TwoMeasurementsAtOneSiteHalveTheirError()
    {
        // With a sill of 1 and an error of ½ on their mean of 3, the weight is 1 / (1 + ½).
        var twins = new SampleSet(new PointSet([0, 0], [0, 0]), [2, 4]);
        var options = new KrigingOptions { Trend = Trend.Known(0), MeasurementError = 1 };
        var predictor = new Predictor(CovarianceModel.Parse("exponential(range=5)"), twins, options);
        Expect.Predictions(predictor.Predict(new PointSet([0], [0])), means: [2], variances: [1 / 3.0]);
    }

    /// <summary>
    /// Far from the samples it is the block's own variance. That of a Gaussian model is a product over the axes, of
    /// 2 ∫ (1 − t) exp(−(side · t)²) dt from 0 to 1.
    /// </summary>
    [Test]
    public void ABlockInSpaceHasTheMeanCovarianceWithinIt()
    {
        static double Along(double side) =>
            2 * Textbook.Integral(t => (1 - t) * Math.Exp(-Math.Pow(side * t, 2)), 0, 1);

        double[] sides = [0.5, 0.8, 1];
        var options = new KrigingOptions { Trend = Trend.Known(0), Block = sides };
        var farAway = new SampleSet(
            new PointSet([
                [100.0],
                [0.0],
                [0.0],
            ]),
            [1]
        );
        var predictor = new Predictor(CovarianceModel.Parse("nugget + gaussian(sill=3, scale=1)"), farAway, options);
        Predictive block = predictor.Predict(
            new PointSet([
                [0.0],
                [0.0],
                [0.0],
            ])
        )[0];

        // Four points err by 5.6e-10 of the eighth derivative, which is at most 1,680, in each of six integrals.
        double bound = 3 * 6 * 5.6e-10 * 1680;
        Assert.That(block.Variance, Is.EqualTo(3 * Along(0.5) * Along(0.8) * Along(1)).Within(bound));
    }

    private static double[][] PlacesOf(PointSet points) =>
        Data.Many(points.Cloud.Count, i => Data.Many(3, axis => points.Cloud[axis][i]));
}
