using Gpu.Geostat.Flow;
using Gpu.Geostat.Fractures;
using MathNet.Numerics.LinearAlgebra;

namespace Gpu.Geostat.Tests.Flow;

[Parallelizable]
public class NetworkFlowTests
{
    private const double Exact = 1e-9;

    private static readonly Window Wide = new(0, 0, 100, 40);

    /// <summary>Each plate of aperture a adds a³ / 12 to the flow through the width.</summary>
    [Test]
    public void CrossedPlatesHaveThePermeabilityOfEachSetAlone([Values(0, 6e6)] double far, [Values] bool areCrossed)
    {
        double[] apertures = [1e-3, 2e-3, 5e-4, 1e-3];
        IEnumerable<double[]> level = apertures.Select(
            (a, plate) => new[] { far - 5, far + 5 + 9 * plate, far + 105, far + 5 + 9 * plate, a }
        );
        double[][] upright = Data.Many(areCrossed ? 7 : 0, plate =>
            new[] { far + 3 + 13 * plate, far, far + 3 + 13 * plate, far + 40, 3e-3 }
        );
        var flow = new NetworkFlow(Maps.OfLines(new Window(far, far, far + 100, far + 40), [.. level, .. upright]));

        Assert.That(flow.PermeabilityX, Is.EqualTo(apertures.Sum(a => a * a * a) / 12 / 40).Within(Exact).Percent);
        Assert.That(flow.PermeabilityY, Is.EqualTo(upright.Length * 27e-9 / 12 / 100).Within(Exact).Percent);
        Assert.That(flow.FlowingShareX, Is.EqualTo(400.0 / (400 + 40 * upright.Length)).Within(1e-12));
        Assert.That(flow.FlowingShareY, Is.EqualTo(40.0 * upright.Length / (400 + 40 * upright.Length)).Within(1e-12));
    }

    /// <summary>Resistances 12 l / a³ add up, along a slanted line too, and however much they differ.</summary>
    [Test]
    public void AperturesInSeriesAddTheirResistances([Values(0, 0.3)] double slope, [Values(2e-3, 1e-9)] double narrow)
    {
        double[] ends = [0, 17, 45.5, 80, 100];
        double[] apertures = [1e-3, narrow, 0.1, 5e-4];
        double[][] lines = Data.Many(4, part =>
            new[] { ends[part], 3 + slope * ends[part], ends[part + 1], 3 + slope * ends[part + 1], apertures[part] }
        );
        var flow = new NetworkFlow(Maps.OfLines(Wide, lines));
        double resistance = lines.Sum(line =>
            12 * double.Hypot(line[2] - line[0], line[3] - line[1]) / Math.Pow(line[4], 3)
        );
        Assert.That(flow.PermeabilityX, Is.EqualTo(100 / resistance / 40).Within(Exact).Percent);
        Assert.That(flow.Segments().Attributes[4], Is.All.EqualTo(100 / resistance).Within(Exact).Percent);
    }

    /// <summary>
    /// A bent trace ends 0.01 short of another, which has a dead end beyond. A third touches nothing.
    /// </summary>
    [TestCase(0.02, 100 / (50 + 19.99 + 50))]
    [TestCase(0.005, 0)]
    public void AnEndJoinsAnotherTraceWithinTheSnappingDistance(double snap, double gradient)
    {
        FractureTrace[] traces =
        [
            new([(0, 10), (50, 10), (50, 29.99)]),
            new([(30, 30), (100, 30)]),
            new([(60, 2), (70, 2)]),
        ];
        var flow = new NetworkFlow(
            new FractureNetwork(traces, Wide),
            new FlowOptions { Aperture = "0.001", Snap = snap }
        );
        Assert.That(flow.PermeabilityX, Is.EqualTo(gradient * 1e-9 / 12 / 40).Within(Exact).Percent);
        Assert.That(flow.FlowingShareX, Is.EqualTo(gradient > 0 ? 119.99 / 149.99 : 0).Within(1e-12));
    }

