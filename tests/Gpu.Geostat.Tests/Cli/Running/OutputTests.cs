using System.Diagnostics;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.Tests.Cli.Running;

/// <summary>The order of columns that scripts rely on, and the files beside a result.</summary>
[NonParallelizable] // It must catch a process in mid-run.
public class OutputTests : CommandTest
{
    private const string Zinc = "--data meuse.csv --value zinc";

    [TestCase($"simulate {Zinc} --cell 500 --realizations 2", "x,y,realization_0,realization_1")]
    [TestCase($"variogram {Zinc}", "pairs,distance,gamma")]
    [TestCase($"variogram {Zinc} --map", "pairs,distance,gamma,dx,dy")]
    [TestCase($"dependence {Zinc}", "pairs,distance,spearman,asymmetry")]
    [TestCase(
        $"predict {Zinc} --marginal empirical --cell 500 --quantiles 0.05 --thresholds 500",
        "x,y,mean,variance,q0.05,p_above_500"
    )]
    [TestCase($"describe {Zinc}", "name,value")]
    [TestCase($"validate {Zinc}", "name,value")]
    [TestCase("sample --data meuse.csv --columns Zinc,elev --count 9", "zinc,elev")]
    [TestCase("fractures describe --data traces.csv", "name,value")]
    [TestCase("fractures simulate --data traces.csv", "realization,x0,y0,x1,y1,azimuth,length")]
    [TestCase("fractures simulate --disc-radius 1 --count 5 --window 0,0,9,9", "realization,x,y,radius")]
    public void ATableHasItsColumnsNoGapsAFigureAndARecord(string arguments, string header)
    {
        Run($"geostat {arguments} --out t.csv --plot t.png");
        string[] lines = File.ReadAllLines(In("t.csv"));
        Assert.That(lines[0], Is.EqualTo(header));
        Assert.That(lines[1..], Is.Not.Empty.And.None.Match("NaN|,,|,$"));
        Assert.That(File.ReadAllBytes(In("t.png")), Has.Length.GreaterThan(5000));
        Assert.That(RunRecord.Beside(In("t.csv"))!["command"], Does.StartWith(arguments.Split(' ')[0]));
    }

    [Test]
    public void CtrlCLeavesTheEarlierResultAndExitsWith130()
    {
        string[] Temporary() => Directory.GetFiles(Folder, ".geostat-*");

        Write("f.npy", "earlier");
        const string LongJob =
            "geostat simulate --model 'exponential(range=40)' --grid 3000x3000 --waves 4000000 --realizations 50 "
            + "--out f.npy";
        using Process process = Start($"exec env --default-signal=INT {LongJob}");
        WaitFor(process, () => Temporary().Length > 1);
        Run($"kill -INT {process.Id}");
        process.WaitForExit();

        Assert.That(process.ExitCode, Is.EqualTo(130));
        Assert.That(Read("f.npy"), Is.EqualTo("earlier"));
        Assert.That(Temporary(), Is.Empty);
    }
}
