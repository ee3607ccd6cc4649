using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Kernels;

/// <summary>
/// The field kernels of every back end against the float64 reference. The category Small also runs under Oclgrind.
/// </summary>
[TestFixtureSource(typeof(Backends), nameof(Backends.Names))]
public class FieldContractTests(string backend)
{
    private static readonly PositionCode Positions = new(1e-6);

    [TestCase(0, 5)]
    [TestCase(5, 0)]
    [TestCase(1, 1, Category = "Small")]
    [TestCase(129, 129, Category = "Small")]
    [TestCase(513, 31, Category = "Small")]
    [TestCase(1031, 16411)]
    public void TheWaveSumIsAccurateAtPoints(int points, int waves) =>
        Check(Waves(waves, realizations: 3), Synthetic.Points(points));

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
    public void TheTransformIsAccurateOnAnyShape(int nx, int ny, int nz) =>
        Check(Waves(61, realizations: 2) with { Path = WaveSumPath.Transform }, Synthetic.Grid(nx, ny, nz));

    /// <summary>Shapes decide the radices, the lines in a group, and what is left over at each edge.</summary>
    [Test]
    public void TheTransformIsAccurateOnRandomShapes()
    {
        const int Shapes = 40;
        var random = new Random(3);
        int Side(int most) => random.Next(4) == 0 ? 1 : random.Next(2, most);
        for (int shape = 0; shape < Shapes; shape++)
        {
            Lattice nodes = Synthetic.Grid(Side(150), Side(60), Side(12));
            Check(
                Waves(random.Next(1, 70), realizations: random.Next(1, 4)) with
                {
                    Path = WaveSumPath.Transform,
                },
                nodes
            );
        }
    }

    /// <summary>A device cuts a lattice into blocks if a line is longer than shared memory holds.</summary>
    [TestCase(2742, 3, 1)]
    [TestCase(2743, 3, 1)]
    [TestCase(5, 6001, 1)]
    [TestCase(2, 3, 2561)]
    [TestCase(1, 7001, 2)]
    public void TheTransformIsAccurateOnLongLines(int nx, int ny, int nz) =>
        Check(Waves(37, realizations: 2) with { Path = WaveSumPath.Transform }, Synthetic.Grid(nx, ny, nz));

    /// <summary>
    /// A single line is folded into rows, and a device cuts one of this length in two. The last row of each half hangs
    /// over its end by many strides, and must not reach the other half or the next realization.
    /// </summary>
    [Test]
    public void TheTransformIsAccurateOnALineOfMillions()
    {
        const int Stride = 53;
        Lattice line = Synthetic.Grid(7_600_001);
        FieldTerms terms = Waves(5, realizations: 2) with { Path = WaveSumPath.Transform };
        float[] values = Run(terms, line);
        for (int realization = 0; realization < terms.Count; realization++)
        {
            double[] expected = Reference.Field(terms, realization, line, Stride);
            int first = realization * line.Count;
            Expect.SameField(Data.Many(expected.Length, index => values[first + Stride * index]), expected);
        }
    }

    /// <summary>A long range puts thousands of waves into the few cells around zero, on both sides of it.</summary>
    [TestCase(70, 9, 8, 1, Category = "Small")]
    [TestCase(5000, 40, 30, 1)]
    [TestCase(5000, 12, 11, 10)]
    public void WavesThatShareTheirCellsAreSummedRightly(int count, int nx, int ny, int nz)
    {
        static Wave Slowed(Wave wave) => wave with { X = wave.X / 1e3, Y = wave.Y / 1e3, Z = wave.Z / 1e3 };

        Wave[] waves = Array.ConvertAll(Synthetic.Waves(count, seed: 5).ToArray(), Slowed);
        var terms = new FieldTerms(Means: [0]) { Waves = [WaveSet.Of(waves)], Path = WaveSumPath.Transform };
        Check(terms, Synthetic.Grid(nx, ny, nz));
    }

