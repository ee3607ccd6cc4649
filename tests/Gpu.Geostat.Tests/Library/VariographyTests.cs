using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Library;

public class VariographyTests
{
    private static readonly LagOptions MeuseLags = new() { Width = 100, Cutoff = 1500 };
    private static readonly Estimator[] All = Enum.GetValues<Estimator>();

    [Test, Category("Reference")]
    public void MatchesGstat([Values("classical", "cressie", "azimuth45", "azimuth135")] string name, [Values("cpu-portable", "opencl:0")] string device)
    {
        var rows = Data.Shared("expected/meuse-variogram.csv").Where(row => row["case"] == name).ToArray();
        var lags = MeuseLags with { Directions = name[0] == 'a' ? [new(name == "azimuth45" ? 45 : 135)] : [] };
        var curve = Variogram.Of(Data.Meuse, lags, [name == "cressie" ? Estimator.Cressie : Estimator.Classical], backend: Backends.Compute(device)).Curves[0].Lags;
        Assert.That(curve.Select(lag => lag.Pairs), Is.EqualTo(rows.Column("pairs")));
        Assert.That(curve.Select(lag => lag.Gamma), Is.EqualTo(rows.Column("gamma")).Within(device == "opencl:0" ? 1e-5 : 1e-9));
        Assert.That(curve.Select(lag => lag.Distance), Is.EqualTo(rows.Column("distance")).Within(device == "opencl:0" ? 1e-3 : 1e-9));
    }

    [Test]
    public void TheFitIsGstats()
    {
        var structures = ModelFit.Fit(Data.Meuse, new() { Covariance = "nugget + spherical", Lags = MeuseLags }).Model.Covariance.Structures;
        Assert.That(new[] { structures[0].Sill, structures[1].Sill, structures[1].Range }, Is.EqualTo(new[] { 0.0616, 0.5898, 942.5 }).Within(1).Percent);
    }

    [Test]
    public void GivenParametersStayAndAnisotropyIsFound()
    {
        var samples = Data.Observe("exponential(range=30, azimuth=60, minor_ratio=0.3)", Data.Scattered(6000, 400));
        var model = ModelFit.Fit(samples, new() { Covariance = "nugget(sill=0.01) + exponential", Anisotropic = true, Lags = new() { Width = 3, Cutoff = 45 } }).Model.Covariance;
        Assert.That(model.Nugget, Is.EqualTo(0.01));
        Assert.That(model.Structures[1].Anisotropy.Azimuth, Is.EqualTo(60).Within(11.25), "within one directional class");
        Assert.That(model.Structures[1].Anisotropy.MinorRatio, Is.InRange(0.2, 0.4));
    }

    [Test]
    public void EachEstimatorRecoversTheSill()
    {
        var runs = Enumerable.Range(0, 30).Select(seed => Variogram.Of(Data.Observe("spherical(range=5, sill=2)", Data.Scattered(500, 200, seed), seed), new() { Width = 40, Cutoff = 80 }, All)).ToArray();
        foreach (var (index, estimator) in All.Index())
            Expect.Mean(runs.Select(run => run.Curves[index].Lags[1].Gamma), 2, estimator.ToString());
    }

    [Test]
    public void WeightedEstimatorsWinWhenHighValuesAreOversampled()
    {
        var (model, random, errors) = (new FieldModel(CovarianceModel.Parse("exponential(scale=10)"), Marginal.Parse("lognormal(mu=0, sigma=0.7)")), new Random(1), new double[4]);
        for (int seed = 0; seed < 150; seed++)
        {
            var first = Data.Observe(model, Data.Scattered(300, 256, seed), seed);
            int[] highest = [.. Sample.Order(first.Values).TakeLast(30).SelectMany(i => Enumerable.Repeat(i, 5))];
            double[] Axis(int axis) => [.. first.Points.Axis(axis), .. highest.Select(i => first.Points.Axis(axis)[i] + 12 * random.NextDouble() - 6)];
            foreach (var (e, curve) in Variogram.Of(Data.Observe(model, new(Axis(0), Axis(1)), seed), new() { Width = 5, Cutoff = 40 }, All, 15).Curves.Index())
                errors[e] += curve.Lags.Sum(lag => Math.Pow(lag.Gamma / (Math.Exp(0.49) * (Math.Exp(0.49) - Math.Exp(0.49 * Math.Exp(-lag.Distance / 10)))) - 1, 2));
        }

        Assert.That(errors, Is.Ordered.Descending, "classical, Cressie, cdf, pdf");
    }

