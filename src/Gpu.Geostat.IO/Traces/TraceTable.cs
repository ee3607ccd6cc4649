using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Traces;

/// <summary>Traces in text or a workbook: a row each, as end points, as center, azimuth and length, or as FracPaQ's list of vertices.</summary>
internal static class TraceTable
{
    private static readonly string[][] EndPoints =
    [
        ["x0", "y0", "x1", "y1"], ["x1", "y1", "x2", "y2"], ["xstart", "ystart", "xend", "yend"], ["startx", "starty", "endx", "endy"], ["xi", "yi", "xf", "yf"], ["xa", "ya", "xb", "yb"],
    ];

    private static readonly string[][] Centered =
        [[.. ColumnNames.Axes[0], "xc", "cx", "xcenter", "centerx"], [.. ColumnNames.Axes[1], "yc", "cy", "ycenter", "centery"], ["azimuth", "strike", "trend", "orientation", "direction"], ["length", "len"]];

    /// <summary>The table, and a reader of its traces with some of its columns as attributes.</summary>
    public static (Table, Func<string[], IEnumerable<FractureTrace>>) Read(Stream stream, string name, TableOptions options, IReadOnlyList<string>? endPoints)
    {
        if (endPoints is not [_, ..] && Polylines(stream, name, options) is { } lines)
            return (new Table(name, [], [], false, ' ', options, []), _ => lines);
        var table = Table.Read(stream, name, options);
        string[]? Find(IEnumerable<string[]> names) =>
            names.Select(choices => choices.FirstOrDefault(table.Has)).ToArray() is var found && found.All(column => column is not null) ? [.. found.OfType<string>()] : null;
        string[]? ends = endPoints is [_, ..] ? [.. endPoints]
            : !table.HasHeader && table.Columns.Count == 4 ? [.. table.Columns]
            : EndPoints.Select(names => Find(names.Select(each => new[] { each }))).FirstOrDefault(found => found is not null);
        if ((ends ?? Find(Centered)) is not { Length: 4 } columns)
            throw new InvalidInputException($"Cannot tell the traces in {name}. Name its columns x0, y0, x1, y1, or x, y, azimuth, length, or give --end-points X0,Y0,X1,Y1. Its columns are: {string.Join(", ", table.Columns.Take(60))}.");

        FractureTrace Of(double[] row)
        {
            var s = ends is not null ? new Segment(row[0], row[1], row[2], row[3])
                : row[3] >= 0 ? Segment.Centered(row[0], row[1], row[2], row[3]) : throw new InvalidInputException(Invariant($"{name} has a trace of length {row[3]}. Correct it, or name it with --nodata."));
            return new([(s.X0, s.Y0), (s.X1, s.Y1)], row[4..]);
        }

        return (table, wanted => Rows(table.Numbers([.. columns, .. wanted])).Select(Of));
    }

    public static IEnumerable<double[]> Rows(double[][] columns) => Enumerable.Range(0, columns[0].Length).Select(row => Array.ConvertAll(columns, column => column[row]));

    /// <summary>The traces, if the file starts with lines of an even count of numbers, some of them longer than two points.</summary>
    private static List<FractureTrace>? Polylines(Stream stream, string name, TableOptions options)
    {
        if (Workbook.Recognizes(InputFile.Peek(stream, 4)))
            return null;
        List<FractureTrace> traces = [];
        string? fault = null;
        using (var text = InputFile.OpenText(stream))
        {
            for (var lines = new LineReader(text, name); lines.Read(out var line);)
            {
                string[] words = line.ToString().Split([' ', '\t', ';', '"'], StringSplitOptions.RemoveEmptyEntries);
                if (words.Length == 1 || line.Contains(", ", StringComparison.Ordinal))
                    words = line.ToString().Split([',', ' ', '"'], StringSplitOptions.RemoveEmptyEntries);
                if (words.Length == 0 || TableBuilder.IsComment(line))
                    continue;
                double[] numbers = [.. words.Select(word => Cell.Parse(word)).Select(cell => cell.Value)];
                if (numbers.Length % 2 == 0 && numbers.All(double.IsFinite))
                    traces.Add(new([.. numbers.Chunk(2).Select(pair => (pair[0], pair[1]))]));
                else if (traces.Count > 0)
                    fault ??= Invariant($"{name}, row {lines.Number}: a trace needs pairs of numbers, x y x y and so on. Correct the line.");
                else if (words.Length >= 4 && words.Any(word => EndPoints.Concat(Centered).Any(names => names.Contains(ColumnNames.Key(word)))) || lines.Number > 100)
                    break;
            }
        }

        stream.Position = 0;
        return traces.All(trace => trace.Vertices.Count <= 2) || options.Delimiter is not null && fault is not null ? null : fault is null ? traces : throw new InvalidInputException(fault);
    }
}
