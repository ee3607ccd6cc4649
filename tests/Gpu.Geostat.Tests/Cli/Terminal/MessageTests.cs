namespace Gpu.Geostat.Tests.Cli.Terminal;

public class MessageTests : CommandTest
{
    [TestCase("simulate --model 'sperical(range=5)' --grid 9x9", "Did you mean 'spherical'")]
    [TestCase("simulate --data meuse.csv --value zink --cell 50", "Its columns are: x, y, zinc")]
    [TestCase("simulate --model nugget --grid 5000x5000 --method cholesky --out f.npy", "spectral")]
    [TestCase("simulate --model nugget --grid 9x9 --device cuda:99", "no device 'cuda:99'")]
    [TestCase("simulate --model nugget --grid 9x9 --out nowhere/f.npy", "folder does not exist")]
    [TestCase("simulate --model nugget --grid 9x9 --realisations 2", "Did you mean '--realizations'")]
    [TestCase("report --data wells.csv --value facies --out r.html", "give --categorical")]
    [TestCase("simulate --grid 9x9", "Give a --model")]
    [TestCase("simulate --model nugget --grid 9x9 --flip", "--flip needs a V copula")]
    [TestCase("variogram --data meuse.csv --value zinc --out meuse.csv", "already an input")]
    [TestCase("sample --data meuse.csv --columns zinc --axial elev", "not among --columns")]
    [TestCase("fractures simulate --length 3 --window 0,0,9,9", "Say how many")]
    [TestCase("simulate --model nugget --grid 9 --realizations many", "--realizations is 'many'; give a whole number")]
    [TestCase("simulate --model nugget --grid 9 --seed 1.5", "--seed is '1.5'; give a whole number")]
    [TestCase("simulate --model nugget --grid 9 --threads 99999999999", "at most 2147483647")]
    [TestCase("sample --data meuse.csv --columns zinc --count 1e3", "--count is '1e3'")]
    [TestCase("variogram --data meuse.csv --value zinc --lag 100m", "--lag is '100m'; give one number")]
    [TestCase("variogram --data meuse.csv --value zinc --lag 99,5", "with a point for any decimals")]
    [TestCase("variogram --data meuse.csv --value zinc --lag 0,500", "with a point for any decimals")]
    public void WrongInputExitsWith2AndLeavesNothing(string arguments, string phrase)
    {
        string[] before = Directory.GetFileSystemEntries(Folder);
        Refused($"geostat {arguments}", phrase);
        Assert.That(Directory.GetFileSystemEntries(Folder), Is.EquivalentTo(before));
    }

    [TestCase("x;y;v\n1;2;1,234\n3;4;2,500\n", "Give --decimal point or --decimal comma")]
    [TestCase("a,b,v\n1,2,3\n", "Give --coordinates X,Y; the columns are: a, b, v.")]
    [TestCase("lon,lat,v\n5.7,50.9,3\n5.8,151,4\n", "give --planar")]
    public void ARemedyNamesTheCommandsOption(string table, string remedy)
    {
        Write("t.csv", table);
        Refused("geostat describe --data t.csv --value v", remedy);
    }

    [Test]
    public void ACommaThatMarksThousandsIsReadSoWithAWarning()
    {
        const string Variogram = "geostat variogram --data meuse.csv --value zinc --cutoff";
        Outcome marked = Run($"{Variogram} 1,500");
        Assert.That(marked.Output, Is.EqualTo(Run($"{Variogram} 1500").Output));
        Assert.That(marked.Errors, Does.Contain("warning: --cutoff 1,500 is taken as 1500."));
    }

    [Test]
    public void EveryKindOfRemedyHasTheCommandsWords([Values] RemedyKind kind)
    {
        string source = File.ReadAllText(
            Path.Combine(Needs.Repository, "src/Gpu.Geostat.Cli/Terminal/CommandRemedies.cs")
        );
        Assert.That(source, Does.Contain($"RemedyKind.{kind} =>"));
    }

    [Test]
    public void AQuietRunShowsWarningsButNoNotes()
    {
        Write("t.csv", "x,y,z\n1,200,-999\n4,500,-999\n6,700,2\n8,900,1\n");
        const string Describe = "geostat describe --data t.csv --value z";
        Assert.That(Run(Describe).Errors, Does.Contain("note: "));
        Assert.That(
            Run($"{Describe} --quiet").Errors,
            Does.StartWith("warning: ").And.Contain("give --nodata -999.").And.Not.Contain("note: ")
        );
    }
}
