using System.Text.RegularExpressions;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cli.Commands;

public class DescribeCommandTests : CommandTest
{
    /// <summary>
    /// Whole numbers, so that the Poisson family suits them too. Each group lies at one spot, far from the others.
    /// </summary>
    private static readonly double[][] Groups =
    [
        [3, 7, 5],
        [9, 14, 6, 11],
        [21, 12, 35, 17, 26, 19],
        [4],
        [8, 10, 13],
    ];

    private static readonly double[] Values = [.. Groups.SelectMany(group => group)];

    [SetUp]
    public void WriteGroups()
    {
        static IEnumerable<Site> SitesOf(double[] group, int index) =>
            group.Select((value, member) => new Site(100 * index + 1e-3 * member, 100 * (index % 2), value));

        Write("groups.csv", Survey.TextOf([.. Groups.SelectMany(SitesOf)]));
    }

    [Test]
    public void EveryStatisticMatchesItsDefinition()
    {
        Outcome outcome = Run(
            "geostat describe --data groups.csv --value v --decluster-cell 10 --window 20 --marginals"
        );
        Pins pins = PinNames(outcome.Output);
        CheckRaw(pins);
        CheckDeclustered(pins);
        CheckWindows(pins);
        CheckClosedFormAics(pins);
        CheckFittedAic(pins, outcome.Errors, "gamma", (p, x) => Gamma.PDFLn(p[0], 1 / p[1], x));
        CheckFittedAic(pins, outcome.Errors, "gev", GevLogDensity);
        CheckFittedAic(pins, outcome.Errors, "boxcox", BoxCoxLogDensity);
        CheckFittedAic(pins, outcome.Errors, "weibull", (p, x) => Weibull.PDFLn(p[0], p[1], x));
        CheckPowerLawAic(pins, outcome.Errors);
        CheckGaps(pins, outcome.Errors);
    }

    [Test]
    public void ClassesAreCountedAndDeclustered()
    {
        Write("t.csv", "x,y,rock,w\n0,0,sand,1\n0,1,sand,1\n1,0,sand,1\n90,90,clay,5\n");
        Pins pins = PinNames(
            Run("geostat describe --data t.csv --value rock --categorical --sample-weights w --plot c.png").Output
        );
        pins.Check("count", 4);
        pins.Check("count_sand", 3);
        pins.Check("count_clay", 1);
        pins.Check("share_sand", 3 / 4.0);
        pins.Check("share_clay", 1 / 4.0);
        pins.Check("declustered_share_sand", 3 / 8.0);
        pins.Check("declustered_share_clay", 5 / 8.0);
    }

    [Test]
    public void ByDefaultACellHoldsOneEvenlySpreadSampleAndAWindowTen()
    {
        Outcome outcome = Run("geostat describe --data groups.csv --value v");
        double areaPerSample = 400.002 * 100 / Values.Length;
        Assert.That(outcome["declustering_cell"], Is.EqualTo(Math.Sqrt(areaPerSample)).Within(1e-9));
        Assert.That(outcome["window"], Is.EqualTo(Math.Sqrt(10 * areaPerSample)).Within(1e-9));
    }

    private static void CheckRaw(Pins pins)
    {
        pins.Check("count", Values.Length);
        pins.Check("mean", Values.Mean());
        pins.Check("sd", Values.StandardDeviation());
        pins.Check("variance", Values.Variance());
        pins.Check("skewness", Values.PopulationSkewness());

        // MathNet's is the excess over a normal distribution's 3.
        pins.Check("kurtosis", Values.PopulationKurtosis() + 3);
        pins.Check("min", 3);
        pins.Check("q0.25", Values.QuantileCustom(0.25, QuantileDefinition.R7));
        pins.Check("median", Values.Median());
        pins.Check("q0.75", Values.QuantileCustom(0.75, QuantileDefinition.R7));
        pins.Check("max", 35);
    }

    /// <summary>Every group weighs the same.</summary>
    private static void CheckDeclustered(Pins pins)
    {
        static double WeightOf(double value) =>
            1.0 / Groups.Length / Groups.Single(group => group.Contains(value)).Length;

        double mean = Groups.Average(group => group.Average());
        double squares = Groups.Average(group => group.Average(value => Math.Pow(value - mean, 2)));
        double variance = squares / (1 - Values.Sum(value => Math.Pow(WeightOf(value), 2)));
        pins.Check("declustering_cell", 10);
        pins.Check("declustered_mean", mean);
        pins.Check("declustered_variance", variance);
        pins.Check("declustered_sd", Math.Sqrt(variance));

        static double MiddleOfWeight(double value) =>
            Values.Where(other => other < value).Sum(WeightOf) + WeightOf(value) / 2;
        var quantile = Interpolate.Linear(Values.Select(MiddleOfWeight), Values);
        pins.Check("declustered_q0.25", quantile.Interpolate(0.25));
        pins.Check("declustered_median", quantile.Interpolate(0.5));
        pins.Check("declustered_q0.75", quantile.Interpolate(0.75));
    }

    /// <summary>Windows overlap by half, so each group of three or more fills four of them.</summary>
    private static void CheckWindows(Pins pins)
    {
        double[][] full = Array.FindAll(Groups, group => group.Length >= 3);
        IEnumerable<double> means = full.Select(group => group.Average());
        pins.Check("window", 20);
        pins.Check("windows", 4 * full.Length);
        pins.Check(
            "window_mean_sd_correlation",
            Correlation.Pearson(means, full.Select(group => group.StandardDeviation()))
        );
        pins.Check(
            "window_mean_count_correlation",
            Correlation.Pearson(means, full.Select(group => (double)group.Length))
        );
    }

