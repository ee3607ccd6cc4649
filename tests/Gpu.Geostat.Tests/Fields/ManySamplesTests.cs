using System.Globalization;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Fields;

/// <summary>Realizations and predictions from more samples than a factor takes by default.</summary>
public class ManySamplesTests
{
    private const int Count = 4500;

    private static readonly Setting Lines = new("nugget(sill=0.05) + spherical(range=300)", 2, Layout.Strings);
    private static readonly SampleSet Samples = Lines.Observe(Count);
    private static readonly SimulationOptions FewWaves = new() { Waves = WaveSampling.Stratified(512) };

    /// <summary>
    /// A conditional realization is S plus the kriging of data − S, here from a factor, target by target.
    /// </summary>
    [TestCase("nugget(sill=0.05) + spherical(range=300)", 2, Layout.Strings, Backends.Wide)]
    [TestCase("exponential(scale=100)", 2, Layout.Clusters, Backends.Portable)]
    [TestCase("nugget(sill=0.1) + exponential(scale=200, vertical_ratio=0.2)", 3, Layout.Strings, Backends.OpenCl)]
    public void ARealizationIsThatOfADenseSolve(string model, int dimension, Layout layout, string device)
    {
        var setting = new Setting(model, dimension, layout);
        SampleSet samples = setting.Observe(Count);
        Grid grid = setting.GridOf(60_000);
        (int[] nodes, PointSet probes) = Systems.Probes(grid);
        var options = new KrigingOptions { Trend = Trend.Linear };
        var free = new RandomField(setting.Covariance, seed: 4, FewWaves);

        double[] atSites = free.EvaluateFloat64(2, samples.Points);
        var differences = new SampleSet(samples.Points, [.. samples.Values.Zip(atSites, (value, s) => value - s)]);
        var dense = new Predictor(setting.Covariance, differences, options with { Neighbors = Count });
        double[] expected = [.. dense.Predict(probes).Zip(free.Evaluate(2, probes), (kriged, s) => kriged.Mean + s)];

        RandomField field = free.ConditionOn(samples, options);
        float[] values = field.Evaluate(2, grid, Backends.Compute(device));
        Assert.That(field.Data!.Kriging, Is.InstanceOf<IterativeSystem>());
        Expect.SameField(nodes.Select(node => values[node]), expected);
    }

    /// <summary>
    /// The contract is in the model's standard deviations, also for data that are far from the model.
    /// </summary>
    [Test]
    public void DataThatVaryFarMoreThanTheModelAreAsAccurate([Values(1500, Count)] int count)
    {
        SampleSet drawn = Lines.Observe(count);
        var samples = new SampleSet(drawn.Points, [.. drawn.Values.Select(value => 40 * value)]);
        Grid grid = Lines.GridOf(60_000);
        (int[] nodes, PointSet probes) = Systems.Probes(grid);

        // Kriging is linear, so the realization differs from that on zeros by the kriging of the data.
        float[] values = FieldOf(samples).Evaluate(0, grid);
        float[] onZeros = FieldOf(new SampleSet(drawn.Points, new double[count])).Evaluate(0, grid);
        var dense = new Predictor(Lines.Covariance, samples, new KrigingOptions { Neighbors = count });
        Expect.SameField(
            nodes.Select(node => values[node] - onZeros[node]),
            dense.Predict(probes).Select(each => each.Mean)
        );
    }

    [Test]
    public void NeitherThreadsNorBatchesChangeABit()
    {
        Grid grid = Lines.GridOf(40_000);
        var together = new LayerArrays(grid);
        FieldOf(Samples).Simulate(grid, new Ensemble(7) { Realizations = together }, ComputeBackend.Cpu(3));
        float[] alone = FieldOf(Samples).Evaluate(5, grid, ComputeBackend.Cpu(1));
        Assert.That(alone.Select(value => (double)value), Is.EqualTo(together[5]));
    }

    [Test]
    public void ThreadsChangeNoBitOfAPrediction([Values(1000, Count)] int count)
    {
        Grid grid = Lines.GridOf(20_000);
        SampleSet samples = Lines.Observe(count);
        LayerArrays With(int threads)
        {
            var layers = new LayerArrays(grid);
            new Predictor(Lines.Covariance, samples, backend: ComputeBackend.Cpu(threads)).Predict(grid, layers);
            return layers;
        }

        LayerArrays one = With(threads: 1);
        LayerArrays three = With(threads: 3);
        Assert.That(three[0], Is.EqualTo(one[0]));
        Assert.That(three[1], Is.EqualTo(one[1]));
    }