    /// <summary>A device sums in fixed point, whose unit must follow the field's.</summary>
    [Test]
    public void WavesOfAnySizeKeepTheirDigits([Values(1e-25f, 1e25f)] float unit, [Values] bool direct)
    {
        FieldTerms terms = Waves(200, realizations: 1) with
        {
            Path = direct ? WaveSumPath.Direct : WaveSumPath.Transform,
        };
        Wave[] scaled = Array.ConvertAll(terms.Waves![0].ToArray(), wave =>
            wave with
            {
                Amplitude = wave.Amplitude * unit,
            }
        );
        Lattice nodes = Synthetic.Grid(20, 9);
        float[] values = Run(terms with { Waves = [WaveSet.Of(scaled)] }, nodes);
        Expect.SameField(values.Select(value => value / unit), BeforeMap(terms, nodes));
    }

    [TestCase(50, 41, 1)]
    [TestCase(21, 11, 13)]
    [TestCase(700, 0, 0)]
    public void ARealizationHasTheSameBitsInAnyBatch(int nx, int ny, int nz)
    {
        const int Realizations = 7;
        Nodes nodes = ny == 0 ? Synthetic.Points(nx) : Synthetic.Grid(nx, ny, nz);
        FieldTerms all = Waves(3000, Realizations) with
        {
            Path = WaveSumPath.Transform,
            Residual = Synthetic.Hierarchical(Synthetic.Residual(sites: 150, Realizations)),
            Noise = new WhiteNoise(0.3f, Positions, Data.Many(Realizations, key => (ulong)key)),
        };
        float[] together = Run(all, nodes);
        Assert.That(Run(all, nodes), Is.EqualTo(together));
        Assert.That(
            Run(all.Part(5..6, .., nodes.Count), nodes),
            Is.EqualTo(together[(5 * nodes.Count)..(6 * nodes.Count)])
        );
    }

    [Test]
    public void ValuesThatAreSentAheadArriveInTheirBuffer()
    {
        FieldTerms terms = Waves(50, realizations: 2);
        Lattice nodes = Synthetic.Grid(33, 21);
        using var buffer = new DownloadBuffer(terms.Count * nodes.Count);
        using IPendingField pending = Backends.Open(backend).Start(terms, nodes, CancellationToken.None);
        pending.StartDownload(buffer);
        pending.Finish(buffer.Values.Span);
        Expect.SameField(buffer.Values.ToArray(), BeforeMap(terms, nodes));
    }

    [TestCase(1024, 1024, 1)]
    [TestCase(128, 128, 128)]
    public void FullTilesAreAccurateToTheirCorners(int nx, int ny, int nz) =>
        Check(Waves(16, realizations: 1), Synthetic.Grid(nx, ny, nz));

    [Test]
    public void TheDirectSumIsAccurateOnAGrid() =>
        Check(Waves(100, realizations: 1) with { Path = WaveSumPath.Direct }, Synthetic.Grid(7, 5, 3));

    [Test]
    public void FrequenciesAtZeroAndNyquistAreSummedRightly([Values] bool direct, [Values(1, 6)] int depth)
    {
        double[] turns = [0, 0.5, -0.5, 1, -1e-18, 0.4999999];
        IEnumerable<Wave> waves = from x in turns from y in turns from z in turns select new Wave(x, y, z, 0.1f, 0.01f);
        var terms = new FieldTerms(Means: [0])
        {
            Waves = [WaveSet.Of([.. waves])],
            Path = direct ? WaveSumPath.Direct : WaveSumPath.Transform,
        };

        static LatticeAxis UnitSteps(int count) => new(Origin: 0, Step: 1, First: 0, count);
        Check(terms, new Lattice(UnitSteps(12), UnitSteps(9), UnitSteps(depth)));
    }

    [TestCase(0, 3, 1)]
    [TestCase(7, 0, 1)]
    [TestCase(1, 1, 1, Category = "Small")]
    [TestCase(129, 9, 5, Category = "Small")]
    [TestCase(3, 129, 1, Category = "Small")]
    [TestCase(1031, 263, 29)]
    public void TheCovarianceSumIsAccurate(int points, int sites, int realizations) =>
        Check(Only(Synthetic.Residual(sites, realizations)), Synthetic.Points(points));

