using System.Diagnostics.CodeAnalysis;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Cli.Running;

/// <summary>
/// The files of one run. No output may replace an input or another output, and none gets its name until all are whole.
/// </summary>
internal sealed class RunFiles : IDisposable
{
    private readonly HashSet<string> _fullPaths = [];
    private readonly List<(IDisposable File, Action Commit)> _outputs = [];

    /// <summary>Registers a file that is read, and returns its path.</summary>
    public string Input(string path)
    {
        _fullPaths.Add(FullPathOf(path));
        return path;
    }

    public TableWriter OpenTable(string? path, RunRecord record)
    {
        var table = new TableWriter(Claim(path), record);
        _outputs.Add((table, table.Commit));
        return table;
    }

    public ResultFile OpenResult(string? path, ResultLayout layout, Shard? shard = null, bool overwrite = false)
    {
        var file = ResultFile.Create(Claim(path), layout, shard, overwrite);
        _outputs.Add((file, file.Commit));
        return file;
    }

    public NetworkWriter OpenNetworks(
        string? path,
        IReadOnlyList<string> attributes,
        CoordinateSystem? system,
        RunRecord record
    )
    {
        var writer = new NetworkWriter(Claim(path), attributes, system, record);
        _outputs.Add((writer, writer.Commit));
        return writer;
    }

    public PendingFile OpenFile(string path)
    {
        var file = new PendingFile(Claim(path));
        _outputs.Add((file, file.Commit));
        return file;
    }

    public void Commit() => _outputs.ForEach(output => output.Commit());

    /// <summary>Discards what was not committed.</summary>
    public void Dispose() => _outputs.ForEach(output => output.File.Dispose());

    private static string FullPathOf(string path) => Path.GetFullPath(path.Length == 0 ? "." : path);

    /// <summary>Registers a file that is written; null is standard output.</summary>
    [return: NotNullIfNotNull(nameof(path))]
    private string? Claim(string? path)
    {
        if (path is null)
            return null;
        bool isNew = _fullPaths.Add(FullPathOf(path));
        if (!isNew)
        {
            throw new InvalidInputException(
                $"'{path}' is already an input or another output of this command. Choose another name."
            );
        }

        return path;
    }
}
