using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class VariogramCommand : Verb
{
    private readonly SampleInput _data;
    private readonly LagInput _lags;
    private readonly Option<string[]> _estimators, _cell;
    private readonly Option<double?> _declustering;
    private readonly Option<string?> _model;
    private readonly Option<bool> _map;

    public VariogramCommand()
        : base("variogram", "The empirical variogram of samples, or of realizations on a grid.", "variogram --data meuse.csv --value zinc --estimator classical,cressie --plot variogram.png")
    {
        _data = new(this, description: "The samples, or a grid: .npy realizations, a GeoTIFF or an ESRI ASCII grid.");
        _lags = new(this);
        _estimators = Option<string[]>("--estimator", "classical|cressie|cdf|pdf", "One or several. Default: classical.");
        _declustering = DescribeCommand.DeclusteringCell(this);
        _map = Flag("--map", "The semivariance by the lag's x and y instead.");
        _model = Option<string?>("--model", "M", "A model to draw beside it. Default: the one that made the realizations.");
        _cell = Option<string[]>("--cell", "D[,D[,D]]", "The spacing of a .npy grid. Default: from its run record, or 1.");
    }

    protected override void Run(Session session)
    {
        var (lags, estimators) = (_lags.Read(session), session.List(_estimators).Select(name => Session.Choice<Estimator>(_estimators, name)).Distinct().ToArray());
        var (grid, realizations, recorded) = ReadGrid(session, _data.Tables.PathIn(session)!);
        var samples = grid is null ? _data.Read(session)!.Samples : null;
        var model = (session.Get(_model) ?? recorded) is not { } text ? null
            : text.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? ModelFile.Read(session.Input(text)).Model.Covariance : CovarianceModel.Parse(text);
        var table = session.OpenTable();
        if (session.Get(_map))
        {
            if (lags.Directions.Count > 0 || estimators.Any(estimator => estimator != Estimator.Classical))
                throw new InvalidInputException("--map shows all directions, with the classical estimator. Drop --azimuth and --estimator.");
            var map = grid is null ? VariogramMap.Of(samples!, lags, session.Backend) : VariogramMap.Of(grid, realizations, lags, session.Backend);
            table.Header(["pairs", "distance", "gamma", "dx", "dy"]);
            foreach (var (dx, dy, estimate) in map.Cells)
                table.Add(estimate.Pairs, estimate.Distance, estimate.Gamma, dx, dy);
            session.Finish(stream => VariogramFigures.Map(map).SavePng(stream));
            return;
        }

        var variogram = grid is null ? Variogram.Of(samples!, lags, estimators, session.Get(_declustering), session.Backend) : Variogram.Of(grid, realizations, lags, estimators, session.Backend);
        session.Tell(variogram.Notes);
        table.Header(["pairs", "distance", "gamma", .. LagInput.Columns(lags), .. estimators.Length > 1 ? ["estimator"] : Array.Empty<string>()]);
        foreach (var (curve, lag) in variogram.Curves.SelectMany(curve => curve.Lags, (curve, lag) => (curve, lag)))
        {
            LagInput.AddColumns(table.Add(lag.Pairs, lag.Distance, lag.Gamma), curve.Direction);
            if (estimators.Length > 1)
                table.Add(curve.Estimator.ToString().ToLowerInvariant());
        }
        session.Finish(stream => VariogramFigures.Curves(variogram.Curves, model, variogram.Members).SavePng(stream));
    }

    /// <summary>With a marginal, the recorded model is that of the field beneath, and would not match the values.</summary>
    private (Grid?, IReadOnlyList<double[]>, string? Model) ReadGrid(Session session, string path)
    {
        if (Raster.HasRasterExtension(path) && Raster.Read(path) is var raster)
            return (raster.Grid, [[.. raster.Values]], null);
        if (!path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase))
            return (null, [], null);
        var file = new NpyFile(path, session.Numbers(_cell));
        if (file.Record?["layers"] is not null)
            return (file.Grid, [file[0]], null);
        session.Tell(Invariant($"{file.Count} realization(s) on a {string.Join('x', file.Grid.Shape)} grid with cells of {string.Join(',', file.Grid.Cell)}."));
        return (file.Grid, file, file.Record?["marginal"] is null ? file.Record?["model"] : null);
    }
}
