using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Kernels;

/// <summary>The field kernels of every back end against the float64 reference. The category Small also runs under Oclgrind.</summary>
[TestFixtureSource(typeof(Backends), nameof(Backends.Names))]
public class FieldContractTests(string name)
{
    private IComputeBackend Backend => Backends.Open(name);

    [TestCase(0, 5)]
    [TestCase(5, 0)]
    [TestCase(1, 1, Category = "Small")]
    [TestCase(129, 129, Category = "Small")]
    [TestCase(513, 31, Category = "Small")]
    [TestCase(1031, 16411)]
    public void WaveSumAtPoints(int points, int waves) => Check(Waves(waves, 3), Synthetic.Points(points));

    [TestCase(1, 1, 1)]
    [TestCase(2, 1, 1)]
    [TestCase(2, 2, 2)]
    [TestCase(37, 1, 1, Category = "Small")]
    [TestCase(13, 19, 1, Category = "Small")]
    [TestCase(5, 3, 7, Category = "Small")]
    [TestCase(1, 4099, 1)]
    [TestCase(1, 61, 67)]
    [TestCase(3, 1009, 1)]
    [TestCase(129, 257, 1)]
    [TestCase(33, 17, 31)]
    public void WaveSumOnAGrid(int nx, int ny, int nz) => Check(Waves(61, 2) with { Path = WaveSumPath.Transform }, Synthetic.Grid(nx, ny, nz));

    [TestCase(1024, 1024, 1)]
    [TestCase(128, 128, 128)]
    public void FullTilesAreAccurateToTheirCorners(int nx, int ny, int nz) => Check(Waves(16, 1), Synthetic.Grid(nx, ny, nz));

    [Test]
    public void DirectSumOnAGrid() => Check(Waves(100, 1) with { Path = WaveSumPath.Direct }, Synthetic.Grid(7, 5, 3));

    [Test]
    public void FrequenciesAtZeroAndNyquist([Values] bool direct)
    {
        var path = direct ? WaveSumPath.Direct : WaveSumPath.Transform;
        double[] turns = [0, 0.5, -0.5, 1, -1e-18, 0.4999999];
        Wave[] waves = [.. from x in turns from y in turns from z in turns select new Wave(x, y, z, 0.1f, 0.01f)];
        foreach (int depth in new[] { 1, 6 })
            Check(new([0]) { Waves = [WaveSet.Of(waves)], Path = path }, new Lattice(new(0, 1, 0, 12), new(0, 1, 0, 9), new(0, 1, 0, depth)));
    }

    [TestCase(0, 3, 1)]
    [TestCase(7, 0, 1)]
    [TestCase(1, 1, 1, Category = "Small")]
    [TestCase(129, 9, 5, Category = "Small")]
    [TestCase(3, 129, 1, Category = "Small")]
    [TestCase(1031, 263, 29)]
    public void CovarianceSum(int points, int sites, int realizations) =>
        Check(new(new double[realizations]) { Residual = Synthetic.Residual(sites, realizations) }, Synthetic.Points(points));

    [Test]
    public void CovarianceSumOnTopOfItsSites()
    {
        var residual = Synthetic.Residual(50, 2);
        Check(new([0, 0]) { Residual = residual }, residual.Sites);
    }

    [Test]
    public void CovarianceSumWithHugeWeightsThatCancel()
    {
        var sites = new PointCloud([500010, 500010.00001], [6700010, 6700010], [-40, -40]);
        Check(new([0]) { Residual = Synthetic.Residual(2, 1) with { Sites = sites, Weights = [[1e7, -1e7]] } }, Synthetic.Grid(20, 20));
    }

    [Test]
    public void CovarianceSumOfAProfileThatOscillatesTooFastForItsTable()
    {
        var wave = new CovarianceTerm(1, Metric.Identity, new RadialProfile(r => r == 0 ? 1 : Math.Sin(r) / r));
        Check(new([0]) { Residual = Synthetic.Residual(9, 1) with { Covariance = [wave] } }, Synthetic.Points(200));
    }

    [TestCase(1, 1, Category = "Small")]
    [TestCase(129, 1, Category = "Small")]
    [TestCase(3, 67)]
    [TestCase(211, 101)]
    public void Nugget(int nx, int ny)
    {
        var terms = new FieldTerms([0, 0]) { Noise = new WhiteNoise(1, new PositionCode(1e-6), [3, ulong.MaxValue]) };
        Check(terms, Synthetic.Grid(nx, ny));
        Check(terms, Synthetic.Grid(nx, ny).ToPoints());
    }

    [TestCase(1, Category = "Small")]
    [TestCase(257, Category = "Small")]
    [TestCase(40009)]
    public void MapWithCornersAndStraightEnds(int count)
    {
        static double Map(double g) => Math.Abs(g - 0.3) + Math.Atan(3 * Math.Clamp(g, -7, 7));
        float[] gaussian = [.. Enumerable.Range(0, count).Select(i => -10 + 20f * i / count)];
        Check(new([0]) { Offsets = gaussian, Map = new ValueMap(Map, 8, [0.3], whole: false) }, Synthetic.Grid(count), Map);
    }

    [Test]
    public void MapToWholeNumbers()
    {
        static double Map(double g) => Math.Floor(Math.Exp(Math.Min(g, 3)));
        float[] gaussian = [.. Enumerable.Range(0, 1000).Select(i => -5.001f + 0.01f * i)];
        var values = Run(new([0]) { Offsets = gaussian, Map = new ValueMap(Map, 8, [], whole: true) }, Synthetic.Grid(1000));
        Assert.That(values, Is.EqualTo(gaussian.Select(g => (float)Map(g))));
    }

    [Test]
    public void AllTermsTogetherWithTwoBatchesPending()
    {
        Nodes[] nodes = [Synthetic.Grid(40, 30), Synthetic.Points(1200)];
        var terms = Waves(200, 3) with
        {
            Means = [1, -2, 0.5],
            Offsets = [.. Enumerable.Range(0, 3600).Select(i => MathF.Sin(i))],
            Residual = Synthetic.Residual(11, 3),
            Noise = new WhiteNoise(0.3f, new PositionCode(1e-6), [1, 2, 3]),
            Map = new ValueMap(Math.Atan, 16, [], whole: false),
        };
        IPendingField[] pending = [.. nodes.Select(n => Backend.Start(terms, n, default))];
        for (int i = 0; i < 2; i++)
        {
            var values = new float[3600];
            pending[i].Finish(values);
            Expect.SameField(values, Expected(terms, nodes[i]).Select(Math.Atan));
        }
    }

    private static FieldTerms Waves(int count, int realizations) =>
        new(new double[realizations]) { Waves = [.. Enumerable.Range(1, realizations).Select(r => Synthetic.Waves(count, r))] };

    private static double[] Expected(FieldTerms terms, Nodes nodes) => [.. Enumerable.Range(0, terms.Count).SelectMany(r => Reference.Field(terms, r, nodes))];

    private void Check(FieldTerms terms, Nodes nodes, Func<double, double>? map = null) => Expect.SameField(Run(terms, nodes), Expected(terms, nodes).Select(map ?? (v => v)));

    private float[] Run(FieldTerms terms, Nodes nodes)
    {
        float[] values = [.. Enumerable.Repeat(float.NaN, terms.Count * nodes.Count)];
        using var pending = Backend.Start(terms, nodes, default);
        pending.Finish(values);
        return values;
    }
}
