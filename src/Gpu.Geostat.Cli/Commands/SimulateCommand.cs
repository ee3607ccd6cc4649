using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class SimulateCommand : Verb
{
    private const int RealizationsDrawn = 4;

    private readonly ModelInput _model;
    private readonly Option<string?> _rankModel;
    private readonly SampleInput _data;
    private readonly TargetInput _targets;
    private readonly Option<int?> _count;
    private readonly Option<int?> _first;
    private readonly Option<string?> _method;
    private readonly Option<int?> _waves;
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
        _targets = new TargetInput(this, _data);
        _count = Option<int?>("--realizations", "N", "How many. Default: 1.");
        _first = Option<int?>("--first-realization", "K", "The number of the first. Default: 0.");
        _method = Option<string?>("--method", "spectral|cholesky|sequential", "Default: spectral.");
        _waves = Option<int?>("--waves", "L", "Waves per structure of the spectral method. Default: 16384.");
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

    protected override void Run(Session session)
    {
        Shard shard = _stream.Share(session);
        _totals.RequireWholeRun(session, shard);
        ModelRequest request = ReadModel(session);
        SummaryStatistics statistics = ReadStatistics(session);
        session.OpenPlot();
        LoadedSamples? data = _data.ReadIfGiven(session, request.Covariates);
        LoadedTargets loaded = _targets.Read(session, data, request.Covariates);
        (Locations targets, CoordinateSystem? system) = loaded;
        request = request with { Weighting = _decluster.Read(session, data?.Samples) with { Area = loaded.Polygons } };

        // This also refuses an impossible count before the fit, which may be long.
        int count = session.Get(_count) ?? 1;
        int first = session.Get(_first) ?? 0;
        IEnumerable<string> drawn = ResultLayout.OfRealizations(targets, count, first).Layers.Take(RealizationsDrawn);

        RandomField field = CreateField(session, request, data?.Samples, targets);
        var ensemble = new Ensemble(count, first) { Statistics = statistics };
        ResultFile Open(string? path, ResultLayout layout) =>
            _stream.Open(session, path, layout with { CoordinateSystem = system }, shard);

        // Realizations go to standard output only if nothing else is asked for.
        bool wantsOther = session.Has(_summary) || _totals.IsGiven(session) || session.WantsPlot;
        if (session.Out is not null || !wantsOther)
        {
            ensemble = ensemble with
            {
                Realizations = Open(session.Out, ResultLayout.OfRealizations(field, targets, ensemble)),
            };
        }

        if (session.Get(_summary) is { } summaryPath)
            ensemble = ensemble with { Summary = Open(summaryPath, ResultLayout.OfSummary(field, targets, ensemble)) };

        TotalsOutput? totals = OpenTotals(session, field, loaded, ensemble);

        // The figure shows the totals or the summary if there are any, and else the first realizations.
        bool hasSummary = ensemble.Summary is not null;
        FieldPreview? preview =
            session.WantsPlot && totals is null
                ? new FieldPreview(targets, hasSummary ? statistics.LayerNames : drawn)
                : null;
        if (preview is not null && hasSummary)
            ensemble = ensemble with { Summary = preview.Beside(ensemble.Summary) };
        else if (preview is not null)
            ensemble = ensemble with { Realizations = preview.Beside(ensemble.Realizations) };

        ensemble = ensemble with { Totals = totals?.Totals, MemoryBytes = _stream.Memory(session) };
        session.Messages.WithProgress("Simulating", progress =>
            field.Simulate(targets, ensemble, session.Backend, progress)
        );
        session.Tell(field.TypedNotes);

        string quantity = data?.Quantity ?? "value";
        totals?.Write(session, printsPercentiles: !_totals.TakesStandardOutput(session));
        session.Finish(stream =>
        {
            Figure figure = totals is null
                ? preview!.Draw(quantity, data?.Samples, sameScale: !hasSummary)
                : TotalsFigures.Curve(totals.Totals, quantity);
            figure.SavePng(stream);
        });
    }

    private TotalsOutput? OpenTotals(Session session, RandomField field, LoadedTargets targets, Ensemble ensemble)
    {
        if (!_totals.IsGiven(session))
            return null;
        RunRecord record = ResultLayout.OfSummary(field, targets.Locations, ensemble).Record;
        return _totals.Open(
            session,
            ensemble.Statistics.Thresholds,
            record.Set(targets.Locations).SetSystem(targets.System)
        );
    }

    private ModelRequest ReadModel(Session session)
    {
        ModelRequest request = _model.Read(session, _data.Tables);
        if (session.Get(_rankModel) is not { } correlogram)
            return request;
        if (_model.GivesCovariance(session))
            throw new InvalidInputException("--rank-model decides the covariance model. Give it or --model, not both.");

        ModelSpec solved = request.Spec.WithRankModel(CovarianceModel.Parse(correlogram));
        session.Tell(solved.RankModel!.TypedNotes);
        return request with { Spec = solved };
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

    private RandomField CreateField(Session session, ModelRequest request, SampleSet? samples, Locations targets)
    {
        KrigingOptions kriging = _kriging.Read(session);
        ModelFile resolved = request.Resolve(session, samples, kriging.MeasurementError);
        kriging = kriging with { Trend = resolved.KrigingTrend };
        var options = new SimulationOptions
        {
            Method = session.Choice<SimulationMethod>(_method) ?? SimulationMethod.Spectral,
            Waves = WaveSampling.Stratified(session.Get(_waves) ?? WaveSampling.DefaultWaves),
            Block = session.Numbers(_block),
        };

        // Only conditioning needs the device this early.
        ComputeBackend? backend = samples is null ? null : session.Backend;
        RandomField FieldWith(KrigingOptions each) =>
            RandomField.Create(resolved.Model, samples, each, session.Seed, options, backend);
        RunRecord RecordWith(KrigingOptions each) =>
            ResultLayout.OfRealizations(FieldWith(each), targets, new Ensemble(Count: 1)).Record;

        string?[] outputs = [session.Out, session.Get(_summary)];
        RandomField field = FieldWith(_stream.Complete(session, kriging, samples?.Count ?? 0, outputs, RecordWith));
        session.Tell(field.TypedNotes);
        return field;
    }
}
