using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Tests.Calibration;

/// <summary>Fitted models, as opposed to known ones, must also give the truth at its nominal rate.</summary>
public class FittedCalibrationTests
{
    private const int Surveys = 12;
    private const int Count = 300;

    /// <summary>
    /// The errors' mean square over their variance. Parameters from 300 samples are themselves uncertain by a tenth.
    /// </summary>
    private const double FitsOwnError = 0.1;

    /// <summary>A fit that kept the error as a nugget would count it twice, and give under half of this figure.</summary>
    [TestCase(null, FitMethod.Variogram)]
    [TestCase(null, FitMethod.Likelihood)]
    [TestCase("normal", FitMethod.Variogram)]
    [TestCase("lognormal", FitMethod.Variogram)]
    [TestCase("lognormal", FitMethod.Likelihood)]
    public void AMeasurementErrorIsCountedOnce(string? marginal, FitMethod method)
    {
        const double Error = 0.5;
        double ValueOf(double gaussian) => marginal == "lognormal" ? Math.Exp(gaussian) : 3 * gaussian;
        double error = marginal == "lognormal" ? Error : 9 * Error;
        double MeanSquare(int seed)
        {
            SampleSet gaussian = Data.Observe("spherical(range=30)", Data.Scattered(2 * Count, 100, seed), seed);
            var noise = new Normal(0, Math.Sqrt(Error), new Random(seed));
            SampleSet samples = Half(gaussian, 0, (g, _) => ValueOf(g + noise.Sample()));
            var options = new FitOptions
            {
                Covariance = "spherical",
                Marginal = marginal,
                Method = method,
                MeasurementError = error,
            };
            var predictor = new Predictor(
                ModelFit.Fit(samples, options).Model,
                samples,
                new KrigingOptions { MeasurementError = error }
            );
            return MeanSquaredScore(predictor, Half(gaussian, 1, (g, _) => ValueOf(g)));
        }

        Expect.Mean(Data.Many(Surveys, MeanSquare), 1, bias: FitsOwnError);
    }

    /// <summary>
    /// A slope holds most of the variance. Kriged as a trend, it leaves the scores a small sill; left in, it takes the
    /// fitted sill far above their variance. Read as proportions, either would be several times off.
    /// </summary>
    [Test]
    public void AStrongSlopeUnderAnEmpiricalMarginalLeavesVariancesRight([Values] bool isKriged)
    {
        double MeanSquare(int seed)
        {
            SampleSet gaussian = Data.Observe(
                "nugget(sill=0.3) + spherical(sill=0.7, range=15)",
                Data.Scattered(2 * Count, 100, seed),
                seed
            );
            static double Sloped(double g, double x) => g + 2.5 * Textbook.PhiInverse(x / 100);
            SampleSet samples = Half(gaussian, 0, Sloped);
            ModelFit fit = ModelFit.Fit(
                samples,
                new FitOptions
                {
                    Marginal = "empirical(min=-20, max=20)",
                    Trend = isKriged ? Trend.Drift("slope") : null,
                }
            );
            return MeanSquaredScore(
                new Predictor(fit.Model, samples, new KrigingOptions { Trend = fit.KrigingTrend }),
                Half(gaussian, 1, Sloped)
            );
        }

        Expect.Mean(Data.Many(Surveys, MeanSquare), 1, bias: FitsOwnError);
    }

    [Test]
    public void AnErrorOfScoresThatLooksLikeOneOfValuesIsWarnedOf()
    {
        FieldModel model = Data.Model(TextbookKriging.StandardModel, "lognormal(mu=3, sigma=0.5)");
        var predictor = new Predictor(
            model,
            Survey.SamplesOf(Survey.Sites),
            new KrigingOptions { MeasurementError = 4 }
        );
        Assert.That(predictor.Notes, Has.One.Match("^Warning: .* spreads a true 20.09 from 7.389 to 54.6 "));
    }

    private static SampleSet Half(SampleSet gaussian, int half, Func<double, double, double> valueOfGaussianAndX)
    {
        SampleSet part = gaussian.Select([.. Enumerable.Range(half * Count, Count)]);
        IReadOnlyList<double> x = part.Points.Axis(0);
        PointSet points = part.Points.WithCovariate("slope", [.. x.Select(each => Textbook.PhiInverse(each / 100))]);
        return new SampleSet(points, [.. part.Values.Zip(x, valueOfGaussianAndX)]);
    }

    /// <summary>The truth's normal score in its own distribution has the mean square 1.</summary>
    private static double MeanSquaredScore(Predictor predictor, SampleSet truth) =>
        predictor
            .Predict(truth.Points)
            .Zip(truth.Values, (each, value) =>
                Math.Pow(Textbook.PhiInverse(Math.Clamp(each.Cdf(value), 1e-6, 1 - 1e-6)), 2)
            )
            .Average();
}
