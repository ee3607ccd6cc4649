using Gpu.Geostat.Copulas;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// The layouts of several variables, of classes, and of a property within classes, each with the record of all that
/// decides it.
/// </summary>
public static class JointLayouts
{
    /// <summary>Realizations, each with a layer for every variable, such as <c>zinc_realization_0</c>.</summary>
    public static ResultLayout OfRealizations(JointField field, Locations targets, Ensemble ensemble) =>
        ResultLayout.OfRealizations(targets, ensemble.Count, ensemble.First).ForVariables(field.Model.Names) with
        {
            Record = JointIdentity.Of(field, targets),
            Scales = ScalesOf(field),
        };

    /// <summary>Each variable's statistics, such as <c>zinc_mean</c>.</summary>
    public static ResultLayout OfSummary(JointField field, Locations targets, Ensemble ensemble) =>
        new(targets, SummaryStatistics.NamesOf(field.Model.Names, ensemble.Statistics.LayerNames))
        {
            Record = RunIdentity.AddSummary(JointIdentity.Of(field, targets), ensemble),
            Scales = ScalesOf(field),
            Variables = field.Model.Names,
        };

    /// <summary>The layers of <see cref="JointPredictor.LayerNames"/>.</summary>
    public static ResultLayout OfPredictions(
        JointPredictor predictor,
        Locations targets,
        SummaryStatistics? statistics = null
    )
    {
        ValueScale ScaleOf(VariableMap map, SampleSet samples) => ValueScale.Of(map.Alone, map.Level, samples);

        return new ResultLayout(targets, predictor.LayerNames(statistics))
        {
            Record = JointIdentity.Of(predictor, targets),
            Scales = [.. predictor.Data.Maps.Zip(predictor.Data.Samples!.Sets, ScaleOf)],
            Variables = predictor.Model.Names,
        };
    }

    /// <summary>Realizations that hold codes, with their legend.</summary>
    public static ResultLayout OfRealizations(FaciesField field, Locations targets, Ensemble ensemble) =>
        ResultLayout.OfRealizations(targets, ensemble.Count, ensemble.First) with
        {
            Record = JointIdentity.Of(field, targets),
            Classes = field.Model.Classes,
        };

    /// <summary><c>p_CLASS</c> for each class, and <c>most_likely</c>.</summary>
    public static ResultLayout OfSummary(FaciesField field, Locations targets, Ensemble ensemble) =>
        new(targets, field.Model.LayerNames)
        {
            Record = RunIdentity.AddSummary(JointIdentity.Of(field, targets), ensemble),
            Classes = field.Model.Classes,
        };

    /// <summary><c>p_CLASS</c> for each class, and <c>most_likely</c>.</summary>
    public static ResultLayout OfPredictions(FaciesPredictor predictor, Locations targets) =>
        new(targets, predictor.LayerNames)
        {
            Record = JointIdentity.Of(predictor, targets),
            Classes = predictor.Model.Classes,
        };

    /// <summary>Realizations of a property within classes.</summary>
    public static ResultLayout OfRealizations(FieldsByClass fields, Ensemble ensemble) =>
        ResultLayout.OfRealizations(fields.Grid, ensemble.Count, ensemble.First) with
        {
            Record = JointIdentity.Of(fields),
            Scales = [fields.Quantity.Scale],
        };

    /// <summary>Their statistics.</summary>
    public static ResultLayout OfSummary(FieldsByClass fields, Ensemble ensemble) =>
        new(fields.Grid, ensemble.Statistics.LayerNames)
        {
            Record = RunIdentity.AddSummary(JointIdentity.Of(fields), ensemble),
            Scales = [fields.Quantity.Scale],
        };

    private static ValueScale[] ScalesOf(JointField field) =>
        Array.ConvertAll(field.Outputs, quantity => quantity.Scale);
}
