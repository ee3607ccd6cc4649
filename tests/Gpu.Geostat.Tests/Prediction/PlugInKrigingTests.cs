using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Tests.Prediction;

public class PlugInKrigingTests
{
    /// <summary>A single sample at the origin has this correlation with the target, one scale away.</summary>
    private static readonly double Rho = Math.Exp(-1);

    [Test]
    public void WithALognormalMarginalItIsLognormalSimpleKriging()
    {
        PointSet targets = Data.NodesOf(Grid.Covering(Data.Meuse.Points, [500]));
        var ofLogs = new Predictor(Data.MeuseModel, Data.Meuse, new KrigingOptions { Trend = Trend.Known(5.9) });
        var model = new FieldModel(Data.MeuseModel, Marginal.Parse("lognormal(mu=5.9, sigma=0.8)"));
        var zinc = new SampleSet(Data.Meuse.Points, [.. Data.Meuse.Values.Select(Math.Exp)]);

        LogNormal[] expected =
        [
            .. ofLogs.Predict(targets).Select(log => new LogNormal(log.Mean, Math.Sqrt(log.Variance))),
        ];
        IReadOnlyList<Predictive> actual = new Predictor(model, zinc).Predict(targets);
        Assert.That(actual.Select(each => each.Mean), Is.EqualTo(expected.Select(each => each.Mean)).Within(1e-6));
        Assert.That(
            actual.Select(each => each.Variance),
            Is.EqualTo(expected.Select(each => each.Variance)).Within(1e-7).Percent
        );
        Assert.That(
            actual.Select(each => each.Quantile(0.9)),
            Is.EqualTo(expected.Select(each => each.InverseCumulativeDistribution(0.9))).Within(1e-6)
        );
    }

    [TestCase("normal(mean=3, sd=2)", 6)]
    [TestCase("gamma(shape=2, scale=3)", 11)]
    [TestCase("gev(location=10, scale=2, shape=0.1)", 9)]
    [TestCase("boxcox(lambda=0.5, mean=10, sd=2)", 50)]
    public void MomentsMatchQuadratureOverTheConditionalScore(string marginal, double observed)
    {
        FieldModel model = Data.Model("exponential(scale=1)", marginal);
        double score = Textbook.PhiInverse(model.Marginal!.Cdf(observed));
        double ValueAt(double g) => model.Marginal.FromScore(Rho * score + Math.Sqrt(1 - Rho * Rho) * g);
        double mean = Textbook.Expectation(ValueAt);
        double variance = Textbook.Expectation(g => Math.Pow(ValueAt(g) - mean, 2));

        // Values come from a table that is within 1e-5 of the marginal's standard deviation, which bounds both errors.
        double overallMean = Textbook.Expectation(model.Marginal.FromScore);
        double tableError =
            1e-5 * Math.Sqrt(Textbook.Expectation(g => Math.Pow(model.Marginal.FromScore(g) - overallMean, 2)));
        Predictive actual = FromOneSample(model, observed);
        Assert.That(actual.Mean, Is.EqualTo(mean).Within(tableError));
        Assert.That(Math.Sqrt(actual.Variance), Is.EqualTo(Math.Sqrt(variance)).Within(tableError));
    }

    /// <summary>The rank is 2 Φ(|G|) − 1, and both branches of the sample give |G| the same distribution.</summary>
    [Test]
    public void UnderASymmetricVTheValueIsAFoldedNormal([Values] bool flipped)
    {
        double Unflipped(double rank) => flipped ? 1 - rank : rank;
        double Magnitude(double rank) => Textbook.PhiInverse((1 + Unflipped(rank)) / 2);
        var given = new Normal(Rho * Magnitude(0.93), Math.Sqrt(1 - Rho * Rho));
        double cdf = Unflipped(
            given.CumulativeDistribution(Magnitude(0.4)) - given.CumulativeDistribution(-Magnitude(0.4))
        );

        Predictive actual = FromOneSample(
            Data.Model("exponential(scale=1)", "uniform", flipped ? "v(m=0, flip=1)" : "v(m=0)"),
            0.93
        );
        Assert.That(actual.Cdf(0.4), Is.EqualTo(cdf).Within(1e-3), "within what merging nearby draws loses");
        Assert.That(actual.Quantile(actual.Cdf(0.4)), Is.EqualTo(0.4).Within(1e-6));
    }

