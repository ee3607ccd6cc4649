using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Traces;

/// <summary>A file's traces before their attributes are chosen.</summary>
/// <param name="Table">The attributes that they could carry; null for a file of vertices alone.</param>
/// <param name="With">The traces, with some of that table's columns as their attributes.</param>
internal sealed record TraceSource(Table? Table, Func<string[], IEnumerable<FractureTrace>> With);

/// <summary>
/// Fracture traces from GeoJSON, a shapefile, FracPaQ text, or a table of end points or of center, azimuth and length.
/// </summary>
public sealed class TraceFile
{
    private const string RealizationColumn = "realization";
    private const string UsualAttribute = "aperture";

    private readonly NoteList _notes = new();

    private TraceFile(
        Stream stream,
        string path,
        IReadOnlyList<string>? attributes,
        TableOptions options,
        IReadOnlyList<string>? endPoints
    )
    {
        string name = InputFile.NameOf(path);
        FeatureSet? features = GisFile.Read(stream, path);
        TraceSource source = features is null
            ? TraceTable.Read(stream, name, options, endPoints)
            : GisFile.TracesOf(features, name, options, _notes);
        CoordinateSystem = features?.System;
        AttributeNames = AttributesOf(source.Table, attributes, name);
        Realizations = RealizationsOf(source, [.. AttributeNames]);
        _notes.Add(source.Table?.TypedNotes ?? []);

        if (!options.Planar && (CoordinateSystem?.IsGeographic ?? LookLikeDegrees()))
        {
            throw new InvalidInputException(
                $"The coordinates of {name} are longitude and latitude, which would distort lengths and azimuths.",
                Remedies.ProjectCoordinates
            );
        }
    }

    /// <summary>The traces: one list, or one for each realization in a file that has several.</summary>
    public IReadOnlyList<IReadOnlyList<FractureTrace>> Realizations { get; }

    /// <summary>The attributes that the traces carry.</summary>
    public IReadOnlyList<string> AttributeNames { get; }

    /// <summary>The coordinate system, if the file states one.</summary>
    public CoordinateSystem? CoordinateSystem { get; }

    /// <summary>What was assumed or skipped.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    private IEnumerable<FractureTrace> AllTraces => Realizations.SelectMany(traces => traces);

    /// <summary>Reads a file; <c>-</c> is standard input.</summary>
    /// <param name="path">The file.</param>
    /// <param name="attributes">Numeric attributes to carry. The default is <c>aperture</c>, if there is one.</param>
    /// <param name="options">How a table is read.</param>
    /// <param name="endPoints">A table's columns for x0, y0, x1 and y1, if they lack their usual names.</param>
    public static TraceFile Read(
        string path,
        IReadOnlyList<string>? attributes = null,
        TableOptions? options = null,
        IReadOnlyList<string>? endPoints = null
    )
    {
        using Stream stream = InputFile.Open(path);
        return new TraceFile(stream, path, attributes, options ?? new TableOptions(), endPoints);
    }

    /// <summary>Reads the polygons of a GeoJSON file or a shapefile as one window.</summary>
    public static Window ReadArea(string path)
    {
        using Stream stream = InputFile.Open(path);
        return GisFile.WindowOf(GisFile.Read(stream, path)?.Features ?? [], path);
    }

    /// <summary>
    /// The conditions in a table with the columns x0, y0, x1, y1 and hit, or for points x, y and hit. A hit is 1, and a
    /// free stretch 0.
    /// </summary>
    public static IReadOnlyList<Condition> ReadConditions(Table table)
    {
        Condition ConditionOf(double[] row)
        {
            double hit = row[4];
            if (hit is not (0 or 1))
            {
                throw InvalidInputException.Because(
                    $"{table.Name}: hit is {hit}. Give 1 for crossed or covered, and 0 for free."
                );
            }

            return new Condition(new Segment(row[0], row[1], row[2], row[3]), IsHit: hit == 1);
        }

        // A point is a stretch from itself to itself.
        string[] columns = table.Has("x0") ? ["x0", "y0", "x1", "y1", "hit"] : ["x", "y", "x", "y", "hit"];
        return [.. table.Rows(columns).Select(ConditionOf)];
    }

    /// <summary>Each realization as a network, in one window: by default the bounding box of them all.</summary>
    /// <exception cref="InvalidInputException">No trace lies in the window.</exception>
    public IReadOnlyList<FractureNetwork> Networks(Window? window = null)
    {
        if (Realizations.Count > 1)
            window ??= Window.Around(AllTraces);
        FractureNetwork[] networks =
        [
            .. Realizations.Select(traces => new FractureNetwork(traces, window, AttributeNames)),
        ];
        if (networks.All(network => network.Count == 0))
            throw new InvalidInputException("No trace lies within the area. Check that both use the same coordinates.");
        return networks;
    }

    /// <summary>The attributes' names as the file spells them.</summary>
    private static string[] AttributesOf(Table? table, IReadOnlyList<string>? asked, string name)
    {
        if (table is null && asked is [var first, ..])
        {
            throw new InvalidInputException(
                $"{name} lists only vertices, so it has no attribute '{first}'.",
                Remedies.DropAttributes
            );
        }

        if (table is null)
            return [];
        IEnumerable<string> wanted = asked
            ?? table.Columns.Where(column => ColumnNames.Key(column) == UsualAttribute).Take(1);
        return [.. wanted.Select(table.NameOf)];
    }

    private static FractureTrace[][] RealizationsOf(TraceSource source, string[] attributes)
    {
        if (source.Table?.Has(RealizationColumn) != true)
        {
            return
            [
                [.. source.With(attributes)],
            ];
        }

        // The realization's number is read as one more attribute, and then taken off again.
        FractureTrace WithoutNumber(FractureTrace trace) =>
            trace with
            {
                Attributes = [.. trace.Attributes.SkipLast(1)],
            };
        IEnumerable<FractureTrace> numbered = source.With([.. attributes, RealizationColumn]);
        return [.. numbered.GroupBy(trace => trace.Attributes[^1], WithoutNumber).Select(traces => traces.ToArray())];
    }

    private bool LookLikeDegrees()
    {
        (double X, double Y)[] vertices = [.. AllTraces.SelectMany(trace => trace.Vertices)];
        double[] xs = Array.ConvertAll(vertices, vertex => vertex.X);
        double[] ys = Array.ConvertAll(vertices, vertex => vertex.Y);
        return vertices.Length > 0 && CoordinateColumns.LookLikeDegrees(xs, ys);
    }
}
