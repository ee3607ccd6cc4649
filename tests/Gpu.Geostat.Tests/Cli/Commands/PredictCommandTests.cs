using Gpu.Geostat.IO.Files;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace Gpu.Geostat.Tests.Cli.Commands;

public class PredictCommandTests : SurveyTest
{
    private const string Predict =
        $"geostat predict {Survey.Options} --points targets.csv --quantiles 0.1,0.75 --thresholds 30";
    private const string Gaussian = $"{Predict} --model '{TextbookKriging.UsualModel}'";
    private const string Standard = $"{Predict} --model '{TextbookKriging.StandardModel}'";

    private static readonly Site[] Targets = Survey.Draw(5, seed: 7);

    private static IEnumerable<TestCaseData> Variants =>
        [
            new("", TextbookKriging.Usual),
            new("--mean 25", TextbookKriging.Usual with { Trend = _ => [], KnownMean = 25 }),
            new("--trend linear", TextbookKriging.Usual with { Trend = site => [1, site.X, site.Y] }),
            new("--trend w", TextbookKriging.Usual with { Trend = site => [1, site.Depth] }),
            new("--measurement-error 15", TextbookKriging.Usual with { MeasurementError = 15 }),
        ];

    [SetUp]
    public void WriteTargets() => Write("targets.csv", Survey.TextOf(Targets));

    [TestCaseSource(nameof(Variants))]
    public void EveryColumnMatchesTheTextbookSystem(string options, object reference) =>
        CheckNormal(options, target => ((TextbookKriging)reference).At(Survey.Sites, target));

    [Test]
    public void NeighborsAreTheNearestWithinTheRadius()
    {
        static Site[] Near(Site target) =>
            [.. Survey.Sites.Where(site => site.DistanceTo(target) <= 20).OrderBy(target.DistanceTo).Take(5)];
        CheckNormal("--neighbors 5 --radius 20", target => TextbookKriging.Usual.At(Near(target), target));
    }

    [Test]
    public void EachQuadrantGivesItsNearest()
    {
        static Site[] Near(Site target)
        {
            var quadrants = Survey
                .Sites.OrderBy(target.DistanceTo)
                .GroupBy(site => (site.X > target.X, site.Y > target.Y));
            return [.. quadrants.SelectMany(quadrant => quadrant.Take(2))];
        }

        CheckNormal("--per-octant 2", target => TextbookKriging.Usual.At(Near(target), target));
    }

    [Test]
    public void ABlockAveragesTheCovarianceOverFourByFourGaussPoints()
    {
        static Kriged OfBlock(Site target)
        {
            var alongX = new GaussLegendreRule(target.X - 6, target.X + 6, order: 4);
            var alongY = new GaussLegendreRule(target.Y - 3, target.Y + 3, order: 4);
            (Site Point, double Weight)[] points =
            [
                .. from x in alongX.Abscissas.Zip(alongX.Weights)
                from y in alongY.Abscissas.Zip(alongY.Weights)
                select (new Site(x.First, y.First), x.Second * y.Second / (12 * 6)),
            ];

            // The nugget averages out over a block.
            double WithBlock(Site site) =>
                points.Sum(each => each.Weight * 180 * Math.Exp(-3 * each.Point.DistanceTo(site) / 45));
            double variance = points.Sum(each => each.Weight * WithBlock(each.Point));
            return TextbookKriging.Usual.From(Survey.Sites, [.. Survey.Sites.Select(WithBlock), 1], variance);
        }

        CheckNormal("--block 12,6", OfBlock);
    }

    [Test]
    public void WithALognormalMarginalEveryColumnMatchesItsClosedForm()
    {
        TextbookKriging ofLogs = TextbookKriging.Standard with
        {
            KnownMean = 3.3,
            Covariance = distance => 0.25 * TextbookKriging.Correlation(distance),
        };
        LogNormal[] expected =
        [
            .. Targets.Select(target => ofLogs.At(Survey.Logs, target)).Select(log => new LogNormal(log.Mean, log.Sd)),
        ];

        Pins pins = PinAtTargets($"{Standard} --marginal 'lognormal(mu=3.3, sigma=0.5)'");
        pins.Check("mean", expected.Select(each => each.Mean));
        pins.Check("variance", expected.Select(each => each.Variance));
        pins.Check("q0.1", expected.Select(each => each.InverseCumulativeDistribution(0.1)));
        pins.Check("q0.75", expected.Select(each => each.InverseCumulativeDistribution(0.75)));
        pins.Check("p_above_30", expected.Select(each => 1 - each.CumulativeDistribution(30)));
    }

