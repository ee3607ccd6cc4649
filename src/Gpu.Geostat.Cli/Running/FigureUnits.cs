using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Running;

/// <summary>The units that a run's inputs state, for the axes of its figure.</summary>
internal sealed class FigureUnits
{
    private readonly Dictionary<string, string> _ofValues = [];
    private IReadOnlyList<string?> _ofColumns = [];

    /// <summary>The coordinate system, whose unit serves where the columns state none.</summary>
    public CoordinateSystem? System { get; set; }

    /// <summary>Whether the coordinates are degrees, between which distances are in metres.</summary>
    public bool IsInDegrees { get; set; }

    public string? Length =>
        IsInDegrees ? "m" : _ofColumns.Take(2).OfType<string>().FirstOrDefault() ?? System?.LengthUnit;

    public string? Height => _ofColumns.ElementAtOrDefault(2);

    public IReadOnlyDictionary<string, string> OfValues => _ofValues;

    /// <summary>Takes those of a table's coordinates, once they are read, and of some of its columns.</summary>
    public void Take(Table table, IEnumerable<string> columns)
    {
        _ofColumns = table.CoordinateUnits;
        foreach (string column in columns)
        {
            if (table.UnitOf(column) is { } unit)
                _ofValues[table.NameOf(column)] = unit;
        }
    }

    /// <summary>What a variogram pairs: a variable, or under a marginal its scores, which have no unit.</summary>
    public static string Paired(string name, bool hasMarginal) => hasMarginal ? $"{name} scores" : name;
}
