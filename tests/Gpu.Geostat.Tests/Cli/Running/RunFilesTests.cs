using System.Runtime.Versioning;

namespace Gpu.Geostat.Tests.Cli.Running;

/// <summary>No command loses a user's file, and none blames itself for what the system refuses.</summary>
[UnsupportedOSPlatform("windows")]
public class RunFilesTests : CommandTest
{
    private const string Describe = "geostat describe --value v";
    private const string Simulate = "geostat simulate --model nugget";

    /// <summary>An administrator may write anywhere, unless a process gives that right up.</summary>
    private static string AsPlainUser =>
        Environment.IsPrivilegedProcess ? "setpriv --bounding-set=-dac_override,-dac_read_search" : "";

    [SetUp]
    public void CopyFiles() => CopyFrom("Cases/Files");

    [TestCase("ln -s . here", $"{Describe} --data here/pts.csv --out pts.csv")]
    [TestCase("ln -s pts.csv link.csv", $"{Describe} --data pts.csv --out link.csv")]
    [TestCase("ln pts.csv hard.csv", $"{Describe} --data pts.csv --out hard.csv")]
    [TestCase("true", $"{Describe} --data - --out pts.csv < pts.csv")]
    [TestCase("cp pts.csv o.csv.run.json", $"{Describe} --data o.csv.run.json --out o.csv")]
    [TestCase(
        "cp a.asc k_mean.asc",
        "geostat predict --data pts.csv --value v --model nugget --like k_mean.asc --out k.asc"
    )]
    [TestCase("cp a.asc k_realization_1.asc", $"{Simulate} --like k_realization_1.asc --realizations 2 --out k.asc")]
    [TestCase("true", $"{Simulate} --like a.asc --realizations 2 --out a.asc")]
    [TestCase("cp plain.tif o.tif.ovr", $"{Simulate} --like o.tif.ovr --out o.tif")]
    [TestCase("ln -s p.dbf o.csv", $"{Describe} --data p.shp --out o.csv")]
    [TestCase("true", "geostat fractures simulate --data t.gpkg --out t.gpkg")]
    [TestCase($"{Simulate} --grid 3x3 --out f.zarr", $"{Simulate} --like f.zarr --out f.zarr/ --overwrite")]
    public void NoOutputReplacesAnInput(string preparation, string command) =>
        RefusedWithNoChange(preparation, command, "already an input");

    [TestCase("ln -s . here", $"{Simulate} --grid 3x3 --out o.csv --summary here/o.csv")]
    [TestCase("ln -s o.csv dangling.csv", $"{Simulate} --grid 3x3 --out o.csv --summary dangling.csv")]
    [TestCase("true", $"{Simulate} --grid 3x3 --out o_mean.asc --summary o.asc")]
    public void NoOutputReplacesAnother(string preparation, string command) =>
        RefusedWithNoChange(preparation, command, "another output");

    [TestCase("touch o.csv; chmod 444 o.csv", "o.csv", "read-only")]
    [TestCase("touch o.npy.run.json; chmod 444 o.npy.run.json", "o.npy", "read-only")]
    [TestCase("touch o.tif o.tif.aux.xml; chmod 444 o.tif.aux.xml", "o.tif", "read-only")]
    [TestCase("touch o_realization_1.asc; chmod 400 o_realization_1.asc", "o.asc --realizations 2", "read-only")]
    [TestCase($"{Simulate} --grid 2x2 --out o.zarr; chmod 555 o.zarr", "o.zarr --overwrite", "read-only")]
    [TestCase(
        $"{Simulate} --grid 2x2 --out o.zarr; cp a.asc o.zarr",
        "o.zarr --overwrite --summary o.zarr/s.csv",
        "would delete"
    )]
    [TestCase("mkfifo o.csv", "o.csv", "a device or a pipe")]
    [TestCase("true", "t.asc", "belongs to 't.shp'")]
    [TestCase("cp a.prj site.prj", "site.asc --crs EPSG:28992", "is there already")]
    public void AFileThatMustStayIsNotReplaced(string preparation, string output, string phrase)
    {
        RefusedWithNoChange(preparation, $"{Simulate} --grid 3x3 --out {output}", phrase);
        Run("chmod -R u+w .");
    }

    [Test]
    public void AGeoPackageWithOtherLayersIsNotReplacedButOneOfOursIs()
    {
        RefusedWithNoChange("true", "geostat fractures simulate --data t.shp --out p.gpkg", "(pts)");
        Run(
            "geostat fractures simulate --data t.shp --out n.gpkg; geostat fractures simulate --data t.shp "
                + "--out n.gpkg --seed 1"
        );
    }

    [Test]
    public void AReplacedFileKeepsItsModeAndALinkStaysALink([Values("o.csv", "o.tif", "o.asc", "o.npy")] string name)
    {
        Run($"touch real; chmod 600 real; ln -s real {name}; {Simulate} --grid 3x3 --out {name}");
        Assert.That(File.GetUnixFileMode(In("real")), Is.EqualTo(UnixFileMode.UserRead | UnixFileMode.UserWrite));
        Assert.That(
            (new FileInfo(In(name)).LinkTarget, new FileInfo(In("real")).Length > 0),
            Is.EqualTo(("real", true))
        );
    }

