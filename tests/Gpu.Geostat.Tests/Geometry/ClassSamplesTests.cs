using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Geometry;

[Parallelizable]
public class ClassSamplesTests
{
    [TestCase("sand", "Sand")]
    [TestCase("1", "01")]
    [TestCase("gr\u00E8s", "gre\u0300s")]
    [TestCase("GR\u00C8S", "gre\u0300s")]
    [TestCase("sandy clay", "sandy\u00A0clay")]
    [TestCase("sandy clay", "sandy  clay")]
    [TestCase("sand", "\u200Bsand")]
    public void NamesThatLookAlikeGetAWarning(string first, string second) =>
        Expect.Warning(NotesOf(first, second), "are taken as two classes");

    [TestCase("A+", "A-")]
    [TestCase("1.5", "15")]
    [TestCase("gr\u00E8s", "gr\u00E9s")]
    [TestCase("gre\u0300s", "gre\u0301s")]
    [TestCase("sand", "sandy")]
    public void NamesThatLookDifferentGetNone(string first, string second) =>
        Assert.That(NotesOf(first, second), Is.Empty);

    /// <summary>The third class sorts between the two forms of "grès", so they are no neighbors in the legend.</summary>
    private static Note[] NotesOf(string first, string second)
    {
        string[] classes = [first, first, second, second, "grit", "grit"];
        var samples = new ClassSamples(Data.Scattered(classes.Length, 1000), classes);
        var notes = new NoteList();
        samples.WarnOfDoubtfulClasses(notes);
        return notes.ToArray();
    }
}
