using AngleSharp.Dom;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Cli.Reporting;

/// <summary>What a report chooses and warns of, on surveys whose truth is known.</summary>
public class ChoiceTests : ReportTest
{
    [Test]
    public void ALognormalFieldWithALongAxisGetsBoth()
    {
        const string Truth = "nugget(sill=0.05) + spherical(sill=0.95, range=600, azimuth=60, minor_ratio=0.15)";
        Save(Data.Observe(Data.Model(Truth, "lognormal(mu=0, sigma=1)"), Data.Scattered(250, 1000)));

        IDocument page = Report("--data t.csv --value v --cell 100");
        string model = Texts(page, "#model pre")[0];
        Assert.That(model, Does.Match("marginal: (lognormal|boxcox)"));

        // The fit's own sectors are 22.5° wide.
        Assert.That(Csv.Number(model.Split("azimuth=")[1].Split(',')[0]), Is.EqualTo(60).Within(11.25));
        Assert.That(CommandsOf(page, "maps").Single(), Does.Contain("report-anisotropic.json"));
    }

    [Test]
    public void TwoHumpsKeepTheirHistogramAndNoiseIsCalledSo()
    {
        SampleSet noise = Data.Observe("nugget", Data.Scattered(200, 1000));
        Save(new SampleSet(noise.Points, [.. noise.Values.Select(value => value + 6 * Math.Sign(value))]));

        IDocument page = Report("--data t.csv --value v --cell 100");
        Assert.That(Texts(page, "#model pre")[0], Does.Contain("marginal: empirical"));
        Assert.That(
            TextOf(page, "marginal"),
            Does.Contain(Invariant($"up to {136 / Math.Sqrt(200):F1} % is accepted"))
        );
        Assert.That(WarningsOf(page), Has.One.Contain("hardly better than the plain mean"));
    }

    [Test]
    public void ASlopeGetsATrend()
    {
        SampleSet around = Data.Observe("spherical(sill=0.1, range=150)", Data.Scattered(150, 1000));
        Save(
            new SampleSet(around.Points, [.. around.Values.Zip(around.Points.Axis(0), (value, x) => value + x / 100)])
        );

        IDocument page = Report("--data t.csv --value v --cell 100");
        Assert.That(CommandsOf(page, "variograms").Single(), Does.Contain("--marginal normal --trend linear"));
        Assert.That(WarningsOf(page), Is.Empty);
    }

    [Test]
    public void AGivenModelThatIsTooSureIsWarnedOf()
    {
        Save(Data.Observe("exponential(range=300)", Data.Scattered(150, 1000)));
        IDocument page = Report("--data t.csv --value v --cell 100 --model 'exponential(sill=0.2, range=300)'");
        Assert.That(WarningsOf(page), Has.One.Contain("more certain than it should be"));
    }

    [Test]
    public void ConnectedHighsAreWarnedOf()
    {
        Save(
            Data.Observe(
                Data.Model("exponential(range=300)", "normal(mean=0, sd=1)", "v(m=0)"),
                Data.Scattered(1000, 1000)
            )
        );
        IDocument page = Report("--data t.csv --value v --cell 200 --model 'nugget + exponential' --marginal normal");
        Assert.That(WarningsOf(page), Has.One.Contain("High values are better connected"));
    }

    [Test]
    public void ThirtySamplesInDegreesGetAWholeReportAndAWarning()
    {
        SampleSet samples = Data.Observe("spherical(range=0.15)", Data.Scattered(30, 0.2));
        double[] longitudes = [.. samples.Points.Axis(0).Select(x => x + 179.9 > 180 ? x - 180.1 : x + 179.9)];
        double[] latitudes = [.. samples.Points.Axis(1).Select(y => y - 60)];
        Write("t.csv", Csv.Format("lon,lat,v", longitudes, latitudes, samples.Values));

        IDocument page = Report("--data t.csv --value v --thresholds 9 --realizations 3");
        Assert.That(page.QuerySelectorAll(".failure"), Is.Empty);
        Assert.That(WarningsOf(page), Has.One.Contain("only 30 samples").And.One.Contain("No sample exceeds 9"));

        // Across the date line the box is 0.2° wide, which at 60° is half as long as it is high: 30,000 cells of 0.0008°.
        Assert.That(CommandsOf(page, "maps").Single(), Does.Contain("--cell 0.002,0.001 --area hull"));
    }

    [Test]
    public void HolesAreFoundAndLeftOutWholeAndAVolumeHasThreeSections()
    {
        PointSet points = Holes.Drill(holes: 15, samplesEach: 12, seed: 1);
        SampleSet samples = Data.Observe("nugget(sill=0.1) + spherical(range=700, vertical_ratio=0.01)", points);
        double[] holes = Data.Many(samples.Count, sample => (double)(sample / 12));
        Write(
            "t.csv",
            Csv.Format("hole,x,y,z,v", holes, points.Axis(0), points.Axis(1), points.Axis(2), samples.Values)
        );

        IDocument page = Report("--data t.csv --value v --cell 100,100,2");
        Assert.That(page.QuerySelectorAll(".failure"), Is.Empty);
        Assert.That(TextOf(page, "validation"), Does.Contain("Whole holes are left out, of which there are 15."));
        Assert.That(Texts(page, "#model pre")[0], Does.Contain("vertical_ratio"));
        Assert.That(
            ImagesOf(page, "maps")[..3].Select(title => title.Split(" = ")[0]),
            Is.EqualTo(new[] { "mean at z", "mean at y", "mean at x" })
        );
    }

    [Test]
    public void WeightsThatMoveTheMeanAreAmongTheFindings()
    {
        Write("t.csv", "x,y,v,w\n0,0,1,5\n9,1,2,1\n1,8,4,1\n7,7,9,1\n");
        IDocument page = Report("--data t.csv --value v --sample-weights w --cell 3");
        Assert.That(TextOf(page, "summary"), Does.Contain("a mean of 4.").And.Contain("Their mean is then 2.5."));
    }

    private void Save(SampleSet samples) =>
        Write("t.csv", Csv.Format("x,y,v", samples.Points.Axis(0), samples.Points.Axis(1), samples.Values));
}
