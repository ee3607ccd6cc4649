using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The covariates of a run, and the rasters that supply some of them.</summary>
internal sealed record Drifts(string[] Names, Dictionary<string, Raster> Rasters)
{
    public static Drifts None { get; } = new([], []);

    /// <summary>The covariates that a table must supply: its own column comes before a raster.</summary>
    public string[] From(Table table) => [.. Names.Where(name => table.Has(name) || !Rasters.ContainsKey(name))];

    public PointSet AddRasters(PointSet points, Table table) => Names.Except(From(table)).Aggregate(points, (set, name) =>
    {
        double[] values = Rasters[name].At(set);
        return Array.FindIndex(values, double.IsNaN) is >= 0 and var at
            ? throw new InvalidInputException(Invariant($"The raster for the drift '{name}' has no value at {values.Count(double.IsNaN)} point(s), such as ({set.Coordinate(at, 0)}, {set.Coordinate(at, 1)}). Extend it, or remove them."))
            : set.WithCovariate(name, values);
    });
}

/// <summary>Samples as read, with the name of their value.</summary>
internal sealed record LoadedSamples(SampleSet Samples, string Quantity, CoordinateSystem? System);

/// <summary>The DATA options.</summary>
internal sealed class SampleInput(Verb verb, bool required = true, string description = "The samples: delimited text, GSLIB, .xlsx or GeoJSON; - is standard input.")
{
    private readonly Option<string?> _value = verb.Option<string?>("--value", "COLUMN", "The measured column, by name or number.");
    private readonly Option<string[]> _coordinates = verb.Option<string[]>("--coordinates", "X,Y[,Z]", "The coordinate columns. Default: found by their usual names.");

    public TableInput Tables { get; } = new(verb, description, required);

    public string[] Coordinates(Session session) => session.List(_coordinates);

    /// <summary>The samples of --data, or null if there is none.</summary>
    public LoadedSamples? Read(Session session, Drifts? drifts = null)
    {
        if (Tables.PathIn(session) is not { } path)
            return session.Get(_value) is null ? null : throw new InvalidInputException("--value names a column of --data, which is missing. Give --data FILE.");
        var loaded = Read(session, path, drifts ?? Drifts.None);
        var points = loaded.Samples.Points;
        session.Record.Set("samples", RunRecord.Fingerprint(Enumerable.Range(0, points.Dimension).Select(points.Axis).Append(loaded.Samples.Values)));
        return loaded;
    }

    public LoadedSamples Read(Session session, string path, Drifts drifts) => Tables.Use(session, path, table =>
    {
        string value = session.Get(_value) ?? throw new InvalidInputException($"Give --value COLUMN. The columns are: {string.Join(", ", table.Columns.Take(60))}.");
        var samples = table.Samples(value, Coordinates(session), drifts.From(table));
        return new LoadedSamples(new(drifts.AddRasters(samples.Points, table), samples.Values), table.NameOf(value), table.CoordinateSystem);
    });
}
