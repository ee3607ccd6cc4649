using AngleSharp.Dom;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cli.Commands;

/// <summary>The page: its numbers, its commands, and how a browser takes it.</summary>
public class ReportCommandTests : ReportTest
{
    private const string Coarse = "--cell 250 --realizations 5";

    [Test]
    public void EveryNumberOfMeuseIsRepeatedByItsSectionsCommands()
    {
        IDocument page = Report("--data meuse.csv --value zinc --thresholds 500 --area parcels.geojson --cell 50");
        Assert.That(
            page.QuerySelectorAll("section").Select(section => section.Id),
            Is.EqualTo(
                "warnings summary read samples declustering marginal model variograms asymmetry validation maps realizations probabilities totals".Split(
                    ' '
                )
            )
        );
        Assert.That(
            page.QuerySelectorAll("section").Skip(2).Select(section => CommandsOf(page, section.Id!)),
            Has.None.Empty
        );
        Assert.That(page.QuerySelectorAll("data"), Has.Length.GreaterThan(100));
        Assert.That(WarningsOf(page), Is.Empty);
        RepeatAndCompare(page);

        // The commands are checked against independent values in their own tests. These are the sentences' numbers.
        double[] zinc = Csv.Parse(Read("meuse.csv")).Column("zinc");
        double rmse = RowOf(page, "validation", "Root mean square error rmse")[0];
        double coverage = RowOf(page, "validation", "Share inside the 90 % interval coverage_90")[0];
        double[] south = NumbersIn(page.QuerySelectorAll("#totals tbody tr")[1]);
        double range = Csv.Number(Texts(page, "#model pre")[0].Split("range=")[1].Split(')')[0]);
        Pins findings = Pin(new Pins(new() { ["findings"] = Texts(page, "#summary > ul > li")[..4] }));
        findings.CheckText(
            "findings",
            Invariant(
                $"155 samples of zinc run from 113 to 1839, with a median of {zinc.Median()} and a mean of {zinc.Mean():F1}."
            ),
            Invariant($"The model's correlation reaches over a distance of {range:G4} m."),
            Invariant(
                $"Samples that are left out are predicted with a typical error (RMSE) of {rmse:F1}, against a standard "
            )
                + Invariant(
                    $"deviation of {zinc.StandardDeviation():F1}. The 90 % intervals hold {100 * coverage:0.#} % of them."
                ),
            Invariant(
                $"By the model, the share of south above 500 is {100 * south[1]:0.#} %, and with a probability of 80 % between "
            ) + Invariant($"{100 * south[0]:0.#} % and {100 * south[2]:0.#} %.")
        );
        Assert.That(TextOf(page, "read"), Does.Contain("x, from 178605 to 181390").And.Contain("EPSG:28992"));
        Assert.That(ImagesOf(page, "probabilities"), Is.EqualTo(new[] { "probability above 500" }));
        CheckInBrowser();
    }

