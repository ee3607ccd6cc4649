using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Gpu.Geostat.Fields;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Tests;

/// <summary>Imports run downward only: between the folders of a project, and between projects.</summary>
public class LayeringTests
{
    private const string Kernels = "kernels/Gpu.Geostat.Kernels";
    private const string Science = "src/Gpu.Geostat";
    private const string Files = "src/Gpu.Geostat.IO";
    private const string Plots = "src/Gpu.Geostat.Plots";
    private const string Command = "src/Gpu.Geostat.Cli";

    /// <summary>
    /// A folder may name only those on lower floors. Folders that are joined by + may name each other.
    /// </summary>
    [TestCase(Kernels, "Arithmetic Threading < Contracts Simd < Algebra < Interpolation < Trees < Cpu < Ilgpu+Devices")]
    [TestCase(
        Science,
        "Diagnostics Numerics Parsing < Randomness Geometry < Covariance Marginals < Circular Kriging < "
            + "Cokriging Variography Copulas Resampling < Joint < Facies < Fields < Inference "
            + "Fractures < Prediction Flow"
    )]
    [TestCase(Files, "Systems < Files < Gis Tiffs < Tables < Rasters Traces < Results < Grids")]
    [TestCase(Command, "Terminal < Running < Inputs < Commands < Pages < Reporting")]
    public void FoldersNameOnlyThoseBelowThem(string project, string floors)
    {
        string[][] rooms = Array.ConvertAll(floors.Split(" < "), floor => floor.Split(' '));
        string[] all = [.. rooms.SelectMany(floor => floor).SelectMany(room => room.Split('+'))];
        IEnumerable<string?> onDisk = Directory
            .GetDirectories(Path.Combine(Needs.Repository, project))
            .Select(Path.GetFileName);
        Assert.That(onDisk, Is.EquivalentTo(all), "Every folder has a floor.");

        List<string> below = [];
        foreach (string[] floor in rooms)
        {
            foreach (string[] room in floor.Select(each => each.Split('+')))
            {
                string forbidden = string.Join('|', all.Except(below).Except(room).DefaultIfEmpty("None"));
                string pattern = $@"{Path.GetFileName(project)}\.({forbidden})\b";
                Assert.That(room.SelectMany(folder => FilesThatMatch($"{project}/{folder}", pattern)), Is.Empty);
            }
            below.AddRange(floor.SelectMany(room => room.Split('+')));
        }
    }

    [TestCase(Kernels, "")]
    [TestCase(Science, Kernels)]
    [TestCase(Files, Science)]
    [TestCase(Plots, Science)]
    [TestCase(Command, $"{Files} {Plots}")]
    public void ProjectsReferOnlyToThoseBelowThem(string project, string expected)
    {
        string text = File.ReadAllText(Path.Combine(Needs.Repository, project, $"{Path.GetFileName(project)}.csproj"));
        IEnumerable<string> references = Regex
            .Matches(text, @"([\w.]+)\.csproj")
            .Select(match => match.Groups[1].Value);
        Assert.That(
            references,
            Is.EquivalentTo(expected.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Path.GetFileName))
        );
    }

    [TestCase(Science, @"Kernels\.(Cpu|Simd|Ilgpu|Devices)|ILGPU", TestName = "TheScienceSeesNoBackEnd")]
    [TestCase(Science, @"\b(Console|File|Directory)\.", TestName = "TheScienceTouchesNoFileOrConsole")]
    [TestCase(Kernels, @"\b(Console|File|Directory)\.", TestName = "TheKernelsTouchNoFileOrConsole")]
    [TestCase($"{Kernels}/Cpu", "using ILGPU", TestName = "TheCpuBackEndNeedsNoIlgpu")]
    [TestCase(Files, @"Geostat\.Kernels\.(?!Arithmetic)", TestName = "FileFormatsSeeNoKernel")]
    [TestCase(Plots, @"Geostat\.Kernels", TestName = "FiguresSeeNoKernel")]
    [TestCase(Command, @"Geostat\.Kernels|MathNet", TestName = "TheCommandSeesNoKernelAndDoesNoMathematics")]
    [TestCase(Command, @"\.Notes\b|""Warning: ", TestName = "TheCommandReadsNoNoteAsText")]
    public void NoFileCrossesTheBorder(string folder, string forbidden) =>
        Assert.That(FilesThatMatch(folder, forbidden), Is.Empty);

    [Test]
    public void LibrariesNameNoOptionOfTheCommand([Values(Kernels, Science, Files, Plots)] string project) =>
        Assert.That(FilesThatMatch(project, @"[ ""]--[a-z]{3,}\b(?![\])(;])"), Is.Empty);

    /// <summary>So a C# user can do whatever the command does.</summary>
    [Test]
    public void TheCommandSeesOnlyWhatIsPublic()
    {
        Type[] oneOfEachLibrary = [typeof(ComputeBackend), typeof(RandomField), typeof(RunRecord), typeof(Figure)];
        IEnumerable<InternalsVisibleToAttribute> friends = oneOfEachLibrary.SelectMany(type =>
            type.Assembly.GetCustomAttributes<InternalsVisibleToAttribute>()
        );
        Assert.That(friends.Select(friend => friend.AssemblyName), Has.None.EqualTo("geostat"));
    }

    private static IEnumerable<string> FilesThatMatch(string folder, string pattern)
    {
        string[] files = Directory.GetFiles(
            Path.Combine(Needs.Repository, folder),
            "*.cs",
            SearchOption.AllDirectories
        );
        return files.Where(file => Regex.IsMatch(File.ReadAllText(file), pattern));
    }
}
