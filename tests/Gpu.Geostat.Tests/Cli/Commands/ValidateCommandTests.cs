using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cli.Commands;

public class ValidateCommandTests : SurveyTest
{
    private const string Validate = $"geostat validate {Survey.Options} --predictions each.csv";
    private const string Gaussian = $"{Validate} --model '{TextbookKriging.UsualModel}'";

    [TestCase("")]
    [TestCase("--folds 40")]
    public void LeavingOneOutGivesEveryScoreOfTheTextbookSystem(string options)
    {
        Kriged[] kriged = TextbookKriging.Usual.LeaveOneOut(Survey.Sites);
        Check(
            $"{Gaussian} {options}",
            Survey.Sites,
            Array.ConvertAll(kriged, each => Forecast.Of(new Normal(each.Mean, each.Sd)))
        );
    }

    /// <summary>They are many, so that the three coverages differ.</summary>
    [Test]
    public void WithheldSamplesAreScoredWithTheirMeasurementError()
    {
        Site[] withheld = Survey.Draw(300, seed: 5);
        Write("withheld.csv", Survey.TextOf(withheld));
        TextbookKriging kriging = TextbookKriging.Usual with
        {
            Covariance = distance => 40 * TextbookKriging.Correlation(distance),
            MeasurementError = 8,
        };
        IEnumerable<Kriged> kriged = withheld.Select(site => kriging.At(Survey.Sites, site));

        const string Options =
            "--model 'nugget(sill=4) + exponential(sill=36, range=45)' --measurement-error 8 --against withheld.csv";
        Check(
            $"{Validate} {Options}",
            withheld,
            [.. kriged.Select(each => Forecast.Of(new Normal(each.Mean, Math.Sqrt(each.Variance + 8))))]
        );
    }

    [Test]
    public void WithALognormalMarginalTheMedianAndTheMeanAreScoredApart()
    {
        TextbookKriging ofLogs = TextbookKriging.Standard with
        {
            KnownMean = 3.3,
            Covariance = distance => 0.09 * TextbookKriging.Correlation(distance),
        };
        Forecast[] forecasts = Array.ConvertAll(ofLogs.LeaveOneOut(Survey.Logs), log =>
            Forecast.Of(new LogNormal(log.Mean, log.Sd))
        );

        // This CRPS is a sum over 200 quantiles.
        string command =
            $"{Validate} --model '{TextbookKriging.StandardModel}' --marginal 'lognormal(mu=3.3, sigma=0.3)'";
        Check(command, Survey.Sites, forecasts, crpsWithin: 1e-3);
    }

    /// <summary>Under a pure nugget, each half of the samples is predicted by the mean of the other half.</summary>
    [Test]
    public void TwoFoldsPredictEachOther()
    {
        Run($"{Validate} --model nugget --folds 2");
        double[] means = Csv.Parse(Read("each.csv")).Column("mean");
        double[] values = [.. Survey.Sites.Select(site => site.Value)];
        double MeanOfOtherFold(double own) => values.Where((_, row) => Math.Abs(means[row] - own) > 1e-9).Average();
        Assert.That(means, Is.EqualTo(means.Select(MeanOfOtherFold)).Within(1e-9));
    }

    private void Check(string command, Site[] observed, Forecast[] forecasts, double crpsWithin = 1e-9)
    {
        double[] Each(Func<Forecast, double, double> measure) =>
            [.. forecasts.Zip(observed, (forecast, site) => measure(forecast, site.Value))];
        double[] errors = Each((forecast, value) => forecast.Mean - value);
        double[] standardized = Each((forecast, value) => (forecast.Mean - value) / Math.Sqrt(forecast.Variance));
        double[] probabilities = Each((forecast, value) => forecast.Cdf(value));
        double Coverage(double level) => probabilities.Share(p => Math.Abs(p - 0.5) <= level / 2);

        Pins scores = PinNames(Run(command).Output);
        scores.Check("count", observed.Length);
        scores.Check("mean_error", errors.Average());
        scores.Check("mae", errors.Average(Math.Abs));
        scores.Check("rmse", errors.RootMeanSquare());
        scores.Check("median_mae", Each((forecast, value) => forecast.Median - value).Average(Math.Abs));
        scores.Check("mean_standardized_error", standardized.Average());
        scores.Check("rms_standardized_error", standardized.RootMeanSquare());
        scores.Check("coverage_50", Coverage(0.5));
        scores.Check("coverage_90", Coverage(0.9));
        scores.Check("coverage_95", Coverage(0.95));
        scores.Check("crps", Each((forecast, value) => forecast.Crps(value)).Average(), crpsWithin);

        Pins each = PinColumns(Read("each.csv"));
        each.Check("x", observed.Select(site => site.X));
        each.Check("y", observed.Select(site => site.Y));
        each.Check("mean", forecasts.Select(forecast => forecast.Mean));
        each.Check("variance", forecasts.Select(forecast => forecast.Variance));
        each.Check("observed", observed.Select(site => site.Value));
    }

    private sealed record Forecast(double Mean, double Variance, double Median, Func<double, double> Cdf)
    {
        public static Forecast Of(IContinuousDistribution law) =>
            new(law.Mean, law.Variance, law.Median, law.CumulativeDistribution);

        /// <summary>∫ (F(x) − 1{x ≥ observed})² dx.</summary>
        public double Crps(double observed)
        {
            double reach = Math.Abs(observed - Mean) + 12 * Math.Sqrt(Variance);
            double below = Textbook.Integral(x => Math.Pow(Cdf(x), 2), observed - reach, observed);
            double above = Textbook.Integral(x => Math.Pow(1 - Cdf(x), 2), observed, observed + reach);
            return below + above;
        }
    }
}
