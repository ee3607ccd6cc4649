using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Tests.Kernels.Trees;

/// <summary>Hierarchical sums of a real conditioning's weights, against the float64 direct sum.</summary>
public class TreeSumTests
{
    /// <summary>In standard deviations. The waves have the other half of the accuracy contract.</summary>
    private const double Bound = 5e-5;

    private const int Samples = 1200;
    private const int Nodes = 90_000;

    [TestCaseSource(typeof(Setting), nameof(Setting.Sweep))]
    public void TheSumIsAccurateOnGridsAndAtPoints(Setting setting)
    {
        TreeSum sum = Conditioning(setting, Samples);
        Grid grid = setting.GridOf(Nodes);
        PointSet scattered = (setting with { Layout = Layout.Even }).PointsOf(Nodes / 10, seed: 3);
        Check(sum, grid.NodesOf(grid.Whole), "on a grid");
        Check(sum, scattered.Cloud, "at points");
        Check(sum, sum.Sites, "at the sites");
    }

    [Test]
    public void TheSumIsAccurateOnADevice([Values(0, 1, 4, 10, 25, 34, 54, 56, 57, 58)] int index)
    {
        Setting setting = Setting.Sweep[index];
        TreeSum sum = Conditioning(setting, Samples);
        Grid grid = setting.GridOf(Nodes);
        Check(sum, grid.NodesOf(grid.Whole), $"{setting}", Backends.OpenCl);
    }

    /// <summary>Two cones make kinks at 0.37 and 1.5, of which the kernels are told nothing.</summary>
    [Test]
    public void TheKinksOfACustomCorrelationAreFound()
    {
        static double Cone(double r) => Math.Pow(Math.Max(0, 1 - r), 1.5);

        var model = new CovarianceModel(
            CovarianceStructure.Custom(r => (Cone(r / 0.37) + Cone(r / 1.5)) / 2, scale: 300)
        );
        var setting = new Setting("exponential(scale=100)", Dimension: 2, Layout.Even);
        TreeSum sum = Conditioning(setting, Samples, model);
        Grid grid = setting.GridOf(Nodes);
        Check(sum, grid.NodesOf(grid.Whole), "on a grid");
    }

    /// <summary>Weights of a million cancel to a sum of 1, which few polynomials can follow.</summary>
    [Test]
    public void ANearlySingularSystemIsSummedAsAccurately()
    {
        var setting = new Setting("gaussian(scale=120)", Dimension: 2, Layout.Even);
        TreeSum sum = Conditioning(setting, samples: 400);
        Grid grid = setting.GridOf(Nodes);
        Assert.That(sum.Weights[0].Max(), Is.GreaterThan(1e4));
        Check(sum, grid.NodesOf(grid.Whole), "on a grid");
    }

    [TestCase("nugget(sill=0.1) + exponential(scale=100)", 25)]
    [TestCase("nugget(sill=0.1) + spherical(range=300)", 80)]
    [TestCase("spherical(range=2)", 2)]
    public void ANodeTakesFewCovariancesOfTheThousand(string model, int most)
    {
        var setting = new Setting(model, Dimension: 2, Layout.Even);
        TreeSum sum = Conditioning(setting, samples: 1000);
        Grid grid = setting.GridOf(1 << 20);
        SumPlan plan = sum.Trees.PlansFor(Processor.Default, grid.NodesOf(grid.Whole), LeafRule.OfCpu)[0];
        Assert.That(plan.Covariances / grid.Count, Is.LessThan(most));
    }

    /// <summary>The weights of the data less a field that is independent of them, and of the data alone.</summary>
    private static TreeSum Conditioning(Setting setting, int samples, CovarianceModel? model = null)
    {
        var systems = new Systems(model ?? setting.Covariance, setting.Observe(samples));
        GlobalSystem system = systems.Factored();
        SampleSet other = Data.Observe(setting.Model, systems.Sites.Points, seed: 7);
        double[] differences = [.. systems.Values.Zip(other.Values, (a, b) => a - b)];
        DualForm[] duals = system.Duals(Processor.Default, [differences, systems.Values], progress: null);
        return new TreeSum(system.RealizationTrees(Processor.Default), [.. duals.Select(dual => dual.Weights)]);
    }

    private static void Check(TreeSum sum, Nodes nodes, string what, string backend = Backends.Wide)
    {
        // An odd stride visits every SIMD lane.
        int stride = (nodes.Count / 400) | 1;
        var terms = new FieldTerms(Means: new double[sum.Weights.Length]) { Residual = sum };
        var values = new float[terms.Count * nodes.Count];
        backend = backend == Backends.Wide && !Processor.Default.Wide ? Backends.Portable : backend;
        using (IPendingField pending = Backends.Open(backend).Start(terms, nodes, CancellationToken.None))
            pending.Finish(values);

        double sd = Math.Sqrt(sum.Covariance.Sum(term => term.Sill));
        for (int realization = 0; realization < terms.Count; realization++)
        {
            double[] expected = Reference.Field(terms, realization, nodes, stride);
            double[] actual = Data.Many(expected.Length, i => (double)values[realization * nodes.Count + i * stride]);
            Expect.Errors(actual, expected, Bound * sd, what);
        }
    }
}
