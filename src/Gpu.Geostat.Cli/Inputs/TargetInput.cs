using System.Globalization;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The TARGET options.</summary>
internal sealed class TargetInput(Verb verb, SampleInput data)
{
    private readonly Option<string?> _grid = verb.Option<string?>("--grid", "NX[xNY[xNZ]]", "A grid of this many nodes.");
    private readonly Option<string[]> _cell = verb.Option<string[]>("--cell", "D[,D[,D]]", "The grid's spacing; default 1. Alone, a grid that covers the data.");
    private readonly Option<string[]> _origin = verb.Option<string[]>("--origin", "X[,Y[,Z]]", "The center of the grid's first node. Default: 0.");
    private readonly Option<string?> _points = verb.Option<string?>("--points", "FILE", "A table of target points.");
    private readonly Option<string?> _like = verb.Option<string?>("--like", "RASTER", "Take the grid, coordinate system and mask from a GeoTIFF or an ESRI ASCII grid.");
    private readonly Option<string?> _crs = verb.Option<string?>("--crs", "EPSG:N", "The coordinate system to label the output with.");

    public (Locations Targets, CoordinateSystem? System) Read(Session session, LoadedSamples? samples, Drifts drifts)
    {
        var (shape, points, like, cell, origin) = (session.Get(_grid), session.Get(_points), session.Get(_like), session.Numbers(_cell), session.Numbers(_origin));
        if ((shape is null ? 0 : 1) + (points is null ? 0 : 1) + (like is null ? 0 : 1) > 1 || (points ?? like) is not null && (cell ?? origin) is not null || shape is null && origin is not null)
            throw new InvalidInputException("Give one kind of target: --grid (with --cell and --origin), --cell alone, --points or --like.");
        (Locations targets, var system) =
            points is not null ? ReadPoints(session, points, samples, drifts)
            : like is not null ? ReadRaster(session, like)
            : shape is not null ? (new Grid(ParseShape(shape), cell, origin), null)
            : cell is not null && samples is not null ? ((Locations)Grid.Covering(samples.Samples.Points, cell), (CoordinateSystem?)null)
            : throw new InvalidInputException($"Say where: give --grid NXxNY, --points FILE or --like RASTER{(samples is null ? "" : ", or --cell D to cover the data")}.");
        foreach (var (name, raster) in targets is Grid ? drifts.Rasters : [])
        {
            double[] values = raster.At(targets);
            int lacking = values.Count(double.IsNaN);
            if (lacking == values.Length)
                throw new InvalidInputException($"The raster for the drift '{name}' has no value at any target. Check that both use the same coordinates.");
            if (lacking > 0)
                session.Tell(Invariant($"Warning: the drift '{name}' is missing at {lacking} of {values.Length} nodes, which are written as no-data."));
            targets = ((Grid)targets).WithCovariate(name, values);
        }

        if (samples is not null && targets.Dimension == samples.Samples.Points.Dimension && targets is Grid grid && IsFarFrom(grid, samples.Samples.Points))
            session.Tell("Warning: the grid lies far from every sample, so they hardly affect it. Check --origin, or give --cell alone to cover the data.");
        if (drifts.Names.Length > 0)
            session.Record.Set("covariates", RunRecord.Fingerprint(drifts.Names.SelectMany(name => new[] { samples?.Samples.Points.Covariate(name) ?? [], targets.Covariate(name) })));
        return (targets, session.Get(_crs) is { } crs ? CoordinateSystem.Parse(crs) : system ?? samples?.System);
    }

    private static int[] ParseShape(string text) => Array.ConvertAll(text.Split('x', 'X', ','), size => int.TryParse(size, NumberStyles.Integer, CultureInfo.InvariantCulture, out int nodes)
        ? nodes : throw new InvalidInputException($"--grid is '{text}'. Give whole numbers of nodes up to two billion each, like 200x100."));

    private static bool IsFarFrom(Grid grid, PointSet points) => Enumerable.Range(0, grid.Dimension).Any(axis =>
    {
        double low = points.Axis(axis).Min(), high = points.Axis(axis).Max(), length = grid.Shape[axis] * grid.Cell[axis];
        return Math.Max(low - grid.Origin[axis] - length, grid.Origin[axis] - high) > 5 * Math.Max(high - low, length);
    });

    private (Locations, CoordinateSystem?) ReadRaster(Session session, string path)
    {
        var raster = Raster.Read(session.Input(path));
        if (raster.CoordinateSystem?.IsGeographic == true && !data.Tables.Options(session).Planar)
            throw new InvalidInputException($"{path} is in longitude and latitude, and distances in degrees would be distorted. Project it with gdalwarp, or give --planar.");
        session.Record.Set("mask", RunRecord.Fingerprint(raster.Values.Select(v => double.IsNaN(v) ? 0.0 : 1).ToArray()));
        return (raster.Grid, raster.CoordinateSystem);
    }

    private (Locations, CoordinateSystem?) ReadPoints(Session session, string path, LoadedSamples? samples, Drifts drifts) => data.Tables.Use(session, path, table =>
    {
        // Columns given by number describe the samples' file, not this one.
        string[] named = data.Coordinates(session);
        var points = table.Points(samples is null || named.All(name => table.Has(name) && !name.All(char.IsAsciiDigit)) ? named : null, drifts.From(table), samples?.Samples.Points.Dimension);
        return ((Locations)drifts.AddRasters(points, table), table.CoordinateSystem);
    });
}
