using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that both fracture commands share: the traces, their window, and the density raster.</summary>
internal sealed class TraceInput(Verb verb, bool required)
{
    private readonly Option<string[]> _endPoints = verb.Option<string[]>("--end-points", "X0,Y0,X1,Y1", "A table's columns of end points. Default: found by their usual names.");
    private readonly Option<string[]> _attributes = verb.Option<string[]>("--attributes", "A[,B...]|none", "Numeric attributes to carry. Default: aperture, if there is one.");
    private readonly Option<string?> _area = verb.Option<string?>("--area", "FILE", "The outcrop, as a polygon in GeoJSON or a shapefile. Default: the traces' bounding box.");
    private readonly Option<string[]> _window = verb.Option<string[]>("--window", "X0,Y0,X1,Y1", "A rectangle instead. With both, simulate learns in --area and fills --window.");
    private readonly Option<double?> _snap = verb.Option<double?>("--snap", "D", "Traces this close count as meeting. Default: 1e-4 of the mean length.");
    private readonly Option<string?> _density = verb.Option<string?>("--density", "FILE", "Also write a raster of trace length per area, averaged over realizations.");
    private readonly Option<double?> _cell = verb.Option<double?>("--cell", "D", "That raster's cell size. Default: a fiftieth of the window.");
    private readonly Option<string?> _crs = verb.Option<string?>("--crs", "EPSG:N", "The coordinate system to label the output with. Default: the data's.");

    public TableInput Tables { get; } = new(verb, "The traces: GeoJSON, a shapefile, FracPaQ text or a table.", required);

    public Window? Area(Session session) => session.Get(_area) is { } path ? TraceFile.ReadArea(session.Input(path)) : null;

    public Window? Rectangle(Session session) => session.Numbers(_window) switch
    {
        null => null,
        [var west, var south, var east, var north] => new(west, south, east, north),
        _ => throw new InvalidInputException("--window takes four numbers: the x and y of two opposite corners, such as 0,0,400,400."),
    };

    public double? Snap(Session session) => session.Get(_snap);

    public CoordinateSystem? SystemOf(Session session, TraceFile? file) => session.Get(_crs) is { } crs ? CoordinateSystem.Parse(crs) : file?.CoordinateSystem;

    public TraceFile Read(Session session, string path, IReadOnlyList<string>? attributes = null)
    {
        attributes ??= session.List(_attributes) switch { [] => null, ["none"] => [], var names => names };
        var file = TraceFile.Read(session.Input(path), attributes, Tables.Options(session), path == Tables.PathIn(session) ? session.List(_endPoints) : null);
        session.Tell(file.Notes);
        return file;
    }

    /// <summary>Opens the raster, if one is wanted, and returns what adds a realization to it.</summary>
    public Action<FractureNetwork>? OpenDensity(Session session, Window window, CoordinateSystem? system, int realizations)
    {
        if (session.Get(_density) is not { } path)
            return null;
        var grid = window.Cover(session.Get(_cell) ?? Math.Max(window.East - window.West, window.North - window.South) / 50);
        var (mean, written) = (new double[grid.Count], 0);
        var file = session.OpenResult(path, new(grid, ["p21"]) { CoordinateSystem = system, Record = session.Record });
        return network =>
        {
            foreach (var (cell, density) in network.Density(grid).Index())
                mean[cell] += density / realizations;
            if (++written < realizations)
                return;
            for (int cell = 0; cell < mean.Length; cell++)
                mean[cell] = mean[cell] > 0 || window.Contains(grid.Coordinate(cell, 0), grid.Coordinate(cell, 1)) ? mean[cell] : double.NaN;
            if (file.Begin(grid.Whole) != grid.Whole)
                throw new InvalidInputException("This density raster is too large for one Zarr chunk. Write a GeoTIFF.");
            file.Write(grid.Whole, 0, mean);
        };
    }
}