    [Test]
    public void AReplacedStoreKeepsItsMode()
    {
        Run($"{Simulate} --grid 3x3 --out o.zarr; chmod 700 o.zarr; {Simulate} --grid 4x4 --out o.zarr --overwrite");
        Assert.That(Run("stat -c %a o.zarr").Output.Trim(), Is.EqualTo("700"));
    }

    [Test]
    public void AProjectionFileAlwaysDescribesTheLatestResult()
    {
        Run(
            $"{Simulate} --like a.asc --out o.asc; cmp o.prj a.prj; {Simulate} --grid 4x4 --crs EPSG:28992 --out o.asc"
        );
        Assert.That(Read("o.prj"), Does.Contain("RD New"));
        Run($"{Simulate} --grid 4x4 --out o.asc");
        Assert.That(In("o.prj"), Does.Not.Exist);
    }

    [Test]
    public void AShapefilesProjectionFileMayServeAResultInTheSameSystem() =>
        Run($"{Simulate} --grid 4x4 --crs EPSG:32631 --out t.asc; cmp t.prj a.prj");

    [Test]
    public void WhatDescribedAReplacedRasterGoesWithIt()
    {
        Run($"touch o.tif o.tfw o.tif.aux.xml o.tif.ovr o.tif.msk; {Simulate} --grid 4x4 --out o.tif");
        Assert.That(
            Directory.GetFiles(Folder, "o.*").Select(Path.GetFileName),
            Is.EquivalentTo(new[] { "o.tif", "o.tif.run.json" })
        );
    }

    [Test]
    public void LayersOfAnEarlierRunStayWithAWarning()
    {
        Run($"{Simulate} --grid 4x4 --realizations 3 --out o.asc");
        Assert.That(
            Run($"{Simulate} --grid 4x4 --realizations 2 --out o.asc").Errors,
            Does.Match("warning: 1 file.*o_realization_2.asc")
        );
    }

    /// <summary>The runtime itself needs a large file for its code, unless it is told not to guard that.</summary>
    [TestCase($"{Simulate} --grid 900x900 --out", "big.npy")]
    [TestCase($"{Simulate} --grid 900x900 --out", "big.zarr")]
    [TestCase($"{Simulate} --grid 300x300 --out", "big.csv")]
    [TestCase($"{Simulate} --grid 900x900 --out", "big.asc")]
    [TestCase("geostat fractures simulate --length 1 --count 20000 --window 0,0,500,500 --out", "big.geojson")]
    [TestCase("geostat fractures simulate --length 1 --count 20000 --window 0,0,500,500 --out", "big.gpkg")]
    public void ALimitOnTheSizeOfFilesIsNamedWithTheUsersPath(string command, string name)
    {
        Outcome outcome = Try($"ulimit -f 1000; DOTNET_EnableWriteXorExecute=0 {command} {name}");
        Assert.That(outcome.ExitCode, Is.EqualTo(1));
        Assert.That(
            outcome.Errors,
            Does.StartWith($"error: Cannot write '{name}'").And.Contain("ulimit -f").And.Not.Contain("fault")
        );
        Assert.That(Directory.GetFiles(Folder, ".geostat-*"), Is.Empty);
    }

    /// <summary>
    /// On a busy machine, the signal of a full file is handled after the command has returned. The pipe holds the
    /// signals back until the command runs, and they then go on until the process is gone.
    /// </summary>
    [Test]
    public void ALateSignalOfAFullFileDoesNotChangeTheExitCode()
    {
        Outcome outcome = Try(
            $"mkfifo pipe.csv; {Describe} --data pipe.csv & job=$!; cat pts.csv > pipe.csv; "
                + "while kill -XFSZ $job 2>/dev/null; do :; done; wait $job"
        );
        Assert.That(outcome.ExitCode, Is.Zero, outcome.Errors);
    }

    [TestCase($"{Describe} --data pts.csv")]
    [TestCase("geostat fit --data pts.csv --value v --model nugget")]
    public void AFullDiskBehindStandardOutputIsNamed(string command) =>
        Assert.That(
            Try($"{command} --quiet > /dev/full").Errors,
            Does.Match("error: Cannot write .?standard output.*disk is full")
        );

    [Test]
    public void AReadOnlyFolderIsNamedWithTheUsersPath(
        [Values("locked/f.npy", "locked/f.csv", "locked/f.zarr")] string name
    )
    {
        Run("mkdir -m 555 locked");
        Refused($"{AsPlainUser} {Simulate} --grid 3x3 --out {name}", $"Cannot write '{name}': permission is denied");
    }

    [Test]
    public void AFileThatMayNotBeReadIsNamed()
    {
        Run("chmod 000 pts.csv");
        Refused($"{AsPlainUser} {Describe} --data pts.csv", "Cannot read 'pts.csv': permission is denied");
    }

    private void RefusedWithNoChange(string preparation, string command, string phrase)
    {
        const string Listing = "find . -printf '%p %y %m %l\\n' | sort; find . -type f -exec cksum {} + | sort";
        Run(preparation);
        string before = Run(Listing).Output;
        Refused(command, phrase);
        Assert.That(Run(Listing).Output, Is.EqualTo(before));
    }
}
