using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class DescribeCommand : Verb
{
    private readonly SampleInput _data;
    private readonly Option<double?> _cell, _window;
    private readonly Option<bool> _marginals;

    public DescribeCommand()
        : base("describe", "Statistics of samples, raw and declustered, and how they vary across the map.", "describe --data meuse.csv --value zinc --plot samples.png")
    {
        _data = new(this);
        _cell = DeclusteringCell(this);
        _window = Option<double?>("--window", "SIZE", "The side of the moving windows. Default: one that holds about 10 samples.");
        _marginals = Flag("--marginals", "Also fit every marginal that suits the values, and give its AIC.");
    }

    public static Option<double?> DeclusteringCell(Verb verb) => verb.Option<double?>("--decluster-cell", "SIZE", "The cell size for declustering. Default: the spacing of evenly spread samples.");

    protected override void Run(Session session)
    {
        var data = _data.Read(session)!;
        var table = session.OpenTable().Header(["name", "value"]);
        var summary = new SampleSummary(data.Samples, session.Get(_cell), session.Get(_window));
        foreach (var (name, value) in summary.Statistics)
            table.Add(name).Add(value);
        foreach (var (marginal, aic) in session.Get(_marginals) ? Marginal.Compare(data.Samples.Values) : [])
        {
            session.Tell($"Fitted {marginal}");
            table.Add($"aic_{marginal.Name}").Add(aic);
        }
        session.Finish(stream => SampleFigures.Describe(data.Samples, summary, data.Quantity).SavePng(stream));
    }
}
