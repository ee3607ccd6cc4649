using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Variography;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Fields;

public class JointFieldTests
{
    private static readonly TextbookModel Model = TextbookModel.OfThree;
    private static readonly Reading[] Samples = Model.Draw(Readings.WithGaps(45, variables: 3), seed: 1);

    [Test]
    public void RealizationsHaveTheDirectAndCrossVariograms([Values(2, 3)] int variables)
    {
        const int Side = 96;
        TextbookModel model = TextbookModel.Of(variables);
        var grid = new Grid([Side, Side], [2], [500_000, 5_700_000]);
        double[][][] realizations = Joints.Realize(new JointField(model.ToJoint(), seed: 3), grid, count: 100);

        foreach ((int dx, int dy) in new[] { (1, 0), (0, 4), (4, 0), (15, 15) })
        {
            int[] tails = [.. Enumerable.Range(0, Side * (Side - dy)).Where(node => node % Side < Side - dx)];
            double Step(double[] values, int tail) => values[tail + dx + Side * dy] - values[tail];

            foreach ((int a, int b) in JointVariogram.PairsAmong(variables))
            {
                double GammaOf(double[][] own) => tails.Average(tail => Step(own[a], tail) * Step(own[b], tail)) / 2;
                Expect.Mean(
                    realizations.Select(GammaOf),
                    model.Variogram(a, b, 2 * dx, 2 * dy),
                    $"{a}{b} at {dx}, {dy}"
                );
            }
        }
    }

    /// <summary>
    /// Shared waves must not tie variables that the sills leave independent, in any single realization.
    /// </summary>
    [Test]
    public void OneLargeRealizationHasTheCorrelationsOfTheSills()
    {
        const int Side = 1000;
        const double Range = 6;
        var model = new TextbookModel(TextbookModel.Spherical("1 0.6 0; 0.6 1 0; 0 0 1", Range));
        double[][] values = new JointField(model.ToJoint(), seed: 1).Evaluate(0, new Grid(Side, Side));

        // A correlation's variance is at most ∫ρ² / area, and ∫ρ² is under a third of the range squared.
        double tolerance = Expect.StandardErrors * Range / Math.Sqrt(3) / Side;
        foreach ((int a, int b) in JointVariogram.PairsAmong(3))
        {
            Assert.That(
                MathNet.Numerics.Statistics.Correlation.Pearson(values[a], values[b]),
                Is.EqualTo(model.Covariance(a, b)).Within(tolerance)
            );
        }
    }

    [Test]
    public void RealizationsHaveTheMeanAndVarianceOfCokriging(
        [Values("ordinary", "linear", "errors", "separate")] string kind
    )
    {
        TextbookModel model = kind == "separate" ? Model.With((sills, a, b) => a == b ? sills[a][b] : 0) : Model;
        Reading[] samples = Array.ConvertAll(Samples, sample => sample with { Error = kind == "errors" ? 0.4 : 0 });
        var joint = new JointModel(Coregionalization.Parse(model.Text))
        {
            Trend = kind == "linear" ? Trend.Linear : null,
        };
        var textbook = new TextbookCokriging(model) { Trend = place => kind == "linear" ? [1, place.X, place.Y] : [1] };

        Reading[] places = [.. Readings.At(Data.Scattered(5, 100, seed: 2), variables: 1), .. Samples.Of(0)[..2]];
        double[][][] realizations = Joints.Realize(
            new JointField(joint, samples.ToSamples(), options: Joints.FewWaves),
            places.Points(),
            count: 1500
        );

        foreach ((int index, Reading target) in Readings.At(places.Points(), variables: 3).Index())
        {
            Kriged kriged = textbook.At(samples, target);

            double[] errors = Array.ConvertAll(realizations, own =>
                own[target.Variable][index % places.Length] - kriged.Mean
            );
            Expect.Mean(errors, 0, $"the mean at {target}", bias: 1e-9);
            Expect.Mean(
                errors.Select(error => error * error),
                kriged.Variance,
                $"the variance at {target}",
                bias: 1e-9
            );
        }
    }

