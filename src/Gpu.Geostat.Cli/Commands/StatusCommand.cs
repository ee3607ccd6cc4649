using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class StatusCommand : Verb
{
    private readonly Argument<string> _store = new("store")
    {
        Description = "A .zarr store that geostat writes or wrote.",
    };

    public StatusCommand()
        : base(
            "status",
            "Says how much of a Zarr store is complete, and how it is made.",
            "status field.zarr",
            Uses.None
        )
    {
        Arguments.Add(_store);
    }

    protected override void Run(Session session)
    {
        var store = ZarrStore.Open(session.Get(_store)!);
        IReadOnlyList<long> doneByLayer = store.FinishedChunks();
        long chunks = store.ChunksPerLayer * store.Layers;
        long done = doneByLayer.Sum();

        // Rounded down to a tenth, so that 100 means complete.
        double percent = Math.Floor(1000.0 * done / chunks) / 10;

        TableWriter table = session.OpenTable().WithNameValueHeader();
        table.Add("state").Add(done == chunks ? "complete" : "incomplete");
        table.Add("chunks").Add(chunks);
        table.Add("chunks_done").Add(done);
        table.Add("percent_done").Add(percent);
        table.Add("layers_done").Add(doneByLayer.Count(count => count == store.ChunksPerLayer));
        table.Add("geostat_version").Add(store.Record.Version);
        foreach (string name in store.Record.Names)
            table.Add(name).Add(store.Record[name]!);
        session.Finish();
    }
}
