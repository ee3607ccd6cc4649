using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Calibration;

/// <summary>
/// Data come from a known model, for every pair of choices. The bounds of the predictors that are approximate by nature
/// are those that the manual states.
/// </summary>
[Parallelizable(ParallelScope.Children)]
public class CalibrationTests
{
    private const int Realizations = 120;

    /// <summary>The plug-in predictor averages over this many draws of branches and intervals.</summary>
    private const int Draws = 128;

    private static readonly double[] Levels = [0.5, 0.9];

    [TestCaseSource(typeof(Scenario), nameof(Scenario.Working))]
    [TestCaseSource(typeof(Scenario), nameof(Scenario.OfSurveys))]
    public void PredictionsAreCalibratedAndAgreeWithRealizations(Scenario scenario)
    {
        var world = new KnownWorld(
            scenario,
            seed: Array.IndexOf([.. Scenario.Working, .. Scenario.OfSurveys], scenario)
        );
        Predictor predictor = world.Predictor();
        IReadOnlyList<Predictive> near = predictor.Predict(world.Placed(KnownWorld.Near));
        RandomField field = world.Field();
        var random = new Random(1);
        Bounds bounds = Bounds.Of(scenario);

        using (Assert.EnterMultipleScope())
        {
            IReadOnlyList<double>[] realizations = Realize(field, world.Placed(KnownWorld.Near));
            double[][] ranks = Array.ConvertAll(realizations, values => Ranks(near, values, random));
            IReadOnlyList<Predictive> measured = Validation.Against(predictor, world.Withheld).Predictions;
            CheckCoverage("truth", Ranks(near, world.Truth, random), ranks, bounds);
            CheckCoverage("measurements", Ranks(measured, world.Withheld.Values, random), ranks, bounds);
            CheckQuantiles("realizations", ranks, bounds.Coverage);
            CheckMoments(near, realizations, bounds);

            // Where the mean is estimated, its uncertainty reaches any distance.
            bool estimatesMean = scenario.KrigesTrend || (!scenario.HasMarginal && scenario.Trend == TrendChoice.None);
            if (!estimatesMean)
            {
                CheckFar(
                    world,
                    predictor.Predict(world.Placed(KnownWorld.Far)),
                    Realize(field, world.Placed(KnownWorld.Far)),
                    random
                );
            }
        }
    }

    [TestCaseSource(typeof(Scenario), nameof(Scenario.Refused))]
    public void WhatCannotWorkIsRefusedByName(Scenario scenario)
    {
        void Run()
        {
            var world = new KnownWorld(scenario, seed: 1);
            world.Predictor();
            world.Field().Evaluate(0, KnownWorld.Far);
        }

        string message = Assert.Throws<InvalidInputException>(Run)!.Message;
        Assert.That(
            scenario.Conflicts,
            Has.Some.Matches<string>(phrase => message.Contains(phrase!, StringComparison.Ordinal)),
            message
        );
    }

    /// <summary>
    /// Each value's rank in its distribution, which is uniform if that is right. A count or a zero has a probability of
    /// its own, and gets a random rank within it.
    /// </summary>
    private static double[] Ranks(IReadOnlyList<Predictive> distributions, IReadOnlyList<double> values, Random random)
    {
        double RankOf(Predictive distribution, double value)
        {
            double upTo = distribution.Cdf(value);
            return double.IsInteger(value)
                ? double.Lerp(distribution.Cdf(Math.BitDecrement(value)), upTo, random.NextDouble())
                : upTo;
        }

        return [.. distributions.Zip(values, RankOf)];
    }

    private static double ShareInside(double[] ranks, double level) =>
        ranks.Share(rank => Math.Abs(rank - 0.5) < level / 2);

    private static IReadOnlyList<double>[] Realize(RandomField field, PointSet targets)
    {
        var layers = new LayerArrays(targets);
        field.Simulate(targets, new Ensemble(Realizations) { Realizations = layers });
        return Data.Many(Realizations, realization => layers[realization]);
    }

