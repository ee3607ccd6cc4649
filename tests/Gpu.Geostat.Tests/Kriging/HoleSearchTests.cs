using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Kriging;

public class HoleSearchTests
{
    private const int Each = 15;
    private static readonly CovarianceModel Model = CovarianceModel.Parse(
        "nugget(sill=0.05) + exponential(sill=0.95, range=500, vertical_ratio=0.2)"
    );
    private static readonly SampleSet Samples = Data.Observe(
            new FieldModel(Model),
            Holes.Drill(holes: 12, Each, seed: 1, lean: 0.3)
        )
        .Named(Each);

    /// <summary>Twelve holes with two samples each cannot fill the second neighborhood.</summary>
    [TestCase(16, null, 4)]
    [TestCase(32, 2, 2)]
    [TestCase(5, 1, 1)]
    public void ANeighborhoodIsTheNearestSamplesWithinEachHolesQuota(int neighbors, int? perHole, int quota)
    {
        PointSet targets = Holes.Drill(holes: 20, samplesEach: 2, seed: 2);
        IReadOnlyList<Predictive> predicted = new Predictor(
            Model,
            Samples,
            new KrigingOptions { Neighbors = neighbors, PerHole = perHole }
        ).Predict(targets);

        Predictive FromChosen(int target)
        {
            double Lag(int sample, int axis) =>
                Samples.Points.Coordinate(sample, axis) - targets.Coordinate(target, axis);
            double Distance(int sample) =>
                double.Hypot(double.Hypot(Lag(sample, 0), Lag(sample, 1)), Lag(sample, 2) / 0.2);
            int[] chosen =
            [
                .. Holes
                    .Range(0, Samples.Count)
                    .Chunk(Each)
                    .SelectMany(hole => hole.OrderBy(Distance).Take(quota))
                    .OrderBy(Distance)
                    .Take(neighbors),
            ];
            return new Predictor(Model, Samples.Select(chosen)).Predict(targets.Select([target]))[0];
        }
        Expect.Predictions(predicted, Data.Many(40, FromChosen));
    }

    /// <summary>Without the fade, a sample that enters would move the mean by some hundredths at once.</summary>
    [Test]
    public void RealizationsHaveNoSeamsDownOrAcross([Values(0, 2)] int axis)
    {
        var smooth = CovarianceModel.Parse("matern(range=500, nu=2.5, vertical_ratio=0.02)");
        SampleSet samples = Data.Observe(new FieldModel(smooth), Samples.Points).Named(Each);
        RandomField field = new RandomField(
            smooth,
            seed: 2,
            new SimulationOptions { Waves = WaveSampling.Stratified(64) }
        ).ConditionOn(samples, new KrigingOptions { Neighbors = 12, PerHole = 3 });
        double LargestStep(int nodes)
        {
            float[] values = field.Evaluate(
                0,
                axis == 0
                    ? new Grid([nodes, 1, 1], [400.0 / nodes], [300, 500, -7.3])
                    : new Grid([1, 1, nodes], [10.0 / nodes], [300, 500, -12])
            );
            return values.Zip(values.Skip(1), (a, b) => Math.Abs(a - b)).Max();
        }

        // A jump would keep its size among ten times the nodes.
        Assert.That(LargestStep(20_000), Is.LessThan(LargestStep(2000) / 3));
    }

    [Test]
    public void ValidationLeavesOutWholeHoles()
    {
        var validation = Validation.LeaveOneOut(new Predictor(Model, Samples));
        IEnumerable<Predictive> FromOthers(int[] hole) =>
            new Predictor(Model, Samples.Select([.. Holes.Range(0, Samples.Count).Except(hole)])).Predict(
                Samples.Points.Select(hole)
            );
        Expect.Predictions(
            validation.Predictions,
            [.. Holes.Range(0, Samples.Count).Chunk(Each).SelectMany(FromOthers)]
        );

        var unnamed = new Predictor(Model, new SampleSet(Samples.Points, Samples.Values));
        Assert.That(Validation.LeaveOneOut(unnamed).Notes, Has.One.Match("^Warning: the samples lie in holes"));
        Expect.Refused(() => Validation.KFold(new Predictor(Model, Samples), folds: 13), "between 2 and 12");
        Expect.Refused(
            () => new Predictor(Model, unnamed.Samples, new KrigingOptions { PerHole = 2 }),
            "needs to know the holes"
        );
    }
}
