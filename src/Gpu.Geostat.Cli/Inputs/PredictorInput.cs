using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options of prediction: those of kriging, the search, and the method.</summary>
internal sealed class PredictorInput(Verb verb, KrigingInput kriging)
{
    private readonly Option<double?> _radius = verb.Option<double?>(
        Topic.Neighbors,
        "--radius",
        "R",
        "Use only samples within this distance, along the model's major axis."
    );
    private readonly Option<int?> _perOctant = verb.Option<int?>(
        Topic.Neighbors,
        "--per-octant",
        "N",
        "Use at most N samples from each octant, or quadrant in a plane."
    );
    private readonly Option<string?> _method = verb.Option<string?>(
        "--predictor",
        "plugin|indicator|disjunctive|rank",
        "How a field with a marginal is predicted, or classes. Default: plugin; for a fitted model of classes, a "
            + "blend with indicator."
    );

    /// <summary>The options are read first, so that a wrong one is refused before the fit, which may be long.</summary>
    /// <param name="session">The run.</param>
    /// <param name="request">The model.</param>
    /// <param name="samples">The samples.</param>
    /// <param name="block">The size of blocks, if any.</param>
    /// <param name="complete">Has the last word on the options, and may try some on the way.</param>
    public Predictor Create(
        Session session,
        ModelRequest request,
        SampleSet samples,
        double[]? block = null,
        Func<KrigingOptions, Func<KrigingOptions, Predictor>, KrigingOptions>? complete = null
    )
    {
        PredictionMethod method = session.Choice<PredictionMethod>(_method) ?? PredictionMethod.PlugIn;
        KrigingOptions options = WithSearch(session, kriging.Read(session), block);
        ModelFile model = request.Resolve(session, samples, options.MeasurementError);
        options = options with { Trend = model.KrigingTrend };
        Predictor With(KrigingOptions each) => new(model.Model, samples, each, method, session.Seed, session.Backend);

        Predictor predictor = With(complete?.Invoke(options, With) ?? options);
        session.Tell(predictor.TypedNotes);
        return predictor;
    }

    /// <summary>The options of several variables.</summary>
    public KrigingOptions ReadJoint(Session session, double[]? block = null)
    {
        if (session.Choice<PredictionMethod>(_method) is not (null or PredictionMethod.PlugIn))
        {
            session.Refuse("has only its default for several variables. Drop it", _method);
        }
        return WithSearch(session, kriging.ReadSearch(session), block);
    }

    /// <summary>The options of classes, and their method if one is asked for.</summary>
    public (KrigingOptions Options, PredictionMethod? Method) ReadClasses(Session session, double[]? block = null) =>
        (WithSearch(session, kriging.ReadSearch(session), block), session.Choice<PredictionMethod>(_method));

    private KrigingOptions WithSearch(Session session, KrigingOptions options, double[]? block) =>
        options with
        {
            Radius = session.Get(_radius),
            PerOctant = session.Get(_perOctant),
            Block = block,
        };
}
