using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Settles what a table's file leaves open. Everything is detected unless given.</summary>
public sealed record TableOptions
{
    /// <summary>The field separator; a space stands for any run of white space.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The decimal mark, a point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Further cell texts or numbers that mean "missing".</summary>
    public IReadOnlyList<string> NoData { get; init; } = [];

    /// <summary>The name of a workbook's sheet. The default is the first that has numbers.</summary>
    public string? Sheet { get; init; }

    /// <summary>The name of a GeoPackage's layer. The default is the only one that has the geometry needed.</summary>
    public string? Layer { get; init; }

    /// <summary>Takes coordinates as plane ones even if they look like longitude and latitude.</summary>
    public bool Planar { get; init; }

    /// <summary>
    /// Takes the coordinates as longitude and latitude whatever their names, unless it is <see cref="Surface.Plane"/>.
    /// By default they are degrees if their names or their coordinate system say so.
    /// </summary>
    public Surface Surface { get; init; }

    /// <summary>
    /// The column that names each sample's drillhole, well or line. A sample with an empty cell stands alone.
    /// </summary>
    public string? HoleColumn { get; init; }

    /// <summary>
    /// The column that names each sample's class. Its cells are kept as text, so <c>01</c> stays <c>01</c>.
    /// </summary>
    public string? ClassColumn { get; init; }

    /// <summary>The column of the samples' weights.</summary>
    public string? WeightColumn { get; init; }

    /// <summary>The column of the variances of the samples' errors.</summary>
    public string? ErrorColumn { get; init; }
}
