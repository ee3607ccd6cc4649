using System.Text.Json.Nodes;

namespace Gpu.Geostat.Tests.Support;

/// <summary>
/// An output that is checked in full: its columns, or the names of its statistics. A test fails if it leaves one of
/// them without a check, so a command cannot gain an output unnoticed.
/// </summary>
internal sealed class Pins(Dictionary<string, string[]> cellsByName)
{
    /// <summary>What float64 arithmetic in another order may change.</summary>
    private const double Rounding = 1e-9;

    private readonly HashSet<string> _checked = [];

    public IEnumerable<string> Names => cellsByName.Keys;

    public IEnumerable<string> Unchecked => Names.Except(_checked);

    public static Pins OfColumns(string csv)
    {
        CsvRow[] rows = Csv.Parse(csv);
        return new Pins(
            rows[0].Cells.Keys.ToDictionary(name => name, name => Array.ConvertAll(rows, row => row[name]))
        );
    }

    /// <summary>A table with the columns name and value, and no others.</summary>
    public static Pins OfNames(string csv)
    {
        CsvRow[] rows = Csv.Parse(csv);
        Assert.That(rows[0].Cells.Keys, Is.EqualTo(new[] { "name", "value" }));
        return new Pins(rows.ToDictionary(row => row["name"], row => new[] { row["value"] }));
    }

    /// <summary>The members of a JSON object. The items of an array are a member's cells.</summary>
    public static Pins OfJson(JsonNode json)
    {
        static string[] CellsOf(JsonNode? node) =>
            node is JsonArray items ? [.. items.Select(item => $"{item}")] : [$"{node}"];
        return new Pins(json.AsObject().ToDictionary(member => member.Key, member => CellsOf(member.Value)));
    }

    /// <summary>
    /// A column equals these numbers, within a share of the largest of them, or of 1 if that is more.
    /// </summary>
    public void Check(string name, IEnumerable<double> expected, double within = Rounding)
    {
        double[] values = [.. expected];
        double scale = Math.Max(1, values.Max(Math.Abs));
        Assert.That(Take(name), Is.EqualTo(values).Within(within * scale), name);
    }

    public void Check(string name, double expected, double within = Rounding) => Check(name, [expected], within);

    public void CheckText(string name, params IEnumerable<string> expected) =>
        Assert.That(TakeText(name), Is.EqualTo(expected), name);

    /// <summary>A column's numbers, for a check that is no plain comparison.</summary>
    public double[] Take(string name) => Array.ConvertAll(TakeText(name), Csv.Number);

    public string[] TakeText(string name)
    {
        Assert.That(Names, Does.Contain(name));
        _checked.Add(name);
        return cellsByName[name];
    }
}
