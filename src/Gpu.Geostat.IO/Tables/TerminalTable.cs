using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Lines cells up for a person to read: text to the left, and numbers to the right.</summary>
internal sealed class TerminalTable(TextWriter terminal)
{
    /// <summary>Rows are printed this many at a time, and the first of them decide the columns' widths.</summary>
    private const int RowsToAlign = 500;

    /// <summary>From here on, six digits would leave no decimals, or turn into an exponent.</summary>
    private const double LargeNumber = 1e5;

    private readonly List<string> _cells = [];
    private int _columns;
    private int[]? _widths;

    /// <summary>Whole numbers keep all digits, coordinates two decimals, and the rest six digits.</summary>
    public static string FormatFor(double number)
    {
        if (double.IsInteger(number))
            return "";
        return Math.Abs(number) >= LargeNumber ? "0.##" : "G6";
    }

    public void Add(string cell, int columns)
    {
        _columns = columns;
        _cells.Add(cell);
        if (_cells.Count == RowsToAlign * columns)
            Flush();
    }

    public void Flush()
    {
        if (_cells.Count == 0)
            return;
        string[][] rows = [.. _cells.Chunk(_columns)];
        int[] widths = _widths ??= Arrays.From(_columns, column => rows.Max(row => row[column].Length));

        // The last row is data, and shows what each column holds.
        bool[] isText = Array.ConvertAll(rows[^1], cell => Cell.Parse(cell).IsText);
        string Padded(string cell, int column) =>
            isText[column] ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
        foreach (string[] row in rows)
            terminal.WriteLine(string.Join("  ", row.Select(Padded)).TrimEnd());
        _cells.Clear();
    }
}
