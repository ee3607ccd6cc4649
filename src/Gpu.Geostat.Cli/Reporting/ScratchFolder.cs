namespace Gpu.Geostat.Cli.Reporting;

/// <summary>
/// A private folder for the files of a report's steps. It goes when the run ends, also by an interrupt.
/// </summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("geostat-report-");

    public ScratchFolder() => AppDomain.CurrentDomain.ProcessExit += (_, _) => Dispose();

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public void Dispose()
    {
        try
        {
            _folder.Delete(recursive: true);
        }
        catch (IOException)
        {
            // It is gone already, or a step that was interrupted still holds a file in it.
        }
    }
}
