using CsCheck;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Joint;

/// <summary>Fields whose variables have a Bernstein copula.</summary>
[Parallelizable]
public class BernsteinTests
{
    private static readonly JointSpec Bernstein = JointSpec.Parse(copula: "bernstein");

    /// <summary>Nodes far beyond the range of each other and of the samples, which so are independent.</summary>
    private static readonly Grid FarNodes = new([200, 100], [5000], [1e5, 1e5]);

    /// <summary>
    /// The distance is the root mean square gap between joint distribution functions, at the data's rows.
    /// </summary>
    [Test]
    [Category("Reference")]
    public void PorosityAndPermeabilityKeepTheirShapeBetterThanUnderAGaussianCopula()
    {
        static double[] NumbersIn(string line) =>
            Array.ConvertAll(line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), Csv.Number);
        double[][] rows = Array.ConvertAll(
            File.ReadAllLines(Needs.Shared("data/porosity-permeability.txt")),
            NumbersIn
        );
        double[][] data = Data.Many(2, column => Array.ConvertAll(rows, row => row[column]));
        PointSet points = Data.Scattered(rows.Length, 1000);
        var samples = new JointSamples(("phi", new SampleSet(points, data[0])), ("k", new SampleSet(points, data[1])));
        var unweighted = new FitOptions { Declustering = DeclusteringMethod.None };
        double[][] Simulated(string copula)
        {
            JointModel model = JointFit
                .Fit(samples, JointSpec.Parse(marginal: "empirical", copula: copula), unweighted)
                .Model;
            return new JointField(model).Evaluate(0, FarNodes);
        }

        double DistanceOf(double[][] values)
        {
            // A value that is tied with a row's counts as half below it. Realizations have the digits of float32.
            static double Side(double value, double limit) => (1 + Math.Sign((float)limit - (float)value)) / 2.0;
            static double Below(double[][] columns, double[] row) =>
                columns[0].Zip(columns[1], (a, b) => Side(a, row[0]) * Side(b, row[1])).Average();

            return rows.Select(row => Below(values, row) - Below(data, row)).RootMeanSquare();
        }

        double[][] simulated = Simulated("bernstein");

