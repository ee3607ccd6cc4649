using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Tests.Library;

public class FieldTests
{
    private static readonly string[] Models =
    [
        "nugget", "exponential(range=9)", "gaussian(range=9)", "matern(range=9, nu=0.3)", "stable(range=9, beta=1.4)", "spherical(range=9)", "askey(range=9, nu=2)", "telis(scale=3)",
        "cauchy(scale=3, beta=1)", "cubic(range=9)", "wave(scale=1.5)", "nugget(sill=0.2) + spherical(range=12, azimuth=30, dip=20, rake=10, minor_ratio=0.4, vertical_ratio=0.6) + gaussian(range=4, sill=0.5)",
    ];

    private static readonly CovarianceModel Nested = CovarianceModel.Parse(Models[^1]);

    private static IEnumerable<TestCaseData> ModelsInEachDimension =>
        from model in Models from dimension in new[] { 1, 2, 3 } where dimension < 3 || model != "telis(scale=3)" select new TestCaseData(model, dimension);

    [TestCaseSource(nameof(ModelsInEachDimension))]
    public void TheMeanVariogramIsTheModel(string text, int dimension) =>
        CheckVariogram(CovarianceModel.Parse(text), new([.. Enumerable.Repeat(new[] { 900, 40, 14 }[dimension - 1], dimension)]), new() { Waves = WaveSampling.Stratified(2048) });

    [Test]
    public void ThePublishedCases()
    {
        CheckVariogram(CovarianceModel.Parse("spherical(range=15)"), new(50, 50), new() { Method = SimulationMethod.Cholesky });
        CheckVariogram(CovarianceModel.Parse("matern(scale=2.5, nu=1.5)"), new(50, 50), new() { Waves = WaveSampling.Stratified(1000) });
    }

    [Test]
    public void OtherSamplersAndACustomCorrelation()
    {
        var model = CovarianceModel.Parse("matern(scale=2.5, nu=1.5)");
        CheckVariogram(model, new(40, 40), new() { Waves = WaveSampling.Plain(1000) });
        CheckVariogram(model, new(40, 40), new() { Waves = WaveSampling.FromProposal(k => 1 / (1 + k * k), 1000) });
        CheckVariogram(CovarianceModel.Parse("exponential(range=6)"), new(24, 24), new() { Method = SimulationMethod.Sequential });
        CheckVariogram(new(CovarianceStructure.Custom(r => (Math.Exp(-r) + Math.Exp(-9 * r * r)) / 2, scale: 5)), new(40, 40), new());
    }

    [TestCase("exponential(scale=100)")]
    [TestCase("spherical(range=450)")]
    [TestCase("exponential(scale=200, azimuth=60, minor_ratio=0.1)")]
    public void SingleRealizationsHaveNoStripes(string text)
    {
        var (model, grid) = (CovarianceModel.Parse(text), new Grid(512, 512));
        float[][] fields = [.. Enumerable.Range(0, 4).Select(r => new RandomField(model).Evaluate(r, grid))];
        Assert.That(fields.Average(field => Stripes.Index(field, 512, model)), Is.LessThanOrEqualTo(0.015));
        Assert.That(fields.Select(field => Data.Gamma(field, grid, (1, 0, 0))), Is.All.EqualTo(model.Variogram(1)).Within(2).Percent);
    }

    [Test]
    public void AnyWindowTileOrDeviceGivesTheSameField([Values(1, 2, 3)] int dimension, [Values("cpu-wide", "cpu-portable", "opencl:0")] string device)
    {
        int[] shape = new int[][] { [30011], [211, 157], [37, 31, 29] }[dimension - 1];
        double[] origin = [500000, 6700000, -40];
        var (grid, field, backend) = (new Grid(shape, [0.7], origin[..dimension]), new RandomField(Nested, 3, new() { Waves = WaveSampling.Stratified(1024) }), Backends.Compute(device));
        float[] whole = field.Evaluate(2, grid, backend);
        Expect.SameField(whole, field.Evaluate(2, Data.NodesOf(grid)));

        var window = new Grid([.. shape.Select(_ => 13)], [0.7], [.. origin[..dimension].Select(o => o + 5 * 0.7)]);
        var part = window.Whole with { X = 5, Y = dimension > 1 ? 5 : 0, Z = dimension > 2 ? 5 : 0 };
        Expect.SameField(field.Evaluate(2, window, backend), part.CutFrom(grid.Whole, whole));

        var tiled = new LayerArrays(grid);
        field.Simulate(grid, new(2, 1) { Realizations = tiled, MemoryBytes = 1 << 20 }, backend);
        Expect.SameField(whole, tiled[1]);
    }

    [Test]
    public void ThreadsDoNotChangeABit()
    {
        var field = new RandomField(new FieldModel(Data.MeuseModel, Marginal.Fit("empirical", Data.Meuse.Values), Copula.V(1))).ConditionOn(Data.Meuse);
        var grid = Grid.Covering(Data.Meuse.Points, [30]);
        Assert.That(field.Evaluate(1, grid, ComputeBackend.Cpu(3)), Is.EqualTo(field.Evaluate(1, grid, ComputeBackend.Cpu(1))));
    }

    [Test]
    public void TheSummaryIsThatOfTheRealizations()
    {
        var grid = new Grid(150, 90);
        LayerArrays all = new(grid), summary = new(grid);
        new RandomField(Nested).Simulate(grid, new(11) { Realizations = all, Summary = summary, Statistics = new() { Quantiles = [0.5], Thresholds = [0.3] }, MemoryBytes = 1 << 20 });
        foreach (int node in new[] { 0, 7777, 13499 })
        {
            double[] values = [.. Enumerable.Range(0, 11).Select(r => all[r][node]).Order()];
            double[] expected = [values.Average(), MathNet.Numerics.Statistics.Statistics.StandardDeviation(values), values[5], values.Count(v => v > 0.3) / 11.0];
            Assert.That(Enumerable.Range(0, 4).Select(layer => summary[layer][node]), Is.EqualTo(expected).Within(1e-12));
        }
    }

    [Test]
    public void ACholeskyTooLargeIsRefused() => Expect.Refused(() => new RandomField(Nested, 0, new() { Method = SimulationMethod.Cholesky }).Evaluate(0, new Grid(2000, 2000)), "GB", "spectral");

    private static void CheckVariogram(CovarianceModel model, Grid grid, SimulationOptions options)
    {
        var field = new RandomField(model, 5, options);
        float[][] fields = [.. Enumerable.Range(0, 100).Select(r => field.Evaluate(r, grid))];
        foreach (var (x, y, z) in new[] { (1, 0, 0), (3, 0, 0), (8, 0, 0), (0, 2, 0), (3, 3, 0), (0, 0, 2), (1, 2, 3) }.Where(h => (h.Item2 == 0 || grid.Dimension > 1) && (h.Item3 == 0 || grid.Dimension > 2)))
            Expect.Mean(fields.Select(values => Data.Gamma(values, grid, (x, y, z))), model.Variogram(x, y, z), $"lag {(x, y, z)}");
    }
}