    [Test]
    public void ATrendMovesTheMarginalOfAFarTarget()
    {
        var slope = new LocationTrend("x", IsCoordinate: true, Center: 50, Slope: 0.01);
        var model = new FieldModel(
            CovarianceModel.Parse("spherical(range=1)"),
            Marginal.Parse("lognormal(mu=1, sigma=0.5)"),
            copula: null,
            [slope]
        );
        var predictor = new Predictor(model, new SampleSet(new PointSet([0], [0]), [2]));
        Assert.That(
            predictor.Predict(new PointSet([250], [0]))[0].Quantile(0.5),
            Is.EqualTo(Math.Exp(1 + 0.01 * 200)).Within(1e-9)
        );
    }

    [Test]
    public void ADetectionLimitIsReportedAndKeepsItsShareFarFromTheSamples()
    {
        const double Limit = 5.5;
        var censored = new SampleSet(Data.Meuse.Points, [.. Data.Meuse.Values.Select(value => Math.Max(value, Limit))]);
        var predictor = new Predictor(
            new FieldModel(Data.MeuseModel, Marginal.Fit("empirical", censored.Values)),
            censored
        );
        Predictive far = predictor.Predict(new PointSet([0], [0]))[0];

        Assert.That(predictor.Notes, Has.Some.Contain("detection limit"));
        Assert.That(far.Cdf(Limit), Is.EqualTo(censored.Values.Share(value => value == Limit)).Within(1e-9));
    }

    /// <summary>Under this V the uniform value is 2 Φ(|G|) − 1, which has a corner where G is 0.</summary>
    [Test]
    public void UnderAVTheMomentsAreThoseOfTheFoldedValue()
    {
        double latentMean = Rho * Textbook.PhiInverse((1 + 0.93) / 2);
        double latentSd = Math.Sqrt(1 - Rho * Rho);
        double ValueAt(double g) => 2 * Textbook.Phi(Math.Abs(latentMean + latentSd * g)) - 1;
        double corner = -latentMean / latentSd;
        double mean = Textbook.Expectation(ValueAt, corner);
        double variance = Textbook.Expectation(g => Math.Pow(ValueAt(g) - mean, 2), corner);

        // At a corner the trapezoid rule errs by up to step² / 12 times the jump in slope, 4 φ(0), times the density.
        double peak = Normal.PDF(0, 1, 0);
        double bound = 4 * peak * peak / (16 * 16 * 12);
        Predictive actual = FromOneSample(Data.Model("exponential(scale=1)", "uniform", "v(m=0)"), 0.93);
        Assert.That(actual.Mean, Is.EqualTo(mean).Within(bound));
        Assert.That(actual.Variance, Is.EqualTo(variance).Within(bound));
    }

    /// <summary>Three quarters of the draws put the target's score near −1, and the others near 2.</summary>
    [Test]
    public void DrawsThatDisagreeGiveAMixtureOfNormals()
    {
        const double Sd = 0.5;
        static double Cdf(double value) => 0.75 * Normal.CDF(-1, Sd, value) + 0.25 * Normal.CDF(2, Sd, value);
        FieldModel model = Data.Model("exponential(scale=1)", "normal(mean=0, sd=1)");
        var rule = new MomentRule(model, highestSample: 0, new NoteList());
        var mixture = new PlugInPredictive(
            model.Marginal!,
            rule,
            new NormalMixture(means: [-1, 2, -1, -1], variance: Sd * Sd)
        );

        Assert.That(mixture.Cdf(0.3), Is.EqualTo(Cdf(0.3)).Within(1e-9));
        Assert.That(Cdf(mixture.Quantile(0.9)), Is.EqualTo(0.9).Within(1e-6));
        Assert.That(mixture.Mean, Is.EqualTo(-0.25).Within(1e-5));
        Assert.That(mixture.Variance, Is.EqualTo(Sd * Sd + 0.75 * 0.25 * 3 * 3).Within(1e-4));
    }

    private static Predictive FromOneSample(FieldModel model, double value) =>
        new Predictor(model, new SampleSet(new PointSet([0], [0]), [value])).Predict(new PointSet([1], [0]))[0];
}
