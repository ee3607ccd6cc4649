using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class PredictCommand : Verb
{
    private readonly SampleInput _data;
    private readonly ModelInput _model;
    private readonly JointInput _joint;
    private readonly TargetInput _targets;
    private readonly PredictorInput _predictor;
    private readonly DeclusterInput _decluster;
    private readonly Option<string[]> _block;
    private readonly StreamInput _stream;

    public PredictCommand()
        : base(
            "predict",
            "Kriging and cokriging: the mean, variance and quantiles at each target, or the probability of each class.",
            "predict --data meuse.csv --value zinc --marginal lognormal --cell 20 --thresholds 500 --out "
                + "zinc.tif --plot zinc.png"
        )
    {
        _data = new SampleInput(this);
        _model = new ModelInput(this);
        _joint = new JointInput(this, _data, _model);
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

    protected override string[] Leading =>
        [
            "--data",
            "--value",
            "--model",
            "--marginal",
            "--cell",
            "--area",
            "--points",
            "--thresholds",
            "--out",
            "--plot",
        ];

    protected override void Run(Session session)
    {
        Shard shard = _stream.Share(session);
        SummaryStatistics statistics = _stream.Statistics(session);
        session.OpenPlot();
        Job job = _joint.KindOf(session) switch
        {
            ValueKind.Joint => OfVariables(session, statistics),
            ValueKind.Classes => OfClasses(session),
            _ => OfOne(session, statistics),
        };
        session.Tell(job.TypedNotes());

        // A grid that is only to be drawn is not also printed.
        bool onlyDraws = session.Out is null && session.WantsPlot && job.Layout.Targets is Grid;
        ResultFile? file = onlyDraws ? null : _stream.Open(session, session.Out, job.Layout, shard);
        (FieldPreview Sink, Func<Figure> Draw)? preview = session.WantsPlot ? job.Preview() : null;
        ILayerSink sink = preview?.Sink.Beside(file) ?? file!;

        long memory = _stream.Memory(session);
        session.Messages.WithProgress("Predicting", progress => job.Predict(sink, memory, progress));
        session.Tell(job.TypedNotes());
        session.Finish(preview?.Draw);
    }

    private Job OfOne(Session session, SummaryStatistics statistics)
    {
        ModelRequest request = _model.Read(session, _data.Tables);
        Loaded<SampleSet> data = _data.Read(session, request.Covariates);
        LoadedTargets loaded = _targets.Read(session, data, request.Covariates);
        Locations targets = loaded.Locations;
        request = request with { Weighting = WeightingOf(session, data, loaded) };

        KrigingOptions Complete(KrigingOptions options, Func<KrigingOptions, Predictor> predictorWith) =>
            _stream.Complete(session, options, data.Samples.Count, [session.Out], each =>
                ResultLayout.OfPredictions(predictorWith(each), targets).Record
            );
        Predictor predictor = _predictor.Create(session, request, data.Samples, session.Numbers(_block), Complete);
        ResultLayout layout = ResultLayout.OfPredictions(predictor, targets, statistics) with
        {
            CoordinateSystem = loaded.System,
        };
        return new Job(
            layout,
            (sink, memory, progress) => predictor.Predict(targets, sink, statistics, memory, progress),
            () => SimulationJob.PreviewOf(targets, layout.Layers, areRealizations: false, data.Quantity, data.Samples),
            () => predictor.TypedNotes
        );
    }

    private Job OfVariables(Session session, SummaryStatistics statistics)
    {
        KrigingOptions options = _stream.WithMemory(session, _predictor.ReadJoint(session, session.Numbers(_block)));
        JointRequest request = _joint.ReadVariables(session);
        LoadedTargets loaded = _targets.Read(session, request.Data, request.Covariates);
        Locations targets = loaded.Locations;

        JointModel model = request.Resolve(session, WeightingOf(session, request.Data!, loaded));
        var predictor = new JointPredictor(model, request.Data!.Samples, options, session.Seed, session.Backend);
        ResultLayout layout = JointLayouts.OfPredictions(predictor, targets, statistics);
        IReadOnlyList<string> ofOne = Predictor.LayerNames(statistics);
        JointPreview Preview() =>
            JointPreview.OfVariables(targets, predictor.Model.Names, ofOne, areRealizations: false, predictor.Samples);
        return new Job(
            layout with
            {
                CoordinateSystem = loaded.System,
            },
            (sink, memory, progress) => predictor.Predict(targets, sink, statistics, memory, progress),
            () => SimulationJob.PreviewOf(Preview()),
            () => predictor.TypedNotes
        );
    }

    private Job OfClasses(Session session)
    {
        _stream.RefuseStatistics(session);
        (KrigingOptions search, PredictionMethod? method) = _predictor.ReadClasses(session, session.Numbers(_block));
        KrigingOptions options = _stream.WithMemory(session, search);
        FaciesRequest request = _joint.ReadClasses(session);
        LoadedTargets loaded = _targets.Read(session, request.Data, request.Covariates);
        Locations targets = loaded.Locations;

        FaciesModel model = request.Resolve(session, WeightingOf(session, request.Data!, loaded));
        var predictor = new FaciesPredictor(
            model,
            request.Data!.Samples,
            options,
            method,
            session.Seed,
            session.Backend
        );
        session.TellLegend(model.Classes);
        return new Job(
            JointLayouts.OfPredictions(predictor, targets) with
            {
                CoordinateSystem = loaded.System,
            },
            (sink, memory, progress) => predictor.Predict(targets, sink, memory, progress),
            () => SimulationJob.PreviewOf(JointPreview.OfProbabilities(targets, model.Classes, predictor.Samples)),
            () => predictor.TypedNotes
        );
    }

    private FitOptions WeightingOf(Session session, Loaded data, LoadedTargets targets) =>
        _decluster.Read(session, data.Points) with
        {
            Area = targets.Polygons,
        };

    /// <summary>A predictor of any kind on its targets.</summary>
    /// <param name="Layout">That of its result.</param>
    /// <param name="Predict">Streams it to a sink, within some bytes of memory.</param>
    /// <param name="Preview">Gives the sink that keeps a figure's values, and what draws it.</param>
    /// <param name="TypedNotes">The predictor's, so far.</param>
    private sealed record Job(
        ResultLayout Layout,
        Action<ILayerSink, long, IProgress<double>?> Predict,
        Func<(FieldPreview Sink, Func<Figure> Draw)> Preview,
        Func<IEnumerable<Note>> TypedNotes
    );
}