    [Test]
    public void TheGridPathEqualsThePairPath()
    {
        var grid = new Grid([19, 13, 3], [1, 2, 1.5]);
        var samples = Data.Observe("exponential(range=8)", Data.NodesOf(grid));
        var lags = new LagOptions { Width = 2, Cutoff = 10, Directions = [new(0), new(70, 10, 30, 4)] };
        static IEnumerable<double> Flat(Variogram v) => v.Curves.SelectMany(c => c.Lags).SelectMany(lag => new[] { lag.Pairs, lag.Distance, lag.Gamma });
        Assert.That(Flat(Variogram.Of(grid, [samples.Data], lags, All[..2])), Is.EqualTo(Flat(Variogram.Of(samples, lags, All[..2]))).Within(1e-10));
        Assert.That(VariogramMap.Of(grid, [samples.Data], lags with { Width = 3.1 }).Cells.Select(c => c.Estimate.Gamma), Is.EqualTo(VariogramMap.Of(samples, lags with { Width = 3.1 }).Cells.Select(c => c.Estimate.Gamma)).Within(1e-10));
    }

    [Test]
    public void RankStatisticsOfFourSamplesByHand()
    {
        // The ranks are 1/8, 3/8, 7/8 and 5/8.
        var lag = LagDependence.Of(new(new PointSet([[0.0, 1, 2, 3]]), [1, 2, 9, 5]), new() { Width = 1, Cutoff = 1 }, classes: 2).Single();
        Assert.That(new[] { lag.Pairs, lag.Spearman, lag.Asymmetry, lag.Density(0, 0), lag.Density(0, 1) }, Is.EqualTo(new[] { 3, 12 * 3 / 64.0 / 3, 1 / 64.0 / 3, 4 / 3.0, 2 / 3.0 }).Within(1e-12));
    }

    [Test]
    public void DeclusteringCountsAClusterOnce()
    {
        var summary = new SampleSummary(new(new([0, 0, 0, 100, 200], [0, 0, 0, 0, 100]), [9, 9, 9, 1, 2]), declusteringCell: 10).Statistics;
        Assert.That(new[] { summary.Named("mean"), summary.Named("declustered_mean") }, Is.EqualTo(new[] { 6, 4 }).Within(1e-12));
    }

    [Test]
    public void BadSamplesNameTheirFault()
    {
        var points = new PointSet([[0.0, 0, 10, 30]]);
        Assert.That(Variogram.Of(new SampleSet(points, [1, 2, 3, 4]), new() { Width = 1, Cutoff = 30 }) is var v ? (v.CoincidentPairs, v.Curves[0].Lags.Count) : default, Is.EqualTo((1, 3)));
        Expect.Refused(() => Variogram.Of(new SampleSet(points, [1, 1, 1, 1])), "constant");
        Expect.Refused(() => Variogram.Of(new SampleSet(points.Select([0, 2]), [1, 2])), "at least 3");
        Expect.Refused(() => Variogram.Of(new SampleSet(points, [1, 2, 3, 4]), new() { Cutoff = 5 }), "smallest spacing between samples is 10");
        var slope = Data.Scattered(200, 100);
        Assert.That(ModelFit.Fit(new(slope, slope.Axis(0)), new() { Covariance = "spherical" }).Notes, Has.Some.Contain("did not converge"));
    }
}
