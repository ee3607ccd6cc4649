using System.Globalization;
using System.Text.RegularExpressions;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Support;

/// <summary>A row of a table, by column name.</summary>
internal sealed record CsvRow(IReadOnlyDictionary<string, string> Cells)
{
    public string this[string column] => Cells[column];

    public double Number(string column) => Csv.Number(Cells[column]);
}

/// <summary>A reader of plain CSV that owes nothing to the product's.</summary>
internal static class Csv
{
    /// <summary>A comma with an even number of quotes after it.</summary>
    private const string Separator = ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)";

    public static CsvRow[] Parse(string text)
    {
        string[] lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string[] header = CellsOf(lines[0]);
        return Array.ConvertAll(lines[1..], line => new CsvRow(header.Zip(CellsOf(line)).ToDictionary()));
    }

    /// <summary>A table of the reference data.</summary>
    public static CsvRow[] Shared(string file) => Parse(File.ReadAllText(Needs.Shared(file)));

    /// <summary>The rows of one case of a table of the reference data.</summary>
    public static CsvRow[] Shared(string file, string name) => Array.FindAll(Shared(file), row => row["case"] == name);

    public static string Format(string header, params IReadOnlyList<double>[] columns)
    {
        string Line(int row) => string.Join(',', columns.Select(column => Invariant($"{column[row]}")));
        return string.Join('\n', [header, .. Enumerable.Range(0, columns[0].Count).Select(Line), ""]);
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static double[] Column(this IEnumerable<CsvRow> rows, string column) =>
        [.. rows.Select(row => row.Number(column))];

    public static PointSet Points(this CsvRow[] rows) => new(rows.Column("x"), rows.Column("y"));

    private static string[] CellsOf(string line) =>
        Array.ConvertAll(Regex.Split(line.TrimEnd(), Separator), cell => cell.Trim('"'));
}
