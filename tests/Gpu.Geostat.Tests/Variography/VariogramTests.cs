using Gpu.Geostat.Geometry;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Variography;

public class VariogramTests
{
    private static readonly Estimator[] All = Enum.GetValues<Estimator>();

    [Test, Category("Reference")]
    public void ItMatchesGstat(
        [Values("classical", "cressie", "azimuth45", "azimuth135")] string name,
        [Values(Backends.Portable, Backends.OpenCl)] string device
    )
    {
        Direction[] directions = name switch
        {
            "azimuth45" => [new Direction(45)],
            "azimuth135" => [new Direction(135)],
            _ => [],
        };
        var lags = new LagOptions
        {
            Width = 100,
            Cutoff = 1500,
            Directions = directions,
        };
        Estimator estimator = name == "cressie" ? Estimator.Cressie : Estimator.Classical;
        IReadOnlyList<Semivariance> curve = Variogram
            .Of(Data.Meuse, lags, [estimator], backend: Backends.Compute(device))
            .Curves[0]
            .Lags;

        CsvRow[] rows = Csv.Shared("expected/meuse-variogram.csv", name);
        bool isFloat64 = Backends.IsCpu(device);
        Assert.That(curve.Select(lag => lag.Pairs), Is.EqualTo(rows.Column("pairs")));
        Assert.That(curve.Select(lag => lag.Gamma), Is.EqualTo(rows.Column("gamma")).Within(isFloat64 ? 1e-9 : 1e-5));
        Assert.That(
            curve.Select(lag => lag.Distance),
            Is.EqualTo(rows.Column("distance")).Within(isFloat64 ? 1e-9 : 1e-3)
        );
    }

    [Test]
    public void EachEstimatorRecoversTheSill()
    {
        var lags = new LagOptions { Width = 40, Cutoff = 80 };
        static SampleSet Draw(int seed) =>
            Data.Observe("spherical(range=5, sill=2)", Data.Scattered(500, 200, seed), seed);

        Variogram[] runs = Data.Many(30, seed => Variogram.Of(Draw(seed), lags, All));
        foreach ((int index, Estimator estimator) in All.Index())
            Expect.Mean(runs.Select(run => run.Curves[index].Lags[1].Gamma), 2, estimator.ToString());
    }

    [Test]
    public void ADipRisesTowardItsAzimuth()
    {
        // From the first sample, the second lies up to the east and the third down to the east.
        var samples = new SampleSet(
            new PointSet([
                [0.0, 10, 10],
                [0.0, 0, 0],
                [0.0, 10, -10],
            ]),
            [0, 2, 6]
        );
        var lags = new LagOptions
        {
            Width = 30,
            Cutoff = 30,
            Directions = [new Direction(90, 45, 10), new Direction(90, -45, 10)],
        };
        Assert.That(
            Variogram.Of(samples, lags).Curves.Select(curve => curve.Lags.Single().Gamma),
            Is.EqualTo(new[] { 2, 18 })
        );
    }

    [Test]
    public void CoincidentPairsAreCountedApartAndEmptyClassesLeftOut()
    {
        var variogram = Variogram.Of(OnALine([1, 2, 3, 4]), new LagOptions { Width = 1, Cutoff = 30 });
        Assert.That(variogram.CoincidentPairs, Is.EqualTo(1));
        Assert.That(variogram.Curves[0].Lags.Select(lag => lag.Distance), Is.EqualTo(new[] { 10, 20, 30 }));
        Assert.That(variogram.Notes, Has.Some.Contain("1 pair(s) at distance zero, with semivariance 0.5,"));
    }

    [Test]
    public void BadSamplesNameTheirFault()
    {
        Expect.Refused(() => Variogram.Of(OnALine([1, 1, 1, 1])), "constant");
        Expect.Refused(() => Variogram.Of(OnALine([1, 2, 3, 4]).Select([0, 2])), "at least 3");
        Expect.Refused(
            () => Variogram.Of(OnALine([1, 2, 3, 4]), new LagOptions { Cutoff = 5 }),
            "smallest spacing between samples is 10"
        );
    }

    private static SampleSet OnALine(double[] values) =>
        new(
            new PointSet([
                [0.0, 0, 10, 30],
            ]),
            values
        );
}