    [Test]
    public void ARandomNetworkMatchesADenseSolveAndFlowsOnlyIfItSpans()
    {
        FractureModel model = new FractureModel("uniform", Maps.Lognormal).WithAperture("lognormal(mu=-7, sigma=0.5)");
        int spanning = 0;
        for (int run = 0; run < 12; run++)
        {
            FractureNetwork network = Maps.Of(model, Wide, p21: 0.33, run);
            var flow = new NetworkFlow(network, new FlowOptions { Snap = 0 });
            var links = new Connectivity(network, snap: 0);
            Assert.That((flow.PermeabilityX > 0, flow.PermeabilityY > 0), Is.EqualTo((links.SpansX, links.SpansY)));
            if (!links.SpansX)
                continue;
            spanning++;
            Assert.That(flow.PermeabilityX, Is.EqualTo(DensePermeability(network)).Within(1e-5).Percent);
        }
        Assert.That(spanning, Is.InRange(3, 11));
    }

    /// <summary>At σ = 3, the conductances span some twenty-five powers of ten.</summary>
    [Test]
    public void MassIsConservedAtEveryNodeWhateverTheApertures([Values(0.1, 3)] double sigma)
    {
        FractureNetwork network = Maps.Of(new FractureModel("uniform", "3"), Maps.Square, p21: 2.4, realization: 0);
        var flow = new NetworkFlow(
            network,
            new FlowOptions { Aperture = Invariant($"lognormal(mu=-12, sigma={sigma})") }
        );
        FractureNetwork segments = flow.Segments();

        // Every end on the west side is one node, and so is every end on the east side.
        Dictionary<double, double> inflows = [];
        void Add(double x, double node, double amount)
        {
            double key = x < 1e-3 ? -1 : node;
            key = x > 100 - 1e-3 ? -2 : key;
            inflows[key] = inflows.GetValueOrDefault(key) + amount;
        }
        foreach ((int index, Segment piece) in segments.Pieces.Index())
        {
            double[] values = segments.AttributesOf(index);
            Add(piece.X0, values[1], -values[4]);
            Add(piece.X1, values[2], values[4]);
        }

        double total = flow.PermeabilityX * 100;
        Assert.That(total, Is.Positive);
        Assert.That(new[] { -inflows[-1], inflows[-2] }, Is.All.EqualTo(total).Within(1e-8).Percent);
        Expect.AllBelow(inflows.Where(node => node.Key >= 0).Select(node => Math.Abs(node.Value) / total), 1e-10);
        Assert.That(flow.Imbalance, Is.LessThan(1e-10));
        Assert.That(segments.Lengths.Sum(), Is.EqualTo(network.Lengths.Sum()).Within(1e-6));
    }

    /// <summary>
    /// Two sets of plates at right angles are uniform rock, at any angle. At a spacing of 1, the outline's steps make
    /// them err by about a spacing over its narrowest part, which is 25 wide.
    /// </summary>
    [Test]
    public void AFineLatticeInAPolygonHasThePermeabilityOfUniformRock()
    {
        Window window = Maps.Irregular;
        IEnumerable<double[]> SetAt(double azimuth) => Data.Many(200, plate =>
            {
                (double x, double y) = Segment
                    .Centered(window.West + 65, window.South + 60, azimuth + 90, 200)
                    .At((plate + 0.5) / 200);
                var line = Segment.Centered(x, y, azimuth, 300);
                return new[] { line.X0, line.Y0, line.X1, line.Y1, 1e-3 };
            });
        var flow = new NetworkFlow(Maps.OfLines(window, [.. SetAt(25), .. SetAt(115)]));
        Assert.That(new[] { flow.PermeabilityX, flow.PermeabilityY }, Is.All.EqualTo(1e-9 / 12).Within(4).Percent);
    }

