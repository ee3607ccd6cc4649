using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class FracturesDescribeCommand : Verb
{
    private readonly TraceInput _traces;

    public FracturesDescribeCommand()
        : base(
            "describe",
            "Intensity, lengths, orientations and connectivity of a trace map; over realizations, their means.",
            "fractures describe --data traces.csv --plot traces.png"
        )
    {
        _traces = new TraceInput(this, required: true);
    }

    protected override void Run(Session session)
    {
        TraceFile file = _traces.Read(session);
        IReadOnlyList<FractureNetwork> networks = file.Networks(_traces.Area(session) ?? _traces.Rectangle(session));
        FractureNetwork first = networks[0];
        session.Tell(first.TypedNotes);

        TableWriter table = session.OpenTable().WithNameValueHeader();
        DensityOutput? density = _traces.OpenDensity(session, first.Window, networks.Count);
        foreach (FractureNetwork network in networks)
            density?.Map.Add(network);
        density?.Write();

        table.AddStatistics(NetworkSummary.Describe(networks, _traces.Snap(session), session.Seed));
        session.Finish(stream => NetworkFigures.Compare(("Traces", first)).SavePng(stream));
    }
}