    [Test]
    public void TheIndicatorPredictorKrigsTheThresholdsIndicator()
    {
        // The threshold is this marginal's median, where the indicators' covariance is asin(ρ) / 2π.
        TextbookKriging ofIndicators = TextbookKriging.Standard with
        {
            KnownMean = 0.5,
            Covariance = distance => Math.Asin(TextbookKriging.Correlation(distance)) / (2 * Math.PI),
        };
        Site[] above = Array.ConvertAll(Survey.Sites, site => site with { Value = site.Value > 30 ? 1 : 0 });
        IEnumerable<double> expected = Targets.Select(target =>
            ofIndicators.At([above.MinBy(target.DistanceTo)!], target).Mean
        );

        CsvRow[] rows = Run($"{Standard} --marginal 'normal(mean=30, sd=12)' --predictor indicator --neighbors 1").Rows;
        Assert.That(rows.Column("p_above_30"), Is.EqualTo(expected).Within(1e-3), "within the table of covariances");
    }

    [Test]
    public void TheRecordHoldsAllThatDecidesThePredictions()
    {
        const string Search =
            "--neighbors 9 --radius 50 --per-octant 3 --measurement-error 2 --block 4,2 --trend w --seed 3";
        Run($"{Gaussian} {Search} --crs EPSG:28992 --out p.npy");
        Pins record = PinRecord("p.npy");
        record.CheckText("command", "predict");
        record.CheckText("model", TextbookKriging.UsualModel);
        record.CheckText("copula", "gaussian");
        record.CheckText("trend", "w");
        record.CheckText("predictor", "plugin");
        record.CheckText("block", "4,2");
        record.CheckText("crs", "EPSG:28992");
        record.CheckText("layers", "mean,variance,q0.1,q0.75,p_above_30");
        record.Check("neighbors", 9);
        record.Check("radius", 50);
        record.Check("per_octant", 3);
        record.Check("measurement_error", 2);
        record.Check("seed", 3);
        record.Check("sampler_version", 1);

        double[] Axis(Site[] sites, Func<Site, double> axis) => [.. sites.Select(axis)];
        Site[] sites = Survey.Sites;
        record.CheckText(
            "samples",
            RunRecord.Fingerprint([
                Axis(sites, site => site.X),
                Axis(sites, site => site.Y),
                Axis(sites, site => site.Value),
            ])
        );
        record.CheckText(
            "covariates",
            RunRecord.Fingerprint([Axis(sites, site => site.Depth), Axis(Targets, site => site.Depth)])
        );
        record.CheckText(
            "points",
            RunRecord.Fingerprint([Axis(Targets, site => site.X), Axis(Targets, site => site.Y)])
        );
    }

    private Pins PinAtTargets(string command)
    {
        Pins pins = PinColumns(Run(command).Output);
        pins.Check("x", Targets.Select(target => target.X));
        pins.Check("y", Targets.Select(target => target.Y));
        return pins;
    }

    private void CheckNormal(string options, Func<Site, Kriged> krige)
    {
        Kriged[] expected = [.. Targets.Select(krige)];
        Pins pins = PinAtTargets($"{Gaussian} {options}");
        pins.Check("mean", expected.Select(each => each.Mean));
        pins.Check("variance", expected.Select(each => each.Variance));
        pins.Check("q0.1", expected.Select(each => Normal.InvCDF(each.Mean, each.Sd, 0.1)));
        pins.Check("q0.75", expected.Select(each => Normal.InvCDF(each.Mean, each.Sd, 0.75)));
        pins.Check("p_above_30", expected.Select(each => 1 - Normal.CDF(each.Mean, each.Sd, 30)));
    }
}