    /// <summary>
    /// The outer neighbors of each variable count as noisy, by the formula of the taper. The noise is not there, so the
    /// variance lies between that system's and that of all samples.
    /// </summary>
    [Test]
    public void RealizationsInNeighborhoodsHaveTheMeanOfTaperedCokriging()
    {
        const int Neighbors = 8;
        TextbookModel model = TextbookModel.OfTwo;
        Reading[] samples = model.Draw(Readings.WithGaps(60, variables: 2), seed: 1);
        IEnumerable<Reading> TaperedAround(Reading target, int variable)
        {
            Reading[] nearest = [.. samples.Of(variable).OrderBy(target.DistanceTo)];
            double radius = target.DistanceTo(nearest[Neighbors]);
            foreach (Reading neighbor in nearest[..Neighbors])
            {
                double t = target.DistanceTo(neighbor) / radius;
                double excess = Math.Max(0, t - 0.6) / (1 - t);
                yield return neighbor with
                {
                    Error = model.Variogram(variable, variable, radius) * excess * excess / 4,
                };
            }
        }

        PointSet points = Data.Scattered(5, 100, seed: 2);
        var options = new KrigingOptions { Neighbors = Neighbors };
        var field = new JointField(model.ToJoint(), samples.ToSamples(), options, options: Joints.FewWaves);
        double[][][] realizations = Joints.Realize(field, points, count: 3000);
        var textbook = new TextbookCokriging(model);
        foreach ((int index, Reading target) in Readings.At(points, variables: 2).Index())
        {
            Kriged tapered = textbook.At([.. TaperedAround(target, 0), .. TaperedAround(target, 1)], target);
            double least = textbook.At(samples, target).Variance;
            double[] errors = Array.ConvertAll(realizations, own => own[target.Variable][index % 5] - tapered.Mean);
            Expect.Mean(errors, 0);
            Expect.Mean(
                errors.Select(error => error * error),
                (least + tapered.Variance) / 2,
                bias: (tapered.Variance - least) / 2
            );
        }
    }

    [Test]
    public void BlocksHaveTheMeanAndVarianceOfBlockCokriging()
    {
        var grid = new Grid([2, 2], [8], [40, 40]);
        var field = new JointField(
            Model.ToJoint(),
            Samples.ToSamples(),
            options: Joints.FewWaves with
            {
                Block = [8, 8],
            }
        );
        double[][][] realizations = Joints.Realize(field, grid, count: 1000);

        foreach ((int index, Reading center) in Readings.At(Data.NodesOf(grid), variables: 3).Index())
        {
            Kriged kriged = new TextbookCokriging(Model).OverBlock(Samples, center, side: 8);
            double[] errors = Array.ConvertAll(realizations, own => own[center.Variable][index % 4] - kriged.Mean);
            Expect.Mean(errors, 0, "the mean");
            Expect.Mean(errors.Select(error => error * error), kriged.Variance, "the variance");
        }
    }

    /// <summary>
    /// Without a nugget a realization is continuous, so this does not rest on the samples being written in.
    /// </summary>
    [Test]
    public void RealizationsApproachEverySample([Values(null, 8)] int? neighbors)
    {
        var smooth = new TextbookModel(Model.Parts[1..]);
        Reading[] samples = smooth.Draw(Readings.WithGaps(45, variables: 3), seed: 1);
        var field = new JointField(smooth.ToJoint(), samples.ToSamples(), new KrigingOptions { Neighbors = neighbors });

        const double Step = 1e-3;
        for (int variable = 0; variable < 3; variable++)
        {
            Reading[] own = samples.Of(variable);
            PointSet beside = Array.ConvertAll(own, sample => sample with { X = sample.X + Step }).Points();
            double sdOfStep = Math.Sqrt(2 * smooth.Variogram(variable, variable, Step));
            Assert.That(field.Evaluate(0, own.Points())[variable], Is.EqualTo(own.Values()));
            Assert.That(
                field.Evaluate(0, beside)[variable],
                Is.EqualTo(own.Values()).Within(Expect.StandardErrors * sdOfStep)
            );
        }
    }

