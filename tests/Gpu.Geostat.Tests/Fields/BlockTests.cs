using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Fields;

public class BlockTests
{
    private const string Nugget = "nugget(sill=0.3) + exponential(sill=0.7, range=30)";
    private const int Realizations = 60;

    /// <summary>
    /// The points of a block may leave its variance this much too high, by their own estimate of a ninth less.
    /// </summary>
    private const double Discretization = 0.012;

    /// <summary>
    /// Overlapping, touching, apart, in no whole ratio, and scattered. A lognormal's block has the variance e^σ² · mean
    /// (e^(σ² C) − 1).
    /// </summary>
    [TestCase(10, 10, false)]
    [TestCase(40, 20, true)]
    [TestCase(7, 20, true)]
    [TestCase(33.3, 20, false)]
    [TestCase(1, 50, true)]
    public void BlocksHaveTheMarginalsMeanAndTheModelsVariance(double block, double cell, bool isLognormal)
    {
        const double Sigma = 0.6;
        FieldModel model = Data.Model(Nugget, isLognormal ? "lognormal(mu=0, sigma=0.6)" : null);
        IReadOnlyList<double>[] fields = Realize(model, new Grid(24, 24, cell), block);

        double mean = isLognormal ? Math.Exp(Sigma * Sigma / 2) : 0;
        double OfValues(double covariance) =>
            isLognormal ? mean * mean * (Math.Exp(Sigma * Sigma * covariance) - 1) : covariance;
        double variance = OverSquare(block, distance => OfValues(0.7 * Math.Exp(-distance / 10)));
        Expect.Mean(fields.Select(values => values.Average()), mean, "the mean");
        Expect.Mean(
            fields.Select(values => values.Average(value => Math.Pow(value - mean, 2))),
            variance,
            "the variance",
            Discretization * variance
        );
    }

    /// <summary>A smooth field needs only the four points along each axis that every block has.</summary>
    [Test]
    public void ABlockIsTheMeanOfThatRealizationsPointsInAnyTiles(
        [Values(1, 2, 3)] int dimension,
        [Values] bool isScattered
    )
    {
        var model = new FieldModel(
            CovarianceModel.Parse("gaussian(range=60)"),
            Marginal.Parse("lognormal(mu=0, sigma=0.3)"),
            trend: [new LocationTrend("x", IsCoordinate: true, Center: 0, Slope: 0.002)]
        );
        var options = new SimulationOptions { Waves = WaveSampling.Stratified(64) };
        var grid = new Grid(new[] { 60, 14, 3 }[..dimension], [2]);
        PointSet centers = Data.NodesOf(grid);
        Locations targets = isScattered ? centers : grid;
        var layers = new LayerArrays(targets);
        new RandomField(model, seed: 1, options with { Block = [4] }).Simulate(
            targets,
            new Ensemble(1) { Realizations = layers, MemoryBytes = 1 << 20 }
        );

        var points = new RandomField(model, seed: 1, options);
        PointSet offsets = Data.NodesOf(new Grid(Data.Many(dimension, _ => 4), [1], [-1.5]));
        float[][] shifted = Data.Many((int)offsets.Count, point =>
            points.Evaluate(0, new Grid(grid.Shape, [2], Data.Many(dimension, axis => offsets.Coordinate(point, axis))))
        );
        Expect.Errors(
            layers[0],
            Data.Many((int)grid.Count, node => shifted.Average(values => (double)values[node])),
            1e-4
        );
    }

    /// <summary>Some samples lie on the blocks' points, where they must count for no more than beside them.</summary>
    [Test]
    public void ConditionalBlocksHaveBlockKrigingsMeanAndVariance([Values(null, 30)] int? neighbors)
    {
        var samples = Survey.SamplesOf([
            .. Survey.Sites.Select(site => site with { X = Math.Floor(site.X) + 0.5, Y = Math.Floor(site.Y) + 0.5 }),
        ]);
        var model = CovarianceModel.Parse(TextbookKriging.UsualModel);
        var grid = new Grid([12, 10], [8], [4]);
        IReadOnlyList<Predictive> kriged = new Predictor(model, samples, new KrigingOptions { Block = [8] }).Predict(
            Data.NodesOf(grid)
        );
        IReadOnlyList<double>[] fields = Realize(new FieldModel(model), grid, block: 8, samples, neighbors);

        double Standardized(IReadOnlyList<double> values, int power) =>
            values
                .Zip(kriged, (value, each) => Math.Pow((value - each.Mean) / Math.Sqrt(each.Variance), power))
                .Average();
        Expect.Mean(fields.Select(values => Standardized(values, power: 1)), 0, "the mean");

        // Both discretize, by up to 1 % of the block's own variance, which is three times its kriging variance.
        Expect.Mean(
            fields.Select(values => Standardized(values, power: 2)),
            1,
            "the variance",
            bias: 3 * Discretization
        );
    }

    [Test]
    public void ABlockOfANuggetIsItsMarginalsMean(
        [Values("poisson(mean=3)", "gamma(shape=2, scale=1.5)", "gamma(shape=2, scale=3, zeros=0.5)")] string marginal
    ) =>
        Assert.That(
            Realize(Data.Model("nugget", marginal), new Grid(3, 3), block: 1)[0],
            Is.All.EqualTo(3).Within(2e-3)
        );

    [Test]
    public void ABlockThatNoPointsCanResolveIsWarnedOfAndOtherMethodsAreRefused()
    {
        var options = new SimulationOptions { Block = [1000], Waves = WaveSampling.Stratified(64) };
        var field = new RandomField(CovarianceModel.Parse("exponential(range=3)"), seed: 1, options);
        field.Evaluate(0, new Grid(1, 1));
        Assert.That(field.Notes, Has.One.Match("^Warning: a block is so large"));
        Expect.Refused(
            () => new RandomField(field.Model, seed: 1, options with { Method = SimulationMethod.Cholesky }),
            "only the spectral method"
        );
    }

    private static IReadOnlyList<double>[] Realize(
        FieldModel model,
        Grid grid,
        double block,
        SampleSet? samples = null,
        int? neighbors = null
    )
    {
        var layers = new LayerArrays(grid);
        var options = new SimulationOptions { Block = [block], Waves = WaveSampling.Stratified(1024) };
        RandomField
            .Create(model, samples, new KrigingOptions { Neighbors = neighbors }, seed: 2, options)
            .Simulate(grid, new Ensemble(Realizations) { Realizations = layers });
        return Data.Many(Realizations, layer => layers[layer]);
    }

    /// <summary>
    /// The mean of a function of the distance between two points of a square, whose lag along an axis has the density 2
    /// (1 − t).
    /// </summary>
    private static double OverSquare(double side, Func<double, double> function) =>
        Textbook.Integral(
            u => Textbook.Integral(v => 4 * (1 - u) * (1 - v) * function(side * double.Hypot(u, v)), 0, 1),
            0,
            1
        );
}
