using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Flow;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class FracturesSimulateCommand : Verb
{
    /// <summary>A check needs a spread.</summary>
    private const int RealizationsToCheck = 100;

    private readonly TraceInput _traces;
    private readonly MapInput _map;
    private readonly ShapeInput _shapes;
    private readonly Option<string?> _radius;
    private readonly CentersInput _centers;
    private readonly Option<string?> _known;
    private readonly Option<int?> _count;
    private readonly Option<string?> _summary;
    private readonly Option<string?> _check;
    private readonly Option<string?> _flowTable;
    private readonly FlowInput _flow;

    public FracturesSimulateCommand()
        : base(
            "simulate",
            "Fracture networks like a trace map, or from parameters; also Boolean models of discs.",
            "fractures simulate --data traces.csv --realizations 10 --out networks.csv --plot networks.png"
        )
    {
        _traces = new TraceInput(this, required: false);
        _map = new MapInput(this);
        _shapes = new ShapeInput(this);
        _radius = Option<string?>(
            "--disc-radius",
            "F",
            "Simulate discs instead, with this radius: a number or a marginal."
        );
        _centers = new CentersInput(this);
        _known = Option<string?>("--known", "FILE", "Traces that every realization keeps as they are.");
        _count = Option<int?>("--realizations", "N", "How many. Default: 1, or 100 with --check.");
        _summary = Option<string?>(
            "--summary",
            "FILE",
            "Write the realizations' mean statistics and the probability of percolation."
        );
        _check = Option<string?>(
            "--check",
            "FILE",
            "Write the map's statistics beside their spread over the realizations; --plot draws them."
        );
        _flowTable = Option<string?>(
            "--flow",
            "FILE",
            "Solve the flow through each realization, and write P10, P50 and P90 of its permeability; --plot draws it."
        );
        _flow = new FlowInput(this);
    }

    protected override string[] Leading =>
        ["--data", "--area", "--window", "--realizations", "--out", "--plot", "--seed"];

    protected override void Run(Session session)
    {
        string? path = _traces.Tables.PathIn(session);
        Window? area = _traces.Area(session);
        Window? rectangle = _traces.Rectangle(session);
        int count = session.Count(_count, usual: session.Has(_check) ? RealizationsToCheck : 1);

        bool hasFractures = path is not null || _shapes.HasLength(session);
        if (hasFractures == session.Has(_radius))
        {
            throw new InvalidInputException(
                "Give one of --data FILE, --length F (with any --azimuth), or --disc-radius F."
            );
        }
        if (path is null)
            session.Refuse("needs a map. Give --data, or drop it", [_check, .. _map.Options]);
        if (area is not null && rectangle is not null)
            session.Refuse("compares in the map's own --area. Drop --window", _check);

        TraceFile? file = null;
        if (path is not null)
            file = _traces.Read(session, setColumn: _map.SetColumn(session), aperture: _shapes.Aperture(session));
        if (file is { Realizations.Count: > 1 })
            session.Messages.Warn($"{path} holds several realizations; the first is used.");

        // With both, the data are those in the area, and the rectangle is what gets filled.
        FractureNetwork? data = file is null
            ? null
            : _map.Apply(session, new FractureNetwork(file.Realizations[0], area ?? rectangle, file.AttributeNames));
        Window? window = rectangle ?? area ?? data?.Window;
        if (window is null)
            throw new InvalidInputException("Say where: give --window X0,Y0,X1,Y1 or --area FILE.");

        if (session.Get(_radius) is { } radius)
            SimulateDiscs(session, new DiscModel(radius), window, count);
        else
            SimulateNetworks(session, data, file, window, count);
    }

    private void SimulateDiscs(Session session, DiscModel model, Window window, int count)
    {
        if (session.Has(_known) || session.Has(_summary) || _traces.WantsDensity(session))
        {
            throw new InvalidInputException(
                "--known, --summary and --density are for fractures, not discs. Drop them."
            );
        }
        session.Refuse("is for fractures, not discs. Drop it", [_flowTable, .. _flow.Options, .. _shapes.Options]);

        PointProcess centers = _centers.Read(session, _traces.Tables, dataP21: null, meanLength: null);
        IReadOnlyList<Condition> conditions = _centers.Conditions(session, _traces.Tables);
        IReadOnlyList<(double X, double Y, double Radius)> Discs(int realization) =>
            model.Simulate(window, centers, session.Seed, realization, conditions);

        session.Record.SetSystem(_traces.Label(session));
        TableWriter table = session.OpenTable().Header(["realization", "x", "y", "radius"]);
        for (int realization = 0; realization < count; realization++)
        {
            foreach ((double x, double y, double radius) in Discs(realization))
                table.Add(realization, x, y, radius);
        }
        session.Tell(model.TypedNotes);
        session.Finish(() => NetworkFigures.Discs(Discs(0), window));
    }

    private void SimulateNetworks(Session session, FractureNetwork? data, TraceFile? file, Window window, int count)
    {
        FractureModel model = data is null ? _shapes.WithoutData(session) : _shapes.Of(session, data, file!);
        FractureNetwork? known = ReadKnown(session, window, model.AttributeNames);
        session.Tell(data?.TypedNotes ?? []);
        session.Tell(model.TypedNotes);
        PointProcess centers = _centers.Read(session, _traces.Tables, data?.P21Beyond(known), model.MeanLength);
        IReadOnlyList<Condition> conditions = _centers.Conditions(session, _traces.Tables);

        session.OpenPlot();
        session.RecordOptions();
        TableWriter? summary = session.OpenTable(_summary)?.WithNameValueHeader();
        DensityOutput? density = _traces.OpenDensity(session, window, count);
        TableWriter? checkTable = session.OpenTable(_check);
        NetworkCheck? check = checkTable is null ? null : new NetworkCheck(data!, _traces.Snap(session));
        FlowOutput? flows = OpenFlow(session);
        FlowOptions flowOptions = _flow.Read(session, file?.ApertureName, _traces.Snap(session));

        // The traces go to standard output only if nothing else is asked for.
        bool wantsTables = summary is not null || check is not null || flows is not null;
        bool wantsImages = density is not null || session.WantsPlot;
        bool writesTraces = session.Out is not null || !(wantsTables || wantsImages);
        NetworkWriter? writer = writesTraces ? OpenNetworks(session, model) : null;

        List<IReadOnlyList<(string Name, double Value)>> statistics = [];
        List<(string Title, FractureNetwork Network)> shown = data is null ? [] : [("Data", data)];
        void SimulateAll(IProgress<double>? progress)
        {
            for (int realization = 0; realization < count; realization++)
            {
                FractureNetwork network = model.Simulate(window, centers, session.Seed, realization, conditions, known);
                flows?.Add(new NetworkFlow(network, flowOptions, session.Seed, realization, session.Backend));
                writer?.Write(network, realization);
                density?.Map.Add(network);
                check?.Add(network);
                if (summary is not null)
                    statistics.Add(NetworkSummary.Of(network, _traces.Snap(session)));
                if (realization == 0)
                    shown.Add(("Realization 0", network));
                progress?.Report((realization + 1.0) / count);
            }
        }

        session.Messages.WithProgress("Simulating", SimulateAll);
        session.Tell(model.TypedNotes);
        density?.Write();
        summary?.AddStatistics(NetworkSummary.Average(statistics));
        flows?.Write(session);
        if (checkTable is not null && check is not null)
            WriteCheck(session, checkTable, check);
        session.Finish(() => Draw(shown, check, flows));
    }

    /// <summary>The check and the flow if there are any, and else the first realization beside the data.</summary>
    private static Figure Draw(
        List<(string Title, FractureNetwork Network)> shown,
        NetworkCheck? check,
        FlowOutput? flows
    )
    {
        if (check is null)
            return flows?.Draw() ?? NetworkFigures.Compare(shown);
        return flows is null ? CheckFigures.Of(check) : CheckFigures.Of(check).Above(flows.Draw());
    }

    private static void WriteCheck(Session session, TableWriter table, NetworkCheck check)
    {
        table.Header(["name", "map", "mean", "sd", "p10", "p50", "p90", "share_below"]);
        foreach (CheckedStatistic row in check.Rows)
            table.Add(row.Name).Add(row.Map, row.Mean, row.Sd, row.P10, row.P50, row.P90, row.ShareBelow);
        session.Tell(check.TypedNotes);
    }

    private FlowOutput? OpenFlow(Session session)
    {
        if (session.Has(_flowTable) || _flow.WantsFiles(session))
            return _flow.Open(session, session.OpenTable(_flowTable), _traces.Label(session));
        session.Refuse("is for flow. Give --flow FILE too", _flow.Options);
        return null;
    }

    private NetworkWriter OpenNetworks(Session session, FractureModel model)
    {
        NetworkWriter writer = session.Files.OpenNetworks(
            session.Out,
            model.AttributeNames,
            model.SetNames,
            _traces.Label(session),
            session.Record
        );
        session.Tell(writer.TypedNotes);
        return writer;
    }

    private FractureNetwork? ReadKnown(Session session, Window window, IReadOnlyList<string> attributes)
    {
        if (!session.Has(_known))
            return null;
        TraceFile file = _traces.ReadOther(session, _known, attributes);
        var known = new FractureNetwork(file.Realizations[0], window, attributes);
        session.Messages.Tell(known.TypedNotes.Where(note => note.Kind == NoteKind.SkippedInput), "Known traces");
        return known;
    }
}
