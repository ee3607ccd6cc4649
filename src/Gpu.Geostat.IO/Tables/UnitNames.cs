namespace Gpu.Geostat.IO.Tables;

/// <summary>Finds the unit in a column's name or in the row beneath it. Units only label figures.</summary>
internal static class UnitNames
{
    /// <summary>Longer text is a remark.</summary>
    private const int LongestUnit = 16;

    private const string Signs = "/%‰°µμΩ²³";

    private static readonly string[] Lengths = ColumnNames.Words(
        "m km cm mm ft feet mi meter meters metre metres kilometers kilometres miles"
    );

    /// <summary>Other units that are plain words. Any with a sign such as / or % is known by that.</summary>
    private static readonly string[] Words = ColumnNames.Words(
        "ppm ppb ppt pct percent md darcy pa kpa mpa gpa bar psi kg g t mg mgal nt ohm ohmm deg degc degf k s ms"
    );

    public static bool IsLength(string unit) => Lengths.Contains(unit, StringComparer.OrdinalIgnoreCase);

    /// <summary>The unit in brackets, as in <c>Pb (mg/kg)</c>, or as the last word, as in <c>Y_UTM_m</c>.</summary>
    public static string? InName(string name)
    {
        int opening = name.LastIndexOfAny(['(', '[']);
        if (opening > 0)
            return Of(name[opening..]);

        // A last word of one letter is more often an index or an axis, unless it is the metre.
        int space = name.LastIndexOfAny([' ', '_']);
        string last = name[(space + 1)..];
        return space > 0 && (last.Length > 1 || last == "m") ? Of(last) : null;
    }

    /// <summary>A cell's text without any brackets, if that is a unit.</summary>
    public static string? Of(string cell)
    {
        string unit = cell.Trim().TrimStart('(', '[').TrimEnd(')', ']').Trim();
        bool isKnown = IsLength(unit) || Words.Contains(unit, StringComparer.OrdinalIgnoreCase);
        bool hasSign = unit.Any(Signs.Contains) && !Cell.Parse(unit).IsNumber;
        return unit.Length <= LongestUnit && (isKnown || hasSign) ? unit : null;
    }
}