    /// <summary>
    /// Errors at nearby targets are correlated, so a figure's sampling error is taken from its spread over the
    /// realizations, of which the truth should be one more.
    /// </summary>
    private static void CheckCoverage(string what, double[] ranks, double[][] ofRealizations, Bounds bounds)
    {
        void Check(Func<double[], double> figure, double nominal, string name)
        {
            double tolerance =
                Expect.StandardErrors * ofRealizations.Select(figure).StandardDeviation() + bounds.Coverage;
            Assert.That(figure(ranks), Is.EqualTo(nominal).Within(tolerance), $"{name} of the {what}");
        }

        Check(all => all.Average(), 0.5, "the mean rank");
        foreach (double level in Levels)
            Check(all => ShareInside(all, level), level, "the coverage");
    }

    /// <summary>Each realization gives one independent figure over all targets.</summary>
    private static void CheckQuantiles(string what, double[][] ranks, double bound)
    {
        Expect.Mean(ranks.Select(ofOne => ofOne.Average()), 0.5, $"the mean rank of the {what}", bound);
        foreach (double level in Levels)
            Expect.Mean(ranks.Select(ofOne => ShareInside(ofOne, level)), level, $"{what} inside {level}", bound);
    }

    private static void CheckMoments(
        IReadOnlyList<Predictive> predicted,
        IReadOnlyList<double>[] realizations,
        Bounds bounds
    )
    {
        double variance = predicted.Sum(each => each.Variance);
        double[][] errors = Array.ConvertAll(realizations, values =>
            values.Zip(predicted, (value, each) => value - each.Mean).ToArray()
        );
        double Product(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum() / variance;

        // Two realizations share only the error of the predicted mean, so their product has its square as its mean.
        double squaredBound = bounds.MeanInSds * bounds.MeanInSds + 1.0 / Draws;
        Expect.Mean(
            errors.Chunk(2).Select(pair => Product(pair[0], pair[1])),
            0,
            "the mean's squared error",
            squaredBound
        );
        Expect.Mean(
            errors.Select(ofOne => Product(ofOne, ofOne)),
            1,
            "the variance",
            bounds.VarianceShare + squaredBound
        );
    }

    private static void CheckFar(
        KnownWorld world,
        IReadOnlyList<Predictive> predicted,
        IReadOnlyList<double>[] realizations,
        Random random
    )
    {
        const int Target = 4;
        double ValueOf(double score) => world.ValueOfScore(KnownWorld.Far, Target, score);
        (double mean, double variance) = Textbook.Moments(ValueOf);
        double sd = Math.Sqrt(variance);

        Predictive far = predicted[Target];
        Assert.That(far.Mean, Is.EqualTo(mean).Within(Textbook.MomentsError * sd), "the marginal's mean");
        Assert.That(Math.Sqrt(far.Variance), Is.EqualTo(sd).Within(Textbook.MomentsError * sd), "the marginal's sd");
        foreach (double probability in new[] { 0.03, 0.45, 0.99 })
        {
            Assert.That(
                far.Quantile(probability),
                Is.EqualTo(ValueOf(Textbook.PhiInverse(probability))).Within(1e-6 * sd)
            );
        }

        CheckQuantiles(
            "far realizations",
            Array.ConvertAll(realizations, values => Ranks(predicted, values, random)),
            bound: 0
        );
    }

    /// <summary>
    /// How far an interval's coverage, the mean and the variance may be off by nature, beyond sampling error.
    /// </summary>
    private sealed record Bounds(double Coverage, double MeanInSds, double VarianceShare)
    {
        public static Bounds Of(Scenario scenario)
        {
            if (scenario.Predictor == PredictionMethod.Rank)
                return new Bounds(Coverage: 0.03, MeanInSds: 0.3, VarianceShare: 0.4);

            // Thirteen classes cannot tell where in its class a sample lies, so these two give wider distributions.
            if (scenario.Predictor != PredictionMethod.PlugIn)
                return new Bounds(Coverage: 0.08, MeanInSds: 0.3, VarianceShare: 0.4);

            bool usesAllSamples =
                scenario.Neighborhood is Neighborhood.Usual or Neighborhood.Iterative
                && scenario.Method != SimulationMethod.Sequential;
            return usesAllSamples
                ? new Bounds(0, 0, 0)
                : new Bounds(Coverage: 0.01, MeanInSds: 0.15, VarianceShare: 0.03);
        }
    }
}
