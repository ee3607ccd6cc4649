using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.Tests.Fractures;

public class OverlapTests
{
    private static readonly double[] Diagonal = [10, 10, 40, 50];

    /// <summary>The diagonal is 50 long, and rises by 4 in 3.</summary>
    [TestCase(new double[] { 10, 10, 40, 50 }, 50, "dropped 1 duplicate")]
    [TestCase(new double[] { 40, 50, 10.0001, 10 }, 50, "dropped 1 duplicate")]
    [TestCase(new double[] { 13, 14, 19, 22 }, 50, "dropped 1 duplicate")]
    [TestCase(new double[] { 34, 42, 46, 58 }, 60, "shortened 1 trace")]
    [TestCase(new double[] { 40, 50, 46, 58 }, 60, null)]
    [TestCase(new double[] { 10, 10.1, 40, 50.1 }, 100, null)]
    [TestCase(new double[] { 10, 50, 40, 10 }, 100, null)]
    public void ASharedStretchCountsOnce(double[] other, double totalLength, string? phrase)
    {
        foreach (
            FractureNetwork map in new[]
            {
                Maps.OfLines(Maps.Square, Diagonal, other),
                Maps.OfLines(Maps.Square, other, Diagonal),
            }
        )
        {
            Assert.That(map.Lengths.Sum(), Is.EqualTo(totalLength).Within(1e-3));
            if (phrase is null)
                Assert.That(map.TypedNotes.Select(note => note.Kind), Has.None.EqualTo(NoteKind.SkippedInput));
            else
                Expect.Warning(map.TypedNotes, phrase);
        }
    }

    [Test]
    public void ATraceThatFollowsAnotherForAWhileKeepsItsTwoEnds()
    {
        FractureTrace straight = new([(0, 10), (90, 10)]);
        FractureTrace bent = new([(20, 15), (20, 10), (30, 10), (30, 2)]);
        Assert.That(
            new FractureNetwork([bent, straight], Maps.Square).Lengths,
            Is.EqualTo(new double[] { 5, 8, 90 }).Within(1e-9)
        );
    }

    [Test]
    public void AMapThatIsGivenTwiceIsTheMap()
    {
        FractureNetwork map = Maps.Of(new FractureModel("uniform", Maps.Lognormal), Maps.Irregular, p21: 1, 0);
        var twice = new FractureNetwork([.. Maps.TracesOf(map), .. Maps.TracesOf(map).Reverse()], Maps.Irregular);
        Assert.That(twice.Lengths, Is.EqualTo(map.Lengths).Within(1e-6));
        Expect.Warning(twice.TypedNotes, $"dropped {map.Count} duplicate");
    }
}
