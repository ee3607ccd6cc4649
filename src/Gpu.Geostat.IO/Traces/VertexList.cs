using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Traces;

/// <summary>
/// FracPaQ's format: a line per trace, with x y x y and so on. A table of end points with further columns looks much
/// the same, so a file is taken for one only if it has no header, and its lines differ in length or run as traces do.
/// </summary>
internal sealed class VertexList
{
    /// <summary>A file with no trace among this many lines is of another kind.</summary>
    private const int LongestPreamble = 100;

    /// <summary>A table's header names at least the four columns that make a trace.</summary>
    private const int FewestColumns = 4;

    /// <summary>Fractures hardly ever turn by more than a right angle. Half of all made-up vertices do.</summary>
    private const double MostSharpTurns = 0.1;

    /// <summary>
    /// A later piece that is this many times the longest first one leads to something that is no vertex.
    /// </summary>
    private const double LongestLeap = 10;

    private readonly List<FractureTrace> _traces = [];

    /// <summary>The lines of words before the first trace, comments too.</summary>
    private readonly List<string> _preamble = [];
    private int? _faultyLine;

    private VertexList(Stream stream, string name)
    {
        using (StreamReader text = InputFile.OpenText(stream))
        {
            var lines = new LineReader(text, name);
            while (lines.Read(out ReadOnlySpan<char> line) && _preamble.Count <= LongestPreamble)
                Add(line.ToString(), lines.Number);
        }
        stream.Position = 0;
    }

    /// <summary>The traces of a file that is known to list vertices.</summary>
    public static List<FractureTrace> Read(Stream stream, string name)
    {
        var list = new VertexList(stream, name);
        list.RequireSound(name);
        return list._traces;
    }

    /// <summary>Null if the file is a table. The stream is then left at its start.</summary>
    public static List<FractureTrace>? TryRead(Stream stream, string name, TableOptions options, NoteList notes)
    {
        if (Workbook.Recognizes(stream) || GslibHeader.Of(stream, name) is not null)
            return null;
        var list = new VertexList(stream, name);
        List<FractureTrace> traces = list._traces;
        if (traces.TrueForAll(trace => trace.Vertices.Count <= 2) || list.HasHeader())
            return null;

        // A user who gives a delimiter means a table.
        if (list._faultyLine is not null && options.Delimiter is not null)
            return null;
        list.RequireSound(name);

        int vertices = traces[0].Vertices.Count;
        if (traces.Exists(trace => trace.Vertices.Count != vertices))
            return traces;
        if (!list.RunAsTraces())
            return null;
        notes.Warn(
            NoteKind.TableLayout,
            $"every line of {name} has {2 * vertices} numbers, which are taken as the x and y of {vertices} vertices.",
            Remedies.SettleVertices
        );
        return traces;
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

    /// <summary>Null unless the words are pairs of numbers. Programs pad short traces with NaN.</summary>
    private static FractureTrace? TraceOf(string[] words)
    {
        Cell[] cells = Array.ConvertAll(words, word => Cell.Parse(word));
        int count = Array.FindLastIndex(cells, cell => cell.Kind != CellKind.Missing) + 1;
        double[] numbers = [.. cells.Take(count).Select(cell => cell.Value)];
        if (count == 0 || count % 2 == 1 || !numbers.All(double.IsFinite))
            return null;
        return new FractureTrace([.. numbers.Chunk(2).Select(pair => (pair[0], pair[1]))]);
    }

    private void Add(string line, int number)
    {
        string[] words = WordsOf(line);
        if (words.Length == 0)
            return;
        bool isComment = Row.IsComment(line);
        if (!isComment && TraceOf(words) is { } trace)
            _traces.Add(trace);
        else if (_traces.Count == 0 && !words.All(word => Cell.Parse(word).IsNumber))
            _preamble.Add(line);
        else if (!isComment)
            _faultyLine ??= number;
    }

    private void RequireSound(string name)
    {
        if (_faultyLine is null && _traces.Count > 0)
            return;
        string place = _faultyLine is null ? name : Invariant($"{name}, row {_faultyLine}");
        throw new InvalidInputException(
            $"{place}: a trace needs pairs of numbers, x y x y and so on.",
            Remedies.SettleVertices
        );
    }

    /// <summary>
    /// Whether a line above the numbers has a name for each. A title has spaces between its words, and any number of
    /// them.
    /// </summary>
    private bool HasHeader()
    {
        int longest = 2 * _traces.Max(trace => trace.Vertices.Count);
        bool isRectangular = _traces.TrueForAll(trace => 2 * trace.Vertices.Count == longest);
        bool IsHeader(string line)
        {
            string[] words = WordsOf(line.TrimStart('#', '%', '/'));
            bool namesEnds =
                words.Length >= FewestColumns && words.Count(TraceTable.IsColumnName) > 1 && !Row.IsComment(line);
            bool isDelimited = line.Split(['\t', ';', ','], StringSplitOptions.RemoveEmptyEntries).Length >= longest;
            return namesEnds || isDelimited || (words.Length == longest && isRectangular);
        }

        return _preamble.Exists(IsHeader);
    }

    /// <summary>Whether the lines seldom turn back, and never leap.</summary>
    private bool RunAsTraces()
    {
        int turns = 0;
        int sharpTurns = 0;
        int leaps = 0;
        double firstSteps = _traces.Max(trace => Segment.Between(trace.Vertices[0], trace.Vertices[1]).Length);
        foreach (FractureTrace trace in _traces)
        {
            Segment[] steps = [.. trace.Vertices.Zip(trace.Vertices.Skip(1), Segment.Between)];
            foreach ((Segment before, Segment after) in steps.Zip(steps.Skip(1)))
            {
                double alignment = before.Dx * after.Dx + before.Dy * after.Dy;
                turns++;
                sharpTurns += alignment < 0 ? 1 : 0;
                leaps += after.Length > LongestLeap * firstSteps ? 1 : 0;
            }
        }
        return leaps == 0 && sharpTurns <= MostSharpTurns * turns;
    }
}
