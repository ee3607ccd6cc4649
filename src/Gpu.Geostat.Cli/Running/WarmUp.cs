using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Running;

/// <summary>
/// A run starts on one core, parsing and reading, and then waits for its SIMD loops to be compiled. Meanwhile another
/// core does a miniature of the same job, whose result is dropped, so that the code is ready when the data are.
/// </summary>
internal static class WarmUp
{
    /// <summary>Enough to fill some blocks of the kernels, in a few milliseconds.</summary>
    private const int Side = 12;

    public static void Start(string[] arguments)
    {
        Action? miniature = arguments switch
        {
            ["simulate", ..] => Simulate(arguments),
            ["predict", ..] => () => Predict(hasNeighbors: arguments.Contains("--neighbors")),
            ["variogram", ..] => () => Variogram.Of(Samples()),
            _ => null,
        };

        // Whoever limits the threads gets no further one.
        if (miniature is not null && Environment.ProcessorCount > 1 && !arguments.Contains("--threads"))
            new Thread(() => Run(miniature)) { IsBackground = true }.Start();
    }

    private static void Run(Action miniature)
    {
        try
        {
            miniature();
            RunRecord.Fingerprint([
                [0.0],
            ]);
        }
        catch (Exception error) when (error is TypeInitializationException or IOException or OutOfMemoryException)
        {
            // The run itself meets the same fault, and reports it.
        }
    }

    /// <summary>
    /// A field with no samples and no area has nothing to wait for, and starts on its own kernels at once.
    /// </summary>
    private static Action? Simulate(string[] arguments)
    {
        Action? steps = null;
        if (arguments.Contains("--data"))
            steps += Condition;
        if (arguments.Contains("--area"))
            steps += () => FillArea(hasTotals: arguments.Contains("--totals"));
        return steps;
    }

    private static void FillArea(bool hasTotals)
    {
        // A grid that is large enough for the transform, with a slanting edge.
        const double Width = 64;
        var area = new Area(new Zone("zone", [(0, 0), (Width, 0), (Width, Width), (1, Width)]));
        var grid = Grid.Covering(area, [1]);
        var options = new SimulationOptions { Waves = WaveSampling.Stratified(1024) };
        var totals = new ZoneTotals(0);
        var ensemble = new Ensemble(2) { Realizations = new LayerArrays(grid), Totals = hasTotals ? totals : null };
        new RandomField(Model(), seed: 0, options).Simulate(grid, ensemble, ComputeBackend.Cpu(threads: 1));
        if (hasTotals)
            _ = totals.Percentiles.ToArray();
    }

    private static void Condition()
    {
        // The smallest grid on which so many samples are summed hierarchically.
        var grid = new Grid([180, 180], [Side / 180.0]);
        var options = new SimulationOptions { Waves = WaveSampling.Stratified(64) };
        var cpu = ComputeBackend.Cpu(threads: 1);
        new RandomField(Model(), seed: 0, options).ConditionOn(Samples(), backend: cpu).Evaluate(0, grid, cpu);
    }

    private static CovarianceModel Model() => CovarianceModel.Parse("nugget(sill=0.1) + exponential(range=5)");

    private static void Predict(bool hasNeighbors)
    {
        var options = new KrigingOptions { Neighbors = hasNeighbors ? Side : null };
        var grid = new Grid(Side, 2);
        new Predictor(Model(), Samples(), options, ComputeBackend.Cpu(threads: 1)).Predict(grid, new LayerArrays(grid));
    }

    private static SampleSet Samples()
    {
        var xs = new double[Side * Side];
        var ys = new double[Side * Side];
        for (int i = 0; i < xs.Length; i++)
        {
            xs[i] = i % Side + 0.5;
            ys[i] = i / Side;
        }
        return new SampleSet(new PointSet(xs, ys), xs);
    }
}
