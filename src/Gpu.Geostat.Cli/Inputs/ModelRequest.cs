using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>What the user said about the model, and where its covariates come from.</summary>
internal sealed record ModelRequest(ModelSpec Spec, CovariateSource Covariates)
{
    /// <summary>How the samples are weighted, if a marginal is fitted.</summary>
    public FitOptions Weighting { get; init; } = new();

    public static void TellLocationTrend(Session session, FieldModel model)
    {
        if (model.TrendText is { } trend)
            session.Messages.Inform($"Trend in the marginal's location: {trend}");
    }

    /// <summary>The model, with its gaps filled from the samples, and the trend to krige with.</summary>
    public ModelFile Resolve(Session session, SampleSet? samples, double measurementError = 0)
    {
        if (samples is null)
            return new ModelFile(Spec.ToModel(), Spec.Trend);

        var fit = ModelFit.Complete(
            samples,
            Weighting with
            {
                Spec = Spec,
                MeasurementError = measurementError,
            },
            session.Backend
        );
        session.Tell(fit.TypedNotes);
        if (Spec.IsSaved)
            return new ModelFile(fit.Model, fit.KrigingTrend);
        if (fit.Method is not null)
            session.Messages.ShowFitted(fit.Model.ToText(fit.KrigingTrend, withValues: false));
        else if (fit.Model.Marginal is { Name: not "empirical" } marginal)
            session.Messages.Inform($"Marginal: {marginal}");
        TellLocationTrend(session, fit.Model);
        return new ModelFile(fit.Model, fit.KrigingTrend);
    }
}
