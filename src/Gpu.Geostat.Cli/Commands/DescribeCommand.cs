using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class DescribeCommand : Verb
{
    private readonly SampleInput _data;
    private readonly DeclusterInput _decluster;
    private readonly Option<double?> _window;
    private readonly Option<bool> _marginals;

    public DescribeCommand()
        : base(
            "describe",
            "Statistics of samples, raw and declustered, and how they vary across the map.",
            "describe --data meuse.csv --value zinc --plot samples.png",
            Uses.All & ~(Uses.Seed | Uses.Device)
        )
    {
        _data = new SampleInput(this);
        _decluster = new DeclusterInput(this, _data);
        _window = Option<double?>(
            "--window",
            "SIZE",
            "The side of the moving windows. Default: one that holds about 10 samples."
        );
        _marginals = Flag(
            "--marginals",
            "Also fit every marginal that suits the values, and give its AIC. Fits keep lambda at 0 or more, and the shape of gev at 0.3 or less."
        );
    }

    protected override string[] Leading => ["--data", "--value", "--marginals", "--out", "--plot"];

    protected override void Run(Session session)
    {
        Loaded<SampleSet> data = _data.Read(session);
        TableWriter table = session.OpenTable().WithNameValueHeader();

        FitOptions weighting = _decluster.Read(session, data.Samples.Points);
        using var threads = ComputeBackend.Cpu(session.Threads);
        var summary = new SampleSummary(
            data.Samples,
            weighting.Declustering,
            weighting.Area,
            weighting.DeclusteringCell,
            session.Get(_window),
            threads
        );
        session.Tell(summary.TypedNotes);
        table.AddStatistics(summary.Statistics);
        if (session.Get(_marginals))
        {
            foreach ((Marginal marginal, double aic) in summary.CompareMarginals())
            {
                session.Messages.Inform($"Fitted {marginal}");
                table.Add($"aic_{marginal.Name}").Add(aic);
            }
        }
        session.Finish(stream => SampleFigures.Describe(data.Samples, summary, data.Quantity).SavePng(stream));
    }
}
