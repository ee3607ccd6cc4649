using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Rasters;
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
        _data.AddClasses();
        _decluster = new DeclusterInput(this, _data);
        _window = Option<double?>(
            "--window",
            "SIZE",
            "The side of the moving windows. Default: one that holds about 10 samples."
        );
        _marginals = Flag(
            "--marginals",
            "Also fit every marginal that suits the values, and give its AIC and its gap from their cumulative share. "
                + "Fits keep lambda at 0 or more, and the shape of gev at 0.3 or less."
        );
    }

    protected override string[] Leading => ["--data", "--value", "--categorical", "--marginals", "--out", "--plot"];

    protected override void Run(Session session)
    {
        using var threads = ComputeBackend.Cpu(session.Threads);
        if (_data.IsCategorical(session))
            RunClasses(session, threads);
        else
            RunNumbers(session, threads);
    }

    private void RunNumbers(Session session, ComputeBackend threads)
    {
        Loaded<SampleSet> data = _data.Read(session);
        TableWriter table = session.OpenTable().WithNameValueHeader();

        FitOptions weighting = _decluster.Read(session, data.Samples.Points);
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
        Marginal[] marginals = session.Get(_marginals) ? CompareMarginals(session, summary, table) : [];
        session.Finish(() =>
        {
            Figure figure = SampleFigures.Describe(data.Samples, summary, data.Quantity);
            return marginals.Length == 0
                ? figure
                : figure.Above(SampleFigures.Marginals(summary, marginals, data.Quantity));
        });
    }

    private static Marginal[] CompareMarginals(Session session, SampleSummary summary, TableWriter table)
    {
        IReadOnlyList<(Marginal Marginal, double Aic)> fits = summary.CompareMarginals();
        foreach ((Marginal marginal, double aic) in fits)
        {
            session.Messages.Inform($"Fitted {marginal}");
            table.Add($"aic_{marginal.Name}").Add(aic);
        }
        foreach ((Marginal marginal, _) in fits)
            table.Add($"gap_{marginal.Name}").Add(summary.GapTo(marginal));
        return [.. fits.Select(fit => fit.Marginal)];
    }

    private void RunClasses(Session session, ComputeBackend threads)
    {
        session.Refuse("concerns numbers, and these are classes. Drop it", _window, _marginals);
        Loaded<ClassSamples> data = _data.ReadClasses(session, new CovariateSource([]))!;
        TableWriter table = session.OpenTable().WithNameValueHeader();

        FitOptions weighting = _decluster.Read(session, data.Points);
        var summary = new ClassSummary(
            data.Samples,
            weighting.Declustering,
            weighting.Area,
            weighting.DeclusteringCell,
            threads
        );
        session.Tell(summary.TypedNotes);
        table.AddStatistics(summary.Statistics);
        session.Finish(() => SampleFigures.Describe(summary));
    }
}
