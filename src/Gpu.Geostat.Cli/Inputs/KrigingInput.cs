using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that say how samples are weighed.</summary>
internal class KrigingInput(Verb verb)
{
    private readonly Option<int?> _neighbors = verb.Option<int?>("--neighbors", "N", "Use the nearest N samples. Default: all while that is affordable, and 32 beyond.");
    private readonly Option<double> _error = verb.Option<double>("--measurement-error", "VARIANCE", "The samples' error, which is filtered out, unlike the nugget.");

    public virtual KrigingOptions Read(Session session, Trend? trend)
    {
        session.Record.Set("neighbors", session.Get(_neighbors)).Set("measurement_error", session.Get(_error) is var error && error != 0 ? error : null);
        return new() { Trend = trend, Neighbors = session.Get(_neighbors), MeasurementError = error };
    }
}

/// <summary>The further options of prediction.</summary>
internal sealed class PredictorInput(Verb verb) : KrigingInput(verb)
{
    private readonly Option<double?> _radius = verb.Option<double?>("--radius", "R", "Use only samples within this distance, along the model's major axis.");
    private readonly Option<int?> _octant = verb.Option<int?>("--per-octant", "N", "Use at most N samples from each octant, or quadrant in a plane.");
    private readonly Option<string?> _method = verb.Option<string?>("--predictor", "plugin|indicator|disjunctive|rank", "How a field with a marginal is predicted. Default: plugin.");

    public Predictor Create(Session session, FieldModel model, Trend? trend, SampleSet samples, double[]? block = null)
    {
        var method = session.Choice<PredictionMethod>(_method) ?? PredictionMethod.PlugIn;
        session.Record.Set("radius", session.Get(_radius)).Set("per_octant", session.Get(_octant)).Set("predictor", method.ToString().ToLowerInvariant()).Set("seed", session.Seed);
        var options = Read(session, trend) with { Radius = session.Get(_radius), PerOctant = session.Get(_octant), Block = block };
        var predictor = new Predictor(model, samples, options, method, session.Seed, session.Backend);
        session.Tell(predictor.Notes);
        return predictor;
    }
}
