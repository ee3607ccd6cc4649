using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class SimulateCommand : Verb
{
    private readonly SampleInput _data;
    private readonly ModelInput _model;
    private readonly TargetInput _targets;
    private readonly KrigingInput _kriging;
    private readonly StreamInput _stream;
    private readonly Option<int?> _count, _first, _waves;
    private readonly Option<string?> _rankModel, _method, _summary;

    public SimulateCommand()
        : base("simulate", "Realizations of a random field, conditioned on samples if there are any.", "simulate --data meuse.csv --value zinc --marginal empirical --cell 10 --realizations 4 --out zinc.npy --plot zinc.png")
    {
        _model = new(this);
        _rankModel = Option<string?>("--rank-model", "M", "Instead of --model: the Spearman correlogram that the result should have.");
        _data = new(this, required: false);
        _targets = new(this, _data);
        _count = Option<int?>("--realizations", "N", "How many. Default: 1.");
        _first = Option<int?>("--first-realization", "K", "The number of the first. Default: 0.");
        _method = Option<string?>("--method", "spectral|cholesky|sequential", "Default: spectral.");
        _waves = Option<int?>("--waves", "L", "Waves per structure of the spectral method. Default: 16384.");
        _kriging = new(this);
        _summary = Option<string?>("--summary", "FILE", "Write the realizations' mean, sd and other statistics at each node.");
        _stream = new(this, "in the summary");
    }

    protected override void Run(Session session)
    {
        var (shard, request, statistics, summaryPath) = (_stream.Share(session), WithRankModel(session, _model.Read(session)), _stream.Statistics(session), session.Get(_summary));
        if (summaryPath is null && statistics.LayerNames.Count > 2)
            throw new InvalidInputException("--quantiles and --thresholds are part of the summary. Give --summary FILE too.");
        session.OpenPlot();
        var data = _data.Read(session, request.Drifts);
        var (targets, system) = _targets.Read(session, data, request.Drifts);
        var layout = ResultLayout.OfRealizations(targets, session.Get(_count) ?? 1, session.Get(_first) ?? 0) with { CoordinateSystem = system };
        var field = CreateField(session, request, data);

        var file = session.Out is not null || summaryPath is null && !session.WantsPlot ? _stream.Open(session, session.Out, layout, shard) : null;
        session.Record.Set("summary_of", Invariant($"{layout.Layers.Count} realizations from {layout.FirstRealization}"));
        var summary = summaryPath is null ? null : _stream.Open(session, summaryPath, new(targets, statistics.LayerNames) { CoordinateSystem = system }, shard);
        var preview = session.WantsPlot ? new FieldPreview(targets, summary is null ? layout.Layers.Take(4) : statistics.LayerNames) : null;
        var ensemble = new Ensemble(layout.Layers.Count, layout.FirstRealization!.Value)
        {
            Realizations = StreamInput.Both(file, summary is null ? preview : null),
            Summary = summary is null ? null : StreamInput.Both(summary, preview),
            Statistics = statistics,
            MemoryBytes = _stream.Memory(session),
        };
        session.WithProgress("Simulating", progress => field.Simulate(targets, ensemble, session.Backend, progress));
        session.Tell(field.Notes);
        session.Finish(stream => preview!.Draw(data?.Quantity ?? "value", data?.Samples, sameScale: summary is null).SavePng(stream));
    }

    private ModelRequest WithRankModel(Session session, ModelRequest request)
    {
        if (session.Get(_rankModel) is not { } target)
            return request;
        if (request.Texts.Covariance is not null)
            throw new InvalidInputException("--rank-model decides the covariance model. Give it or --model, not both.");
        var copula = Copula.Parse(request.Texts.Copula ?? "gaussian");
        var solved = RankModel.Solve(CovarianceModel.Parse(target), copula);
        session.Tell($"Gaussian model beneath: {solved.Gaussian}", solved.Misfit > 0.02
            ? Invariant($"Warning: this copula cannot reach the rank model: the misfit in Spearman's rho is up to {solved.Misfit:F3}.")
            : Invariant($"Largest misfit in Spearman's rho: {solved.Misfit:F4}."));
        return request with { Texts = request.Texts with { Covariance = solved.Gaussian.ToString(), Copula = copula.ToString() } };
    }

    private RandomField CreateField(Session session, ModelRequest request, LoadedSamples? data)
    {
        var (model, trend) = request.Resolve(session, data?.Samples);
        if (data is null && trend is { Mean: null })
            throw new InvalidInputException("This model has a trend that is estimated from samples. Give --data.");
        var (method, waves, kriging) = (session.Choice<SimulationMethod>(_method) ?? SimulationMethod.Spectral, WaveSampling.Stratified(session.Get(_waves) ?? WaveSampling.DefaultWaves), _kriging.Read(session, trend));
        session.Record.Set("seed", session.Seed).Set("method", method.ToString().ToLowerInvariant()).Set("waves", method == SimulationMethod.Spectral ? waves.Waves : null);
        var field = new RandomField(model, session.Seed, new() { Method = method, Waves = waves, Mean = trend?.Mean ?? 0, SequentialNeighbors = kriging.Neighbors });
        field = data is null ? field : field.ConditionOn(data.Samples, kriging, session.Backend);
        session.Tell(field.Notes);
        return field;
    }
}
