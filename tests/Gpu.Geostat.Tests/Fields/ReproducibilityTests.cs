using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Tests.Fields;

/// <summary>A realization is a function of position.</summary>
public class ReproducibilityTests
{
    private const double Cell = 0.7;

    private static readonly int[][] ShapeOfDimension =
    [
        [30011],
        [211, 157],
        [37, 31, 29],
    ];
    private static readonly double[] Origin = [500000, 6700000, -40];

    [Test]
    public void AnyWindowTileOrDeviceGivesTheSameField(
        [Values(1, 2, 3)] int dimension,
        [Values(Backends.Wide, Backends.Portable, Backends.OpenCl)] string device
    )
    {
        const int Realization = 2;
        var options = new SimulationOptions { Waves = WaveSampling.Stratified(1024) };
        var field = new RandomField(CovarianceModel.Parse(UnconditionalFieldTests.Nested), seed: 3, options);
        var grid = new Grid(ShapeOfDimension[dimension - 1], [Cell], Origin[..dimension]);
        ComputeBackend backend = Backends.Compute(device);
        float[] whole = field.Evaluate(Realization, grid, backend);
        Expect.SameField(whole, field.Evaluate(Realization, Data.NodesOf(grid)));

        // A window that starts five nodes in along every axis.
        var window = new Grid(
            Data.Many(dimension, _ => 13),
            [Cell],
            Data.Many(dimension, axis => Origin[axis] + 5 * Cell)
        );
        Tile part = window.Whole with { X = 5, Y = dimension > 1 ? 5 : 0, Z = dimension > 2 ? 5 : 0 };
        Expect.SameField(field.Evaluate(Realization, window, backend), part.CutFrom(grid.Whole, whole));

        var tiled = new LayerArrays(grid);
        field.Simulate(grid, new Ensemble(2, Realization - 1) { Realizations = tiled, MemoryBytes = 1 << 20 }, backend);
        Expect.SameField(whole, tiled[1]);
    }

    [Test]
    public void ThreadsDoNotChangeABit()
    {
        var model = new FieldModel(Data.MeuseModel, Marginal.Fit("empirical", Data.Meuse.Values), Copula.V(1));
        RandomField field = new RandomField(model).ConditionOn(Data.Meuse);
        var grid = Grid.Covering(Data.Meuse.Points, [30]);
        Assert.That(
            field.Evaluate(1, grid, ComputeBackend.Cpu(3)),
            Is.EqualTo(field.Evaluate(1, grid, ComputeBackend.Cpu(1)))
        );
    }

    [Test]
    public void AGridBeyond32BitsIsIndexedRightly()
    {
        var grid = new Grid([2_000_000, 1_000_000]);
        var field = new RandomField(CovarianceModel.Parse("exponential(range=40)"));
        var sink = new LastTile(grid.Whole);
        field.Simulate(grid, new Ensemble(1) { Realizations = sink });
        Assert.That(sink.Corner, Is.EqualTo(field.Evaluate(0, new PointSet([1_999_999], [999_999]))[0]).Within(1e-3));
    }

    private sealed class LastTile(Tile whole) : ILayerSink
    {
        public float Corner { get; private set; } = float.NaN;

        public bool Wants(Tile tile, int layer) => tile.X + tile.Nx == whole.Nx && tile.Y + tile.Ny == whole.Ny;

        public void Write(Tile tile, int layer, ReadOnlySpan<float> values) => Corner = values[^1];

        public void Write(Tile tile, int layer, ReadOnlySpan<double> values) => throw new NotSupportedException();
    }
}