    [Test]
    public void TilesHaveNoSeams()
    {
        Grid grid = Lines.GridOf(100_000);
        RandomField field = FieldOf(Samples);
        var tiled = new LayerArrays(grid);
        field.Simulate(grid, new Ensemble(1) { Realizations = tiled, MemoryBytes = 1 << 20 });
        Expect.SameField(field.Evaluate(0, grid), tiled[0]);

        var predictor = new Predictor(Lines.Covariance, Samples);
        var whole = new LayerArrays(grid);
        predictor.Predict(grid, whole);
        predictor.Predict(grid, tiled, memoryBytes: 4 << 20);
        Expect.Errors(tiled[0], whole[0], 1e-5, "means");
        Expect.Errors(tiled[1], whole[1], 1e-5, "variances");
    }

    /// <summary>Nodes on samples are given their values in a last step, so these lie a hair beside them.</summary>
    [Test]
    public void AVCopulaHonorsAllItsSamples()
    {
        FieldModel model = Data.Model("exponential(scale=60)", "uniform", "v(m=0.5)");
        SampleSet samples = Data.Observe(model, Data.Scattered(Count, side: 1000));
        var beside = new PointSet([.. samples.Points.Axis(0).Select(x => x + 1e-5)], [.. samples.Points.Axis(1)]);

        // The field's sd over that distance is 6e-4, and a rank changes at most as much as its Gaussian value.
        RandomField field = RandomField.Create(model, samples, options: FewWaves);
        double[] values = field.EvaluateFloat64(0, beside);
        Expect.AllBelow(values.Zip(samples.Values, (a, b) => Math.Abs(a - b)), Expect.StandardErrors * 6e-4);
    }

    [Test]
    public void ALongSolveReportsItsProgress()
    {
        Grid grid = Lines.GridOf(100);
        var ofSimulation = new ProgressLog();
        var ofPrediction = new ProgressLog();
        FieldOf(Samples)
            .Simulate(grid, new Ensemble(2) { Realizations = new LayerArrays(grid) }, progress: ofSimulation);
        new Predictor(Lines.Covariance, Samples).Predict(grid, new LayerArrays(grid), progress: ofPrediction);
        foreach (ProgressLog log in new[] { ofSimulation, ofPrediction })
            log.ExpectStepsUpToOne(longestStep: 0.3);
    }

    [Test]
    public void ASolveThatIsCanceledStopsAndCanBeDoneAgain([Values(0.05, 0.7)] double at)
    {
        Grid grid = Lines.GridOf(100);
        RandomField field = FieldOf(Samples);
        using var source = new CancellationTokenSource();
        var canceler = new Canceler(source, at);
        var ensemble = new Ensemble(1) { Realizations = new LayerArrays(grid) };

        Assert.Catch<OperationCanceledException>(() => field.Simulate(grid, ensemble, null, canceler, source.Token));
        Assert.That(canceler.Last, Is.LessThan(at + 0.2));
        Assert.That(field.Evaluate(0, grid), Is.EqualTo(FieldOf(Samples).Evaluate(0, grid)));
    }

    [Test]
    public void AJobBeyondItsBudgetSaysWhatItNeedsAtOnce()
    {
        var samples = new SampleSet(Data.Scattered(60_000, side: 1000), new double[60_000]);
        var options = new KrigingOptions { MemoryBytes = 16 << 20 };
        var refusal = Assert.Throws<InvalidInputException>(() => FieldOf(samples, options))!;
        Assert.That(refusal.Message, Does.Match(@"all 60000 samples needs \d+ MB of memory, and the budget is 16 MB"));

        // That much is enough, until the weights of many realizations must be kept from tile to tile.
        long needed = long.Parse(refusal.Remedy!.Subject[..^2], CultureInfo.InvariantCulture) << 20;
        RandomField field = FieldOf(samples, options with { MemoryBytes = needed });
        var grid = new Grid(2000, 2000);
        void Simulate() =>
            field.Simulate(grid, new Ensemble(500) { Realizations = new LayerArrays(grid), MemoryBytes = needed });
        Assert.That(
            Simulate,
            Throws.TypeOf<InvalidInputException>().With.Message.Contains("500 realizations on 60000")
        );
    }

    [Test]
    public void ASmallJobBeyondItsBudgetIsToldAndDone()
    {
        RandomField field = FieldOf(Samples, new KrigingOptions { MemoryBytes = 1 << 20 });
        Grid grid = Lines.GridOf(100);
        Assert.That(field.Evaluate(0, grid), Is.EqualTo(FieldOf(Samples).Evaluate(0, grid)));
        Assert.That(field.TypedNotes.Select(note => note.Kind), Has.One.EqualTo(NoteKind.Memory));
    }

    private static RandomField FieldOf(SampleSet samples, KrigingOptions? options = null) =>
        new RandomField(Lines.Covariance, seed: 4, FewWaves).ConditionOn(samples, options);

    private sealed class Canceler(CancellationTokenSource source, double at) : IProgress<double>
    {
        public double Last { get; private set; }

        public void Report(double value)
        {
            Last = value;
            if (value >= at)
                source.Cancel();
        }
    }
}
