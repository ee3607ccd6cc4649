using Gpu.Geostat.IO.Results;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class StatusCommand : Verb
{
    private readonly Argument<string> _store = new("store") { Description = "A .zarr store that geostat writes or wrote." };

    public StatusCommand()
        : base("status", "Says how much of a Zarr store is complete, and how it is made.", "status field.zarr", computes: false) => Arguments.Add(_store);

    protected override void Run(Session session)
    {
        var store = ZarrStore.Open(session.Get(_store)!);
        var finished = store.FinishedChunks();
        long chunks = store.ChunksPerLayer * store.Layers, done = finished.Sum();
        var table = session.OpenTable().Header(["name", "value"]).Add("state").Add(done == chunks ? "complete" : "incomplete")
            .Add("chunks").Add(chunks).Add("chunks_done").Add(done).Add("percent_done").Add(Math.Floor(1000.0 * done / chunks) / 10)
            .Add("layers_done").Add(finished.Count(count => count == store.ChunksPerLayer)).Add("geostat_version").Add(store.Record.Version);
        foreach (string name in store.Record.Names)
            table.Add(name).Add(store.Record[name]!);
        session.Finish();
    }
}