    /// <summary>
    /// The box only touches the traces, so the pressures are fixed at x = 5 and 95. Two plates reach those lines, and a
    /// third does not. Two stubs give the box its height of 40.
    /// </summary>
    [Test]
    public void InALooseBoundingBoxThePlatesThatPassTheMarginsCarryTheFlow()
    {
        FractureNetwork network = Maps.OfLines(
            window: null,
            [0, 10, 100, 10, 1e-3],
            [3, 20, 97, 20, 2e-3],
            [7, 30, 93, 30, 3e-3],
            [50, 0, 50, 1, 1e-3],
            [50, 39, 50, 40, 1e-3]
        );
        var flow = new NetworkFlow(network);
        Assert.That(flow.PermeabilityX, Is.EqualTo((1e-9 + 8e-9) / 12 / 40).Within(Exact).Percent);
        Assert.That(flow.FlowingShareX, Is.EqualTo(2 * 90.0 / (2 * 90 + 86 + 2)).Within(1e-12));
        Assert.That(flow.PermeabilityY, Is.Zero);
    }

    [Test]
    public void NoTracesGiveNoFlow()
    {
        var flow = new NetworkFlow(Maps.OfLines(Wide), new FlowOptions { Aperture = "1" });
        Assert.That(
            new[] { flow.PermeabilityX, flow.FlowingShareY, flow.Imbalance, flow.Segments().Count },
            Is.All.Zero
        );
    }

    [Test]
    public void BadAperturesGetAMessage()
    {
        static NetworkFlow With(double aperture) =>
            new(Maps.OfLines(Wide, [0, 10, 100, 10, 1e-3], [0, 20, 100, 20, aperture]));

        Assert.That(With(0).PermeabilityX, Is.EqualTo(1e-9 / 12 / 40).Within(Exact).Percent);
        Expect.Warning(With(0).TypedNotes, "1 of 2 traces have an aperture of 0");
        Expect.Warning(With(2).TypedNotes, "unit of the coordinates");
        Expect.Refused(() => With(-999), "1 of 2 apertures are negative", "-999");
        Expect.Refused(() => With(double.NaN), "1 of 2 apertures");
        Expect.Refused(() => new NetworkFlow(Maps.OfLines(Wide, [0, 10, 100, 10])), "needs an aperture");
    }

    /// <summary>
    /// Kirchhoff's equations for all crossings of all pairs. A slight leak fixes the clusters that float.
    /// </summary>
    private static double DensePermeability(FractureNetwork network)
    {
        const int Inlet = 0;
        const int Outlet = 1;
        List<Segment> lines = network.Pieces;
        List<(double Share, int Node)>[] stops = Data.Many(lines.Count, _ => new List<(double Share, int Node)>());
        int nodes = 2;
        for (int a = 0; a < lines.Count; a++)
        {
            foreach (int end in Enumerable.Range(0, 2).Where(end => lines[a].At(end).X is < 1e-9 or > 100 - 1e-9))
                stops[a].Add((end, lines[a].At(end).X < 50 ? Inlet : Outlet));
            foreach (int b in Enumerable.Range(0, a).Where(b => !double.IsNaN(lines[a].Crossing(lines[b]))))
            {
                stops[a].Add((lines[a].Crossing(lines[b]), nodes));
                stops[b].Add((lines[b].Crossing(lines[a]), nodes++));
            }
        }

        Matrix<double> laplacian = CreateMatrix.Dense<double>(nodes, nodes);
        foreach ((int trace, List<(double Share, int Node)> along) in stops.Index())
        {
            along.Sort();
            foreach (var (from, to) in along.Zip(along.Skip(1)))
            {
                double conductance =
                    Math.Pow(network.Attributes[0][trace], 3) / 12 / ((to.Share - from.Share) * lines[trace].Length);
                laplacian[from.Node, from.Node] += conductance;
                laplacian[to.Node, to.Node] += conductance;
                laplacian[from.Node, to.Node] -= conductance;
                laplacian[to.Node, from.Node] -= conductance;
            }
        }

        Matrix<double> inner = laplacian.SubMatrix(2, nodes - 2, 2, nodes - 2);
        inner.SetDiagonal(inner.Diagonal() * (1 + 1e-14) + 1e-30);
        Vector<double> pressures = inner.Solve(-laplacian.Column(Inlet, 2, nodes - 2));
        double outflow = -laplacian[Outlet, Inlet] - laplacian.Row(Outlet, 2, nodes - 2) * pressures;
        return outflow * 100 / 40;
    }
}