    [Test]
    public void TheCovarianceSumIsAccurateOnTopOfItsSites()
    {
        CovarianceSum residual = Synthetic.Residual(sites: 50, realizations: 2);
        Check(Only(residual), residual.Sites);
    }

    [Test]
    public void HugeWeightsCancelInTheCovarianceSum()
    {
        var twins = new PointCloud([500010, 500010.00001], [6700010, 6700010], [-40, -40]);
        CovarianceSum residual = Synthetic.Residual(sites: 2, realizations: 1) with
        {
            Sites = twins,
            Weights =
            [
                [1e7, -1e7],
            ],
        };
        Check(Only(residual), Synthetic.Grid(20, 20));
    }

    [Test]
    public void AProfileThatOscillatesTooFastForItsTableIsSummedRightly()
    {
        var wave = new CovarianceTerm(1, Metric.Identity, new RadialProfile(r => r == 0 ? 1 : Math.Sin(r) / r));
        Check(Only(Synthetic.Residual(sites: 9, realizations: 1) with { Covariance = [wave] }), Synthetic.Points(200));
    }

    [TestCase(1, 1, 1, 1, 1, Category = "Small")]
    [TestCase(23, 11, 1, 150, 5, Category = "Small")]
    [TestCase(9001, 1, 1, 300, 2)]
    [TestCase(1, 301, 70, 300, 1)]
    [TestCase(331, 257, 1, 263, 13)]
    [TestCase(41, 47, 53, 150, 3)]
    [TestCase(70, 90, 1, 9000, 2)]
    [TestCase(301, 1, 75, 300, 1)]
    [TestCase(3, 700, 1, 300, 6)]
    [TestCase(610, 590, 1, 90, 1)]
    public void TheHierarchicalSumIsAccurateOnAGrid(int nx, int ny, int nz, int sites, int realizations) =>
        Check(Only(Synthetic.Hierarchical(Synthetic.Residual(sites, realizations))), Synthetic.Grid(nx, ny, nz));

    [TestCase(0, 3, 1)]
    [TestCase(1, 1, 1, Category = "Small")]
    [TestCase(131, 20, 5, Category = "Small")]
    [TestCase(30011, 300, 2)]
    [TestCase(3001, 5000, 5)]
    public void TheHierarchicalSumIsAccurateAtPoints(int points, int sites, int realizations) =>
        Check(
            Only(Synthetic.Hierarchical(Synthetic.Residual(sites, realizations))),
            Synthetic.Points(points, depth: 1)
        );

    /// <summary>The second structure has a cusp, which a lag of 1e-8 in place of 0 would show.</summary>
    [Test]
    public void TheHierarchicalSumIsAccurateOnTopOfItsSites([Values] bool isGrid)
    {
        Lattice grid = Synthetic.Grid(120, 110);
        PointCloud sites = grid.ToPoints().Select(Data.Many(100, site => 131 * site));
        CovarianceSum residual = Synthetic.Residual(sites: 100, realizations: 2) with { Sites = sites };
        Check(Only(Synthetic.Hierarchical(residual)), isGrid ? grid : grid.ToPoints());
    }

    [Test]
    public void HugeWeightsCancelInTheHierarchicalSum()
    {
        CovarianceSum residual = Synthetic.Residual(sites: 40, realizations: 1);
        (residual.Sites.X[1], residual.Sites.Y[1], residual.Sites.Z[1]) = (500010, 6700010, -40);
        (residual.Sites.X[2], residual.Sites.Y[2], residual.Sites.Z[2]) = (500010.00001, 6700010, -40);
        residual.Weights[0][1] = 1e7;
        residual.Weights[0][2] = -1e7;
        Check(Only(Synthetic.Hierarchical(residual)), Synthetic.Grid(200, 200));
    }

    [TestCase(1, 1, 1, Category = "Small")]
    [TestCase(7, 5, 4, Category = "Small")]
    [TestCase(1, 300, 1)]
    [TestCase(211, 1, 101)]
    public void ALinearTrendIsAccurate(int nx, int ny, int nz)
    {
        Displacement[] slopes = [new(0.01, -0.02, 0.05), new(0, 0.03, 0)];
        var trend = new LinearTrend(Center: new Displacement(500_020, 6_700_010, -30), slopes);
        Check(Waves(20, realizations: 2) with { Means = [1, -2], Trend = trend }, Synthetic.Grid(nx, ny, nz));
    }

