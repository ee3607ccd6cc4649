using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class PredictCommand : Verb
{
    private readonly SampleInput _data;
    private readonly ModelInput _model;
    private readonly TargetInput _targets;
    private readonly PredictorInput _predictor;
    private readonly StreamInput _stream;
    private readonly Option<string[]> _block;

    public PredictCommand()
        : base("predict", "Kriging: the mean, variance and quantiles of the value at each target.", "predict --data meuse.csv --value zinc --marginal lognormal --cell 20 --thresholds 500 --out zinc.tif --plot zinc.png")
    {
        _data = new(this);
        _model = new(this);
        _targets = new(this, _data);
        _predictor = new(this);
        _block = Option<string[]>("--block", "D[,D[,D]]", "Estimate the average over a block of this size around each target.");
        _stream = new(this, "at each target");
    }

    protected override void Run(Session session)
    {
        var (shard, request, statistics) = (_stream.Share(session), _model.Read(session), _stream.Statistics(session));
        session.OpenPlot();
        var data = _data.Read(session, request.Drifts)!;
        var (targets, system) = _targets.Read(session, data, request.Drifts);
        var (model, trend) = request.Resolve(session, data.Samples);
        var predictor = _predictor.Create(session, model, trend, data.Samples, session.Numbers(_block));
        session.Record.Set("block", session.Numbers(_block) is { } block ? string.Join(',', block) : null);

        var layers = Predictor.LayerNames(statistics);
        var file = session.Out is not null || !session.WantsPlot || targets is Geometry.PointSet ? _stream.Open(session, session.Out, new(targets, layers) { CoordinateSystem = system }, shard) : null;
        var preview = session.WantsPlot ? new FieldPreview(targets, layers) : null;
        session.WithProgress("Predicting", progress => predictor.Predict(targets, StreamInput.Both(file, preview)!, statistics, _stream.Memory(session), progress));
        session.Tell(predictor.Notes);
        session.Finish(stream => preview!.Draw(data.Quantity, data.Samples, sameScale: false).SavePng(stream));
    }
}
