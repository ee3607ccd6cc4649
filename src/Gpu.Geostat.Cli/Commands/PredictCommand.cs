using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class PredictCommand : Verb
{
    private readonly SampleInput _data;
    private readonly ModelInput _model;
    private readonly TargetInput _targets;
    private readonly PredictorInput _predictor;
    private readonly DeclusterInput _decluster;
    private readonly Option<string[]> _block;
    private readonly StreamInput _stream;

    public PredictCommand()
        : base(
            "predict",
            "Kriging: the mean, variance and quantiles of the value at each target.",
            "predict --data meuse.csv --value zinc --marginal lognormal --cell 20 --thresholds 500 --out "
                + "zinc.tif --plot zinc.png"
        )
    {
        _data = new SampleInput(this);
        _model = new ModelInput(this);
        _targets = new TargetInput(this, _data);
        _predictor = new PredictorInput(this, new KrigingInput(this, _data));
        _decluster = new DeclusterInput(this, _data, hasTargets: true);
        _block = Option<string[]>(
            "--block",
            "D[,D[,D]]",
            "Estimate the average over a block of this size around each target."
        );
        _stream = new StreamInput(this, "at each target");
    }

    protected override void Run(Session session)
    {
        Shard shard = _stream.Share(session);
        ModelRequest request = _model.Read(session, _data.Tables);
        SummaryStatistics statistics = _stream.Statistics(session);
        session.OpenPlot();
        LoadedSamples data = _data.Read(session, request.Covariates);
        LoadedTargets loaded = _targets.Read(session, data, request.Covariates);
        (Locations targets, CoordinateSystem? system) = loaded;
        request = request with { Weighting = _decluster.Read(session, data.Samples) with { Area = loaded.Polygons } };

        KrigingOptions Complete(KrigingOptions options, Func<KrigingOptions, Predictor> predictorWith) =>
            _stream.Complete(session, options, data.Samples.Count, [session.Out], each =>
                ResultLayout.OfPredictions(predictorWith(each), targets).Record
            );

        Predictor predictor = _predictor.Create(session, request, data.Samples, session.Numbers(_block), Complete);

        // A grid that is only to be drawn is not also printed.
        ResultLayout layout = ResultLayout.OfPredictions(predictor, targets, statistics) with
        {
            CoordinateSystem = system,
        };
        bool onlyDraws = session.Out is null && session.WantsPlot && targets is Grid;
        ResultFile? file = onlyDraws ? null : _stream.Open(session, session.Out, layout, shard);
        FieldPreview? preview = session.WantsPlot ? new FieldPreview(targets, layout.Layers) : null;
        ILayerSink sink = preview?.Beside(file) ?? file!;

        long memory = _stream.Memory(session);
        session.Messages.WithProgress("Predicting", progress =>
            predictor.Predict(targets, sink, statistics, memory, progress)
        );
        session.Tell(predictor.TypedNotes);
        session.Finish(stream => preview!.Draw(data.Quantity, data.Samples, sameScale: false).SavePng(stream));
    }
}
