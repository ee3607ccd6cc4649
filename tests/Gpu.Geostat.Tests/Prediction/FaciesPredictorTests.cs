using Gpu.Geostat.Covariance;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Prediction;

[Parallelizable]
public class FaciesPredictorTests
{
    /// <summary>The predictor's probabilities are means over so many draws, each between 0 and 1.</summary>
    private const int Draws = 256;

    [Test]
    public void OneSampleGivesTheConditionalProbabilitiesOfAPair(
        [Values] bool isOrdered,
        [Values(0, 1, 2)] int observed
    )
    {
        var textbook = new TextbookFacies(isOrdered, Range: 40, SecondRange: 20);
        var sample = new ClassSamples(new PointSet([0], [0]), [TextbookFacies.Classes[observed]]);
        double[] distances = [4, 15, 41];
        var targets = new PointSet(distances, [0, 0, 0]);

        // Each seed gives an independent estimate.
        IReadOnlyList<double[]>[] bySeed = Data.Many(30, seed =>
            new FaciesPredictor(textbook.ToModel(), sample, seed: seed).Predict(targets)
        );
        for (int cell = 0; cell < 9; cell++)
        {
            (int target, int code) = Math.DivRem(cell, 3);
            double expected = textbook.Both(observed, code, distances[target]) / TextbookFacies.Proportions[observed];
            Expect.Mean(bySeed.Select(own => own[target][code]), expected, bias: 1e-4);
        }
    }

    /// <summary>The samples are close for the range, so their Gaussian values depend strongly on each other.</summary>
    [Test]
    public void ProbabilitiesAndRealizationsAgreeWithRejectionSampling([Values] bool isOrdered)
    {
        int[] observed = [0, 0, 1, 1, 1, 2, 0];
        double[] x = [0, 2, 5, 7, 8, 14, 3, 3.5, 11, 20, -6];
        double[] y = [0, 1, 0, 3, 1, 2, 9, 0.5, 1, 5, 4];
        var textbook = new TextbookFacies(isOrdered, Range: 40, SecondRange: 25);
        Func<Random, int[]> draw = textbook.At(new PointSet(x, y));
        var random = new Random(1);
        IEnumerable<int[]> proposals = Enumerable.Repeat(random, int.MaxValue).Select(draw);
        int[][] accepted = [.. proposals.Where(codes => codes.AsSpan(0, 7).SequenceEqual(observed)).Take(1000)];

        var samples = new ClassSamples(new PointSet(x[..7], y[..7]), TextbookFacies.Classes.Pick(observed));
        var targets = new PointSet(x[7..], y[7..]);
        IReadOnlyList<double[]> predicted = new FaciesPredictor(textbook.ToModel(), samples).Predict(targets);
        double[][] realizations = Joints.Realize(
            new FaciesField(textbook.ToModel(), samples, options: Joints.FewWaves),
            targets,
            count: 2000
        );
        for (int cell = 0; cell < 12; cell++)
        {
            (int target, int code) = Math.DivRem(cell, 3);
            double expected = accepted.Share(codes => codes[7 + target] == code);
            double ToleranceOf(int draws) =>
                Expect.BinomialTolerance(expected, draws * accepted.Length / (draws + accepted.Length));

            Assert.That(predicted[target][code], Is.EqualTo(expected).Within(ToleranceOf(Draws)));
            Assert.That(realizations.Share(map => map[target] == code), Is.EqualTo(expected).Within(ToleranceOf(2000)));
        }
    }

    [Test]
    public void ProbabilitiesSumToOneAndAreCertainAtSamples(
        [Values(null, PredictionMethod.PlugIn, PredictionMethod.Indicator)] PredictionMethod? method,
        [Values(null, 8)] int? neighbors
    )
    {
        ClassSamples samples = Geologies.Mosaic(seed: 1).At(Data.Scattered(80, 1000, seed: 2));
        var options = new KrigingOptions { Neighbors = neighbors };
        var predictor = new FaciesPredictor(FaciesFit.Fit(samples).Model, samples, options, method);
        var grid = new Grid([30, 30], [40], [-100, -100]);
        var layers = new LayerArrays(grid);
        predictor.Predict(grid, layers);

        foreach ((int node, double[] own) in predictor.Predict(Data.NodesOf(grid)).Index())
        {
            Assert.That(own, Is.All.InRange(0, 1));
            Assert.That(own.Sum(), Is.EqualTo(1).Within(1e-12));
            Assert.That(Data.Many(4, code => layers[code][node]), Is.EqualTo(own).Within(1e-9));
            Assert.That(own[(int)layers[4][node]], Is.EqualTo(own.Max()).Within(1e-9));
        }
        Assert.That(
            predictor.Predict(samples.Codes.Points).Select((own, sample) => own[samples.CodeOf(sample)]),
            Is.All.EqualTo(1)
        );
    }

