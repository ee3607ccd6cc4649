using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Commands;

internal sealed partial class SimulateCommand : Verb
{
    private const int RealizationsDrawn = 4;

    private readonly ModelInput _model;
    private readonly Option<string?> _rankModel;
    private readonly SampleInput _data;
    private readonly JointInput _joint;
    private readonly WithinInput _within;
    private readonly TargetInput _targets;
    private readonly Option<int?> _count;
    private readonly Option<int?> _first;
    private readonly Option<string?> _method;
    private readonly Option<int?> _waves;
    private readonly Option<string?> _proposal;
    private readonly KrigingInput _kriging;
    private readonly DeclusterInput _decluster;
    private readonly Option<string[]> _block;
    private readonly Option<string?> _summary;
    private readonly TotalsInput _totals;
    private readonly StreamInput _stream;

    public SimulateCommand()
        : base(
            "simulate",
            "Realizations of a random field, conditioned on samples if there are any.",
            "simulate --data meuse.csv --value zinc --marginal empirical --cell 10 --realizations 4 --out "
                + "zinc.npy --plot zinc.png"
        )
    {
        _model = new ModelInput(this);
        _rankModel = Option<string?>(
            "--rank-model",
            "M",
            "Instead of --model: the Spearman correlogram that the result should have."
        );
        _data = new SampleInput(this, required: false);
        _joint = new JointInput(this, _data, _model);
        _within = new WithinInput(this, _data);
        _targets = new TargetInput(this, _data);
        _count = Option<int?>("--realizations", "N", "How many. Default: 1.");
        _first = Option<int?>("--first-realization", "K", "The number of the first. Default: 0.");
        _method = Option<string?>("--method", "spectral|cholesky|sequential", "Default: spectral.");
        _waves = Option<int?>("--waves", "L", "Waves per structure of the spectral method. Default: 16384.");
        _proposal = Option<string?>(
            "--proposal",
            "M",
            "Draw the waves from this model, and weigh them to --model. One seed then gives kindred fields "
                + "under neighboring models."
        );
        _kriging = new KrigingInput(this, _data);
        _decluster = new DeclusterInput(this, _data, hasTargets: true);
        _block = Option<string[]>(
            "--block",
            "D[,D[,D]]",
            "Give the average over a block of this size around each target, after the marginal."
        );
        _summary = Option<string?>(
            "--summary",
            "FILE",
            "Write the realizations' mean, sd and other statistics at each node."
        );
        _totals = new TotalsInput(this);
        _stream = new StreamInput(this, "in the summary", thresholdsAlso: " They are also the cutoffs of the totals.");
    }

    protected override string[] Leading =>
        [
            "--data",
            "--value",
            "--model",
            "--marginal",
            "--cell",
            "--grid",
            "--area",
            "--realizations",
            "--out",
            "--plot",
            "--seed",
        ];

    protected override void Run(Session session)
    {
        Shard shard = _stream.Share(session);
        _totals.RequireWholeRun(session, shard);
        SummaryStatistics statistics = ReadStatistics(session);
        session.OpenPlot();

        // This refuses an impossible count before the fit, which may be long.
        int first = session.Get(_first) ?? 0;
        ResultLayout.OfRealizations(new Grid([1]), session.Get(_count) ?? 1, first);

        SimulationJob job = ReadJob(session);
        session.Tell(job.TypedNotes());
        var ensemble = new Ensemble(session.Get(_count) ?? job.DefaultCount, first) { Statistics = statistics };
        ensemble = OpenResults(session, job, ensemble, shard);
        TotalsOutput? totals = OpenTotals(session, job, ensemble);

        // The figure shows the totals or the summary if there are any, and else the first realizations.
        Func<Figure>? draw = totals is null ? null : () => totals.Draw(job.Quantity);
        if (totals is null && session.WantsPlot)
            (ensemble, draw) = WithPreview(job, ensemble);

        ensemble = (totals?.Ensemble ?? ensemble) with { MemoryBytes = _stream.Memory(session) };
        session.Messages.WithProgress("Simulating", progress => job.Simulate(ensemble, progress));
        session.Tell(job.TypedNotes());
        totals?.Write(session, printsPercentiles: !_totals.TakesStandardOutput(session));
        session.Finish(draw);
    }

    private static (Ensemble Ensemble, Func<Figure> Draw) WithPreview(SimulationJob job, Ensemble ensemble)
    {
        if (ensemble.Summary is not null)
        {
            (FieldPreview ofSummary, Func<Figure> drawSummary) = job.Preview(ensemble.Statistics.LayerNames, false);
            return (ensemble with { Summary = ofSummary.Beside(ensemble.Summary) }, drawSummary);
        }

        int drawn = Math.Min(RealizationsDrawn, ensemble.Count);
        (FieldPreview preview, Func<Figure> draw) = job.Preview(
            ResultLayout.OfRealizations(job.Targets.Locations, drawn, ensemble.First).Layers,
            true
        );
        return (ensemble with { Realizations = preview.Beside(ensemble.Realizations) }, draw);
    }

    private Ensemble OpenResults(Session session, SimulationJob job, Ensemble ensemble, Shard shard)
    {
        ResultFile Open(string? path, ResultLayout layout) =>
            _stream.Open(session, path, layout with { CoordinateSystem = job.Targets.System }, shard);

        // Realizations go to standard output only if nothing else is asked for.
        bool wantsOther = session.Has(_summary) || _totals.IsGiven(session) || session.WantsPlot;
        if (session.Out is not null || !wantsOther)
            ensemble = ensemble with { Realizations = Open(session.Out, job.Realizations(ensemble)) };
        if (session.Get(_summary) is { } summaryPath)
            ensemble = ensemble with { Summary = Open(summaryPath, job.Summary(ensemble)) };
        return ensemble;
    }

    private TotalsOutput? OpenTotals(Session session, SimulationJob job, Ensemble ensemble)
    {
        if (!_totals.IsGiven(session))
            return null;
        RunRecord record = job.Summary(ensemble).Record.Set(job.Targets.Locations).SetSystem(job.Targets.System);
        return _totals.Open(session, ensemble, isSingle: job.Quantity is not null, record);
    }

    private SummaryStatistics ReadStatistics(Session session)
    {
        SummaryStatistics statistics = _stream.Statistics(session);
        bool lacksUse =
            statistics.Quantiles.Count > 0 || (statistics.Thresholds.Count > 0 && !_totals.IsGiven(session));
        if (lacksUse && !session.Has(_summary))
        {
            throw new InvalidInputException(
                "--quantiles and --thresholds are part of the summary. Give --summary FILE too, or for thresholds --totals FILE."
            );
        }

        return statistics;
    }
}
