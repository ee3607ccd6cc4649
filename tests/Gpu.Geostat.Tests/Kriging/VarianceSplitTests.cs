using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Tests.Kriging;

/// <summary>Kriging of many targets from a factor, against the same at a few of them, one by one.</summary>
[Parallelizable]
public class VarianceSplitTests
{
    /// <summary>
    /// In standard deviations for means, and in sills for variances: a tenth of the accuracy contract.
    /// </summary>
    private const double Bound = 1e-5;

    private const int Samples = 700;

    [TestCaseSource(typeof(Setting), nameof(Setting.Sweep))]
    public void MeansAndVariancesAreThoseOfTheDirectSolve(Setting setting)
    {
        var systems = new Systems(setting.Covariance, setting.Observe(Samples));
        Check(systems, setting.GridOf(30_000));
        Check(systems, (setting with { Layout = Layout.Even }).PointsOf(8000, seed: 3));
    }

    [Test]
    public void TrendsErrorsAndBlocksAreKept(
        [Values("known", "linear", "drift")] string trend,
        [Values(0, 0.3)] double error,
        [Values] bool hasBlock
    )
    {
        static double Depth(Locations at, int node) =>
            Math.Sin(at.Coordinate(node, 0) / 170) + at.Coordinate(node, 1) / 900;

        // A seventh of the samples lie on nodes.
        var setting = new Setting(
            "nugget(sill=0.2) + spherical(range=400, minor_ratio=0.5, azimuth=30)",
            2,
            Layout.Even
        );
        Grid grid = setting.GridOf(20_000);
        PointSet free = setting.PointsOf(Samples - 100);
        int[] onNodes = Systems.Probes(grid).Nodes[..100];
        var points = new PointSet(
            Data.Many(2, axis => free.Axis(axis).Concat(onNodes.Select(node => grid.Coordinate(node, axis))).ToArray())
        );
        points = points.WithCovariate("depth", Data.Many(Samples, site => Depth(points, site)));
        grid = grid.WithCovariate("depth", Data.Many((int)grid.Count, node => Depth(grid, node)));

        var options = new KrigingOptions
        {
            Trend = trend switch
            {
                "known" => Trend.Known(0.5),
                "linear" => Trend.Linear,
                _ => Trend.Drift("depth"),
            },
            MeasurementError = error,
            Block = hasBlock ? [30, 50] : null,
        };
        Check(new Systems(setting.Covariance, Data.Observe(setting.Model, points), options), grid);
    }

    /// <summary>Estimates do not depend on the sill, so their errors must follow the data's unit.</summary>
    [Test]
    public void MeansAreAsAccurateInAnyUnit([Values(1e-9, 1e6)] double unit)
    {
        var setting = new Setting("nugget(sill=0.1) + exponential(scale=100)", 2, Layout.Even);
        SampleSet samples = setting.Observe(Samples);
        var scaled = new SampleSet(samples.Points, [.. samples.Values.Select(value => unit * (value + 1000))]);
        Check(new Systems(setting.Covariance, scaled), setting.GridOf(30_000), unit);
    }

    private static void Check(Systems systems, Locations targets, double unit = 1)
    {
        GlobalSystem system = systems.Factored();
        (int[] nodes, PointSet probes) = Systems.Probes(targets);
        Estimates all = system.Estimate(Processor.Default, targets, targets.Whole, systems.Values);
        Estimates each = system.Estimate(Processor.Default, probes, probes.Whole, systems.Values);

        Expect.Errors(nodes.Select(node => all.Means[0][node]), each.Means[0], Bound * systems.Sd * unit, "means");
        Expect.Errors(nodes.Select(node => all.Variance[node]), each.Variance, Bound * system.Model.Sill, "variances");

        // Near a sample, a small error in the variance would be a large one in its root.
        IEnumerable<double> sds = nodes.Select(node => Math.Sqrt(all.Variance[node]));
        Expect.Errors(sds, each.Variance.Select(Math.Sqrt), 10 * Bound * systems.Sd, "standard deviations");
    }
}
