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
    /// <summary>The usual names of the four coordinates of the ends, a set at a time.</summary>
    private static readonly string[][] EndPointNames =
    [
        ColumnNames.Words("x0 y0 x1 y1"),
        ColumnNames.Words("x1 y1 x2 y2"),
        ColumnNames.Words("xstart ystart xend yend"),
        ColumnNames.Words("startx starty endx endy"),
        ColumnNames.Words("xi yi xf yf"),
        ColumnNames.Words("xa ya xb yb"),
    ];

    /// <summary>The usual names of the center's x, its y, the azimuth and the length, a column at a time.</summary>
    private static readonly string[][] CenteredNames =
    [
        [.. ColumnNames.X, .. ColumnNames.Words("xc cx xcenter centerx")],
        [.. ColumnNames.Y, .. ColumnNames.Words("yc cy ycenter centery")],
        ColumnNames.Words("azimuth strike trend orientation direction"),
        ColumnNames.Words("length len"),
    ];

    public static TraceSource Read(Stream stream, string name, TableOptions options, IReadOnlyList<string>? endPoints)
    {
        bool areEndsGiven = endPoints is { Count: > 0 };
        if (!areEndsGiven && VertexList.TryRead(stream, name, options, IsColumnName) is { } polylines)
            return new TraceSource(Table: null, _ => polylines);

        var table = Table.Read(stream, name, options);
        IReadOnlyList<string>? ends = areEndsGiven ? endPoints : EndColumnsOf(table);
        if ((ends ?? CenteredColumnsOf(table)) is not { Count: 4 } columns)
        {
            throw new InvalidInputException(
                $"Cannot tell the traces in {name}.",
                Remedies.NameEndPoints(table.ColumnList)
            );
        }

        FractureTrace TraceOf(double[] row)
        {
            Segment line = ends is null ? Centered(row, name) : new Segment(row[0], row[1], row[2], row[3]);
            return new FractureTrace([(line.X0, line.Y0), (line.X1, line.Y1)], row[4..]);
        }

        return new TraceSource(table, attributes => table.Rows([.. columns, .. attributes]).Select(TraceOf));
    }

    private static bool IsColumnName(string word) =>
        EndPointNames.Concat(CenteredNames).Any(names => names.Contains(ColumnNames.Key(word)));

    private static IReadOnlyList<string>? EndColumnsOf(Table table)
    {
        if (!table.HasHeader && table.Columns.Count == 4)
            return table.Columns;
        return Array.Find(EndPointNames, names => names.All(table.Has));
    }

    /// <summary>Fewer than four if the table lacks some.</summary>
    private static string[] CenteredColumnsOf(Table table) =>
        [.. CenteredNames.Select(names => names.FirstOrDefault(table.Has)).OfType<string>()];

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
