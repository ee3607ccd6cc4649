using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Gis;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Marginals;
using NetTopologySuite.Geometries;

namespace Gpu.Geostat.IO.Traces;

/// <summary>A file's traces before their attributes are chosen.</summary>
/// <param name="Table">The attributes that they could carry; null for a file of vertices alone.</param>
/// <param name="With">The traces, each with its row, and with some of that table's columns as its attributes.</param>
internal sealed record TraceSource(Table? Table, Func<string[], IEnumerable<(int Row, FractureTrace Trace)>> With)
{
    /// <summary>The table's columns without which a row is no trace; none where a geometry places it.</summary>
    public int[] Placing { get; init; } = [];

    public CoordinateSystem? System { get; init; }

    /// <summary>Whether the format or the columns' names suggest degrees.</summary>
    public bool ImpliesDegrees { get; init; }
}

/// <summary>
/// Fracture traces from GeoJSON, a shapefile, a GeoPackage, FracPaQ text, or a table of end points or of center,
/// azimuth and length.
/// </summary>
public sealed class TraceFile
{
    private const string RealizationColumn = "realization";

    private readonly NoteList _notes = new();

    private TraceFile(Stream stream, string path, TraceColumns columns, TableOptions options)
    {
        string name = InputFile.NameOf(path);
        options = options with { ClassColumn = columns.Set ?? options.ClassColumn };
        TraceSource source = GisFile.Recognizes(stream)
            ? SourceOfLines(GisFile.Read(stream, name, ShapeKind.Lines, options.Layer, _notes), name, options)
            : TraceTable.Read(stream, name, options, columns.EndPoints, _notes);
        CoordinateSystem = source.System;

        string? named = NamedAperture(source.Table, columns.Aperture);

        // A named column of apertures takes the place of the usual one, which null would ask for.
        IReadOnlyList<string>? asked = named is null ? columns.Attributes : columns.Attributes ?? [];
        string[] attributes = AttributesOf(source, asked, name);
        AttributeNames = named is null ? attributes : [.. attributes.Union([named])];
        ApertureIsNamed = named is not null;
        ApertureName = named ?? Array.Find(attributes, IsUsualAttribute);
        Realizations = RealizationsOf(source, [.. AttributeNames], SetsOf(source, columns.Set, name));
        _notes.Add(source.Table?.TypedNotes ?? []);

        (double X, double Y)[] vertices = [.. AllTraces.SelectMany(trace => trace.Vertices)];
        StrayVertices.Check(vertices, name, _notes);
        if (!options.Planar)
            FeatureDegrees.RequirePlanar(vertices, CoordinateSystem, source.ImpliesDegrees, name, _notes);
    }

    /// <summary>The traces: one list, or one for each realization in a file that has several.</summary>
    public IReadOnlyList<IReadOnlyList<FractureTrace>> Realizations { get; }

    /// <summary>The attributes that the traces carry.</summary>
    public IReadOnlyList<string> AttributeNames { get; }

    /// <summary>The one of them that holds the apertures, if any does.</summary>
    public string? ApertureName { get; }

    /// <summary>Whether that is the column which <see cref="TraceColumns.Aperture"/> names.</summary>
    public bool ApertureIsNamed { get; }

    /// <summary>The coordinate system, if the file states one.</summary>
    public CoordinateSystem? CoordinateSystem { get; }

    /// <summary>What was assumed or skipped.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    private IEnumerable<FractureTrace> AllTraces => Realizations.SelectMany(traces => traces);

    /// <summary>Reads a file; <c>-</c> is standard input.</summary>
    /// <param name="path">The file.</param>
    /// <param name="attributes">
    /// Numeric attributes to carry. The default is <c>aperture</c>, if every trace has one.
    /// </param>
    /// <param name="options">How a table is read.</param>
    /// <param name="endPoints">
    /// A table's columns for x0, y0, x1 and y1, if they lack their usual names; or <c>all</c>, if every line lists
    /// vertices.
    /// </param>
    public static TraceFile Read(
        string path,
        IReadOnlyList<string>? attributes = null,
        TableOptions? options = null,
        IReadOnlyList<string>? endPoints = null
    ) => ReadColumns(path, new TraceColumns { Attributes = attributes, EndPoints = endPoints }, options);

    /// <summary>The same, with sets or a column of apertures.</summary>
    public static TraceFile ReadColumns(string path, TraceColumns columns, TableOptions? options = null)
    {
        using Stream stream = InputFile.Open(path);
        return new TraceFile(stream, path, columns, options ?? new TableOptions());
    }