    [Test]
    public void NamesOfFilesAndClassesStayText()
    {
        const string Script = "<script>alert(1)</script>";
        const string Quotes = "it's \"a\", b & $(touch touched)";
        const string Formula = "=1+2 é";
        string Renamed(string facies) =>
            facies switch
            {
                "plain" => Script,
                "levee" => Quotes,
                _ => Formula,
            };
        IEnumerable<string> rows = Csv.Parse(Read("wells.csv"))
            .Take(70)
            .Select(row =>
                $"{row["x"]},{row["y"]},\"{Renamed(row["facies"]).Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            );
        Write("-a b'<i>`touch touched`.csv", string.Join('\n', ["x,y,<img src=x onerror=alert(2)>", .. rows]));

        IDocument page = Report(
            $"--data ./*touched*.csv --value '<img src=x onerror=alert(2)>' --categorical --area hull {Coarse}"
        );
        Assert.That(page.Title, Is.EqualTo("<img src=x onerror=alert(2)> in -a b'<i>`touch touched`.csv"));
        Assert.That(Texts(page, "#samples tbody th"), Is.EquivalentTo(new[] { Script, Quotes, Formula }));
        Assert.That(page.QuerySelectorAll("script, i, [onerror], .failure"), Is.Empty);
        RepeatAndCompare(page);
        Assert.That(In("touched"), Does.Not.Exist);
        CheckInBrowser();
    }

    [Test]
    public void SeveralVariablesKeepTheRowsThatOneLacksAndTheirNames()
    {
        string[] lines = Read("wells.csv").Split('\n');
        Write("t.csv", string.Join('\n', ["x,y,facies,po'ro $HOME,-h", .. lines[1..121]]));

        IDocument page = Report($"--data t.csv --value \"po'ro \\$HOME,-h\" --thresholds 0.2 {Coarse}");
        Assert.That(RowOf(page, "samples", "Samples count"), Is.EqualTo(new[] { 120, 40 }));
        Assert.That(WarningsOf(page), Has.None.Contain("dropped").And.None.Contain("could not"));
        Assert.That(
            ImagesOf(page, "probabilities"),
            Is.EqualTo(new[] { "po'ro $HOME: probability above 0.2", "-h: probability above 0.2" })
        );
        RepeatAndCompare(page);
    }

    [Test]
    public void AStepThatFailsSaysWhyAndTheRestGoesOn()
    {
        Write(
            "t.csv",
            Read("meuse.csv").Replace(",1022,", ",<120,", StringComparison.Ordinal) + "180000,331000,NA,1,1,1,1,1\n"
        );

        // Non-detects need a marginal, and a model that is given has none.
        IDocument page = Report("--data - --value zinc --model 'nugget + spherical'", before: "cat t.csv |");
        Assert.That(WarningsOf(page)[0], Does.StartWith("What was read: dropped 1 of 156 rows of standard input"));
        Assert.That(
            WarningsOf(page),
            Has.One.StartWith("The model: This could not be done").And.Some.Contain("Add --marginal")
        );
        Assert.That(TextOf(page, "maps"), Does.Contain("This needs a model"));
        Assert.That(ImagesOf(page, "asymmetry"), Is.Not.Empty);
        Assert.That(page.Body!.TextContent, Does.Not.Contain("temporary"));
    }

    [TestCase("--value zinc --out page.pdf", "name 'page.pdf' .html")]
    [TestCase("--value zinc", "'--out' is required")]
    [TestCase("--value zink --out r.html", "Its columns are")]
    [TestCase("--value zinc --model sperical --out r.html", "Did you mean 'spherical'")]
    [TestCase("--value zinc --cell 0 --out r.html", "must be positive")]
    [TestCase("--value zinc --trend dist --out r.html", "linear, quadratic")]
    [TestCase("--value zinc --categorical --thresholds 1 --out r.html", "classes")]
    [TestCase("--value zinc --out r.html --plot r.png", "holds its own figures")]
    public void WrongInputIsRefusedAndLeavesAnEarlierPage(string arguments, string phrase)
    {
        Write("r.html", "earlier");
        Refused($"geostat report --data meuse.csv {arguments}", phrase);
        Assert.That(Read("r.html"), Is.EqualTo("earlier"));
    }

    [Test]
    public void ThePageCannotReplaceItsSamples() =>
        Refused("cp meuse.csv m.html; geostat report --data m.html --value zinc --out m.html", "already an input");

    /// <summary>No error, no request, every image decoded, and nothing wider than the screen.</summary>
    private void CheckInBrowser()
    {
        var page = new Uri(In("report.html"));
        using var browser = new Browser(In("profile"));
        browser.Open(page);
        Assert.That(browser.Number("document.images.length"), Is.GreaterThan(10));
        Assert.That(browser.Number("[...document.images].filter(image => !image.naturalWidth).length"), Is.Zero);
        foreach (int width in new[] { 1280, 360 })
        {
            browser.Resize(width);
            Assert.That(browser.Number("document.documentElement.scrollWidth"), Is.LessThanOrEqualTo(width));
            Assert.That(
                browser.Number("Math.min(...[...document.images].map(image => image.width))"),
                Is.GreaterThan(290)
            );
        }
        Assert.That(browser.Requests, Is.EqualTo(new[] { page.AbsoluteUri }));
        Assert.That(browser.Complaints, Is.Empty);
    }
}
