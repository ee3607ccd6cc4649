using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Commands;

/// <summary>The variograms of several variables, and of classes.</summary>
internal sealed partial class VariogramCommand
{
    private void RunVariables(Session session, string[] names, LagOptions lags, Estimator[] estimators)
    {
        session.Refuse("takes one variable at a time. Give one --value", _map);
        ModelSource source = ModelSource.Of(session.Get(_model));
        Coregionalization? model = source.Text is { } text ? JointSpec.Parse(text).ToModel(names).Covariance : null;
        if (source.Saved is { Text: null } saved)
        {
            if (saved.Joint is null)
                throw ModelSource.OfOtherKind("several variables");
            model = new JointSpec { Saved = saved.Joint }
                .ToModel(names)
                .Covariance;
        }

        bool wantsResiduals = session.Has(_marginal) || _trend.IsGiven(session);
        GridFile[] grids = wantsResiduals ? [] : [.. names.Select(name => ReadGrid(session, name)).OfType<GridFile>()];
        JointVariogram variogram;
        if (grids.Length > 0)
        {
            (string, IReadOnlyList<double[]>)[] realizations = [.. names.Zip<string, IReadOnlyList<double[]>>(grids)];
            variogram = JointVariogram.Of(grids[0].Grid, realizations, lags, estimators, session.Backend);
        }
        else
        {
            variogram = JointVariogram.Of(ReadVariables(session, wantsResiduals), lags, estimators, session.Backend);
        }

        WritePairs(session, variogram, lags, namesEstimators: estimators.Length > 1);
        string[] paired = [.. variogram.Names.Select(name => FigureUnits.Paired(name, session.Has(_marginal)))];
        session.Finish(() => JointFigures.Variograms(paired, variogram.Pairs, model));
    }

    private void RunClasses(Session session, LagOptions lags)
    {
        session.Refuse("concerns numbers, and these are classes. Drop it", _map, _estimators, _marginal);
        if (_trend.IsGiven(session))
            throw new InvalidInputException("A trend concerns numbers, and these are classes. Drop it.");

        ModelSource source = ModelSource.Of(session.Get(_model));
        if (source.Saved is { Text: null, Facies: null })
            throw ModelSource.OfOtherKind("classes");
        FaciesModel? model = source.Text is { } text ? FaciesSpec.Parse(text).ToModel() : source.Saved?.Facies;

        JointVariogram variogram;
        if (_data.ReadGridOfClasses(session) is { Classes: { } classes } file)
        {
            variogram = JointVariogram.Of(file.Grid, classes, file, lags, session.Backend);
        }
        else
        {
            ClassSamples samples = _data.ReadClasses(session, new CovariateSource([]))!.Samples;
            variogram = JointVariogram.Of(samples, lags, session.Backend);
        }

        WritePairs(session, variogram, lags, namesEstimators: false);
        session.Finish(() => JointFigures.Indicators(variogram, model));
    }

    /// <summary>
    /// The column <c>variables</c> has one name for a direct variogram, and two with a colon for a cross variogram.
    /// </summary>
    private static void WritePairs(Session session, JointVariogram variogram, LagOptions lags, bool namesEstimators)
    {
        session.Tell(variogram.TypedNotes);
        TableWriter table = session.OpenTable().Header([.. ColumnsOf(lags, namesEstimators), "variables"]);
        foreach ((int first, int second, IReadOnlyList<VariogramCurve> curves) in variogram.Pairs)
        {
            string label =
                first == second ? variogram.Names[first] : $"{variogram.Names[first]}:{variogram.Names[second]}";
            WriteRows(table, curves, namesEstimators, label);
        }
    }

    /// <summary>The samples themselves, or what a fit would take of each variable.</summary>
    private JointSamples ReadVariables(Session session, bool wantsResiduals)
    {
        ModelRequest request = ReadRequest(session, ModelSpec.Parse());
        Loaded<JointSamples> data = _data.ReadVariables(session, request.Covariates, savedNames: null)!;
        if (!wantsResiduals)
            return data.Samples;

        JointSpec spec = JointSpec.Parse(marginal: session.Get(_marginal)) with { Trend = request.Spec.Trend };
        FitOptions options = session.Has(_marginal) ? _decluster.Read(session, data.Points) : new FitOptions();
        (JointSamples residuals, IReadOnlyList<Note> notes) = JointFit.ResidualsOf(
            data.Samples,
            spec,
            options,
            session.Backend
        );
        session.Tell(notes);
        return residuals;
    }
}
