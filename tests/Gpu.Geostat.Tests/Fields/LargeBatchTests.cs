using Gpu.Geostat.Copulas;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Fields;

/// <summary>
/// Work is split into groups of realizations and blocks of nodes. What a late group or block gives must be what the
/// same realization or nodes give alone, where nothing is split.
/// </summary>
public class LargeBatchTests
{
    /// <summary>More than two panels, and several vectors at every SIMD width.</summary>
    private const int ManyRealizations = 53;

    private const int Columns = 150;
    private const int Rows = 140;
    private const double Cell = 0.7;

    private static readonly SimulationOptions FewWaves = new() { Waves = WaveSampling.Stratified(256) };
    private static readonly FieldModel Skewed = Data.Model("exponential(range=40)", "lognormal(mu=0, sigma=0.3)");
    private static readonly SampleSet Samples = Data.Observe(Skewed, Data.Scattered(40, 100));

    private static readonly Grid Map = new([Columns, Rows], [Cell], [0, 0]);
    private static readonly Grid LastRow = new([Columns, 1], [Cell], [0, (Rows - 1) * Cell]);

    [TestCase(SimulationMethod.Spectral, "gaussian", null, 0)]
    [TestCase(SimulationMethod.Spectral, "gaussian", null, 0.1)]
    [TestCase(SimulationMethod.Spectral, "gaussian", 8, 0)]
    [TestCase(SimulationMethod.Spectral, "gaussian", 8, 0.1)]
    [TestCase(SimulationMethod.Spectral, "v(m=0.5)", null, 0)]
    [TestCase(SimulationMethod.Spectral, "v(m=0.5)", 8, 0)]
    [TestCase(SimulationMethod.Cholesky, "gaussian", null, 0)]
    [TestCase(SimulationMethod.Sequential, "gaussian", 8, 0)]
    public void EachOfManyRealizationsIsWhatItIsAlone(
        SimulationMethod method,
        string copula,
        int? neighbors,
        double measurementError
    )
    {
        FieldModel model = Data.Model("exponential(range=40)", "lognormal(mu=0, sigma=0.3)", copula);
        var options = new KrigingOptions { Neighbors = neighbors, MeasurementError = measurementError };
        var unconditional = new RandomField(model, seed: 5, FewWaves with { Method = method });
        RandomField field = unconditional.ConditionOn(Samples, options);

        var grid = new Grid([9, 7], [11]);
        var together = new LayerArrays(grid);
        field.Simulate(grid, new Ensemble(ManyRealizations) { Realizations = together });
        for (int realization = 0; realization < ManyRealizations; realization++)
            Expect.SameField(field.Evaluate(realization, grid), together[realization]);
    }

    [Test]
    public void TheLastRowOfASimulatedMapIsWhatItIsAlone([Values(null, 8)] int? neighbors, [Values] bool isSummary)
    {
        var unconditional = new RandomField(WithTrend(), seed: 5, FewWaves);
        RandomField field = unconditional.ConditionOn(Samples, new KrigingOptions { Neighbors = neighbors });
        void Simulate(Grid grid, LayerArrays layers)
        {
            var ensemble = new Ensemble(3) { Statistics = new SummaryStatistics { Quantiles = [0.3] } };
            field.Simulate(
                grid,
                isSummary ? ensemble with { Summary = layers } : ensemble with { Realizations = layers }
            );
        }

        CheckLastRow(Simulate, layerCount: 3);
    }

    [Test]
    public void TheLastRowOfAPredictedMapIsWhatItIsAlone([Values(null, 8)] int? neighbors, [Values] bool hasMarginal)
    {
        FieldModel model = hasMarginal ? WithTrend() : Data.Model("exponential(range=40)");
        var predictor = new Predictor(model, Samples, new KrigingOptions { Neighbors = neighbors });
        CheckLastRow((grid, layers) => predictor.Predict(grid, layers), layerCount: 2);
    }

    /// <summary>With a trend in the marginal's location, each node has a marginal of its own.</summary>
    private static FieldModel WithTrend()
    {
        var options = new FitOptions
        {
            Covariance = "exponential(range=40)",
            Marginal = "lognormal",
            Trend = Trend.Linear,
        };
        return ModelFit.Complete(Samples, options).Model;
    }

    private static void CheckLastRow(Action<Grid, LayerArrays> compute, int layerCount)
    {
        var ofMap = new LayerArrays(Map);
        var alone = new LayerArrays(LastRow);
        compute(Map, ofMap);
        compute(LastRow, alone);
        for (int layer = 0; layer < layerCount; layer++)
            Expect.SameField(ofMap[layer].TakeLast(Columns).Select(value => (float)value), alone[layer]);
    }
}
