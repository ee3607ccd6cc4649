using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class FracturesSimulateCommand : Verb
{
    private readonly TraceInput _traces;
    private readonly CopulaInput _copula;
    private readonly Option<string?> _azimuth;
    private readonly Option<string?> _length;
    private readonly Option<string?> _radius;
    private readonly CentersInput _centers;
    private readonly Option<string?> _known;
    private readonly Option<int?> _count;
    private readonly Option<string?> _summary;

    public FracturesSimulateCommand()
        : base(
            "simulate",
            "Fracture networks like a trace map, or from parameters; also Boolean models of discs.",
            "fractures simulate --data traces.csv --realizations 10 --out networks.csv --plot networks.png"
        )
    {
        _traces = new TraceInput(this, required: false);
        _copula = new CopulaInput(this);
        _azimuth = Option<string?>(
            "--azimuth",
            "F",
            "Without data: uniform (the default), a number, or \"vonmises(mean=90, kappa=10) + ...\"."
        );
        _length = Option<string?>(
            "--length",
            "F",
            "Without data: a number, or a marginal such as \"lognormal(mu=3, sigma=0.7)\"."
        );
        _radius = Option<string?>(
            "--disc-radius",
            "F",
            "Simulate discs instead, with this radius: a number or a marginal."
        );
        _centers = new CentersInput(this);
        _known = Option<string?>("--known", "FILE", "Traces that every realization keeps as they are.");
        _count = Option<int?>("--realizations", "N", "How many. Default: 1.");
        _summary = Option<string?>(
            "--summary",
            "FILE",
            "Write the realizations' mean statistics and the probability of percolation."
        );
    }

    protected override void Run(Session session)
    {
        string? path = _traces.Tables.PathIn(session);
        Window? area = _traces.Area(session);
        Window? rectangle = _traces.Rectangle(session);
        int count = session.Get(_count) ?? 1;

        int sources = session.CountGiven(_length, _radius) + (path is null ? 0 : 1);
        bool strayAzimuth = session.Has(_azimuth) && !session.Has(_length);
        if (sources != 1 || strayAzimuth)
        {
            throw new InvalidInputException(
                "Give one of --data FILE, --length F (with any --azimuth), or --disc-radius F."
            );
        }

        if (count < 1)
            throw new InvalidInputException(Invariant($"--realizations is {count}; give 1 or more."));

        TraceFile? file = path is null ? null : _traces.Read(session);
        if (file is { Realizations.Count: > 1 })
            session.Messages.Warn($"{path} holds several realizations; the first is used.");

        // With both, the data are those in the area, and the rectangle is what gets filled.
        FractureNetwork? data = file is null
            ? null
            : new FractureNetwork(file.Realizations[0], area ?? rectangle, file.AttributeNames);
        Window? window = rectangle ?? area ?? data?.Window;
        if (window is null)
            throw new InvalidInputException("Say where: give --window X0,Y0,X1,Y1 or --area FILE.");

        if (session.Get(_radius) is { } radius)
            SimulateDiscs(session, new DiscModel(radius), window, count);
        else
            SimulateNetworks(session, data, window, count);
    }

    private void SimulateDiscs(Session session, DiscModel model, Window window, int count)
    {
        if (session.Has(_known) || session.Has(_summary) || _traces.WantsDensity(session))
        {
            throw new InvalidInputException(
                "--known, --summary and --density are for fractures, not discs. Drop them."
            );
        }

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
        session.Finish(stream => NetworkFigures.Discs(Discs(0), window).SavePng(stream));
    }

    private void SimulateNetworks(Session session, FractureNetwork? data, Window window, int count)
    {
        FractureModel model = ReadModel(session, data);
        IReadOnlyList<string> attributes = data?.AttributeNames ?? [];
        FractureNetwork? known = ReadKnown(session, window, attributes);
        session.Tell(data?.TypedNotes ?? []);
        session.Tell(model.TypedNotes);
        PointProcess centers = _centers.Read(session, _traces.Tables, data?.P21Beyond(known), model.MeanLength);
        IReadOnlyList<Condition> conditions = _centers.Conditions(session, _traces.Tables);

        session.OpenPlot();
        session.RecordOptions();
        TableWriter? summary = session.OpenTable(_summary)?.WithNameValueHeader();
        DensityOutput? density = _traces.OpenDensity(session, window, count);

        // The traces go to standard output only if nothing else is asked for.
        bool wantsOther = summary is not null || density is not null || session.WantsPlot;
        NetworkWriter? writer = null;
        if (session.Out is not null || !wantsOther)
            writer = session.Files.OpenNetworks(session.Out, attributes, _traces.Label(session), session.Record);
        session.Tell(writer?.TypedNotes ?? []);

        List<IReadOnlyList<(string Name, double Value)>> statistics = [];
        List<(string Title, FractureNetwork Network)> shown = data is null ? [] : [("Data", data)];
        void SimulateAll(IProgress<double>? progress)
        {
            for (int realization = 0; realization < count; realization++)
            {
                FractureNetwork network = model.Simulate(window, centers, session.Seed, realization, conditions, known);
                writer?.Write(network, realization);
                density?.Map.Add(network);
                if (summary is not null)
                    statistics.Add(NetworkSummary.Of(network, _traces.Snap(session)));
                if (realization == 0)
                    shown.Add(("Realization 0", network));
                progress?.Report((realization + 1.0) / count);
            }
        }

        session.Messages.WithProgress("Simulating", SimulateAll);
        density?.Write();
        summary?.AddStatistics(NetworkSummary.Average(statistics));
        session.Finish(stream => NetworkFigures.Compare(shown).SavePng(stream));
    }

    private FractureModel ReadModel(Session session, FractureNetwork? data)
    {
        if (data is not null)
            return new FractureModel(data, _copula.Read(session), session.Backend);
        return new FractureModel(session.Get(_azimuth) ?? "uniform", session.Get(_length)!);
    }

    private FractureNetwork? ReadKnown(Session session, Window window, IReadOnlyList<string> attributes)
    {
        if (!session.Has(_known))
            return null;
        TraceFile file = _traces.Read(session, _known, attributes);
        return new FractureNetwork(file.Realizations[0], window, attributes);
    }
}
