using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Flow;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The flows of a run as they are gathered, and their open files.</summary>
internal sealed class FlowOutput(TableWriter? statistics, TableWriter? rows, NetworkWriter? segments)
{
    private readonly FlowSummary _summary = new();
    private NetworkFlow? _first;

    public void Add(NetworkFlow flow)
    {
        int realization = _summary.Rows.Count;
        _first ??= flow;
        _summary.Add(flow);
        rows?.Add(realization).Add([.. _summary.Rows[realization]]);
        segments?.Write(flow.Segments(), realization);
    }

    public void Write(Session session)
    {
        session.Tell(_summary.TypedNotes);
        statistics?.AddStatistics(_summary.Statistics);
    }

    public Figure Draw() => FlowFigures.Maps(_first!, _summary);
}

/// <summary>The options of flow that both its commands have.</summary>
internal sealed class FlowInput(Verb verb)
{
    private readonly Option<double?> _scale = verb.Option<double?>(
        Topic.Flow,
        "--aperture-scale",
        "D",
        "Turns apertures into the unit of the coordinates, such as 0.001 for millimeters on a "
            + "map in meters. Default: 1."
    );
    private readonly Option<string?> _rows = verb.Option<string?>(
        Topic.Flow,
        "--permeabilities",
        "FILE",
        "Write each realization's permeabilities and flowing shares."
    );
    private readonly Option<string?> _segments = verb.Option<string?>(
        Topic.Flow,
        "--segments",
        "FILE",
        "Write the flow in each segment between two intersections, as a table or as GIS lines."
    );

    public Option[] Options => [_scale, _rows, _segments];

    public bool WantsFiles(Session session) => session.CountGiven(_rows, _segments) > 0;

    public FlowOptions Read(Session session, string? aperture, double? snap) =>
        new()
        {
            Aperture = aperture,
            ApertureScale = session.Get(_scale) ?? 1,
            Snap = snap,
        };

    public FlowOutput Open(Session session, TableWriter? statistics, CoordinateSystem? system)
    {
        TableWriter? rows = session.OpenTable(_rows)?.Header(["realization", .. FlowSummary.Columns]);
        NetworkWriter? segments = null;
        if (session.Get(_segments) is { } path)
        {
            segments = session.Files.OpenNetworks(
                path,
                NetworkFlow.SegmentAttributes,
                sets: [],
                system,
                session.Record
            );
        }
        session.Tell(segments?.TypedNotes ?? []);
        return new FlowOutput(statistics?.WithNameValueHeader(), rows, segments);
    }
}
