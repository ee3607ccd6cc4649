using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Prediction;

/// <summary>With a single sample and a uniform marginal, each predictor has a closed form.</summary>
public class RankKrigingTests
{
    private const double Observed = 0.74;

    /// <summary>
    /// The covariances are interpolated in a table.
    /// </summary>
    private const double Tolerance = 1e-3;

    private static readonly double Rho = Math.Exp(-0.25);

    /// <summary>The ranks of a count of 1, under a Poisson law of mean 2.</summary>
    private static readonly Interval RanksOfOne = new(Math.Exp(-2), 3 * Math.Exp(-2));

    [Test]
    public void RankKrigingRegressesTheRankAndReadsItAsANormalScore()
    {
        double spearman = Textbook.GaussianSpearman(Rho);
        double mean = 0.5 + spearman * (Observed - 0.5);

        // Two ranks that share only the estimate have the covariance spearman² / 12, which fixes its share of the score.
        double sd = Math.Sqrt(1 - 2 * Math.Sin(Math.PI * spearman * spearman / 6));
        double center = Textbook.PhiInverse(mean) * Math.Sqrt(1 + sd * sd);
        double variance = Textbook.Expectation(g => Math.Pow(Textbook.Phi(center + sd * g) - mean, 2));

        Predictive actual = Predict(PredictionMethod.Rank);
        Assert.That(actual.Mean, Is.EqualTo(mean).Within(Tolerance));
        Assert.That(actual.Variance, Is.EqualTo(variance).Within(Tolerance));
        Assert.That(actual.Cdf(0.5), Is.EqualTo(Textbook.Phi(-center / sd)).Within(Tolerance));
    }

    [Test]
    public void IndicatorKrigingRegressesEachIndicator([Values(0.1, 0.5, 0.8)] double threshold)
    {
        double covariance = Textbook.GaussianCopula(threshold, threshold, Rho) - threshold * threshold;
        double weight = covariance / (threshold * (1 - threshold));
        double indicator = Observed <= threshold ? 1 : 0;
        double expected = threshold + weight * (indicator - threshold);
        Assert.That(Predict(PredictionMethod.Indicator).Cdf(threshold), Is.EqualTo(expected).Within(Tolerance));
    }

    [Test]
    public void DisjunctiveKrigingConditionsOnTheSamplesClass([Values(0.1, 0.5, 0.8)] double threshold)
    {
        // The sample lies between the thresholds 0.7 and 0.8.
        double joint = Textbook.GaussianCopula(0.8, threshold, Rho) - Textbook.GaussianCopula(0.7, threshold, Rho);
        Assert.That(Predict(PredictionMethod.Disjunctive).Cdf(threshold), Is.EqualTo(joint / 0.1).Within(Tolerance));
    }

    [Test]
    public void IndicatorsThatDescendMeetAtTheirMean()
    {
        FieldModel model = Data.Model("nugget", "uniform");
        var rule = new MomentRule(model, highestSample: 0, new NoteList());
        var corrected = new IndicatorPredictive(
            model.Marginal!,
            rule,
            thresholds: [0.2, 0.4, 0.6],
            kriged: [0.5, 0.3, 1.2]
        );

        Assert.That(new[] { 0.2, 0.4, 0.6 }.Select(corrected.Cdf), Is.EqualTo(new[] { 0.4, 0.4, 1 }).Within(1e-9));
    }

    /// <summary>The threshold 0.2 lies among the ranks of a count of 1.</summary>
    [Test]
    public void ATiedSampleIsBelowAThresholdByTheShareOfItsRanks()
    {
        var covariances = new RankCovariances(Copula.Gaussian, thresholds: [0.2]);
        double centered = covariances.Centered(function: 0, RanksOfOne);
        Assert.That(centered, Is.EqualTo(ShareOfOneBelow(0.2) - 0.2).Within(1e-12));
    }

    [Test]
    public void ATiedSampleEntersRankKrigingByTheMiddleOfItsRanks()
    {
        var covariances = new RankCovariances(Copula.Gaussian, thresholds: []);
        Assert.That(covariances.Centered(function: 0, RanksOfOne), Is.EqualTo(2 * Math.Exp(-2) - 0.5).Within(1e-12));
    }

    [Test]
    public void ACountEntersIndicatorKrigingByItsShareBelowEachThreshold()
    {
        const double Lower = 0.1;
        const double Upper = 0.2;
        static double KrigedAt(double threshold, double indicator)
        {
            double covariance = Textbook.GaussianCopula(threshold, threshold, Rho) - threshold * threshold;
            return threshold + covariance / (threshold * (1 - threshold)) * (indicator - threshold);
        }

        // The cdf is linear between the thresholds, and the ranks of the count 0 end between the first two.
        double place = (RanksOfOne.Low - Lower) / (Upper - Lower);
        double expected = double.Lerp(KrigedAt(Lower, indicator: 0), KrigedAt(Upper, ShareOfOneBelow(Upper)), place);

        FieldModel model = Data.Model("exponential(scale=4)", "poisson(mean=2)");
        var sample = new SampleSet(new PointSet([0], [0]), [1]);
        var predictor = new Predictor(model, sample, options: null, PredictionMethod.Indicator);
        Assert.That(predictor.Predict(new PointSet([1], [0]))[0].Cdf(0), Is.EqualTo(expected).Within(Tolerance));
    }

    private static double ShareOfOneBelow(double rank) => (rank - RanksOfOne.Low) / (RanksOfOne.High - RanksOfOne.Low);

    private static Predictive Predict(PredictionMethod method)
    {
        var sample = new SampleSet(new PointSet([0], [0]), [Observed]);
        var predictor = new Predictor(Data.Model("exponential(scale=4)", "uniform"), sample, options: null, method);
        return predictor.Predict(new PointSet([1], [0]))[0];
    }
}
