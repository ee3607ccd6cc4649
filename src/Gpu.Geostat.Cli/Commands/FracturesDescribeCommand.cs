using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class FracturesDescribeCommand : Verb
{
    private readonly TraceInput _traces;
    private readonly MapInput _map;
    private readonly Option<bool> _marginals;

    public FracturesDescribeCommand()
        : base(
            "describe",
            "Intensity, lengths, orientations and connectivity of a trace map; over realizations, their means.",
            "fractures describe --data traces.csv --plot traces.png",
            Uses.All & ~(Uses.Device | Uses.Threads)
        )
    {
        _traces = new TraceInput(this, required: true);
        _map = new MapInput(this);
        _marginals = Flag(
            "--marginals",
            "Also fit the usual laws to the true lengths and to each attribute, and give their AIC."
        );
    }

    protected override string[] Leading => ["--data", "--area", "--sets", "--out", "--plot"];

    protected override void Run(Session session)
    {
        TraceFile file = _traces.Read(session, setColumn: _map.SetColumn(session));
        IReadOnlyList<FractureNetwork> networks = file.Networks(_traces.Area(session) ?? _traces.Rectangle(session));
        if (networks.Count > 1 && (session.Get(_marginals) || _map.FindsSets(session)))
        {
            throw new InvalidInputException(
                Invariant($"Laws and sets are fitted to one map, and the file holds {networks.Count} realizations. ")
                    + "Keep one of them, or give --sets a column."
            );
        }
        networks = [.. networks.Select(network => _map.Apply(session, network))];
        FractureNetwork first = networks[0];
        session.Tell(first.TypedNotes);

        TableWriter table = session.OpenTable().WithNameValueHeader();
        DensityOutput? density = _traces.OpenDensity(session, first.Window, networks.Count);
        foreach (FractureNetwork network in networks)
            density?.Map.Add(network);
        density?.Write();

        table.AddStatistics(NetworkSummary.Describe(networks, _traces.Snap(session), session.Seed));
        if (networks.Count == 1)
            DescribeTrueFractures(session, table, first);
        session.Finish(() => NetworkFigures.Compare(("Traces", first)));
    }

    private void DescribeTrueFractures(Session session, TableWriter table, FractureNetwork map)
    {
        Describe(new TrueFractures(map), prefix: "", about: null);
        foreach ((int set, string name) in map.SetNames.Index())
            Describe(new TrueFractures(map, set), prefix: $"set_{name}_", about: $"Set {name}");

        void Describe(TrueFractures fractures, string prefix, string? about)
        {
            table.AddStatistics(fractures.Statistics.Select(entry => (prefix + entry.Name, entry.Value)));
            string[] columns = session.Get(_marginals) ? ["length", .. map.AttributeNames] : [];
            foreach (string column in columns)
            {
                foreach ((Marginal marginal, double aic) in fractures.CompareLaws(column))
                {
                    session.Messages.Inform($"Fitted {prefix}{column}: {marginal}");
                    table.Add($"{prefix}{column}_aic_{marginal.Name}").Add(aic);
                }
            }
            session.Messages.Tell(fractures.TypedNotes, about);
        }
    }
}
