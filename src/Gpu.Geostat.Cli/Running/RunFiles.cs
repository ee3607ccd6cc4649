using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Cli.Running;

/// <summary>
/// The files of one run. No output may replace an input or another output, and none gets its name until all are whole.
/// </summary>
/// <param name="standardOutput">A file that takes the table for standard output instead.</param>
internal sealed class RunFiles(string? standardOutput) : IDisposable
{
    private readonly FileGuard _guard = new();
    private readonly List<(IDisposable File, Action Commit)> _outputs = [];
    private readonly List<Action> _lastSteps = [];

    public TableWriter OpenTable(string? path, RunRecord record)
    {
        var table = new TableWriter(path ?? standardOutput, record);
        _outputs.Add((table, table.Commit));
        return table;
    }

    public ResultFile OpenResult(string? path, ResultLayout layout, Shard? shard = null, bool overwrite = false)
    {
        var file = ResultFile.Create(path, layout, shard, overwrite);
        _outputs.Add((file, file.Commit));
        return file;
    }

    public NetworkWriter OpenNetworks(
        string? path,
        IReadOnlyList<string> attributes,
        IReadOnlyList<string> sets,
        CoordinateSystem? system,
        RunRecord record
    )
    {
        var writer = NetworkWriter.OfSets(path, attributes, sets, system, record);
        _outputs.Add((writer, writer.Commit));
        return writer;
    }

    public PendingFile OpenFile(string path)
    {
        var file = new PendingFile(path);
        _outputs.Add((file, file.Commit));
        return file;
    }

    /// <summary>Puts off a step until every output has its name.</summary>
    public void AfterCommit(Action step) => _lastSteps.Add(step);

    public void Commit()
    {
        _outputs.ForEach(output => output.Commit());
        _lastSteps.ForEach(step => step());
    }

    /// <summary>Discards what was not committed.</summary>
    public void Dispose()
    {
        _outputs.ForEach(output => output.File.Dispose());
        _guard.Dispose();
    }
}
