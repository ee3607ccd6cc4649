using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cli.Commands;

public class FitCommandTests : SurveyTest
{
    private const string Fit = $"geostat fit {Survey.Options}";

    /// <summary>Parameters are printed to six digits.</summary>
    private const double PercentOfRounding = 1e-3;

    /// <summary>With the range given, the two sills are the coefficients of a weighted linear regression.</summary>
    [TestCase("pairs-over-squared-distance", 1, -2)]
    [TestCase("pairs", 1, 0)]
    [TestCase("equal", 0, 0)]
    public void SillsMatchWeightedLeastSquares(string weights, int powerOfPairs, int powerOfDistance)
    {
        SitePair[][] classes = Survey.Classes(Survey.PairsOf(Survey.Sites), width: 8, cutoff: 48);
        double WeightOf(SitePair[] pairs) =>
            Math.Pow(pairs.Length, powerOfPairs) * Math.Pow(Survey.MeanDistance(pairs), powerOfDistance);
        double[][] shapes = Array.ConvertAll(classes, pairs =>
            new[] { 1, 1 - Math.Exp(-Math.Pow(Survey.MeanDistance(pairs) / 25, 2)) }
        );
        double[] sills = MathNet.Numerics.Fit.MultiDimWeighted(
            shapes,
            Array.ConvertAll(classes, Survey.Semivariance),
            Array.ConvertAll(classes, WeightOf)
        );

        const string Options =
            "--model 'nugget + gaussian(scale=25)' --lag 8 --cutoff 48 --method variogram --estimator classical";
        string printed = Run($"{Fit} {Options} --weights {weights}").Output;
        Assert.That(printed, Does.Match(@"^nugget\(sill=\S+\) \+ gaussian\(sill=\S+, scale=25\)\n$"));
        Assert.That(Parameters(printed, "sill"), Is.EqualTo(sills).Within(PercentOfRounding).Percent);
    }

    /// <summary>
    /// With the correlation C given, the best mean is 1ᵀC⁻¹z / 1ᵀC⁻¹1, and the best variance rᵀC⁻¹r / n.
    /// </summary>
    [Test]
    public void TheLikelihoodMatchesGeneralizedLeastSquares()
    {
        Site[] sites = Survey.Logs;
        int n = sites.Length;
        var cholesky = Matrix<double>
            .Build.Dense(n, n, (i, j) => TextbookKriging.Correlation(sites[i].DistanceTo(sites[j])))
            .Cholesky();
        Vector<double> logs = Vector<double>.Build.Dense(n, i => sites[i].Value);
        Vector<double> weights = cholesky.Solve(Vector<double>.Build.Dense(n, 1));
        double mu = weights * logs / weights.Sum();
        double variance = (logs - mu) * cholesky.Solve(logs - mu) / n;

        // The last term is the Jacobian of the logarithm.
        double logLikelihood = -0.5 * (n * Math.Log(2 * Math.PI * variance) + cholesky.DeterminantLn + n) - logs.Sum();

        Outcome outcome = Run(
            $"{Fit} --method likelihood --marginal lognormal --model '{TextbookKriging.StandardModel}'"
        );
        Assert.That(Parameters(outcome.Output, "mu")[0], Is.EqualTo(mu).Within(0.01 * Math.Sqrt(variance)));
        Assert.That(Parameters(outcome.Output, "sigma")[0], Is.EqualTo(Math.Sqrt(variance)).Within(0.5).Percent);

        GroupCollection note = Regex
            .Match(outcome.Errors, @"Log-likelihood \(exact\): (\S+); AIC (\S+) with 2 parameters")
            .Groups;
        Assert.That(Csv.Number(note[1].Value), Is.EqualTo(logLikelihood).Within(0.01));
        Assert.That(Csv.Number(note[2].Value), Is.EqualTo(4 - 2 * logLikelihood).Within(0.01));
    }

