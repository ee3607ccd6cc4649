using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class VariogramCommand : Verb
{
    private readonly SampleInput _data;
    private readonly LagInput _lags;
    private readonly Option<string[]> _estimators;
    private readonly Option<double?> _declusteringCell;
    private readonly Option<bool> _map;
    private readonly Option<string?> _model;
    private readonly Option<string[]> _cell;

    public VariogramCommand()
        : base(
            "variogram",
            "The empirical variogram of samples, or of realizations on a grid.",
            "variogram --data meuse.csv --value zinc --estimator classical,cressie --plot variogram.png"
        )
    {
        _data = new SampleInput(this, description: "The samples, or a grid: a raster, or a result of any format.");
        _lags = new LagInput(this);
        _estimators = Option<string[]>(
            "--estimator",
            "classical|cressie|cdf|pdf",
            "One or several. Default: classical."
        );
        _declusteringCell = SampleInput.DeclusteringCell(this);
        _map = Flag("--map", "The semivariance by the lag's x and y instead.");
        _model = Option<string?>(
            "--model",
            "M",
            "A model to draw beside it. Default: the one that made the realizations."
        );
        _cell = Option<string[]>(
            "--cell",
            "D[,D[,D]]",
            "The spacing of a .npy grid. Default: from its run record, or 1."
        );
    }

    protected override void Run(Session session)
    {
        LagOptions lags = _lags.Read(session);
        Estimator[] estimators = ReadEstimators(session);

        // The data are either on a grid or samples.
        GridFile? gridded = ReadGrid(session);
        SampleSet? samples = gridded is null ? _data.Read(session).Samples : null;
        CovarianceModel? model = ReadModel(session) ?? gridded?.Covariance;
        TableWriter table = session.OpenTable();

        if (session.Get(_map))
        {
            if (lags.Directions.Count > 0 || estimators.Any(estimator => estimator != Estimator.Classical))
            {
                throw new InvalidInputException(
                    "--map shows all directions, with the classical estimator. Drop --azimuth and --estimator."
                );
            }

            VariogramMap map = gridded is null
                ? VariogramMap.Of(samples!, lags, session.Backend)
                : VariogramMap.Of(gridded.Grid, gridded, lags, session.Backend);
            WriteMap(table, map);
            session.Finish(stream => VariogramFigures.Map(map).SavePng(stream));
            return;
        }

        Variogram variogram = gridded is null
            ? Variogram.Of(samples!, lags, estimators, session.Get(_declusteringCell), session.Backend)
            : Variogram.Of(gridded.Grid, gridded, lags, estimators, session.Backend);
        session.Tell(variogram.TypedNotes);
        WriteCurves(table, variogram, lags, namesEstimators: estimators.Length > 1);
        session.Finish(stream => VariogramFigures.Curves(variogram.Curves, model, variogram.Members).SavePng(stream));
    }

    private static void WriteMap(TableWriter table, VariogramMap map)
    {
        table.Header(["pairs", "distance", "gamma", "dx", "dy"]);
        foreach (var (dx, dy, estimate) in map.Cells)
            table.Add(estimate.Pairs, estimate.Distance, estimate.Gamma, dx, dy);
    }

    private static void WriteCurves(TableWriter table, Variogram variogram, LagOptions lags, bool namesEstimators)
    {
        string[] estimatorColumn = namesEstimators ? ["estimator"] : [];
        table.Header(["pairs", "distance", "gamma", .. LagInput.Columns(lags), .. estimatorColumn]);
        foreach (VariogramCurve curve in variogram.Curves)
        {
            foreach (var lag in curve.Lags)
            {
                table.Add(lag.Pairs, lag.Distance, lag.Gamma);
                table.Add(LagInput.Cells(curve.Direction));
                if (namesEstimators)
                    table.Add(curve.Estimator.ToString().ToLowerInvariant());
            }
        }
    }

    private Estimator[] ReadEstimators(Session session)
    {
        IEnumerable<Estimator> named = session
            .List(_estimators)
            .Select(name => OptionValues.Choice<Estimator>(_estimators, name));
        return [.. named.Distinct()];
    }

    private CovarianceModel? ReadModel(Session session)
    {
        if (session.Get(_model) is not { } text)
            return null;
        if (text.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            return ModelFile.Read(text).Model.Covariance;
        return CovarianceModel.Parse(text);
    }

    /// <summary>Null if the file is a table of samples.</summary>
    private GridFile? ReadGrid(Session session)
    {
        if (_data.ReadGrid(session, session.Numbers(_cell)) is not { } file)
            return null;
        string shape = string.Join('x', file.Grid.Shape);
        string cell = string.Join(',', file.Grid.Cell);
        session.Messages.Inform(Invariant($"{file.Count} realization(s) on a {shape} grid with cells of {cell}."));
        return file;
    }
}