    private static void CheckClosedFormAics(Pins pins)
    {
        double[] logs = Array.ConvertAll(Values, Math.Log);
        var normal = new Normal(Values.Mean(), Values.PopulationStandardDeviation());
        var lognormal = new LogNormal(logs.Mean(), logs.PopulationStandardDeviation());
        pins.Check("aic_normal", Aic(parameters: 2, normal.DensityLn));
        pins.Check("aic_lognormal", Aic(parameters: 2, lognormal.DensityLn));
        pins.Check("aic_exponential", Aic(parameters: 1, x => Exponential.PDFLn(1 / Values.Mean(), x)));
        pins.Check("aic_poisson", Aic(parameters: 1, count => Poisson.PMFLn(Values.Mean(), (int)count)));
    }

    /// <summary>The AIC is that of the printed parameters, and a change of 1 % in any of them makes it worse.</summary>
    private static void CheckFittedAic(
        Pins pins,
        string notes,
        string family,
        Func<double[], double, double> logDensity
    )
    {
        string printed = Regex.Match(notes, $@"Fitted {family}\((.*)\)").Groups[1].Value;
        double[] best = Array.ConvertAll(printed.Split(','), setting => Csv.Number(setting.Split('=')[1]));
        double AicAt(double[] parameters) => Aic(parameters.Length, value => logDensity(parameters, value));

        pins.Check($"aic_{family}", AicAt(best), within: 1e-7);
        foreach (int changed in Enumerable.Range(0, best.Length))
        {
            double[] Scaled(double factor) => [.. best.Select((value, i) => i == changed ? factor * value : value)];
            Assert.That(
                new[] { AicAt(Scaled(0.99)), AicAt(Scaled(1.01)) },
                Is.All.GreaterThan(AicAt(best) - 1e-6),
                printed
            );
        }
    }

    /// <summary>
    /// Its bounds lie just outside the values, and only its exponent is at a maximum of the likelihood.
    /// </summary>
    private static void CheckPowerLawAic(Pins pins, string notes)
    {
        string printed = Regex.Match(notes, @"Fitted powerlaw\((.*)\)").Groups[1].Value;
        double[] fit = Array.ConvertAll(printed.Split(','), setting => Csv.Number(setting.Split('=')[1]));
        double AicAt(double exponent)
        {
            double total = (Math.Pow(fit[2], 1 - exponent) - Math.Pow(fit[1], 1 - exponent)) / (1 - exponent);
            return Aic(parameters: 3, x => Math.Log(Math.Pow(x, -exponent) / total));
        }

        pins.Check("aic_powerlaw", AicAt(fit[0]), within: 1e-7);
        Assert.That(new[] { AicAt(fit[0] - 0.01), AicAt(fit[0] + 0.01) }, Is.All.GreaterThan(AicAt(fit[0])));
    }

    /// <summary>
    /// The values are all different, so the i-th stands at (i − ½) / n. A count's own probability is halved too.
    /// </summary>
    private static void CheckGaps(Pins pins, string notes)
    {
        void Check(string family, Func<double[], double, double> shareBelow)
        {
            string printed = Regex.Match(notes, $@"Fitted {family}\((.*)\)").Groups[1].Value;
            double[] fit = Array.ConvertAll(printed.Split(','), setting => Csv.Number(setting.Split('=')[1]));
            IEnumerable<double> gaps = Values
                .Order()
                .Select((value, rank) => shareBelow(fit, value) - (rank + 0.5) / Values.Length);
            pins.Check($"gap_{family}", gaps.Max(Math.Abs), within: 1e-5);
        }

        Check("normal", (p, x) => Normal.CDF(p[0], p[1], x));
        Check("lognormal", (p, x) => LogNormal.CDF(p[0], p[1], x));
        Check("gamma", (p, x) => Gamma.CDF(p[0], 1 / p[1], x));
        Check("weibull", (p, x) => Weibull.CDF(p[0], p[1], x));
        Check("exponential", (p, x) => Exponential.CDF(1 / p[0], x));
        Check("poisson", (p, x) => (Poisson.CDF(p[0], x - 1) + Poisson.CDF(p[0], x)) / 2);
        Check("gev", (p, x) => Math.Exp(-Math.Pow(1 + p[2] * (x - p[0]) / p[1], -1 / p[2])));
        Check("powerlaw", (p, x) =>
            (Math.Pow(x, 1 - p[0]) - Math.Pow(p[1], 1 - p[0])) / (Math.Pow(p[2], 1 - p[0]) - Math.Pow(p[1], 1 - p[0]))
        );
        Check("boxcox", (p, x) => Integrate.OnClosedInterval(value => Math.Exp(BoxCoxLogDensity(p, value)), 1e-9, x));
    }

    private static double Aic(int parameters, Func<double, double> logDensity) =>
        2 * parameters - 2 * Values.Sum(logDensity);

    private static double GevLogDensity(double[] parameters, double x)
    {
        double scale = parameters[1];
        double shape = parameters[2];
        double t = Math.Pow(1 + shape * (x - parameters[0]) / scale, -1 / shape);
        return (shape + 1) * Math.Log(t) - t - Math.Log(scale);
    }

    /// <summary>
    /// The normal density of the transform, times its slope, over the probability of the transform's range.
    /// </summary>
    private static double BoxCoxLogDensity(double[] parameters, double x)
    {
        double lambda = parameters[0];
        var normal = new Normal(parameters[1], parameters[2]);
        double belowBound = normal.CumulativeDistribution(-1 / lambda);
        double withinRange = lambda > 0 ? 1 - belowBound : belowBound;
        return normal.DensityLn((Math.Pow(x, lambda) - 1) / lambda)
            + (lambda - 1) * Math.Log(x)
            - Math.Log(withinRange);
    }
}
