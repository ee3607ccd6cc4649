using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Gpu.Geostat.Tests.Calibration;

/// <summary>Surveys as they are made: infilled around their highs, in holes, and with detection limits.</summary>
[Parallelizable(ParallelScope.Children)]
public class FittedSurveyTests
{
    private const int Side = 36;
    private const int Surveys = 24;

    private static readonly Grid Nodes = new(Side, Side, cell: 25);
    private static readonly Lazy<ExactField> OnNodes = new(() => ExactField.At(Data.NodesOf(Nodes), nugget: 0.05, 220));

    [Test]
    public void AnInfilledSurveyGivesTheMeanAndTheShareAboveAHighCutoff(
        [Values("empirical", "lognormal")] string marginal
    )
    {
        (double Mean, double Share) Ratios(int seed)
        {
            double[] truth = Array.ConvertAll(OnNodes.Value.Draw(seed), Math.Exp);
            SampleSet samples = Sampled(truth, highs: 10, seed);
            double cutoff = truth.Order().ElementAt(truth.Length * 9 / 10);
            ModelFit fit = ModelFit.Fit(samples, new FitOptions { Marginal = marginal });
            Assert.That(fit.Notes, Has.One.Contain("clustered where values are high"));

            var totals = new ZoneTotals(cutoff);
            RandomField
                .Create(fit.Model, samples, options: new SimulationOptions { Waves = WaveSampling.Stratified(512) })
                .Simulate(Nodes, new Ensemble(20) { Totals = totals });
            return (
                totals.Rows.Average(row => row.Mean) / truth.Average(),
                totals.Rows.Average(row => row.ShareAbove[0]) / truth.Share(value => value > cutoff)
            );
        }

        (double Mean, double Share)[] ratios = Data.Many(Surveys, Ratios);
        Assert.That(ratios.Average(each => each.Mean), Is.EqualTo(1).Within(0.05));
        Assert.That(ratios.Average(each => each.Share), Is.EqualTo(1).Within(0.14));
    }

    [Test]
    public void EvenSurveysAreLeftAsTheyAre([Values] bool isRandom)
    {
        bool IsWeighted(int seed)
        {
            double[] truth = Array.ConvertAll(OnNodes.Value.Draw(seed), Math.Exp);
            int[] all = Holes.Range(0, truth.Length);
            new Random(seed).Shuffle(all);
            SampleSet samples = isRandom
                ? new SampleSet(Data.NodesOf(Nodes), truth).Select(all[..120])
                : Sampled(truth, highs: 0, seed);
            return ModelFit
                    .Complete(samples, new FitOptions { Covariance = "nugget", Marginal = "empirical" })
                    .Model.Marginal!.Weights.Count > 0;
        }
        Assert.That(Data.Many(200, IsWeighted).Share(isWeighted => isWeighted), Is.AtMost(isRandom ? 0.03 : 0));
    }

    /// <summary>
    /// Thirty holes can mislead any fit: in one of these surveys they make a round exponential model 800 times as
    /// likely as the true one, and that predicts 13 % worse. So a survey may miss the bound only where its own samples
    /// favor the fitted model, and their average may not.
    /// </summary>
    [TestCase(1.0, 0.0, FitMethod.Variogram)]
    [TestCase(0.4, 0.4, FitMethod.Variogram)]
    [TestCase(1.0, 0.0, FitMethod.Likelihood)]
    public void AFitToHolesPredictsOtherHolesNearlyAsWellAsTheTrueModel(
        double minorRatio,
        double lean,
        FitMethod method
    )
    {
        const int Each = 12;
        const int Known = 30 * Each;
        const double MisleadingOdds = 100;
        PointSet points = Holes.Drill(holes: 50, Each, seed: 3, lean);
        var field = ExactField.At(points, nugget: 0.1, 500 * minorRatio, 500, 4);
        var truth = CovarianceModel.Parse(
            Invariant(
                $"nugget(sill=0.1) + spherical(sill=0.9, range=500, minor_ratio={minorRatio}, vertical_ratio=0.008)"
            )
        );

        (double Ratio, bool IsMisled) Score(int seed)
        {
            var all = new SampleSet(points, field.Draw(seed));
            SampleSet known = all.Select(Holes.Range(0, Known));
            double RmseOf(CovarianceModel model) =>
                Validation
                    .Against(new Predictor(model, known), all.Select(Holes.Range(Known, all.Count - Known)))
                    .Scores.Named("rmse");
            var options = new FitOptions
            {
                Anisotropic = true,
                Method = method,
                Covariance = method == FitMethod.Likelihood ? "nugget + spherical" : null,
            };
            CovarianceModel fitted = ModelFit.Fit(known, options).Model.Covariance;
            double evidence = LogLikelihoodOf(fitted, known) - LogLikelihoodOf(truth, known);
            return (RmseOf(fitted) / RmseOf(truth), evidence > Math.Log(MisleadingOdds));
        }

        (double Ratio, bool IsMisled)[] scores = Data.Many(method == FitMethod.Likelihood ? 1 : 5, Score);
        Expect.AllBelow(scores.Where(score => !score.IsMisled).Select(score => score.Ratio), 1.1);
        Assert.That(scores.Average(score => score.Ratio), Is.LessThan(1.1));
    }

