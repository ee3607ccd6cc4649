using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Tests.Prediction;

/// <summary>
/// The quadrature against a fine sum over the marginal's normal score, in which each step has its exact probability.
/// </summary>
public class MomentRuleTests
{
    private const int StepsPerSd = 1000;
    private const int Reach = 8;

    /// <summary>The accuracy contract, in the larger of the target's and the marginal's standard deviation.</summary>
    private const double Tolerance = 1e-4;

    private static readonly string[] Marginals =
    [
        "lognormal(mu=0, sigma=1.5)",
        "gev(location=10, scale=2, shape=0.25)",
        "poisson(mean=2)",
        "gamma(shape=0.5, scale=2, zeros=0.6)",
        "normal(mean=979800, sd=0.05)",
        "empirical",
    ];

    private static readonly string[] Copulas =
    [
        "gaussian",
        "v(m=0, flip=1)",
        "v(m=1, k=0.2, alpha=2)",
        "v(m=0.5, k=3, alpha=0.5, flip=1)",
    ];

    [Test]
    public void MomentsAreRightWhereverTheCornerLies(
        [ValueSource(nameof(Marginals))] string text,
        [ValueSource(nameof(Copulas))] string copula
    )
    {
        Marginal marginal =
            text == "empirical" ? Marginal.Fit(text, [.. Data.Meuse.Values.Select(Math.Exp)]) : Marginal.Parse(text);
        var model = new FieldModel(Data.MeuseModel, marginal, Copula.Parse(copula));
        var rule = new MomentRule(model, highestSample: 0, new NoteList());

        double[] even = Data.Many(2 * Reach * StepsPerSd + 1, step => (double)step / StepsPerSd - Reach);
        double[] ofCounts = Data.Many(marginal.IsDiscrete ? 15 : 0, count =>
            Textbook.PhiInverse(Poisson.CDF(2, count))
        );
        double[] borders = [.. even.Concat(ofCounts).Order()];
        Interval[] levelSets = Array.ConvertAll(borders, model.Copula.Below);
        double[] values = [.. borders.Zip(borders.Skip(1), (low, high) => marginal.FromScore((low + high) / 2))];
        double overallSd = Math.Sqrt(Textbook.Moments(marginal.FromScore).Variance);
        foreach (
            (double mean, double sd) in new[]
            {
                (0.0, 1),
                (0.013, 0.3),
                (0.5, 0.3),
                (0.97, 0.3),
                (-1.2, 0.6),
                (2.1, 0.05),
                (1.004, 0.012),
            }
        )
        {
            double[] inside = Array.ConvertAll(levelSets, set =>
                Textbook.Phi((set.High - mean) / sd) - Textbook.Phi((set.Low - mean) / sd)
            );
            double[] masses = [.. inside.Zip(inside.Skip(1), (before, after) => Math.Abs(after - before))];
            double expected = values[0] + masses.Zip(values, (mass, value) => mass * (value - values[0])).Sum();
            double spread = Math.Sqrt(masses.Zip(values, (mass, value) => mass * Math.Pow(value - expected, 2)).Sum());

            double tolerance = Tolerance * Math.Max(spread, overallSd);
            Moments actual = rule.Integrate(marginal, new NormalMixture([mean], sd * sd));
            Assert.That(actual.Mean, Is.EqualTo(expected).Within(tolerance), $"mean at {mean} ± {sd}");
            Assert.That(Math.Sqrt(actual.Variance), Is.EqualTo(spread).Within(tolerance), $"sd at {mean} ± {sd}");
        }
    }

    [Test]
    public void EveryPredictorsMomentsAreThoseOfItsQuantiles([Values] PredictionMethod method, [Values] bool hasTrend)
    {
        LocationTrend[] trend = hasTrend ? [new LocationTrend("x", IsCoordinate: true, Center: 50, Slope: 0.004)] : [];
        var covariance = CovarianceModel.Parse(TextbookKriging.StandardModel);
        var model = new FieldModel(
            covariance,
            Marginal.Parse("lognormal(mu=3.4, sigma=0.5)"),
            Copula.V(m: 1, flipped: true),
            trend
        );
        var predictor = new Predictor(model, Survey.SamplesOf(Survey.Sites), options: null, method);
        foreach (Predictive predicted in predictor.Predict(Survey.SamplesOf(Survey.Draw(3, seed: 2)).Points))
        {
            (double mean, double variance) = Textbook.Moments(score => predicted.Quantile(Textbook.Phi(score)));
            double sd = Math.Sqrt(variance);
            Assert.That(predicted.Mean, Is.EqualTo(mean).Within(Textbook.MomentsError * sd));
            Assert.That(Math.Sqrt(predicted.Variance), Is.EqualTo(sd).Within(Textbook.MomentsError * sd));
        }
    }

    [Test]
    public void AHeavyTailIsCappedAtItsStatedQuantile()
    {
        FieldModel model = Data.Model("nugget", "gev(location=0, scale=1, shape=0.8)");
        double cap = (Math.Pow(-Math.Log(0.9999), -0.8) - 1) / 0.8;
        (double mean, double variance) = Textbook.Moments(score => Math.Min(cap, model.Marginal!.FromScore(score)));

        Moments actual = new MomentRule(model, highestSample: 2, new NoteList()).Integrate(
            model.Marginal!,
            new NormalMixture([0], 1)
        );
        Assert.That(actual.Mean, Is.EqualTo(mean).Within(Textbook.MomentsError * Math.Sqrt(variance)));
        Assert.That(
            Math.Sqrt(actual.Variance),
            Is.EqualTo(Math.Sqrt(variance)).Within(Textbook.MomentsError * Math.Sqrt(variance))
        );
    }

    [Test]
    public void MergedDrawsKeepTheirMeanAndVariance()
    {
        var random = new Random(1);
        double[] means = Data.Many(128, _ => 3 * random.NextDouble());
        double mean = means.Average();
        double variance = 0.04 + means.Average(each => (each - mean) * (each - mean));
        double below = means.Average(each => Textbook.Phi((1 - each) / 0.2));

        FieldModel model = Data.Model("nugget", "normal(mean=0, sd=1)");
        var merged = new PlugInPredictive(
            model.Marginal!,
            new MomentRule(model, 0, new NoteList()),
            new NormalMixture(means, 0.04)
        );
        Assert.That(new[] { merged.Mean, merged.Variance }, Is.EqualTo(new[] { mean, variance }).Within(1e-5));
        Assert.That(merged.Cdf(1), Is.EqualTo(below).Within(1e-3));
    }
}
