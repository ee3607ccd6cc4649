using System.Text.RegularExpressions;

namespace Gpu.Geostat.Tests.Library;

public class StructureTests
{
    /// <summary>A folder may import only from the floors below its own.</summary>
    [TestCase("kernels/Gpu.Geostat.Kernels", "Arithmetic < Contracts < Cpu < Ilgpu Devices", "Ilgpu Devices")]
    [TestCase("src/Gpu.Geostat", "Basics < Geometry < Covariance Marginals < Circular Kriging < Variography Copulas Resampling < Fields < Inference Prediction Fractures", "")]
    [TestCase("src/Gpu.Geostat.IO", "Files < Tables < Rasters Traces < Results", "")]
    [TestCase("src/Gpu.Geostat.Cli", "Inputs < Commands", "")]
    public void ImportsRunDownward(string project, string floors, string mutual)
    {
        var floorOf = floors.Split(" < ").SelectMany((floor, level) => floor.Split(' ').Select(folder => (folder, level))).ToDictionary();
        var upward =
            from folder in new DirectoryInfo(Path.Combine(Needs.Repository, project)).GetDirectories()
            from file in folder.GetFiles("*.cs")
            from match in Regex.Matches(File.ReadAllText(file.FullName), $@"using {Path.GetFileName(project)}\.(\w+);")
            let imported = match.Groups[1].Value
            where floorOf.ContainsKey(imported) && floorOf[imported] >= floorOf[folder.Name] && !(mutual.Contains(imported) && mutual.Contains(folder.Name))
            select $"{folder.Name}/{file.Name} imports {imported}";
        Assert.That(upward, Is.Empty);
    }

    [TestCase("src/Gpu.Geostat", @"\bConsole\.|\bFile\.|ILGPU")]
    [TestCase("kernels/Gpu.Geostat.Kernels/Cpu", @"using ILGPU|\bConsole\.|\bFile\.")]
    public void TheScienceTouchesNoFilesOrConsoleAndTheCpuNoIlgpu(string folder, string forbidden) =>
        Assert.That(Directory.GetFiles(Path.Combine(Needs.Repository, folder), "*.cs", SearchOption.AllDirectories).Where(file => Regex.IsMatch(File.ReadAllText(file), forbidden)), Is.Empty);
}