    [Test]
    public void TheSavedModelHoldsTheRegressionOnACovariate()
    {
        double[] depths = Array.ConvertAll(Survey.Logs, site => site.Depth);
        double[] logs = Array.ConvertAll(Survey.Logs, site => site.Value);
        (double intercept, double slope) = MathNet.Numerics.Fit.Line(depths, logs);
        double sigma = logs.Zip(depths, (log, depth) => log - intercept - slope * depth).RootMeanSquare();

        Run($"{Fit} --marginal lognormal --trend w --model '{TextbookKriging.StandardModel}' --out model.json");
        JsonNode json = JsonNode.Parse(Read("model.json"))!;
        Pins file = Pin(Pins.OfJson(json));
        file.Check("format_version", 1);
        file.CheckText("covariance", TextbookKriging.StandardModel);
        file.CheckText("copula", "gaussian");
        file.CheckText("mean", "");
        file.CheckText("kriging_trend", "");
        file.CheckText("marginal_data", "");
        Assert.That(file.TakeText("run")[0], Does.Contain("\"--trend\": \"w\""));

        // The search stops within a thousandth of the values' spread.
        string marginal = file.TakeText("marginal")[0];
        Assert.That(Parameters(marginal, "mu")[0], Is.EqualTo(logs.Mean()).Within(1e-3));
        Assert.That(Parameters(marginal, "sigma")[0], Is.EqualTo(sigma).Within(1e-3));

        Pins term = Pin(Pins.OfJson(JsonNode.Parse(file.TakeText("location_trend").Single())!));
        term.CheckText("variable", "w");
        term.CheckText("is_coordinate", "false");
        term.Check("center", depths.Mean());
        term.Check("slope", slope, within: 1e-3);
    }

    [Test]
    public void AnisotropyIsFoundAlongStripes()
    {
        // The values do not change along the azimuth 60°.
        static Site OnStripes(Site site) =>
            site with
            {
                Value = Math.Sin((site.X * Math.Cos(Math.PI / 3) - site.Y * Math.Sin(Math.PI / 3)) / 6),
            };

        Write("stripes.csv", Survey.TextOf(Array.ConvertAll(Survey.Draw(600, seed: 2), OnStripes)));
        string printed = Run(
            "geostat fit --data stripes.csv --value v --model spherical --anisotropic --estimator cdf "
                + "--decluster-cell 5"
        ).Output;
        Assert.That(Parameters(printed, "azimuth")[0], Is.EqualTo(60).Within(11.25), "within one directional class");
        Assert.That(Parameters(printed, "minor_ratio")[0], Is.Not.NaN.And.LessThan(0.5));
    }

    [Test]
    public void ASavedModelPredictsAsItsPrintedText()
    {
        const string Zinc = "--data meuse.csv --value zinc";
        Run(
            $"geostat fit {Zinc} --marginal lognormal --copula 'v(k=1, alpha=1)' --model 'nugget + exponential' "
                + "--out model.json > model.txt"
        );
        string fromFile = Run($"geostat predict {Zinc} --cell 900 --model model.json").Output;
        Assert.That(
            Run($"geostat predict {Zinc} --cell 900 --model \"$(cat model.txt)\"").Output,
            Is.EqualTo(fromFile)
        );
    }

    /// <summary>A pure nugget with equal weights is the mean of the classes, which the variogram command gives.</summary>
    [Test]
    public void TheFitUsesTheEstimatorAndTheDeclusteringCellThatWereGiven()
    {
        const string Options = "--lag 20 --cutoff 60 --estimator cdf --decluster-cell 40";
        double[] gammas = Run($"geostat variogram {Survey.Options} {Options}").Rows.Column("gamma");
        string printed = Run($"{Fit} {Options} --model nugget --weights equal").Output;
        Assert.That(Parameters(printed, "sill")[0], Is.EqualTo(gammas.Average()).Within(PercentOfRounding).Percent);
    }

    /// <summary>Every value of a key in model text.</summary>
    private static double[] Parameters(string text, string key) =>
        [.. Regex.Matches(text, $@"\b{key}=([^,)]+)").Select(match => Csv.Number(match.Groups[1].Value))];
}
