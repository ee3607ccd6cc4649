using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Traces;

/// <summary>
/// Traces in text or a workbook: a row each, as end points, as center, azimuth and length, or as FracPaQ's list of
/// vertices.
/// </summary>
internal static class TraceTable
{
    /// <summary>In place of four columns, this says that every line lists vertices.</summary>
    private const string AllVertices = "all";

    /// <summary>
    /// The usual words for the two axes, and for the two ends. A name joins one of each, in either order.
    /// </summary>
    private static readonly (string X, string Y)[] Axes =
    [
        ("x", "y"),
        ("east", "north"),
        ("easting", "northing"),
        ("e", "n"),
        ("este", "norte"),
        ("lon", "lat"),
        ("long", "lat"),
        ("longitude", "latitude"),
    ];
    private static readonly (string Start, string End)[] Ends =
    [
        ("0", "1"),
        ("1", "2"),
        ("start", "end"),
        ("begin", "end"),
        ("from", "to"),
        ("i", "f"),
        ("a", "b"),
    ];

    /// <summary>The usual names of the center's x, its y, the azimuth and the length, a column at a time.</summary>
    private static readonly string[][] CenteredNames =
    [
        [.. ColumnNames.X, .. ColumnNames.Words("xc cx xcenter centerx")],
        [.. ColumnNames.Y, .. ColumnNames.Words("yc cy ycenter centery")],
        ColumnNames.Words("azimuth strike trend orientation direction"),
        ColumnNames.Words("length len"),
    ];

    public static TraceSource Read(
        Stream stream,
        string name,
        TableOptions options,
        IReadOnlyList<string>? endPoints,
        NoteList notes
    )
    {
        bool areEndsGiven = endPoints is { Count: > 0 };
        if (endPoints is [AllVertices])
            return OfVertices(VertexList.Read(stream, name));
        if (!areEndsGiven && VertexList.TryRead(stream, name, options, notes) is { } polylines)
            return OfVertices(polylines);

        var table = Table.Read(stream, name, options);
        int[] vertices = areEndsGiven ? [.. endPoints!.Select(table.IndexOf)] : VertexColumnsOf(table);
        bool isCentered = vertices.Length == 0;
        int[] columns = isCentered ? CenteredColumnsOf(table) : [.. vertices.Take(4)];
        if (columns.Length != 4 || endPoints?.Count > 4)
        {
            throw new InvalidInputException(
                $"Cannot tell the traces in {name}.",
                Remedies.NameEndPoints(table.ColumnList)
            );
        }

        string[] names = [.. (isCentered ? columns : vertices).Select(column => table.All[column].Name)];
        if (!areEndsGiven)
        {
            notes.Inform(
                NoteKind.TableLayout,
                $"Traces of {name}: {(table.HasHeader ? "" : "columns ")}{string.Join(", ", names)}."
            );
        }

        // A trace may end before the table's last vertex.
        double[][] later = [.. vertices.Skip(4).Select(table.ValuesOf)];
        FractureTrace TraceOf((int Index, double[] Numbers) row)
        {
            double[] numbers = row.Numbers;
            Segment line = isCentered
                ? Centered(numbers, name)
                : new Segment(numbers[0], numbers[1], numbers[2], numbers[3]);
            IEnumerable<(double X, double Y)> further = later
                .Chunk(2)
                .Select(pair => (pair[0][row.Index], pair[1][row.Index]));
            return new FractureTrace(
                [(line.X0, line.Y0), (line.X1, line.Y1), .. further.Where(at => !double.IsNaN(at.X + at.Y))],
                numbers[4..]
            );
        }

        IEnumerable<(int, FractureTrace)> With(string[] attributes)
        {
            int[] wanted = [.. columns, .. attributes.Select(table.IndexOf)];
            return new RowSelection(table, wanted, coordinates: isCentered ? 2 : 4).Rows.Select(row =>
                (row.Index, TraceOf(row))
            );
        }

        return new TraceSource(table, With)
        {
            Placing = columns,
            System = table.CoordinateSystem,
            ImpliesDegrees = DegreeCheck.AreNamed(names[..2]),
        };
    }

    public static bool IsColumnName(string word)
    {
        string key = ColumnNames.Key(word);
        IEnumerable<string> axes = Axes.SelectMany(pair => new[] { pair.X, pair.Y });
        IEnumerable<string> ends = Ends.SelectMany(pair => new[] { pair.Start, pair.End });
        return CenteredNames[..2].Any(names => names.Contains(key))
            || axes.Any(axis => ends.Any(end => key == axis + end || key == end + axis));
    }

    private static TraceSource OfVertices(List<FractureTrace> traces) => new(Table: null, _ => traces.Index());

    /// <summary>
    /// The x and y of the two ends, and of any vertices that are numbered on from them; none if there are no ends.
    /// </summary>
    private static int[] VertexColumnsOf(Table table)
    {
        if (!table.HasHeader)
            return table.All.Count == 4 ? [0, 1, 2, 3] : [];

        ILookup<string, int> byKey = Enumerable
            .Range(0, table.All.Count)
            .ToLookup(column => ColumnNames.Key(table.All[column].ShortName));
        int[] Named(string axis, string end) =>
            table.InNearestBlock([.. byKey[axis + end], .. byKey[end + axis]], block: 0);
        foreach ((string x, string y) in Axes)
        {
            int[] VertexAt(string end) =>
                Named(x, end) is [var east] && Named(y, end) is [var north] ? [east, north] : [];
            foreach ((string start, string end) in Ends)
            {
                if (VertexAt(start).Length == 0 || VertexAt(end).Length == 0)
                    continue;
                List<int> columns = [.. VertexAt(start), .. VertexAt(end)];
                bool isNumbered = int.TryParse(end, out int last);
                for (int number = last + 1; isNumbered && VertexAt(Invariant($"{number}")) is [_, _] further; number++)
                    columns.AddRange(further);
                return [.. columns];
            }
        }
        return [];
    }

    /// <summary>Fewer than four if the table lacks some.</summary>
    private static int[] CenteredColumnsOf(Table table) =>
        [.. CenteredNames.Select(names => names.FirstOrDefault(table.Has)).OfType<string>().Select(table.IndexOf)];

    private static Segment Centered(double[] row, string name)
    {
        double length = row[3];
        if (length < 0)
        {
            throw new InvalidInputException(
                Invariant($"{name} has a trace of length {length}."),
                Remedies.CorrectNumber
            );
        }

        return Segment.Centered(x: row[0], y: row[1], azimuth: row[2], length);
    }
}
