using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Traces;

/// <summary>FracPaQ's format: a line per trace, with x y x y and so on.</summary>
internal static class VertexList
{
    /// <summary>A file with no trace among this many lines is of another kind.</summary>
    private const int LongestPreamble = 100;

    /// <summary>A table's header names at least the four columns that make a trace.</summary>
    private const int FewestColumns = 4;

    /// <summary>
    /// The traces, if some have more than two points. Otherwise the file is a table, and the stream is left at its
    /// start.
    /// </summary>
    public static List<FractureTrace>? TryRead(
        Stream stream,
        string name,
        TableOptions options,
        Func<string, bool> isColumnName
    )
    {
        if (Workbook.Recognizes(stream))
            return null;

        List<FractureTrace> traces = [];
        int? faultyLine = null;
        using (StreamReader text = InputFile.OpenText(stream))
        {
            var lines = new LineReader(text, name);
            while (lines.Read(out ReadOnlySpan<char> line))
            {
                string[] words = WordsOf(line.ToString());
                if (words.Length == 0 || Row.IsComment(line))
                    continue;
                if (TraceOf(words) is { } trace)
                    traces.Add(trace);
                else if (traces.Count > 0)
                    faultyLine ??= lines.Number;
                else if ((words.Length >= FewestColumns && words.Any(isColumnName)) || lines.Number > LongestPreamble)
                    break;
            }
        }
        stream.Position = 0;

        if (traces.TrueForAll(trace => trace.Vertices.Count <= 2))
            return null;
        if (faultyLine is null)
            return traces;

        // A user who gives a delimiter means a table.
        if (options.Delimiter is not null)
            return null;
        throw InvalidInputException.Because(
            $"{name}, row {faultyLine}: a trace needs pairs of numbers, x y x y and so on. Correct the line."
        );
    }

    /// <summary>
    /// A comma separates only where nothing else does, or before a space; otherwise it may be a decimal mark.
    /// </summary>
    private static string[] WordsOf(string line)
    {
        string[] words = line.Split([' ', '\t', ';', '"'], StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 1 || line.Contains(", ", StringComparison.Ordinal))
            return line.Split([',', ' ', '"'], StringSplitOptions.RemoveEmptyEntries);
        return words;
    }

    /// <summary>Null unless the words are pairs of numbers.</summary>
    private static FractureTrace? TraceOf(string[] words)
    {
        double[] numbers = Array.ConvertAll(words, word => Cell.Parse(word).Value);
        if (numbers.Length % 2 == 1 || !numbers.All(double.IsFinite))
            return null;
        return new FractureTrace([.. numbers.Chunk(2).Select(pair => (pair[0], pair[1]))]);
    }
}