    /// <summary>The default is the blend of the two with the weight that the predictor states.</summary>
    [Test]
    public void IndicatorKrigingIsTheTextbooksAndTheDefaultBlendsIt()
    {
        ClassSamples samples = Geologies.Mosaic(seed: 1).At(Data.Scattered(150, 1000, seed: 2));
        FaciesModel model = FaciesFit.Fit(samples).Model;
        PointSet targets = Data.Scattered(12, 1000, seed: 3);
        var indicator = new FaciesPredictor(model, samples, method: PredictionMethod.Indicator);
        string note = indicator.TypedNotes.Single(each => each.Statement.Contains("has the correlation")).Statement;
        var correlation = CovarianceModel.Parse(note.Split("correlation ")[1].TrimEnd('.'));

        double KrigedAt(Reading target, int code)
        {
            Site SiteOf(Reading place, int sample) => new(place.X, place.Y, samples.CodeOf(sample) == code ? 1 : 0);
            var simple = new TextbookKriging(distance => correlation.Covariance(distance))
            {
                Trend = _ => [],
                KnownMean = model.Proportions[code],
            };
            Site[] sites = [.. Readings.At(samples.Codes.Points, variables: 1).Select(SiteOf)];
            return Math.Max(0, simple.At(sites, new Site(target.X, target.Y)).Mean);
        }

        var blend = new FaciesPredictor(model, samples);
        IReadOnlyList<double[]> ofModel = new FaciesPredictor(model, samples, method: PredictionMethod.PlugIn).Predict(
            targets
        );
        foreach ((int index, Reading target) in Readings.At(targets, variables: 1).Index())
        {
            double[] kriged = Data.Many(4, code => KrigedAt(target, code));
            double[] expected = Array.ConvertAll(kriged, own => own / kriged.Sum());
            IEnumerable<double> blended = ofModel[index]
                .Zip(expected, (own, other) => double.Lerp(own, other, blend.IndicatorWeight));
            Assert.That(indicator.Predict(targets)[index], Is.EqualTo(expected).Within(1e-8));
            Assert.That(blend.Predict(targets)[index], Is.EqualTo(blended).Within(1e-8));
        }
    }

    /// <summary>
    /// The expected scores are gstat 2.1's, by <c>perf/peers/joint_peer.R indicators</c> on the same samples.
    /// </summary>
    [TestCase("mosaic", 0.3143219)]
    [TestCase("channels", 0.3551825)]
    public void OnMapsOfAnotherKindTheBrierScoreIsWithinFivePercentOfGstats(string kind, double ofGstat)
    {
        Geology geology = kind == "mosaic" ? Geologies.Mosaic(seed: 11) : Geologies.Channels(seed: 11);
        ClassSamples samples = geology.At(Data.Scattered(300, Geologies.Side, seed: 12));
        ClassSamples withheld = geology.At(Data.Scattered(1500, Geologies.Side, seed: 13));

        var validation = FaciesValidation.Against(new FaciesPredictor(FaciesFit.Fit(samples).Model, samples), withheld);
        Assert.That(validation.Scores.Named("brier"), Is.LessThan(1.05 * ofGstat));
    }

    /// <summary>Beyond the range, the others say nothing of a sample.</summary>
    [Test]
    public void ASampleThatIsLeftOutDoesNotPredictItself([Values] bool inFolds)
    {
        var textbook = new TextbookFacies(IsOrdered: false, Range: 0.5, SecondRange: 0.5);
        var predictor = new FaciesPredictor(
            textbook.ToModel(),
            textbook.Observe(Data.NodesOf(new Grid(5, 4)), seed: 1)
        );
        FaciesValidation validation = inFolds
            ? FaciesValidation.KFold(predictor, 4)
            : FaciesValidation.LeaveOneOut(predictor);

        Assert.That(validation.Probabilities, Is.All.EqualTo(TextbookFacies.Proportions).Within(1e-6));
    }
}
