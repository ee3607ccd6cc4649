using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Fields;

/// <summary>The parts of whole jobs that a device takes over from the host, on every device.</summary>
[TestFixtureSource(typeof(Backends), nameof(Backends.DeviceNames))]
public class DeviceJobTests(string device)
{
    private const string Model = "nugget(sill=0.1) + exponential(sill=0.9, scale=30)";

    /// <summary>With 300 samples it is large enough for hierarchical sums.</summary>
    private static readonly Grid Square = new([130, 120], cell: [1, 1], origin: [500_000, 6_700_000]);

    /// <summary>
    /// The reference is two passes over the same device's realizations. The field has a large mean, samples on nodes
    /// and on a threshold, a mask, and several tiles and batches.
    /// </summary>
    [Test]
    public void ASummaryIsThatOfTheRealizations([Values(0, 979_800)] double level)
    {
        const int Count = 9;
        Grid masked = Square.WithMask(Data.Many((int)Square.Count, node => node % 7 == 3 ? double.NaN : 1));
        SampleSet samples = SamplesOn(Square, count: 300, value => level + value, onNodes: true);
        double threshold = samples.Values[1];
        RandomField field = new RandomField(CovarianceModel.Parse(Model), seed: 4).ConditionOn(samples);
        var ensemble = new Ensemble(Count)
        {
            Statistics = new() { Thresholds = [threshold] },
            MemoryBytes = 1 << 20,
        };

        var summary = new LayerArrays(masked);
        var realizations = new LayerArrays(masked);
        using WatchedBackend watched = Watch(out ComputeBackend backend);
        field.Simulate(masked, ensemble with { Summary = summary }, backend);
        Assert.That(watched.Summaries, Is.GreaterThan(1));
        field.Simulate(
            masked,
            ensemble with
            {
                Summary = new LayerArrays(masked),
                Realizations = realizations,
            },
            backend
        );

        double[][] byNode = Data.Many((int)masked.Count, node => Data.Many(Count, layer => realizations[layer][node]));
        static double Sd(double[] values) =>
            Math.Sqrt(values.Sum(x => Math.Pow(x - values.Average(), 2)) / (Count - 1));
        double Share(double[] values) =>
            double.IsNaN(values[0]) ? double.NaN : values.Count(x => x > threshold) / (double)Count;

        // Values of up to 5 σ have a few roundings of float32.
        Assert.That(summary[0], Is.EqualTo(byNode.Select(values => values.Average())).Within(1e-6));
        Assert.That(summary[1], Is.EqualTo(byNode.Select(Sd)).Within(1e-6));
        Assert.That(summary[2], Is.EqualTo(byNode.Select(Share)));
    }

    [Test]
    public void TheFieldAtTheSamplesAndALinearTrendAreTheDevices()
    {
        SampleSet samples = SamplesOn(Square, count: 300, value => value);
        var options = new KrigingOptions { Trend = Trend.Linear };
        RandomField field = new RandomField(CovarianceModel.Parse(Model)).ConditionOn(samples, options);

        using WatchedBackend watched = Watch(out ComputeBackend backend);
        float[] values = field.Evaluate(0, Square, backend);
        Assert.That(watched.Started.Select(batch => batch.Nodes.Count), Is.EqualTo([samples.Count, Square.Count]));
        Assert.That(watched.Started[1].Terms.Offsets, Is.Null);

        // At scattered points the host evaluates the trend itself, node by node.
        Expect.SameField(values, field.Evaluate(0, Data.NodesOf(Square)));
    }

    [TestCase(Model, true)]
    [TestCase("matern(scale=30, nu=1.5)", false)]
    public void WithNeighborhoodsTheFieldAtTheSamplesIsTheDevicesIfANuggetAllows(string model, bool isOnDevice)
    {
        PointSet points = SamplesOn(Square, count: 300, value => value).Points;
        var options = new KrigingOptions { Neighbors = 12 };
        RandomField field = new RandomField(CovarianceModel.Parse(model)).ConditionOn(
            Data.Observe(model, points),
            options
        );

        using WatchedBackend watched = Watch(out ComputeBackend backend);
        float[] values = field.Evaluate(0, Square, backend);
        Assert.That(watched.Started.Any(batch => batch.Nodes is PointCloud), Is.EqualTo(isOnDevice));
        Expect.SameField(values, field.Evaluate(0, Square));
    }

    [Test]
    public void AnIterativeSolveTakesItsProductsFromTheDevice()
    {
        var grid = new Grid([30, 20], cell: [20, 20], origin: [500_000, 6_700_000]);
        SampleSet samples = SamplesOn(grid, count: 4100, value => value);
        RandomField field = new RandomField(CovarianceModel.Parse(Model)).ConditionOn(samples);

        using WatchedBackend watched = Watch(out ComputeBackend backend);
        float[] values = field.Evaluate(0, grid, backend);
        Assert.That(
            watched.Started.Count(batch => batch is { Terms.Waves: null, Nodes: PointCloud }),
            Is.InRange(3, 20)
        );
        Expect.SameField(values, field.Evaluate(0, grid));
        Assert.That(field.Notes, Has.None.Contain("converge"));
    }

    /// <summary>
    /// Estimates do not depend on the sill, so data far smaller than the model's σ must keep their digits.
    /// </summary>
    [Test]
    public void AGridsKrigedMeansAreTheDevices([Values(1, 1e-15)] double unit, [Values] bool isBlock)
    {
        SampleSet samples = SamplesOn(Square, count: 300, value => unit * (3 + value));
        var options = new KrigingOptions { Trend = Trend.Linear, Block = isBlock ? [2, 2] : null };
        using WatchedBackend watched = Watch(out ComputeBackend backend);
        var onDevice = new LayerArrays(Square);
        new Predictor(CovarianceModel.Parse(Model), samples, options, backend).Predict(Square, onDevice);
        Assert.That(watched.Started, Is.Not.Empty);

        // So few points are kriged one by one from the factor, with no hierarchical sum.
        int[] nodes = Data.Many(400, index => 39 * index);
        var points = new PointSet(Data.Many(2, axis => Array.ConvertAll(nodes, node => Square.Coordinate(node, axis))));
        IReadOnlyList<Predictive> exact = new Predictor(CovarianceModel.Parse(Model), samples, options).Predict(points);
        Expect.Errors(nodes.Select(node => onDevice[0][node] / unit), exact.Select(each => each.Mean / unit), 1e-4);
        Expect.Errors(nodes.Select(node => onDevice[1][node]), exact.Select(each => each.Variance), 1e-4);
    }

    /// <summary>Values of the model over a grid's area, through a function.</summary>
    private static SampleSet SamplesOn(Grid grid, int count, Func<double, double> transform, bool onNodes = false)
    {
        var random = new Random(8);
        double[] Along(int axis)
        {
            double[] steps = Data.Many(count, _ => (grid.Shape[axis] - 1) * random.NextDouble());
            return Array.ConvertAll(steps, step =>
                grid.Origin[axis] + grid.Cell[axis] * (onNodes ? Math.Round(step) : step)
            );
        }

        SampleSet observed = Data.Observe(Model, new PointSet(Along(0), Along(1)));
        return new SampleSet(observed.Points, [.. observed.Values.Select(transform)]);
    }

    private WatchedBackend Watch(out ComputeBackend backend)
    {
        var watched = new WatchedBackend(Backends.Open(device));
        backend = ComputeBackend.Over(Processor.Default, watched);
        return watched;
    }
}