    /// <summary>
    /// Any one score in the place of each non-detect would take variance from the shortest lags.
    /// </summary>
    [Test]
    public void NonDetectsLeaveTheFittedCovarianceAsItWouldBe([Values] FitMethod method)
    {
        PointSet points = Data.Scattered(250, 100);
        var field = ExactField.At(points, nugget: 0.2, 25);

        double Ratio(int seed)
        {
            double[] full = Array.ConvertAll(field.Draw(seed), Math.Exp);
            double LimitOf(int sample) => sample % 2 == 0 ? 0.6 : 1;
            SampleSet censored = new SampleSet(
                points,
                Data.Many(250, i => Math.Max(full[i], LimitOf(i)))
            ).WithCensoring(Data.Many(250, i => full[i] < LimitOf(i) ? Censoring.Below : Censoring.None));
            double GammaOf(SampleSet samples)
            {
                FieldModel model = ModelFit
                    .Fit(
                        samples,
                        new FitOptions
                        {
                            Covariance = "nugget + spherical",
                            Marginal = "lognormal(mu=0, sigma=1)",
                            Method = method,
                        }
                    )
                    .Model;
                return model.Covariance.Variogram(5) / model.Covariance.Sill;
            }
            return GammaOf(censored) / GammaOf(new SampleSet(points, full));
        }
        Expect.Mean(Data.Many(method == FitMethod.Likelihood ? 8 : 16, Ratio), 1);
    }

    /// <summary>About the samples' mean, and but for a constant.</summary>
    private static double LogLikelihoodOf(CovarianceModel model, SampleSet samples)
    {
        double Lag(int a, int b, int axis) => samples.Points.Coordinate(a, axis) - samples.Points.Coordinate(b, axis);
        double Covariance(int a, int b) => model.Covariance(Lag(a, b, 0), Lag(a, b, 1), Lag(a, b, 2));
        Cholesky<double> factor = Matrix<double>.Build.Dense(samples.Count, samples.Count, Covariance).Cholesky();
        Vector<double> residuals = Vector<double>.Build.DenseOfEnumerable(samples.Values) - samples.Values.Average();
        return -0.5 * (factor.DeterminantLn + residuals * factor.Solve(residuals));
    }

    /// <summary>Every fourth node along each axis, and then four more around each of the highest.</summary>
    private static SampleSet Sampled(double[] truth, int highs, int seed)
    {
        var random = new Random(seed);
        int[] first = [.. Holes.Range(0, truth.Length).Where(node => node % Side % 4 == 2 && node / Side % 4 == 2)];
        IEnumerable<int> Around(int node)
        {
            int[] near = Data.Many(9, i => node + i % 3 - 1 + Side * (i / 3 - 1));
            random.Shuffle(near);
            return near.Except([node]).Take(4);
        }
        return new SampleSet(Data.NodesOf(Nodes), truth).Select([
            .. first,
            .. first.OrderByDescending(node => truth[node]).Take(highs).SelectMany(Around),
        ]);
    }
}