    [TestCase(1, 1, Category = "Small")]
    [TestCase(129, 1, Category = "Small")]
    [TestCase(3, 67)]
    [TestCase(211, 101)]
    public void TheNuggetIsTheSameOnAGridAndAtItsPoints(int nx, int ny)
    {
        var terms = new FieldTerms(Means: [0, 0]) { Noise = new WhiteNoise(1, Positions, [3, ulong.MaxValue]) };
        Check(terms, Synthetic.Grid(nx, ny));
        Check(terms, Synthetic.Grid(nx, ny).ToPoints());
    }

    [TestCase(1, Category = "Small")]
    [TestCase(257, Category = "Small")]
    [TestCase(40009)]
    public void AMapKeepsItsCornersAndItsStraightEnds(int count)
    {
        static double Map(double g) => Math.Abs(g - 0.3) + Math.Atan(3 * Math.Clamp(g, -7, 7));

        float[] gaussian = Data.Many(count, node => -10 + 20f * node / count);
        var terms = new FieldTerms(Means: [0]) { Offsets = gaussian, Map = new ValueMap(Map, 8, [0.3], whole: false) };
        Lattice nodes = Synthetic.Grid(count);
        Expect.SameField(Run(terms, nodes), BeforeMap(terms, nodes).Select(Map));
    }

    [Test]
    public void AMapToWholeNumbersIsExact()
    {
        static double Map(double g) => Math.Floor(Math.Exp(Math.Min(g, 3)));

        float[] gaussian = Data.Many(1000, node => -5.001f + 0.01f * node);
        var terms = new FieldTerms(Means: [0]) { Offsets = gaussian, Map = new ValueMap(Map, 8, [], whole: true) };
        Assert.That(Run(terms, Synthetic.Grid(1000)), Is.EqualTo(gaussian.Select(g => (float)Map(g))));
    }

    [Test]
    public void AllTermsAddUpWithTwoBatchesPending()
    {
        const int Values = 3 * 1200;
        Nodes[] batches = [Synthetic.Grid(40, 30), Synthetic.Points(1200)];
        FieldTerms terms = Waves(200, realizations: 3) with
        {
            Means = [1, -2, 0.5],
            Offsets = Data.Many(Values, index => MathF.Sin(index)),
            Residual = Synthetic.Residual(sites: 11, realizations: 3),
            Noise = new WhiteNoise(0.3f, Positions, [1, 2, 3]),
            Map = new ValueMap(Math.Atan, 16, [], whole: false),
        };

        IPendingField[] pending = Array.ConvertAll(batches, nodes =>
            Backends.Open(backend).Start(terms, nodes, CancellationToken.None)
        );
        foreach ((IPendingField field, Nodes nodes) in pending.Zip(batches))
        {
            var values = new float[Values];
            field.Finish(values);
            Expect.SameField(values, BeforeMap(terms, nodes).Select(Math.Atan));
        }
    }

    private static FieldTerms Waves(int count, int realizations) =>
        new(Means: new double[realizations])
        {
            Waves = Data.Many(realizations, realization => Synthetic.Waves(count, seed: realization + 1)),
        };

    private static FieldTerms Only(CovarianceSum residual) =>
        new(Means: new double[residual.Weights.Length]) { Residual = residual };

    private static double[] BeforeMap(FieldTerms terms, Nodes nodes) =>
        [.. Enumerable.Range(0, terms.Count).SelectMany(realization => Reference.Field(terms, realization, nodes))];

    private void Check(FieldTerms terms, Nodes nodes) => Expect.SameField(Run(terms, nodes), BeforeMap(terms, nodes));

    /// <summary>A value that the kernel does not write stays NaN.</summary>
    private float[] Run(FieldTerms terms, Nodes nodes)
    {
        float[] values = Data.Many(terms.Count * nodes.Count, _ => float.NaN);
        using IPendingField pending = Backends.Open(backend).Start(terms, nodes, CancellationToken.None);
        pending.Finish(values);
        return values;
    }
}
