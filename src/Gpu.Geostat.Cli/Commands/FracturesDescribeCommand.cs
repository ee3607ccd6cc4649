using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class FracturesDescribeCommand : Verb
{
    private readonly TraceInput _traces;

    public FracturesDescribeCommand()
        : base("describe", "Intensity, lengths, orientations and connectivity of a trace map; over realizations, their means.", "fractures describe --data traces.csv --plot traces.png") => _traces = new(this, required: true);

    protected override void Run(Session session)
    {
        var file = _traces.Read(session, _traces.Tables.PathIn(session)!);
        var window = _traces.Area(session) ?? _traces.Rectangle(session) ?? (file.Realizations.Count > 1 ? new FractureNetwork(file.Realizations.SelectMany(traces => traces), null, file.AttributeNames).Window : null);
        var networks = file.Realizations.Select(traces => new FractureNetwork(traces, window, file.AttributeNames)).ToArray();
        if (networks.All(network => network.Count == 0))
            throw new InvalidInputException("No trace lies within the area. Check that both use the same coordinates.");
        session.Tell(networks[0].Notes);
        var table = session.OpenTable().Header(["name", "value"]);
        if (_traces.OpenDensity(session, networks[0].Window, _traces.SystemOf(session, file), networks.Length) is { } addDensity)
            Array.ForEach(networks, addDensity);
        var summaries = Array.ConvertAll(networks, network => NetworkSummary.Of(network, _traces.Snap(session)));
        foreach (var (name, value) in networks.Length == 1 ? summaries[0] : NetworkSummary.Average(summaries))
            table.Add(name).Add(value);
        if (networks is [{ Count: <= 20000 } only] && summaries[0].Any(statistic => statistic.Name == "circular_linear_correlation"))
            table.Add("independence_p").Add(RankCorrelation.TestIndependence(only.Azimuths, only.Lengths, seed: session.Seed).P);
        session.Finish(stream => NetworkFigures.Compare(("Traces", networks[0])).SavePng(stream));
    }
}
