using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.Tests.Fractures;

public class NetworkCheckTests
{
    private static readonly FractureModel Truth = new("uniform", Maps.Lognormal);

    /// <summary>A map of the realizations' own model has a uniform rank among them.</summary>
    [Test]
    public void AMapOfTheSameModelIsTypical()
    {
        NetworkCheck[] checks = Data.Many(12, map =>
            Check(Maps.Of(Truth, Maps.Square, p21: 0.25, map, seed: 99), seed: map)
        );
        foreach (
            string name in new[] { "intersections", "clusters", "length_q0.9", "rose_30_45", "ranks_azimuth1_length4" }
        )
        {
            Expect.Mean(checks.Select(check => check.Rows.Single(row => row.Name == name).ShareBelow), 0.5, name);
        }
        Assert.That(checks.SelectMany(check => check.TypedNotes), Is.Empty);
    }

    [Test]
    public void AMapOfParallelTracesIsUnlikeThem() =>
        Expect.Warning(
            Check(Maps.Of(new FractureModel("40", Maps.Lognormal), Maps.Square, p21: 0.25, 0)).TypedNotes,
            "rose_30_45 1 against"
        );

    [Test]
    public void RealizationsAreSeenFromTheMapsMinimumLengthOn()
    {
        NetworkCheck check = Check(Maps.Of(Truth, Maps.Square, p21: 0.25, 0).WithMinimumLength(9));
        Assert.That(check.Simulated("length_min"), Is.All.InRange(9, 10));
    }

    [Test]
    public void AnotherWindowIsRefused()
    {
        var check = new NetworkCheck(Maps.Of(Truth, Maps.Square, p21: 0.25, 0));
        Expect.Refused(
            () =>
            {
                check.Add(Maps.Of(Truth, Maps.Strip, p21: 0.25, 0));
                return check;
            },
            "the map's own window"
        );
    }

    private static NetworkCheck Check(FractureNetwork map, int seed = 0)
    {
        var check = new NetworkCheck(map);
        for (int run = 0; run < 40; run++)
            check.Add(Maps.Of(Truth, Maps.Square, p21: 0.25, run, seed));
        return check;
    }
}
