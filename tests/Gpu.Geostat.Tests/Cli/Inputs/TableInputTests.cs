namespace Gpu.Geostat.Tests.Cli.Inputs;

public class TableInputTests : CommandTest
{
    [TestCase("\u00e1cido_\u0161", "a\u0301cido_s\u030c")]
    [TestCase("a\u0301cido_s\u030c", "\u00c1cido_\u0161")]
    public void AColumnIsFoundHoweverItsAccentsAreStored(string inFile, string typed)
    {
        Write("t.csv", $"x,y,acido_s,{inFile}\n0,0,9,1\n1,5,8,2\n7,2,7,6\n");
        Assert.That(Run($"geostat describe --data t.csv --value {typed}")["mean"], Is.EqualTo(3));
    }

    [Test]
    public void AWorkbookStandardInputAndAnyLocaleGiveTheSameResult()
    {
        const string ToWorkbook = """
            book = openpyxl.Workbook()
            book.active.append(['Notes on the survey'])
            sheet = book.create_sheet('Samples')
            sheet.append(['Meuse'])
            header, *rows = csv.reader(open('meuse.csv'))
            sheet.append(header)
            for row in rows:
                sheet.append([float(cell) for cell in row])
            book.save('m.xlsx')
            """;
        Python("csv, openpyxl", ToWorkbook);

        const string Variogram = "geostat variogram --value elev";
        string expected = Run($"{Variogram} --data meuse.csv").Output;
        Assert.That(Run($"{Variogram} --data m.xlsx --sheet Samples").Output, Is.EqualTo(expected));
        Assert.That(Run($"cat meuse.csv | LC_ALL=de_DE.UTF-8 {Variogram} --data -").Output, Is.EqualTo(expected));
    }

    [TestCase("x;y;v\n100;200;1,234\n300;400;2,500\n500;100;3,500\n", "--decimal comma", 7.234 / 3)]
    [TestCase(
        "x;y;v\n100;200;1,234\n300;400;2,500\n500;100;3,500\n",
        "--decimal point --delimiter semicolon",
        7234 / 3.0
    )]
    [TestCase("a,b,v\n100,200,1\n300,400,-1\n500,100,3\n700,0,8\n", "--coordinates a,b --nodata -1", 4)]
    [TestCase("lon,lat,v\n5.7,50.9,3\n5.8,51,4\n5.9,51,8\n", "--planar", 5)]
    public void OptionsSettleWhatTheFileLeavesOpen(string table, string options, double mean)
    {
        Write("t.csv", table);
        Assert.That(Run($"geostat describe --data t.csv --value v {options}")["mean"], Is.EqualTo(mean).Within(1e-9));
    }
}
