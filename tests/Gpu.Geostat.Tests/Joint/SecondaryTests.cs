using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Joint;

/// <summary>Z = ρS + √(1 − ρ²) R, where the raster holds exp(S).</summary>
[Parallelizable]
public class SecondaryTests
{
    private const double Rho = 0.8;
    private const double ResidualSd = 0.6;

    /// <summary>The normal scores of these cells are S itself.</summary>
    private static readonly double[] Cells = Data.Many(100_000, cell =>
        Math.Exp(Textbook.PhiInverse((cell + 0.5) / 100_000))
    );

    [Test]
    public void TheResidualIsKrigedAndSimulatedAboutTheRegression([Values] bool isLognormal)
    {
        PointSet points = WithSecondary(Data.Scattered(150, 200));
        double[] secondary = ScoresAt(points);
        double[] residuals = ExactField.At(points, nugget: 0, 30).Draw(seed: 1);
        double[] scores = [.. secondary.Zip(residuals, (s, r) => Rho * s + ResidualSd * r)];
        var samples = new JointSamples(
            ("z", new SampleSet(points, isLognormal ? Array.ConvertAll(scores, Math.Exp) : scores))
        );
        JointSpec spec = JointSpec.Parse(
            "spherical(sill=0.36, range=30)",
            isLognormal ? "lognormal(mu=0, sigma=1)" : null
        ) with
        {
            Secondary = Cells,
        };
        JointModel model = JointFit.Fit(samples, spec, new FitOptions { Declustering = DeclusteringMethod.None }).Model;

        // With a marginal, the residual's mean is known and its variance is that of the regression.
        (double intercept, double slope) = MathNet.Numerics.Fit.Line(secondary, scores);
        Site SiteOf(Reading place, int i) => new(place.X, place.Y, scores[i] - intercept - slope * secondary[i]);
        Site[] sites = [.. Readings.At(points, variables: 1).Select(SiteOf)];
        double sill = isLognormal ? sites.Average(site => site.Value * site.Value) : 0.36;
        var textbook = new TextbookKriging(distance => sill * ExactField.Spherical(distance / 30))
        {
            Trend = _ => isLognormal ? [] : [1],
        };

        PointSet targets = WithSecondary(Data.Scattered(8, 200, seed: 2));
        IReadOnlyList<Predictive> predicted = new JointPredictor(model, samples).Predict(targets)[0];
        double[][][] realizations = Joints.Realize(
            new JointField(model, samples, options: Joints.FewWaves),
            targets,
            count: 500
        );
        double ScoreOf(double value) => isLognormal ? Math.Log(value) : value;
        foreach ((int index, Reading target) in Readings.At(targets, variables: 1).Index())
        {
            // Straight lines between knots 0.05 apart miss a logarithm by 3e-4.
            const double OfKnots = 1e-3;
            Kriged kriged = textbook.At(sites, new Site(target.X, target.Y));
            double mean = intercept + slope * ScoresAt(targets)[index] + kriged.Mean;
            Assert.That(
                ScoreOf(predicted[index].Quantile(Textbook.Phi(1))),
                Is.EqualTo(mean + kriged.Sd).Within(OfKnots)
            );

            double[] errors = Array.ConvertAll(realizations, own => ScoreOf(own[0][index]) - mean);
            Expect.Mean(errors, 0, bias: OfKnots);
            Expect.Mean(errors.Select(error => error * error), kriged.Variance);
        }
    }

    [Test]
    public void TheStatedCorrelationIsPearsons([Values(-300, 0.002)] double slope)
    {
        PointSet points = WithSecondary(Data.Scattered(80, 200));
        double[] noise = ExactField.At(points, nugget: 0, 30).Draw(seed: 1);
        double[] values = [.. ScoresAt(points).Zip(noise, (s, r) => 7 + slope * (s + r))];
        var fit = JointFit.Fit(
            new JointSamples(("z", new SampleSet(points, values))),
            JointSpec.Parse("spherical(range=30)") with
            {
                Secondary = Cells,
            },
            new FitOptions { Declustering = DeclusteringMethod.None }
        );

        double pearson = MathNet.Numerics.Statistics.Correlation.Pearson(ScoresAt(points), values);
        Assert.That(
            fit.TypedNotes.Select(note => note.Statement),
            Has.Some.Contains(Invariant($"normal score is {pearson:F3},"))
        );
    }

    [Test]
    public void ABernsteinCopulaFollowsASecondaryVariableThatIsNotMonotone()
    {
        PointSet points = WithSecondary(Data.Scattered(400, 400));
        double[] noise = ExactField.At(points, nugget: 0, 10).Draw(seed: 1);
        var samples = new JointSamples(
            ("z", new SampleSet(points, [.. ScoresAt(points).Zip(noise, (s, r) => s * s + 0.2 * r)]))
        );
        JointModel model = JointFit.Fit(samples, JointSpec.Parse(copula: "bernstein") with { Secondary = Cells }).Model;

        PointSet far = new PointSet([5e3, 6e3, 7e3], [0, 0, 0]).WithCovariate(
            JointModel.SecondaryCovariate,
            [1 / Math.E, 1, Math.E]
        );
        IEnumerable<double> means = new JointPredictor(model, samples).Predict(far)[0].Select(each => each.Mean);
        Assert.That(means, Is.EqualTo(new[] { 1.0, 0, 1 }).Within(0.2));
    }

    [Test]
    public void ASecondaryVariableThatIsACopyIsRefused()
    {
        PointSet points = WithSecondary(Data.Scattered(50, 200));
        var samples = new JointSamples(("z", new SampleSet(points, ScoresAt(points))));
        Expect.Refused(() => JointFit.Fit(samples, new JointSpec { Secondary = Cells }), "is a copy");
    }

    private static double[] ScoresAt(PointSet points) =>
        [.. points.Axis(0).Zip(points.Axis(1), (x, y) => Math.Sin(x / 9) + Math.Cos(y / 14))];

    private static PointSet WithSecondary(PointSet points) =>
        points.WithCovariate(JointModel.SecondaryCovariate, Array.ConvertAll(ScoresAt(points), Math.Exp));
}
