using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Tests.Fields;

public class UnconditionalFieldTests
{
    internal const string Nested =
        "nugget(sill=0.2) + spherical(range=12, azimuth=30, dip=20, rake=10, minor_ratio=0.4, "
        + "vertical_ratio=0.6) + gaussian(range=4, sill=0.5)";

    private const string OnlyPlanar = "telis(scale=3)";
    private const string Matern = "matern(scale=2.5, nu=1.5)";

    private static readonly string[] Models =
    [
        "nugget",
        "exponential(range=9)",
        "gaussian(range=9)",
        "matern(range=9, nu=0.3)",
        "stable(range=9, beta=1.4)",
        "spherical(range=9)",
        "askey(range=9, nu=2)",
        OnlyPlanar,
        "cauchy(scale=3, beta=1)",
        "cubic(range=9)",
        "wave(scale=1.5)",
        Nested,
    ];

    private static readonly Grid[] GridOfDimension = [new([900]), new([40, 40]), new([14, 14, 14])];

    private static readonly (int X, int Y, int Z)[] Lags =
    [
        (1, 0, 0),
        (3, 0, 0),
        (8, 0, 0),
        (0, 2, 0),
        (3, 3, 0),
        (0, 0, 2),
        (1, 2, 3),
    ];

    private static IEnumerable<TestCaseData> ModelsInEachDimension =>
        from model in Models
        from dimension in Enumerable.Range(1, model == OnlyPlanar ? 2 : 3)
        select new TestCaseData(model, dimension);

    [TestCaseSource(nameof(ModelsInEachDimension))]
    public void TheMeanVariogramIsTheModel(string model, int dimension) =>
        CheckVariogram(
            CovarianceModel.Parse(model),
            GridOfDimension[dimension - 1],
            With(WaveSampling.Stratified(2048))
        );

    [TestCase("spherical(range=15)", 50, SimulationMethod.Cholesky)]
    [TestCase("exponential(range=6)", 24, SimulationMethod.Sequential)]
    public void TheOtherMethodsGiveTheModelToo(string model, int side, SimulationMethod method) =>
        CheckVariogram(CovarianceModel.Parse(model), new Grid(side, side), new SimulationOptions { Method = method });

    [Test]
    public void EveryWaveSamplerGivesTheModelWithAThousandWaves()
    {
        var model = CovarianceModel.Parse(Matern);
        CheckVariogram(model, new Grid(50, 50), With(WaveSampling.Stratified(1000)));
        CheckVariogram(model, new Grid(40, 40), With(WaveSampling.Plain(1000)));
        CheckVariogram(model, new Grid(40, 40), With(WaveSampling.FromProposal(k => 1 / (1 + k * k), 1000)));
    }

    [Test]
    public void ACustomCorrelationIsSimulated()
    {
        var structure = CovarianceStructure.Custom(r => (Math.Exp(-r) + Math.Exp(-9 * r * r)) / 2, scale: 5);
        CheckVariogram(new CovarianceModel(structure), new Grid(40, 40), new SimulationOptions());
    }

    [TestCase("exponential(scale=100)")]
    [TestCase("spherical(range=450)")]
    [TestCase("exponential(scale=200, azimuth=60, minor_ratio=0.1)")]
    public void SingleRealizationsHaveNoStripes(string text)
    {
        const int Side = 512;
        var model = CovarianceModel.Parse(text);
        var grid = new Grid(Side, Side);
        float[][] fields = Data.Many(4, realization => new RandomField(model).Evaluate(realization, grid));

        Assert.That(
            fields.Average(values => Stripes.Index(values, Side, model)),
            Is.Not.NaN.And.LessThanOrEqualTo(0.015)
        );
        Assert.That(
            fields.Select(values => Empirical.Gamma(values, grid, (1, 0, 0))),
            Is.All.EqualTo(model.Variogram(1)).Within(2).Percent
        );
    }

    [Test]
    public void TheMeanIsAddedOnce([Values] SimulationMethod method)
    {
        float[] WithMean(double mean)
        {
            var options = new SimulationOptions { Method = method, Mean = mean };
            return new RandomField(CovarianceModel.Parse(Matern), seed: 1, options).Evaluate(0, new Grid(8, 8));
        }

        Expect.SameField(WithMean(7), WithMean(0).Select(value => value + 7));
    }

    [Test]
    public void ATrendThatOutgrowsFloat32IsRefused()
    {
        // At x = 200 the median is e²⁰⁰, and float32 ends near e⁸⁹.
        var trend = new LocationTrend("x", IsCoordinate: true, Center: 0, Slope: 1);
        var marginal = Marginal.Parse("lognormal(mu=0, sigma=1)");
        var model = new FieldModel(CovarianceModel.Parse("nugget"), marginal, Copula.Parse("gaussian"), [trend]);
        Expect.Refused(() => new RandomField(model).Evaluate(0, new Grid([201])), "Under its trend");
    }

    [Test]
    public void ACholeskyTooLargeIsRefused()
    {
        var field = new RandomField(
            CovarianceModel.Parse(Nested),
            seed: 0,
            new SimulationOptions { Method = SimulationMethod.Cholesky }
        );
        Expect.Refused(() => field.Evaluate(0, new Grid(2000, 2000)), "GB", "spectral");
    }

    [Test]
    public void ProgressRisesToOneOverTilesAndRealizations()
    {
        var grid = new Grid(600, 600);
        var progress = new ProgressLog();
        var ensemble = new Ensemble(3) { Realizations = new LayerArrays(grid), MemoryBytes = 1 << 20 };
        new RandomField(CovarianceModel.Parse("nugget")).Simulate(grid, ensemble, progress: progress);
        progress.ExpectStepsUpToOne();
    }

    private static SimulationOptions With(WaveSampling waves) => new() { Waves = waves };

    private static void CheckVariogram(CovarianceModel model, Grid grid, SimulationOptions options)
    {
        var field = new RandomField(model, seed: 5, options);
        float[][] fields = Data.Many(100, realization => field.Evaluate(realization, grid));
        foreach ((int X, int Y, int Z) lag in Lags.Where(each => each.Y < grid.Whole.Ny && each.Z < grid.Whole.Nz))
        {
            Expect.Mean(
                fields.Select(values => Empirical.Gamma(values, grid, lag)),
                model.Variogram(lag.X, lag.Y, lag.Z),
                $"lag {lag}"
            );
        }
    }
}
