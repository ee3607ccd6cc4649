using System.Text;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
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
    [TestCase("181,50", "182,51", true)]
    [TestCase("361,50", "362,51", false)]
    [TestCase("-124.2,25.1", "-67.3,49", true)]
    [TestCase("113.5,-39", "153,-11.2", true)]
    [TestCase("-179,-60", "178,75", true)]
    [TestCase("1,-80", "359,80", true)]
    [TestCase("0.5,0.5", "99.5,80.5", false)]
    [TestCase("-49.5,-49.5", "49.5,49.5", false)]
    public void ASurveyThatLiesAsOneInDegreesWouldIsSuspected(string first, string second, bool isSuspect)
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

    [TestCase("X_UTM,Y_UTM_m")]
    [TestCase("Easting_NAD83,Northing_NAD83")]
    [TestCase("E,N")]
    [TestCase("collarX,collarY")]
    [TestCase("x,y_ft")]
    [TestCase("UTM E (m),UTM N (m)")]
    public void CoordinatesMayHaveQualifiersAndAreNamedInANote(string header)
    {
        Table table = Read($"v,{header},vel_x,vel_y\n1,1000,2000,5,6\n2,3000,4000,7,8\n");
        Assert.That(table.Samples("v").Points.Axis(1), Is.EqualTo(new[] { 2000, 4000 }));
        Assert.That(table.Notes, Has.One.Contain($"{header.Replace(",", ", ", StringComparison.Ordinal)} (2-D)"));
    }

    [TestCase("vel_x,vel_y")]
    [TestCase("x_local,y_local,x_mine,y_mine")]
    public void NamesThatLeaveTheCoordinatesOpenAreRefused(string header)
    {
        string row = string.Join(',', header.Split(',').Select((_, column) => 1000 + column));
        Expect.Refused(() => Read($"v,{header}\n1,{row}\n2,{row}\n").Samples("v"), "Cannot tell which columns");
    }

    [TestCase("x,nrth,v\n1000,2000,1\n3000,4000,2\n", true)]
    [TestCase("x,v\n1000,1\n3000,2\n", false)]
    public void AProfileThatMayBeAMapGetsAWarning(string text, bool warns)
    {
        Table table = Read(text);
        Assert.That(table.Samples("v").Points.Dimension, Is.EqualTo(1));
        Assert.That(table.TypedNotes.Any(note => note.Severity == NoteSeverity.Warning), Is.EqualTo(warns));
    }

    [TestCase("dec_long_va,dec_lat_va")]
    [TestCase("decimalLongitude,decimalLatitude")]
    [TestCase("LONG_DD83,LAT_DD83")]
    [TestCase("x (deg),y (deg)")]
    public void DegreesAreKnownByAnyOfTheirNames(string header) =>
        Assert.That(Read($"{header},v\n0,0,1\n60,40,2\n").Samples("v").Points.Surface, Is.EqualTo(Surface.Degrees));

    [Test]
    public void ALongitudeComesFirstInWhateverOrderItIsNamed()
    {
        PointSet points = Read("lat,lon,v\n50,120,1\n51,121,2\n").Samples("v", ["lat", "lon"]).Points;
        Assert.That(points.Axis(0), Is.EqualTo(new[] { 120, 121 }));
    }

    [Test]
    public void AColumnThatTellsSamplesOfOnePlaceApartIsTheThirdCoordinate(
        [Values("elevation", "Depth (m)", "RL", "mid_z", "TVDSS", "depth_from", "Elev_m_asl")] string name
    )
    {
        Table table = Read($"x,y,{name},v\n1000,2000,5,1\n1000,2000,7,2\n3000,4000,5,3\n3000,4000,9,4\n");
        Assert.That(table.Samples("v").Points.Axis(2), Is.EqualTo(new[] { 5, 7, 5, 9 }));
        Assert.That(table.Notes, Has.One.Contain($"x, y, {name} (3-D)"));
    }

    [Test]
    public void ACollarsElevationYieldsToTheDepthThatVariesDownTheHole() =>
        Assert.That(
            Read("x,y,elevation,depth,v\n1000,2000,300,1,1\n1000,2000,300,2,2\n3000,4000,310,1,3\n")
                .Samples("v")
                .Points.Axis(2),
            Is.EqualTo(new[] { 1, 2, 1 })
        );

    [TestCase("x,y,perm_md,v\n1000,2000,5,1\n1000,2000,7,2\n3000,4000,5,3\n")]
    [TestCase("x,y,water_level,v\n1000,2000,5,1\n1000,2000,7,2\n3000,4000,5,3\n")]
    [TestCase("well,x,y,elev,v\nyes,1000,2000,5,1\nyes,1500,2000,7,2\nno,3000,4000,5,3\n")]
    public void AnotherMeasurementIsNoCoordinate(string text) =>
        Assert.That(Read(text).Samples("v").Points.Dimension, Is.EqualTo(2));

    [TestCase("X\nY\nZ score\nX error", 2)]
    [TestCase("X m\nY m\nZ m  above the sea\nother", 3)]
    public void AGslibNamesFirstWordCountsWhereItsLikesHaveRemarks(string names, int dimension) =>
        Assert.That(
            Read($"title\n5\n{names}\nv\n1000 2000 5 0 1\n3000 4000 7 0 2\n").Samples("v").Points.Dimension,
            Is.EqualTo(dimension)
        );

    [Test]
    public void ADepthThatMostRowsLackCostsNoneOfThem()
    {
        Table table = Read("x,y,depth,v\n1000,2000,1,1\n1000,2000,2,2\n3000,4000,,3\n5000,4000,,3\n7000,4000,,3\n");
        Assert.That(table.Samples("v").Count, Is.EqualTo(5));
        Assert.That(table.Notes, Has.One.StartWith("Warning").And.One.Contain("too many gaps"));
    }

    [Test]
    public void InclinedHolesAreKnownByTheirNames() =>
        Assert.That(
            Read("hole_id,x,y,rl,v\nA,1000,2000,300,1\nA,1001,2000,298,2\nB,3000,4000,310,3\n")
                .Samples("v")
                .Points.Axis(2),
            Is.EqualTo(new[] { 300, 298, 310 })
        );

    /// <summary>The heights have gaps, which must cost no row.</summary>
    [TestCase(0, false)]
    [TestCase(2, true)]
    public void TheHeightOfTheGroundStaysACovariate(int duplicates, bool warns)
    {
        string RowAt(int row) =>
            Invariant($"{1000 + 10 * (row % 100)},2000,{(row % 7 == 3 ? "" : Invariant($"{row}"))},1\n");
        Table table = Read("x,y,elev,v\n" + string.Concat(Enumerable.Range(0, 100 + duplicates).Select(RowAt)));
        SampleSet samples = table.Samples("v");
        Assert.That((samples.Points.Dimension, samples.Count), Is.EqualTo((2, 100 + duplicates)));
        Assert.That(table.TypedNotes.Any(note => note.Remedy?.Subject == "x,y,elev"), Is.EqualTo(warns));
    }

    [Test]
    public void HolesAreFoundInALongTableOfAnyOrder()
    {
        IEnumerable<string> byLevel = Enumerable
            .Range(0, 300_000)
            .Select(row => Invariant($"{1000 + row % 150_000},2000,{row / 150_000},1\n"));
        Assert.That(Read("x,y,depth,v\n" + string.Concat(byLevel)).Samples("v").Points.Dimension, Is.EqualTo(3));
    }

    [TestCase("depth", "x,y,elevation,depth", "depth")]
    [TestCase("elevation", "x,y,z,other", "z")]
    [TestCase("z", "x,y,rl,depth", "rl")]
    [TestCase("depth", "x,y,elevation,other", null)]
    public void AnotherTableMatchesAHeightWithAHeightAndADepthWithADepth(string vertical, string header, string? match)
    {
        Table targets = Read($"{header}\n1000,2000,3,4\n");
        if (match is null)
            Expect.Refused(() => targets.CoordinatesLike(["x", "y", vertical]), "the 3 coordinates");
        else
            Assert.That(targets.CoordinatesLike(["x", "y", vertical]), Is.EqualTo(new[] { "x", "y", match }));
    }

    private static Table Read(string text) =>
        Table.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "t", new TableOptions());
}