        Assert.That(Spearman(simulated), Is.EqualTo(Spearman(data)).Within(0.03));
        Assert.That(DistanceOf(simulated), Is.LessThan(DistanceOf(Simulated("gaussian")) / 2));
    }

    /// <summary>The second variable is the first's square, plus noise. Their rank correlation is near 0.</summary>
    [Test]
    public void ACurvedDependenceIsKeptInRealizationsAndPredictions()
    {
        Reading[] samples = Curved(400);
        JointModel model = JointFit.Fit(samples.ToSamples(), Bernstein).Model;
        double[][] values = new JointField(model).Evaluate(0, FarNodes);
        double[] squares = Array.ConvertAll(values[0], value => value * value);
        double[] sampledSquares = samples.Of(0).WithValues(sample => sample.Value * sample.Value).Values();
        Assert.That(
            Spearman([squares, values[1]]),
            Is.EqualTo(Spearman([sampledSquares, samples.Of(1).Values()])).Within(0.1)
        );

        // Where only the first is known, the second is its square, within the noise.
        Reading[] alone = [new(0, 5000, 0, Value: -1.2), new(0, 6000, 0, Value: 0), new(0, 7000, 0, Value: 1.2)];
        var predictor = new JointPredictor(model, samples.Concat(alone).ToArray().ToSamples());
        Assert.That(
            predictor.Predict(alone.Points())[1].Select(each => each.Mean),
            Is.EqualTo(new[] { 1.44, 0, 1.44 }).Within(0.3)
        );
    }

    [Test]
    public void AVariableThatNeverExceedsAnotherDoesNotInARealization()
    {
        Reading[] gaussian = TextbookModel.OfTwo.Draw(Readings.At(Data.Scattered(200, 300), variables: 2), seed: 1);
        Reading[] total = gaussian.Of(0).WithValues(sample => Math.Exp(sample.Value));
        Reading[] soluble =
        [
            .. total.Zip(gaussian.Of(1), (own, other) =>
                other with
                {
                    Value = own.Value * Textbook.Phi(2 * other.Value + 1),
                }
            ),
        ];
        JointSamples samples = total.Concat(soluble[..150]).ToArray().ToSamples();
        var fit = JointFit.Fit(samples, Bernstein);
        var field = new JointField(fit.Model, samples);

        Assert.That(fit.TypedNotes.Select(note => note.Statement), Has.Some.Contains("'cu' never exceeds 'zn'"));
        foreach (Locations targets in new Locations[] { new Grid([150, 150], [2], [0, 0]), total.Points() })
        {
            double[][] values = field.Evaluate(0, targets);
            Expect.AllBelow(values[1].Zip(values[0], (part, whole) => part / whole), 1 + 1e-6);
        }
    }

    /// <summary>With gaps in both variables, some scores are drawn by a chain.</summary>
    [Test]
    public void SamplesAreHonoredAndRealizationsAgreeWithPredictions([Values] bool hasGaps)
    {
        const int Count = 400;
        Reading[] samples = [.. Curved(150).Where((sample, index) => !hasGaps || index % 5 != sample.Variable)];
        JointModel model = JointFit.Fit(samples.ToSamples(), Bernstein).Model;
        var field = new JointField(model, samples.ToSamples(), options: Joints.FewWaves);
        for (int variable = 0; variable < 2; variable++)
        {
            Assert.That(
                field.Evaluate(0, samples.Of(variable).Points())[variable],
                Is.EqualTo(samples.Of(variable).Values())
            );
        }

        PointSet targets = Data.Scattered(6, 300, seed: 9);
        double[][][] realizations = Joints.Realize(field, targets, Count);
        foreach (
            (int variable, IReadOnlyList<Predictive> predicted) in new JointPredictor(model, samples.ToSamples())
                .Predict(targets)
                .Index()
        )
        {
            foreach ((int target, Predictive own) in predicted.Index())
            {
                // The predictor's own points and draws leave it an error of a few hundredths of the sd.
                double[] values = Array.ConvertAll(realizations, all => all[variable][target]);
                Expect.Mean(values, own.Mean, bias: 0.05 * Math.Sqrt(own.Variance));
                Assert.That(
                    values.Share(value => value <= own.Quantile(0.8)),
                    Is.EqualTo(0.8).Within(Expect.BinomialTolerance(0.8, Count))
                );
            }
        }
    }

    /// <summary>The copula is Gaussian, so a later variable tells of an earlier one what a regression does.</summary>
    [Test]
    public void AMissingEarlierVariableIsDrawnGivenTheLaterOne()
    {
        const int Rows = 3000;
        const double Rho = 0.8;
        double[][] noise = [.. Normal.Samples(new Random(1), 0, 1).Take(2 * Rows).Chunk(Rows)];
        PointSet points = Data.Scattered(Rows, 1e5);
        var table = new JointSamples(
            ("a", new SampleSet(points, noise[0])),
            ("b", new SampleSet(points, [.. noise[0].Zip(noise[1], (a, own) => Rho * a + 0.6 * own)]))
        );
        JointSpec spec = JointSpec.Parse(
            "spherical(sill=[[1, 0], [0, 1]], range=1)",
            "normal(mean=0, sd=1)",
            "bernstein"
        );
        JointModel model = JointFit.Fit(table, spec).Model;

        var samples = new JointSamples(
            ("a", new SampleSet(new PointSet([0], [0]), [1])),
            ("b", new SampleSet(new PointSet([9], [0]), [1]))
        );
        double[][][] realizations = Joints.Realize(
            new JointField(model, samples, options: Joints.FewWaves),
            new PointSet([0, 9], [0, 0]),
            count: 2000
        );

        // The kernel at 1 holds some 200 rows, whose mean has an sd of 0.6 / √200.
        const double OfRows = Expect.StandardErrors * 0.042;
        Expect.Mean(realizations.Select(own => own[1][0]), Rho, "b given a", OfRows);
        Expect.Mean(realizations.Select(own => own[0][1]), Rho, "a given b", OfRows);
        Assert.That(realizations.Select(own => own[0][1]).StandardDeviation(), Is.EqualTo(0.6).Within(OfRows));
    }

    [Test]
    public void TheTableIsTheConditionalDistributionOfTheBernsteinCopula()
    {
        const int Degree = 12;
        double[] x = [.. Normal.Samples(new Random(1), 0, 1).Take(60)];
        double[] y = [.. x.Zip(Normal.Samples(new Random(2), 0, 0.5), (given, noise) => Math.Abs(given) - 0.8 + noise)];
        var table = new ConditionalTable(x, y, Data.Many(60, _ => 1.0), Degree);
        static Beta KernelOf(double score)
        {
            int cell = (int)(Degree * Textbook.Phi(score));
            return new Beta(cell + 1, Degree - cell);
        }

        Expect.Always(Gen.Select(Gen.Double[-3, 3], Gen.Double[-3, 3]), drawn =>
        {
            (double given, double innovation) = drawn;
            double score = table.Quantile((float)given, (float)innovation);
            double[] weights = Array.ConvertAll(x, own => KernelOf(own).Density(Textbook.Phi(given)));
            double below = weights
                .Zip(y, (weight, own) => weight * KernelOf(own).CumulativeDistribution(Textbook.Phi(score)))
                .Sum();

            // Straight lines over steps of 1/32 miss a unit curvature by 1.2e-4, along each of three axes.
            Assert.That(below / weights.Sum(), Is.EqualTo(Textbook.Phi(innovation)).Within(4e-4));
            Assert.That(table.Innovation(given, score).Innovation, Is.EqualTo(innovation).Within(1e-4));
        });
    }

    [Test]
    public void EachScoreGetsAnEllipseWithNoOption()
    {
        var truth = new TextbookModel(TextbookModel.Spherical("1 0.5; 0.5 1", range: 50, minorRatio: 0.25));
        Reading[] samples = truth.Draw(Readings.At(Data.Scattered(300, 100), variables: 2), seed: 1);
        Coregionalization fitted = JointFit.Fit(samples.ToSamples(), Bernstein).Model.Covariance;

        // At this lag the true semivariances are 0.18 to the north and 0.66 to the east.
        for (int variable = 0; variable < 2; variable++)
        {
            CovarianceModel own = fitted.Direct(variable);
            Assert.That(own.Variogram(6, 0), Is.GreaterThan(1.5 * own.Variogram(0, 6)));
        }
    }

    [Test]
    public void WhatTheCopulaCannotDoIsRefused()
    {
        JointSamples samples = Curved(40).ToSamples();
        Expect.Refused(() => JointFit.Fit(Curved(12).ToSamples(), Bernstein), "at least 20 places");
        Expect.Refused(() => JointFit.Fit(samples, Bernstein with { Trend = Trend.Linear }), "takes no trend");
        Expect.Refused(
            () => JointFit.Fit(samples, JointSpec.Parse(TextbookModel.OfTwo.Text, copula: "bernstein")),
            "no cross sills"
        );
        Expect.Refused(() => Bernstein.ToModel(), "fitted to samples");
    }

    private static double Spearman(double[][] columns) =>
        MathNet.Numerics.Statistics.Correlation.Spearman(columns[0], columns[1]);

    private static Reading[] Curved(int places)
    {
        var independent = new TextbookModel(TextbookModel.Spherical("1 0; 0 1", range: 40));
        Reading[] scores = independent.Draw(Readings.At(Data.Scattered(places, 300), variables: 2), seed: 1);
        Reading SquareOf(Reading first, Reading noise) =>
            noise with
            {
                Value = first.Value * first.Value + 0.3 * noise.Value,
            };

        return [.. scores.Of(0), .. scores.Of(0).Zip(scores.Of(1), SquareOf)];
    }
}
