using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Tests.Marginals;

/// <summary>Marginals of samples that have weights, or are non-detects.</summary>
public class ObservationsTests
{
    private static readonly double[] Values = [.. Survey.Sites.Select(site => site.Value)];

    /// <summary>
    /// A search ends within 1e-8 of the log-likelihood per value, which is 1e-4 of a standard deviation.
    /// </summary>
    [Test]
    public void WholeWeightsAreRepeatedValues(
        [Values("normal", "lognormal", "gamma", "gev", "boxcox", "poisson")] string family
    )
    {
        double[] values = family == "poisson" ? Array.ConvertAll(Values, Math.Round) : Values;
        double[] copies = Data.Many(values.Length, i => i % 3 + 0.0);
        Marginal weighted = MarginalFitting.Fit(MarginalSpec.Parse(family), new Observations(values, weights: copies));
        Marginal repeated = Marginal.Fit(
            family,
            [.. values.SelectMany((value, i) => Enumerable.Repeat(value, (int)copies[i]))]
        );
        foreach (double score in new[] { -2, 0, 2.0 })
        {
            Assert.That(
                weighted.ToScore(repeated.FromScore(score)),
                Is.EqualTo(repeated.ToScore(repeated.FromScore(score))).Within(5e-3)
            );
        }
    }

    [Test]
    public void AWeightedEmpiricalMarginalPutsEachValueAtTheMiddleOfItsWeight()
    {
        Marginal marginal = MarginalFitting.Fit(
            MarginalSpec.Parse("empirical(min=0, max=40)"),
            new Observations([30, 10, 99, 20], weights: [1, 6, 0, 3])
        );
        Assert.That(
            new[] { 5, 10, 20, 30, 35.0 }.Select(marginal.Cdf),
            Is.EqualTo(new[] { 0.15, 0.3, 0.75, 0.95, 0.975 }).Within(1e-6)
        );
    }

    [Test]
    public void TheShareOfZerosIsWeighted()
    {
        var samples = new Observations([0, 0, 0, 0, 0, .. Values[..15]], weights: Data.Many(20, i => i < 5 ? 3.0 : 1));
        Assert.That(MarginalSpec.Parse("gamma").WithZerosInBulk(samples)["zeros"], Is.EqualTo(0.5));
    }

    /// <summary>Both derivatives of the censored normal's log-likelihood vanish at its maximum (Cohen 1959).</summary>
    [Test]
    public void AFitWithAnyMixOfLimitsIsTheMaximumOfTheirLikelihood()
    {
        Observations samples = Censored(Lognormal(400, seed: 1), low: [0.4, 0.9], high: 4);
        Marginal fitted = MarginalFitting.Fit(MarginalSpec.Parse("lognormal"), samples);

        double ScoreOf(int i) => (Math.Log(samples.Values[i]) - fitted.Parameters["mu"]) / fitted.Parameters["sigma"];
        double Pull(int i) =>
            samples.LimitOf(i) switch
            {
                Censoring.Below => -Normal.PDF(0, 1, ScoreOf(i)) / Textbook.Phi(ScoreOf(i)),
                Censoring.Above => Normal.PDF(0, 1, ScoreOf(i)) / Textbook.Phi(-ScoreOf(i)),
                _ => ScoreOf(i),
            };
        Assert.That(Data.Many(400, Pull).Average(), Is.Zero.Within(1e-3));
        Assert.That(
            Data.Many(400, i => ScoreOf(i) * Pull(i) - (samples.IsMeasured(i) ? 1 : 0)).Average(),
            Is.Zero.Within(1e-3)
        );
    }

    /// <summary>The full sample has values that the censored one lacks, so a survey may lie beyond 0.08 by chance.</summary>
    [Test]
    public void SigmaComesBackFromFourTenthsBelowTwoLimits()
    {
        double Difference(int seed)
        {
            double[] full = Lognormal(500, seed);
            Observations samples = Censored(
                full,
                low: [Math.Exp(Textbook.PhiInverse(0.3)), 1],
                high: double.PositiveInfinity
            );
            return MarginalFitting.Fit(MarginalSpec.Parse("lognormal"), samples).Parameters["sigma"]
                - Marginal.Fit("lognormal", full).Parameters["sigma"];
        }

        double[] differences = Data.Many(60, Difference);
        Expect.Mean(differences, 0);
        Assert.That(differences.Share(difference => Math.Abs(difference) < 0.08), Is.GreaterThan(0.9));
    }

    [Test]
    public void TooFewMeasuredValuesAreRefusedAsSuch()
    {
        Observations samples = Censored([0.1, 0.2, 0.3, 0.4, 2, 3], low: [1], high: 9);
        Expect.Refused(
            () => MarginalFitting.Fit(MarginalSpec.Parse("lognormal"), samples),
            "only 2 measured values",
            "Add samples"
        );
    }

    [Test]
    public void AnEmpiricalMarginalKeepsTheSharesBeyondItsLimitsAndTheMeasuredValues()
    {
        double[] full = Lognormal(600, seed: 2);
        Marginal marginal = MarginalFitting.Fit(
            MarginalSpec.Parse("empirical"),
            Censored(full, low: [0.4, 0.9], high: 4)
        );
        Assert.That(
            marginal.Data.Where(value => value is >= 0.9 and <= 4),
            Is.EqualTo(full.Where(value => value is >= 0.9 and <= 4).Order())
        );
        Assert.That(marginal.Data.Count(value => value < 0.9), Is.EqualTo(full.Count(value => value < 0.9)));
        Assert.That(marginal.Data[0], Is.Positive);
        foreach (double value in new[] { 0.2, 0.4, 0.6, 6 })
        {
            Assert.That(
                marginal.Cdf(value),
                Is.EqualTo(Textbook.Phi(Math.Log(value)))
                    .Within(Expect.BinomialTolerance(Textbook.Phi(Math.Log(value)), 600))
            );
        }
    }

    [Test]
    public void ALimitOfCountsExcludesItself()
    {
        Marginal poisson = Marginal.Parse("poisson(mean=3)");
        var samples = new Observations([2, 5, 1.5], [Censoring.Below, Censoring.Above, Censoring.Below]);
        double[] expected = [Poisson.CDF(3, 1), 1 - Poisson.CDF(3, 5), Poisson.CDF(3, 1)];
        Assert.That(
            Data.Many(3, i => Gauss.Mass(samples.ScoresBeyond(poisson, i))),
            Is.EqualTo(expected).Within(1e-12)
        );
    }

    [Test]
    public void ALimitThatLeavesAFamilyNoValueIsRefused() =>
        Expect.Refused(
            () =>
                MarginalFitting.Fit(
                    MarginalSpec.Parse("lognormal"),
                    new Observations([0, .. Values], Data.Many(41, i => i == 0 ? Censoring.Below : Censoring.None))
                ),
            "outside the support"
        );

    private static double[] Lognormal(int count, int seed) =>
        [.. new LogNormal(0, 1, new Random(seed)).Samples().Take(count)];

    /// <summary>The samples take the lower limits in turn.</summary>
    private static Observations Censored(double[] full, double[] low, double high)
    {
        Censoring LimitOf(int i)
        {
            if (full[i] > high)
                return Censoring.Above;
            return full[i] < low[i % low.Length] ? Censoring.Below : Censoring.None;
        }
        return new Observations(
            Data.Many(full.Length, i => Math.Clamp(full[i], low[i % low.Length], high)),
            Data.Many(full.Length, LimitOf)
        );
    }
}
