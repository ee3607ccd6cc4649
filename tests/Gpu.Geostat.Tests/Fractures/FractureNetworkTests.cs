using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.Tests.Fractures;

public class FractureNetworkTests
{
    private static readonly Window WithHole = new([
        [(0, 0), (10, 0), (10, 10), (0, 10)],
        [(4, 4), (6, 4), (6, 6), (4, 6)],
    ]);

    /// <summary>
    /// One trace that enters from the west and crosses the hole, one that bends, and one of no length.
    /// </summary>
    private static readonly FractureNetwork Network = new(
        [
            new FractureTrace([(-5, 5), (9, 5)]),
            new FractureTrace([(1, 1), (2, 1), (2, 3)]),
            new FractureTrace([(3, 3), (3, 3)]),
        ],
        WithHole
    );

    [Test]
    public void AHoleTakesItsAreaAndCutsATraceInTwo()
    {
        Assert.That(WithHole.Area, Is.EqualTo(96));
        Assert.That(Network.CutCount, Is.EqualTo(2));
        Assert.That(Network.Lengths, Is.EqualTo(new[] { 4, 3, 3 }).Within(1e-12));
        Assert.That(Network.Notes, Has.Some.Contain("1 trace(s) of zero length").And.Some.Contain("cuts 2 of 3"));
    }

    [Test]
    public void ABentTraceHasTheAzimuthOfItsEnds() =>
        Assert.That(Network.Azimuths[2], Is.EqualTo(double.RadiansToDegrees(Math.Atan(0.5))).Within(1e-9));

    [Test]
    public void KnownTracesComeFirstInARealization()
    {
        FractureNetwork simulated = new FractureModel("0", "1").Simulate(
            WithHole,
            PointProcess.Poisson(1),
            known: Network
        );
        Assert.That(simulated.Pieces.Take(4), Is.EqualTo(Network.Pieces));
    }
}
