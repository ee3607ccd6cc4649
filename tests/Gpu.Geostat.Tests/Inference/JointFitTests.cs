using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Inference;

[Parallelizable]
public class JointFitTests
{
    [Test]
    [Category("Reference")]
    public void CopperHelpsSparseZincAsMuchAsItDoesInGstat()
    {
        // By perf/peers/joint_peer.R cokriging, with gstat 2.1's fit.lmc at the setting that cross-validates best.
        const double OfGstat = 0.2512544;
        var table = Table.Read(Needs.Shared("data/meuse-two.csv"));
        JointSamples samples = table.Variables(["logzinc_sparse", "logcopper"]);
        SampleSet all = table.Samples("logzinc");
        double RmseOf(IReadOnlyList<Predictive> predicted) =>
            predicted
                .Zip(all.Values, (own, value) => own.Mean - value)
                .Where((_, row) => row % 3 != 0)
                .RootMeanSquare();

        double together = RmseOf(new JointPredictor(JointFit.Fit(samples).Model, samples).Predict(all.Points)[0]);
        double alone = RmseOf(new Predictor(ModelFit.Fit(samples[0]).Model, samples[0]).Predict(all.Points));
        Assert.That(together, Is.LessThan(1.03 * OfGstat).And.LessThan(0.8 * alone));
    }

    [Test]
    public void SillsAreFoundWithoutBias([Values(null, FitMethod.Variogram)] FitMethod? method)
    {
        TextbookModel truth = TextbookModel.OfTwo;
        Reading[] places = Array.ConvertAll(Readings.WithGaps(250, variables: 2), place =>
            place with
            {
                X = 3 * place.X,
            }
        );
        JointSpec spec = JointSpec.Parse("nugget + spherical(range=40)");
        Coregionalization FitTo(int seed) =>
            JointFit
                .Fit(truth.Draw(places, seed).ToSamples(), spec, new FitOptions { Method = method })
                .Model.Covariance;

        Coregionalization[] fits = Data.Many(12, FitTo);
        foreach ((int a, int b) in JointVariogram.PairsAmong(2))
        {
            foreach (double lag in new[] { 5.0, 50 })
            {
                Expect.Mean(
                    fits.Select(fit => fit.Variogram(a, b, lag)),
                    truth.Variogram(a, b, lag),
                    $"{a}{b} at {lag}"
                );
            }
        }
    }

    /// <summary>Least squares leave zinc next to no variance of its own beside copper.</summary>
    [Category("Reference")]
    [TestCase(FitMethod.Variogram, Estimator.Classical)]
    [TestCase(null, Estimator.Cressie)]
    public void LeastSquaresThatTheSamplesRejectGetAWarning(FitMethod? method, Estimator estimator)
    {
        JointSamples samples = Table
            .Read(Needs.Shared("data/meuse-two.csv"))
            .Variables(["logzinc_sparse", "logcopper"]);
        var options = new FitOptions { Method = method, Estimator = estimator };
        Expect.Warning(
            JointFit.Fit(samples, JointSpec.Parse("nugget + spherical"), options).TypedNotes,
            "are far likelier"
        );
    }

    [Test]
    public void AnEllipseIsFoundWithNoOption()
    {
        var truth = new TextbookModel(
            TextbookModel.Nugget("0.05 0; 0 0.05"),
            TextbookModel.Spherical("1 -0.7; -0.7 1", range: 50, minorRatio: 0.25)
        );
        Reading[] samples = truth.Draw(Readings.WithGaps(450, variables: 2), seed: 1);
        Coregionalization fitted = JointFit.Fit(samples.ToSamples()).Model.Covariance;

        // At this lag the true cross semivariances are −0.17 to the north and −0.58 to the east.
        Assert.That(fitted.Variogram(0, 1, dx: 8), Is.LessThan(2 * fitted.Variogram(0, 1, dx: 0, dy: 8)));
        Assert.That(fitted.Variogram(0, 1, dx: 0, dy: 8), Is.Negative);
    }

    [Test]
    public void VariablesThatShareNoPlaceAreRelatedByTheirNeighbors()
    {
        Reading[] all = Readings.At(Data.Scattered(400, 150), variables: 2);
        Reading[] places = [.. all.Where((place, index) => index % 2 == place.Variable)];
        double CorrelationOf(int seed)
        {
            JointSamples samples = TextbookModel.OfTwo.Draw(places, seed).ToSamples();
            Coregionalization fitted = JointFit
                .Fit(samples, JointSpec.Parse("nugget + spherical(range=40)"))
                .Model.Covariance;
            return SymmetricMatrix.Correlations(fitted.Sills[1])[0][1];
        }

        Expect.Mean(Data.Many(8, CorrelationOf), 0.68 / Math.Sqrt(0.9 * 0.8));
    }

    /// <summary>Parsing refuses any matrix that is not valid, and the data here are far from any such model.</summary>
    [Test]
    public void AFittedModelIsValidAsItIsPrinted([Range(1, 6)] int seed)
    {
        Reading[] gaussian = TextbookModel.OfThree.Draw(Readings.WithGaps(20 * seed + 25, variables: 3, seed), seed);
        Reading[] samples = gaussian.WithValues(own =>
            Math.Pow(1e3, own.Variable) * Math.Round(Math.Exp(own.Value) + own.X / 50, 1)
        );
        JointModel fitted = JointFit.Fit(samples.ToSamples()).Model;

        Assert.That(JointSpec.Parse(fitted.ToString()).ToModel().ToString(), Is.EqualTo(fitted.ToString()));
    }

    /// <summary>Equations that a valid matrix satisfies give it back, and others give the nearest valid one.</summary>
    [TestCase(0.5, 1, 0.5)]
    [TestCase(2, 1.5, 1.5)]
    public void LeastSquaresKeepTheSillsPositiveSemiDefinite(double cross, double expectedDirect, double expectedCross)
    {
        static SillEquations Of(int a, int b, double sill) =>
            new(
                a,
                b,
                [
                    [0.6, 0.8],
                ],
                [0.6 * sill, 0.8 * sill]
            );

        double[][] sills = GoulardVoltz.Fit([Of(0, 0, 1), Of(0, 1, cross), Of(1, 1, 1)], [null], variables: 2)[0];
        Assert.That(sills[0], Is.EqualTo(new[] { expectedDirect, expectedCross }).Within(1e-6));
    }
}
