using System.Text;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Tests.IO.Tables;

public class CoordinateColumnsTests
{
    [TestCase("5.7,50.9", "5.8,51", true)]
    [TestCase("-70.6,-33.4", "-70.2,-33.9", true)]
    [TestCase("50.9,105.7", "51,105.8", true)]
    [TestCase("0,0", "4,3", false)]
    [TestCase("10,10", "14,13", false)]
    [TestCase("100,50", "120,51", false)]
    [TestCase("181,50", "182,51", false)]
    public void ASmallSurveyFarFromTheOriginIsSuspectedOfDegrees(string first, string second, bool isSuspect)
    {
        Table table = Read($"x,y,v\n{first},1\n{second},2\n");
        table.Samples("v");
        Assert.That(table.TypedNotes.Any(note => note.Kind == NoteKind.Units), Is.EqualTo(isSuspect));
    }

    [Test]
    public void ProjectedCoordinatesMayKeepTheNamesOfDegrees()
    {
        Table table = Read("lon,lat,v\n-500000,-4000000,1\n-500100,-4000200,2\n");
        Assert.That(table.Samples("v").Points.Axis(0), Is.EqualTo(new[] { -500000, -500100 }));
    }

    [TestCase(-500000, 20)]
    [TestCase(20, -4000000)]
    public void GeoJsonThatNamesNoSystemAndCannotBeDegreesIsTakenAsPlane(int x, int y)
    {
        Table table = Read(
            Invariant(
                $$$"""
                {"type":"FeatureCollection","features":[
                {"type":"Feature","properties":{"v":1},"geometry":{"type":"Point","coordinates":[{{{x}}},{{{y}}}]}}]}
                """
            )
        );
        Assert.That(table.CoordinateSystem, Is.Null);
    }

    private static Table Read(string text) =>
        Table.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "t", new TableOptions());
}
