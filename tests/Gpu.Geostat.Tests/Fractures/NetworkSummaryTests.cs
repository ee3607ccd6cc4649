using Gpu.Geostat.Fractures;
using NetTopologySuite.Geometries;

namespace Gpu.Geostat.Tests.Fractures;

public class NetworkSummaryTests
{
    private static readonly Window Square = new(0, 0, 10, 10);

    /// <summary>Unit sticks percolate at 5.64 per unit area (Li and Zhang 2009).</summary>
    [Test]
    public void SticksPercolateAtTheKnownDensity()
    {
        var sticks = new FractureModel("uniform", "1");
        var window = new Window(0, 0, 24, 24);
        double Spans(double density, int run) =>
            NetworkSummary
                .Of(sticks.Simulate(window, PointProcess.Poisson(density), seed: 1, run), snap: 0)
                .Named("spans_x");

        Expect.Mean(Data.Many(300, run => Spans(5.64, run)), 0.5);
        Assert.That(Data.Many(30, run => Spans(4.9, run)).Average(), Is.Not.NaN.And.LessThanOrEqualTo(0.2));
        Assert.That(Data.Many(30, run => Spans(6.4, run)).Average(), Is.GreaterThanOrEqualTo(0.8));
    }

    [Test]
    public void IntersectionsMatchAllPairs()
    {
        FractureNetwork network = new FractureModel("uniform", "lognormal(mu=0, sigma=0.8)").Simulate(
            Square,
            PointProcess.Count(400)
        );
        LineSegment[] lines =
        [
            .. network.Pieces.Select(piece => new LineSegment(piece.X0, piece.Y0, piece.X1, piece.Y1)),
        ];
        int crossings = lines
            .Select((line, i) => lines.Take(i).Count(other => line.Intersection(other) is not null))
            .Sum();

        Assert.That(network.Count, Is.EqualTo(400));
        Assert.That(NetworkSummary.Of(network, snap: 0).Named("intersections"), Is.EqualTo(crossings));
        Assert.That(
            network.Density(Square.Cover(0.5)).Average() * Square.Area,
            Is.EqualTo(network.Lengths.Sum()).Within(1e-9)
        );
    }

    [Test]
    public void AxesOnEitherSideOfNorthAverageToNorth()
    {
        double mean = NetworkSummary
            .Average([
                [("azimuth_mean", 176)],
                [("azimuth_mean", 6)],
            ])
            .Named("azimuth_mean");
        Assert.That(mean, Is.EqualTo(1).Within(1e-9));
    }

    [Category("Reference")]
    [TestCase("length_median", 20.389)]
    [TestCase("length_mean", 26.186)]
    [TestCase("length_sd", 20.894)]
    [TestCase("length_skewness", 1.914)]
    [TestCase("azimuth_mean", 89.728)]
    [TestCase("azimuth_sd", 44.063)]
    [TestCase("circular_linear_correlation", 0.635)]
    public void TheThesissTableIsReproduced(string name, double published) =>
        Assert.That(NetworkSummary.Of(Data.Thesis()).Named(name), Is.EqualTo(published).Within(1e-3));

    [Test]
    public void WithASnappingDistanceAllPairsThatCloseMeet([Values(0.05, 0.6)] double snap)
    {
        Segment[] segments = Shapes.Scattered(300, new Box(-40, 70, 24, 15), longest: 3);
        LineString[] lines = Array.ConvertAll(segments, segment => segment.AsLine());
        int close = lines.Select((line, i) => lines.Take(i).Count(other => line.IsWithinDistance(other, snap))).Sum();
        Assert.That(NetworkSummary.Of(Shapes.NetworkOf(segments), snap).Named("intersections"), Is.EqualTo(close));
    }

    [Test]
    public void ATraceThatStartsAboveTheSouthSideDoesNotSpan()
    {
        FractureNetwork network = Shapes.NetworkOf([new Segment(350, 100, 350, 150)], new Window(300, 50, 500, 150));
        Assert.That(NetworkSummary.Of(network).Named("spans_y"), Is.Zero);
    }

    /// <summary>Both traces are 1,000 long, so the default is 0.1.</summary>
    [TestCase(0.09, 1)]
    [TestCase(0.11, 0)]
    public void ByDefaultEndsSnapWithinATenThousandthOfTheMeanLength(double gap, int intersections)
    {
        FractureNetwork network = Shapes.NetworkOf([
            new Segment(0, 0, 1000, 0),
            new Segment(500, gap, 500, 1000 + gap),
        ]);
        Assert.That(NetworkSummary.Of(network).Named("intersections"), Is.EqualTo(intersections));
    }

    /// <summary>The window is 200 by 100, and a diagonal stops short of each side by a share of that.</summary>
    [TestCase(true, 0.049, 0, 1)]
    [TestCase(true, 0.051, 0, 0)]
    [TestCase(false, 0, 0, 1)]
    [TestCase(false, 0.001, 0, 0)]
    [TestCase(false, 0.001, 0.21, 1)]
    public void AClusterSpansAnOutlineWithinATwentiethAndARectangleWithinTheSnap(
        bool isOutline,
        double shortfall,
        double snap,
        int spans
    )
    {
        (double X, double Y)[] corners = [(300, 50), (500, 50), (500, 150), (300, 150)];
        Window window = isOutline ? new Window([corners]) : new Window(300, 50, 500, 150);
        Segment diagonal = new Segment(300, 50, 500, 150).Part(shortfall, 1 - shortfall);

        IReadOnlyList<(string, double)> summary = NetworkSummary.Of(Shapes.NetworkOf([diagonal], window), snap);
        Assert.That(summary.Named("spans_x"), Is.EqualTo(spans));
        Assert.That(summary.Named("spans_y"), Is.EqualTo(spans));
    }
}