    /// <summary>
    /// The grid is large enough for hierarchical sums, and the memory small enough for several tiles.
    /// </summary>
    [Test]
    public void GridsTilesPointsAndDevicesGiveOneField(
        [ValueSource(typeof(Backends), nameof(Backends.Names))] string backend,
        [Values(null, 6)] int? neighbors
    )
    {
        int side = neighbors is null ? 300 : 100;
        var grid = new Grid([side, side], [99.0 / side], [0, 0]);
        Reading[] samples = Model.Draw(Readings.WithGaps(300, variables: 3), seed: 1);
        var field = new JointField(
            Model.ToJoint(),
            samples.ToSamples(),
            new KrigingOptions { Neighbors = neighbors },
            seed: 4
        );
        var layers = new LayerArrays(grid);
        var ensemble = new Ensemble(Count: 2, First: 5) { Realizations = layers, MemoryBytes = MemoryBudget.Least };
        field.Simulate(grid, ensemble, Backends.Compute(backend));

        int[] nodes = Data.Many(300, index => index * (side * side / 300 - 1));
        var points = new PointSet(Data.Many(2, axis => Array.ConvertAll(nodes, node => grid.Coordinate(node, axis))));
        foreach ((int variable, double[] direct) in field.Evaluate(6, points).Index())
            Expect.SameField(nodes.Select(node => (float)layers[3 + variable][node]), direct);
    }

    [Test]
    public void EachVariableHasItsOwnMarginal()
    {
        var grid = new Grid([30, 30], [5], [0, 0]);
        JointModel model = TextbookModel.OfTwo.ToJoint("lognormal(mu=1, sigma=0.5), normal(mean=1e6, sd=2)");
        double[][] values = new JointField(model, seed: 2).Evaluate(0, grid);
        double[][] scores = new JointField(TextbookModel.OfTwo.ToJoint(), seed: 2).Evaluate(0, grid);

        Expect.SameField(values[0].Select(value => (float)((Math.Log(value) - 1) / 0.5)), scores[0]);
        Expect.SameField(values[1].Select(value => (float)((value - 1e6) / 2)), scores[1]);
    }

    /// <summary>Given that one variable lies below its limit, the other has the mean ρ · −φ(a) / Φ(a).</summary>
    [Test]
    public void ANonDetectInformsTheOtherVariable()
    {
        const double Limit = -0.5;
        var here = new PointSet([0, 500], [0, 0]);
        SampleSet censored = new SampleSet(here, [Limit, 1]).WithCensoring([Censoring.Below, Censoring.None]);
        var samples = new JointSamples(
            ("zn", censored),
            ("cu", new SampleSet(new PointSet([500, 900], [0, 0]), [1, 0]))
        );
        JointModel model = TextbookModel.OfTwo.ToJoint("normal(mean=0, sd=1)");
        double[][][] realizations = Joints.Realize(
            new JointField(model, samples, options: Joints.FewWaves),
            here,
            count: 2000
        );

        double meanBelow = -Normal.PDF(0, 1, Limit) / Textbook.Phi(Limit);
        Expect.Mean(realizations.Select(own => own[0][0]), meanBelow);
        Expect.Mean(realizations.Select(own => own[1][0]), 0.7 * meanBelow);
    }

    [Test]
    public void SummariesAndTotalsAreThoseOfTheRealizations()
    {
        const int Count = 11;
        var grid = new Grid([20, 20], [5], [0, 0]);
        var field = new JointField(Model.ToJoint(), Samples.ToSamples());
        var summary = new LayerArrays(grid);
        var totals = new JointTotals(0.5);
        field.Simulate(grid, new Ensemble(Count) { Summary = summary, JointTotals = totals });
        double[][][] realizations = Joints.Realize(field, grid, Count);

        foreach ((int variable, string name) in Readings.Names.Index())
        {
            double[][] own = Array.ConvertAll(realizations, all => all[variable]);
            Assert.That(
                summary[2 * variable],
                Is.EqualTo(Data.Many(400, node => own.Average(values => values[node]))).Within(1e-5)
            );

            double[] means = Array.ConvertAll(own, values => values.Average());
            int column = totals.StatisticNames.ToList().IndexOf($"{name}_mean");
            Assert.That(totals.Rows.Select(row => row.Values[column]), Is.EqualTo(means).Within(1e-6));
            Assert.That(
                totals.Rows.Select(row => row.Values[column + 1]),
                Is.EqualTo(own.Select(values => values.Share(value => value > 0.5))).Within(1e-12)
            );
            Assert.That(
                totals.Percentiles.Single(row => row.Statistic == $"{name}_mean").P50,
                Is.EqualTo(means.Median()).Within(1e-6)
            );
        }
    }
}