    /// <summary>Reads the window of an <see cref="AreaFile"/>, in whatever units it has.</summary>
    public static Window ReadArea(string path) => AreaFile.Read(path, new TableOptions { Planar = true }).Window;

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
        return [.. table.Select(columns).Rows.Select(row => ConditionOf(row.Numbers))];
    }

    /// <summary>Each realization as a network, in one window: by default the bounding box of them all.</summary>
    /// <exception cref="InvalidInputException">No trace lies in the window.</exception>
    public IReadOnlyList<FractureNetwork> Networks(Window? window = null)
    {
        if (Realizations.Count > 1)
            window ??= Window.Around(AllTraces);
        bool isMap = Realizations.Count == 1;
        FractureNetwork[] networks =
        [
            .. Realizations.Select(traces => new FractureNetwork(
                [.. traces],
                window,
                AttributeNames,
                areMapped: isMap
            )),
        ];
        if (networks.All(network => network.Count == 0))
            throw new InvalidInputException("No trace lies within the area. Check that both use the same coordinates.");
        return networks;
    }

    private static bool IsUsualAttribute(string column) => ColumnNames.Key(column) == Apertures.Name;

    /// <summary>
    /// A number is an aperture, and not that of a column. A word that is no marginal must be a column.
    /// </summary>
    private static string? NamedAperture(Table? table, string? text)
    {
        if (table is null || text is null || GrainSizes.NumberIn(text) is not null)
            return null;
        string word = text.Split('(')[0].Trim().ToLowerInvariant();
        bool isMarginal = text.Contains('=') || Array.Exists(MarginalFamilies.All, family => family.Name == word);
        return isMarginal && !table.Has(text) ? null : table.NameOf(text);
    }

    /// <summary>Each row's set, or null where it has none.</summary>
    private static string?[]? SetsOf(TraceSource source, string? column, string name)
    {
        if (column is null)
            return null;
        if (source.Table is not { } table)
        {
            throw new InvalidInputException(
                $"{name} lists only vertices, so it has no column '{column}'. Have the sets found from the azimuths."
            );
        }
        string?[] labels = table.All[table.IndexOf(column)].Labels(name);
        if (Array.TrueForAll(labels, label => label is null))
        {
            throw new InvalidInputException(
                $"'{column}' is empty in every row of {name}. Name the column that has the sets."
            );
        }
        return labels;
    }

    /// <summary>The attributes' names as the file spells them.</summary>
    private string[] AttributesOf(TraceSource source, IReadOnlyList<string>? asked, string name)
    {
        Table? table = source.Table;
        if (table is null && asked is [var first, ..])
        {
            throw new InvalidInputException(
                $"{name} lists only vertices, so it has no attribute '{first}'.",
                Remedies.DropAttributes
            );
        }

        if (table is null)
            return [];
        if (asked is not null)
            return [.. asked.Select(table.NameOf)];
        string? usual = table.Columns.FirstOrDefault(IsUsualAttribute);
        return usual is not null && IsComplete(source, usual, Remedies.AskForAttribute(usual)) ? [usual] : [];
    }

    /// <summary>A column that nobody asked for is left out if it would cost traces.</summary>
    private bool IsComplete(TraceSource source, string name, Remedy? remedy = null)
    {
        Table table = source.Table!;
        int index = table.IndexOf(name);
        Column column = table.All[index];
        IReadOnlyList<double> values = column.HasText ? column.RoughValues : table.ValuesOf(index);
        bool IsTrace(int row) => !Array.Exists(source.Placing, placing => table.All[placing].IsEmptyAt(row));
        int gaps = Enumerable.Range(0, values.Count).Count(row => IsTrace(row) && double.IsNaN(values[row]));
        if (gaps > 0)
        {
            _notes.Warn(
                NoteKind.MissingValues,
                $"'{name}' is not a number in {gaps} of {values.Count} rows of {table.Name}, so it is left out.",
                remedy
            );
        }

        return gaps == 0;
    }

    private TraceSource SourceOfLines(FeatureSet file, string name, TableOptions options)
    {
        FeaturePart<LineString>[] lines = FeatureTable.PartsOf<LineString>(file, name, "lines", _notes);
        Table table = FeatureTable.Of(lines, given: [], name, options);
        IEnumerable<(int, FractureTrace)> With(string[] attributes) =>
            table
                .Select(attributes)
                .Rows.Select(row =>
                    (row.Index, new FractureTrace(Feature.VerticesOf(lines[row.Index].Shape), row.Numbers))
                );
        return new TraceSource(table, With) { System = file.System, ImpliesDegrees = file.ImpliesDegrees };
    }

    private FractureTrace[][] RealizationsOf(TraceSource source, string[] attributes, string?[]? sets)
    {
        IEnumerable<FractureTrace> With(string[] columns) =>
            source.With(columns).Select(row => sets is null ? row.Trace : row.Trace with { Set = sets[row.Row] });

        if (source.Table?.Has(RealizationColumn) != true || !IsComplete(source, RealizationColumn))
        {
            return
            [
                [.. With(attributes)],
            ];
        }

        // The realization's number is read as one more attribute, and then taken off again.
        FractureTrace WithoutNumber(FractureTrace trace) =>
            trace with
            {
                Attributes = [.. trace.Attributes.SkipLast(1)],
            };
        IEnumerable<FractureTrace> numbered = With([.. attributes, RealizationColumn]);
        return [.. numbered.GroupBy(trace => trace.Attributes[^1], WithoutNumber).Select(traces => traces.ToArray())];
    }
}
