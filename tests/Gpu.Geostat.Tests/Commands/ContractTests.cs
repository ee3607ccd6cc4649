using System.Text.RegularExpressions;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.Tests.Commands;

/// <summary>The spellings, columns and exit codes that scripts rely on.</summary>
public class ContractTests : CommandTest
{
    private const string Zinc = "--data meuse.csv --value zinc";

    [TestCase($"simulate {Zinc} --cell 500 --realizations 2", "x,y,realization_0,realization_1")]
    [TestCase($"variogram {Zinc}", "pairs,distance,gamma")]
    [TestCase($"variogram {Zinc} --map", "pairs,distance,gamma,dx,dy")]
    [TestCase($"dependence {Zinc}", "pairs,distance,spearman,asymmetry")]
    [TestCase($"predict {Zinc} --marginal empirical --cell 500 --quantiles 0.05 --thresholds 500", "x,y,mean,variance,q0.05,p_above_500")]
    [TestCase($"describe {Zinc}", "name,value")]
    [TestCase($"validate {Zinc}", "name,value")]
    [TestCase("sample --data meuse.csv --columns Zinc,elev --count 9", "zinc,elev")]
    [TestCase("fractures describe --data traces.csv", "name,value")]
    [TestCase("fractures simulate --data traces.csv", "realization,x0,y0,x1,y1,azimuth,length")]
    [TestCase("fractures simulate --disc-radius 1 --count 5 --window 0,0,9,9", "realization,x,y,radius")]
    public void ColumnsAndFigures(string arguments, string header)
    {
        string[] lines = Run($"geostat {arguments} --out t.csv --plot t.png; cat t.csv").Output.TrimEnd().Split('\n');
        Assert.That(lines[0], Is.EqualTo(header));
        Assert.That(lines[1..], Is.Not.Empty.And.None.Match("NaN|,,|,$"));
        Assert.That(File.ReadAllBytes(In("t.png")), Has.Length.GreaterThan(5000));
        Assert.That(RunRecord.Beside(In("t.csv"))!["command"], Does.StartWith(arguments.Split(' ')[0]));
    }

    [TestCase("simulate --model 'sperical(range=5)' --grid 9x9", "Did you mean 'spherical'")]
    [TestCase("simulate --data meuse.csv --value zink --cell 50", "Its columns are: x, y, zinc")]
    [TestCase("simulate --model nugget --grid 5000x5000 --method cholesky --out f.npy", "spectral")]
    [TestCase("simulate --model nugget --grid 9x9 --device cuda:99", "no device 'cuda:99'")]
    [TestCase("simulate --model nugget --grid 9x9 --out nowhere/f.npy", "folder does not exist")]
    [TestCase("simulate --model nugget --grid 9x9 --realisations 2", "Did you mean '--realizations'")]
    [TestCase($"variogram {Zinc} --out meuse.csv", "already an input")]
    [TestCase("sample --data meuse.csv --columns zinc --axial elev", "not among --columns")]
    [TestCase("fractures simulate --length 3 --window 0,0,9,9", "Say how many")]
    public void WrongInputExitsWith2AndLeavesNothing(string arguments, string phrase)
    {
        string[] before = Directory.GetFileSystemEntries(Folder);
        Refused($"geostat {arguments}", phrase);
        Assert.That(Directory.GetFileSystemEntries(Folder), Is.EquivalentTo(before));
    }

    [Test]
    public void ASavedModelPredictsAsItsPrintedText()
    {
        Run($"geostat fit {Zinc} --marginal lognormal --copula 'v(k=1, alpha=1)' --model 'nugget + exponential' --out model.json > model.txt");
        Assert.That(Run($"geostat predict {Zinc} --cell 900 --model model.json").Output, Is.EqualTo(Run($"geostat predict {Zinc} --cell 900 --model \"$(cat model.txt)\"").Output));
    }

    [Test]
    public void TheWholeProductRunsThroughOpenCl()
    {
        Backends.Open("opencl:0");
        const string Simulate = $"geostat simulate {Zinc} --marginal lognormal --cell 40";
        double[] Logs(string device) => [.. Run($"{Simulate} --device {device}").Table.Column("realization_0").Select(v => Math.Log(v))];
        Assert.That(Logs("opencl"), Is.EqualTo(Logs("cpu")).Within(1e-3));
        Assert.That(Run("geostat devices").Table.Select(row => (row["device"], row["status"])), Does.Contain(("opencl:0", "usable")));
    }

    [Test]
    public void EveryHelpHasAnExampleThatRuns(
        [Values("simulate", "describe", "variogram", "dependence", "fit", "predict", "validate", "sample", "fractures describe", "fractures simulate", "status", "devices", "bench")] string command)
    {
        string help = Run($"geostat {command} --help").Output, example = Regex.Match(help, @"Example:\s+(geostat .*)").Groups[1].Value;
        Assert.That(example, Does.StartWith($"geostat {command}"));
        Assert.That(Regex.Matches(help, @"^\s+(--[a-z0-9-]+)", RegexOptions.Multiline).Select(m => m.Groups[1].Value), Is.SubsetOf(
            Regex.Matches(File.ReadAllText(Path.Combine(Needs.Repository, "docs", "commands.md")), "--[a-z0-9-]+").Select(m => m.Value)), "The reference lists every option.");
        Run(command switch { "status" => $"geostat simulate --model nugget --grid 9 --out field.zarr; {example}", "bench" => $"{example} --device cpu", _ => example });
    }
}
