using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>A density raster that is being gathered, and its open file.</summary>
internal sealed record DensityOutput(DensityMap Map, ResultFile File)
{
    public void Write() => Map.WriteTo(File);
}

/// <summary>The options that the fracture commands share: the traces, their window, and the density raster.</summary>
internal sealed class TraceInput(Verb verb, bool required, bool hasDensity = true)
{
    private readonly Option<string[]> _endPoints = verb.Option<string[]>(
        Topic.Traces,
        "--end-points",
        "X0,Y0,X1,Y1|all",
        "A table's columns of end points, or all if every line lists vertices. Default: found by their usual names."
    );
    private readonly Option<string[]> _attributes = verb.Option<string[]>(
        Topic.Traces,
        "--attributes",
        "A[,B...]|none",
        "Numeric attributes to carry. Default: aperture, if every trace has one."
    );
    private readonly Option<string?> _area = verb.Option<string?>(
        Topic.Traces,
        "--area",
        "FILE",
        "The outcrop, as polygons or closed lines in a GIS file. Default: the traces' bounding box."
    );
    private readonly Option<string[]> _window = verb.Option<string[]>(
        Topic.Traces,
        "--window",
        "X0,Y0,X1,Y1",
        "A rectangle instead. With both, simulate learns in --area and fills --window."
    );
    private readonly Option<double?> _snap = verb.Option<double?>(
        Topic.Traces,
        "--snap",
        "D",
        "Traces this close count as meeting. Default: 1e-4 of the mean length."
    );
    private readonly Option<string?>? _density = hasDensity
        ? verb.Option<string?>(
            "--density",
            "FILE",
            "Also write a raster of trace length per area, averaged over realizations."
        )
        : null;
    private readonly Option<double?>? _cell = hasDensity
        ? verb.Option<double?>("--cell", "D", "That raster's cell size. Default: a fiftieth of the window.")
        : null;
    private readonly SystemInput _system = new(verb);

    public TableInput Tables { get; } =
        new(verb, "The traces: a GeoPackage, GeoJSON, a shapefile, FracPaQ text or a table.", required);

    public Window? Area(Session session)
    {
        if (session.Get(_area) is not { } path)
            return null;
        var file = AreaFile.Read(path, Tables.Options(session, _area));
        session.Tell(file.TypedNotes);
        session.AddSystem(path, file.CoordinateSystem);
        return file.Window;
    }

    public Window? Rectangle(Session session)
    {
        if (session.Numbers(_window) is not { } corners)
            return null;
        if (corners is not [var west, var south, var east, var north])
        {
            throw new InvalidInputException(
                "--window takes four numbers: the x and y of two opposite corners, such as 0,0,400,400."
            );
        }

        return new Window(west, south, east, north);
    }

    public double? Snap(Session session) => session.Get(_snap);

    public bool WantsDensity(Session session) => _density is not null && session.Has(_density);

    /// <summary>The system to label results with, once all inputs are read.</summary>
    public CoordinateSystem? Label(Session session) => _system.Label(session, Tables);

    /// <summary>
    /// Reads the traces of --data. <paramref name="aperture"/> may name a column, which is then carried too.
    /// </summary>
    public TraceFile Read(Session session, string? setColumn = null, string? aperture = null)
    {
        var columns = new TraceColumns
        {
            Attributes = session.List(_attributes) switch
            {
                [] => null,
                ["none"] => [],
                string[] names => names,
            },
            EndPoints = session.List(_endPoints),
            Set = setColumn,
            Aperture = aperture,
        };
        return Read(session, Tables.RequiredPathIn(session), columns, option: null);
    }

    /// <summary>Reads the traces of another option, with some attributes.</summary>
    public TraceFile ReadOther(Session session, Option<string?> option, IReadOnlyList<string> attributes)
    {
        string path = session.Get(option)!;
        string[]? endPoints = path == Tables.PathIn(session) ? session.List(_endPoints) : null;
        return Read(session, path, new TraceColumns { Attributes = attributes, EndPoints = endPoints }, option);
    }

    /// <summary>Opens the density raster, if one is wanted.</summary>
    public DensityOutput? OpenDensity(Session session, Window window, int realizations)
    {
        if (_density is null || session.Get(_density) is not { } path)
            return null;
        var map = new DensityMap(window, realizations, session.Get(_cell!));
        var layout = new ResultLayout(map.Grid, ["p21"]) { CoordinateSystem = Label(session), Record = session.Record };
        ResultFile file = session.Files.OpenResult(path, layout);
        session.Tell(file.TypedNotes);
        return new DensityOutput(map, file);
    }

    private TraceFile Read(Session session, string path, TraceColumns columns, Option<string?>? option)
    {
        var file = TraceFile.ReadColumns(path, columns, Tables.Options(session, option));
        session.Tell(file.TypedNotes);
        session.AddSystem(path, file.CoordinateSystem);
        return file;
    }
}
