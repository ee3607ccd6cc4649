using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Variography;

public class SampleStringsTests
{
    [Test]
    public void HolesAreFoundWithTheirStepHoweverTheyLean([Values(0, 0.75)] double lean)
    {
        SampleStrings strings = Find(Holes.Drill(holes: 15, samplesEach: 12, seed: 2, lean))!;
        Assert.That(
            strings.Members.Select(members => members.Order()),
            Is.EquivalentTo(Data.Many(15, hole => Holes.Range(12 * hole, 12)))
        );
        Assert.That(strings.AreUpright, Is.True);
        Assert.That(strings.Step, Is.EqualTo(double.Hypot(1, lean)).Within(1e-9));
        Assert.That(strings.Length, Is.EqualTo(11 * strings.Step).Within(1e-9));
    }

    /// <summary>The holes' nearest others are 30, 30, 40, 50 and 60 away.</summary>
    [Test]
    public void TheSpacingIsTheMedianDistanceToTheNearestOtherHole()
    {
        double[] collars = [0, 30, 70, 120, 180];
        var points = new PointSet(
            Data.Many(50, i => collars[i / 10]),
            new double[50],
            Data.Many(50, i => i % 10 + 0.0)
        );
        Assert.That(Find(points)!.Spacing, Is.EqualTo(40));
    }

    [Test]
    public void LinesAreFoundThoughOthersCrossThem()
    {
        double[] along = Data.Many(1200, i => 5.0 * (i % 200) + 1);
        double[] across = Data.Many(1200, i => 250.0 * (i / 200 % 3 + 1) + 3);
        SampleStrings strings = Find(
            new PointSet([.. along[..600], .. across[600..]], [.. across[..600], .. along[600..]])
        )!;
        Assert.That(strings.Members.Count(members => members.Length > 150), Is.EqualTo(6));
        Assert.That(strings.AreUpright, Is.False);
    }

    [Test]
    public void ScatteredSamplesAndGridsAreNone([Values(2, 3)] int dimension)
    {
        Assert.That(Find(Data.Scattered(400, 100, dimension: dimension)), Is.Null);
        Assert.That(
            Find(Data.NodesOf(new Grid(Data.Many(dimension, _ => 8), Data.Many(dimension, axis => 1 + 0.5 * axis)))),
            Is.Null
        );
    }

    /// <summary>Two of the holes are twins, whose samples are nearer to each other than along either.</summary>
    [Test]
    public void AVariogramDownTheHolePairsOnlyAHolesOwnSamples()
    {
        var random = new Random(1);
        double[] x = Data.Many(36, sample => 500_000 + 0.5 * Math.Pow(sample / 12, 4));
        var samples = new SampleSet(
            new PointSet(x, new double[36], Data.Many(36, sample => -2.0 * (sample % 12))),
            Data.Many(36, _ => random.NextDouble())
        );
        IReadOnlyList<Semivariance> lags = Variogram
            .Of(samples.Named(12), new LagOptions { WithinHoles = true })
            .Curves.Single()
            .Lags;

        double[] HalfSquares(int steps) =>
            [
                .. Holes
                    .Range(0, 36)
                    .Where(i => i % 12 >= steps)
                    .Select(i => Math.Pow(samples.Values[i] - samples.Values[i - steps], 2) / 2),
            ];
        Assert.That(lags.Select(lag => lag.Distance), Is.EqualTo(new[] { 2, 4, 6, 8, 10, 12 }).Within(1e-9));
        Assert.That(
            lags.Select(lag => lag.Gamma),
            Is.EqualTo(Data.Many(6, lag => HalfSquares(lag + 1).Average())).Within(1e-12)
        );
        Expect.Refused(() => Variogram.Of(samples, new LagOptions { WithinHoles = true }), "needs to know the holes");
    }

    private static SampleStrings? Find(PointSet points) =>
        SampleStrings.Find(new SampleSet(points, new double[points.Count]), Processor.Default);
}
