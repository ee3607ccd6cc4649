namespace Gpu.Geostat.IO.Traces;

/// <summary>Which columns of a <see cref="TraceFile"/> are read, and as what.</summary>
public sealed record TraceColumns
{
    /// <summary>Numeric attributes to carry. The default is <c>aperture</c>, if every trace has one.</summary>
    public IReadOnlyList<string>? Attributes { get; init; }

    /// <summary>
    /// A table's columns for x0, y0, x1 and y1, if they lack their usual names; or <c>all</c>, if every line lists
    /// vertices.
    /// </summary>
    public IReadOnlyList<string>? EndPoints { get; init; }

    /// <summary>The column that names each trace's set, by text or by number.</summary>
    public string? Set { get; init; }

    /// <summary>
    /// If this is the name of a column, that holds the apertures and is carried too. Anything else, such as a number or
    /// marginal text, is passed over.
    /// </summary>
    public string? Aperture { get; init; }
}
