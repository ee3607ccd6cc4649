namespace Gpu.Geostat.Tests.Cli.Inputs;

/// <summary><c>--area</c> and <c>--totals</c>.</summary>
public class AreaInputTests : SurveyTest
{
    private const string System = "EPSG:28992";
    private const string Field = "geostat simulate --model 'exponential(range=20)'";

    /// <summary>
    /// Whole coordinates put nodes on upright, level and slanted edges, of rings that run either way.
    /// </summary>
    [Test]
    public void MasksAreThoseOfGdalFromEveryFormatOnEdgesToo()
    {
        (double X, double Y)[][] steps =
        [
            [(2, 3), (14, 3), (14, 12), (8, 12), (8, 15), (2, 15)],
            Shapes.Rectangle(6, 6, 10, 9),
        ];
        (double X, double Y)[][] diamond =
        [
            [(16, 10), (19, 13), (25, 13), (28, 10), (22, 4)],
        ];
        Write("area.json", Shapes.GeoJson(System, steps, diamond, [Shapes.Star(15, 24, radius: 4, new Random(1))]));
        Needs.Program("ogr2ogr");
        Run("ogr2ogr area.shp area.json; ogr2ogr area.gpkg area.json");
        foreach (string format in new[] { "json", "shp", "gpkg" })
        {
            Run(
                $"{Field} --area area.{format} {(format == "gpkg" ? "--cell 0.3" : "--grid 30x30")} --out {format}.tif"
            );
        }

        string differing = Python(
            "osgeo.gdal, numpy",
            """
for name in ("json", "shp", "gpkg"):
    ours = osgeo.gdal.Open(name + ".tif")
    theirs = osgeo.gdal.GetDriverByName("MEM").CreateCopy("", ours)
    theirs.GetRasterBand(1).Fill(0)
    osgeo.gdal.Rasterize(theirs, "area." + name, burnValues=[1])
    print(((theirs.ReadAsArray() == 1) != numpy.isfinite(ours.ReadAsArray())).sum(), end=" ")
"""
        );
        Assert.That(differing, Is.EqualTo("0 0 0"));
    }

    [Test]
    public void TotalsAndTheirPercentilesAreThoseOfTheWrittenRealizations()
    {
        Write(
            "area.json",
            Shapes.GeoJson(System, [Shapes.Rectangle(0, 0, 40, 80)], [Shapes.Rectangle(40, 0, 100, 60)])
        );
        Outcome outcome = Run(
            $"geostat simulate {Survey.Options} --marginal lognormal --area area.json --cell 4 --block 4 --realizations 11 "
                + "--thresholds 30 --totals totals.csv --out fields.csv --plot curve.png"
        );
        CsvRow[] nodes = Csv.Parse(Read("fields.csv"));
        double[][] values = Data.Many(22, row =>
            nodes.Where(node => node.Number("x") > 40 == row >= 11).Column($"realization_{row % 11}")
        );

        // Text has the shortest digits that give each float32 back.
        const double Digits = 1e-7;
        Pins totals = PinColumns(Read("totals.csv"));
        totals.CheckText("zone", Data.Many(22, row => $"p{row / 11}"));
        totals.Check("realization", Data.Many(22, row => row % 11 + 0.0));
        totals.Check("size", Data.Many(22, row => row < 11 ? 3200.0 : 3600));
        totals.Check("mean", values.Select(zone => zone.Average()), Digits);
        totals.Check("share_above_30", values.Select(zone => zone.Share(value => value > 30)));
        totals.Check("mean_above_30", values.Select(zone => zone.Where(value => value > 30).Average()), Digits);

        Func<double[], double>[] statistics =
        [
            zone => zone.Average(),
            zone => zone.Share(value => value > 30),
            zone => 16 * zone.Count(value => value > 30),
            zone => zone.Where(value => value > 30).Average(),
        ];
        IEnumerable<double> Ranked(int rank) =>
            values
                .Chunk(11)
                .SelectMany(zone => statistics.Select(statistic => zone.Select(statistic).Order().ElementAt(rank)));
        string[] names = ["mean", "share_above_30", "size_above_30", "mean_above_30"];
        Pins printed = PinColumns(outcome.Output);
        printed.CheckText("zone", Data.Many(8, row => $"p{row / 4}"));
        printed.CheckText("statistic", [.. names, .. names]);
        printed.Check("P10", Ranked(1), Digits);
        printed.Check("P50", Ranked(5), Digits);
        printed.Check("P90", Ranked(9), Digits);
        Assert.That(new FileInfo(In("curve.png")).Length, Is.Positive);
    }

    [Test]
    public void TotalsSurviveAResumedStoreAndRefuseShards()
    {
        const string Job = $"{Field} --grid 300x300 --realizations 3 --memory 1MB";
        Run($"{Job} --totals whole.csv; {Job} --out f.zarr --shard 0/2; {Job} --out f.zarr --totals resumed.csv");
        Assert.That(
            Read("resumed.csv"),
            Is.EqualTo(Read("whole.csv")).And.StartWith("zone,realization,size,mean\nall,0,90000,")
        );
        Assert.That(Run("geostat status f.zarr").Output, Does.Contain("state,complete"));
        Refused($"{Job} --out g.zarr --shard 0/2 --totals t.csv", "--totals needs every tile", "--first-realization");
    }

    [Test]
    public void AStoreResumesOnlyWithItsOwnArea()
    {
        Run($"geostat predict {Survey.Options} --grid 9x9 --cell 10 --area hull --out k.zarr");
        Refused($"geostat predict {Survey.Options} --grid 9x9 --cell 10 --out k.zarr", "area was sha256");
    }

    [Test]
    public void ABadAreaGetsItsCauseAndARemedy()
    {
        Write(
            "bow.json",
            Shapes.GeoJson(
                system: null,
                [
                    [(0, 0), (10, 10), (10, 0), (0, 10)],
                ]
            )
        );
        Write("degrees.json", Shapes.GeoJson(system: null, [Shapes.Rectangle(5.72, 50.95, 5.76, 50.99)]));
        Write("utm.json", Shapes.GeoJson("EPSG:32631", [Shapes.Rectangle(0, 0, 5, 5)]));
        Write("lonlat.csv", "lon,lat,v\n5.7,50.9,3\n5.8,51,4\n5.9,51,8\n");
        Refused(
            $"{Field} --cell 1 --area bow.json",
            "invalid polygon in feature 1",
            "crosses itself, at (5, 5)",
            "-makevalid"
        );
        Refused($"{Field} --grid 5x5 --origin 100,100 --area utm.json", "misses the grid", "where the grid starts");
        Refused($"{Field} --cell 1 --area hull", "Give --data");
        Refused(
            "geostat predict --data meuse.csv --value zinc --cell 50 --area degrees.json",
            "longitude and latitude",
            "ogr2ogr"
        );
        Refused(
            "geostat predict --data lonlat.csv --value v --cell 0.1 --area utm.json",
            "EPSG:32631",
            "longitude and latitude"
        );
        Run($"{Field} --grid 5x5 --crs {System} --out like.tif");
        Refused($"{Field} --like like.tif --area utm.json", "EPSG:32631", System);
    }
}
