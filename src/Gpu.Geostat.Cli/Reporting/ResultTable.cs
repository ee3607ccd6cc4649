using System.Globalization;
using System.Text;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>A CSV table that a step wrote, read back as it stands.</summary>
internal sealed class ResultTable
{
    private ResultTable(List<string[]> lines)
    {
        Columns = lines[0];
        Rows = lines[1..];
    }

    public string[] Columns { get; }

    public IReadOnlyList<string[]> Rows { get; }

    /// <summary>A statistic of a table of names and values; null if it has none of that name.</summary>
    public double? this[string name] => Rows.FirstOrDefault(row => row[0] == name) is { } row ? NumberIn(row[1]) : null;

    public static ResultTable Read(string path) => new(Split(File.ReadAllText(path)));

    /// <summary>An empty cell is NaN.</summary>
    public static double NumberIn(string cell) =>
        cell.Length == 0 ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);

    public double[] Numbers(string column)
    {
        int index = Array.IndexOf(Columns, column);
        return [.. Rows.Select(row => NumberIn(row[index]))];
    }

    /// <summary>Within quotes, a comma or a line end is text, and a quote is doubled.</summary>
    private static List<string[]> Split(string text)
    {
        List<string[]> lines = [];
        List<string> cells = [];
        var cell = new StringBuilder();
        bool isQuoted = false;
        for (int at = 0; at < text.Length; at++)
        {
            char letter = text[at];
            if (letter == '"')
            {
                bool isSecondOfTwo = !isQuoted && at > 0 && text[at - 1] == '"';
                if (isSecondOfTwo)
                    cell.Append(letter);
                isQuoted = !isQuoted;
            }
            else if (isQuoted || letter is not (',' or '\n'))
            {
                cell.Append(letter);
            }
            else
            {
                cells.Add(Unguarded(cell.ToString()));
                cell.Clear();
                if (letter == '\n')
                {
                    lines.Add([.. cells]);
                    cells.Clear();
                }
            }
        }
        return lines;
    }

    /// <summary>Text that a spreadsheet would run as a formula was written with an apostrophe in front.</summary>
    private static string Unguarded(string cell) => cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;
}
