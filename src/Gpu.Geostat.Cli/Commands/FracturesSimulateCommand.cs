using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class FracturesSimulateCommand : Verb
{
    private readonly TraceInput _traces;
    private readonly CopulaInput _copula;
    private readonly CentersInput _centers;
    private readonly Option<string?> _azimuth, _length, _radius, _known, _summary;
    private readonly Option<int?> _count;

    public FracturesSimulateCommand()
        : base("simulate", "Fracture networks like a trace map, or from parameters; also Boolean models of discs.", "fractures simulate --data traces.csv --realizations 10 --out networks.csv --plot networks.png")
    {
        _traces = new(this, required: false);
        _copula = new(this);
        _azimuth = Option<string?>("--azimuth", "F", "Without data: uniform (the default), a number, or \"vonmises(mean=90, kappa=10) + ...\".");
        _length = Option<string?>("--length", "F", "Without data: a number, or a marginal such as \"lognormal(mu=3, sigma=0.7)\".");
        _radius = Option<string?>("--disc-radius", "F", "Simulate discs instead, with this radius: a number or a marginal.");
        _centers = new(this);
        _known = Option<string?>("--known", "FILE", "Traces that every realization keeps as they are.");
        _count = Option<int?>("--realizations", "N", "How many. Default: 1.");
        _summary = Option<string?>("--summary", "FILE", "Write the realizations' mean statistics and the probability of percolation.");
    }

    protected override void Run(Session session)
    {
        var (path, area, rectangle, count) = (_traces.Tables.PathIn(session), _traces.Area(session), _traces.Rectangle(session), session.Get(_count) ?? 1);
        if (new[] { path, session.Get(_length), session.Get(_radius) }.Count(given => given is not null) != 1 || session.Get(_azimuth) is not null && session.Get(_length) is null)
            throw new InvalidInputException("Give one of --data FILE, --length F (with any --azimuth), or --disc-radius F.");
        if (count < 1)
            throw new InvalidInputException(Invariant($"--realizations is {count}; give 1 or more."));
        var file = path is null ? null : _traces.Read(session, path);
        if (file?.Realizations.Count > 1)
            session.Tell($"Warning: {path} holds several realizations; the first is used.");
        var data = file is null ? null : new FractureNetwork(file.Realizations[0], area ?? rectangle, file.AttributeNames);
        var window = rectangle ?? area ?? data?.Window ?? throw new InvalidInputException("Say where: give --window X0,Y0,X1,Y1 or --area FILE.");
        if (session.Get(_radius) is { } radius)
            SimulateDiscs(session, new(radius), window, count);
        else
            SimulateNetworks(session, data, _traces.SystemOf(session, file), window, count);
    }

    private void SimulateDiscs(Session session, DiscModel model, Window window, int count)
    {
        if ((session.Get(_known) ?? session.Get(_summary)) is not null || _traces.OpenDensity(session, window, null, count) is not null)
            throw new InvalidInputException("--known, --summary and --density are for fractures, not discs. Drop them.");
        var (centers, conditions) = (_centers.Read(session, null, null), _centers.Conditions(session, _traces.Tables));
        var table = session.OpenTable().Header(["realization", "x", "y", "radius"]);
        for (int realization = 0; realization < count; realization++)
        {
            foreach (var (x, y, radius) in model.Simulate(window, centers, session.Seed, realization, conditions))
                table.Add(realization, x, y, radius);
        }

        session.Finish(stream => NetworkFigures.Discs(model.Simulate(window, centers, session.Seed, 0, conditions), window).SavePng(stream));
    }

    private void SimulateNetworks(Session session, FractureNetwork? data, CoordinateSystem? system, Window window, int count)
    {
        var model = data is null ? new FractureModel(session.Get(_azimuth) ?? "uniform", session.Get(_length)!) : new(data, _copula.Read(session), session.Backend);
        var attributes = data?.AttributeNames ?? [];
        var known = session.Get(_known) is { } path && _traces.Read(session, path, attributes) is var kept ? new FractureNetwork(kept.Realizations[0], window, attributes) : null;
        session.Tell([.. data?.Notes ?? [], .. model.Notes]);

        // The known traces are part of the data's P21, not an addition to it.
        double? p21 = data is null ? null : Math.Max(0, data.Lengths.Sum() / data.Window.Area - (known?.Lengths.Sum() ?? 0) / window.Area);
        var (centers, conditions) = (_centers.Read(session, p21, model.MeanLength), _centers.Conditions(session, _traces.Tables));
        session.OpenPlot();
        session.RecordOptions();
        var summary = session.Get(_summary) is { } table ? session.Own(new TableWriter(session.Output(table), session.Record)).Header(["name", "value"]) : null;
        var addDensity = _traces.OpenDensity(session, window, system, count);
        var writer = session.Out is not null || summary is null && addDensity is null && !session.WantsPlot ? session.Own(new NetworkWriter(session.Output(session.Out), attributes, system, session.Record)) : null;
        List<IReadOnlyList<(string, double)>> statistics = [];
        List<(string, FractureNetwork)> shown = data is null ? [] : [("Data", data)];
        session.WithProgress("Simulating", progress =>
        {
            for (int realization = 0; realization < count; realization++, progress?.Report((double)realization / count))
            {
                var network = model.Simulate(window, centers, session.Seed, realization, conditions, known);
                writer?.Write(network, realization);
                addDensity?.Invoke(network);
                if (summary is not null)
                    statistics.Add(NetworkSummary.Of(network, _traces.Snap(session)));
                if (realization == 0)
                    shown.Add(("Realization 0", network));
            }
        });
        foreach (var (name, value) in NetworkSummary.Average(statistics))
            summary?.Add(name).Add(value);
        session.OnCommit(() => writer?.Commit());
        session.OnCommit(() => summary?.Commit());
        session.Finish(stream => NetworkFigures.Compare(shown).SavePng(stream));
    }
}
