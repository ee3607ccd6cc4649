using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>Samples as read, with the name of their value.</summary>
internal sealed record LoadedSamples(SampleSet Samples, string Quantity, CoordinateSystem? System);

/// <summary>The options that name samples: a table, and its columns of values and coordinates.</summary>
internal sealed class SampleInput(Verb verb, bool required = true, string description = SampleInput.UsualHelp)
{
    private const string UsualHelp = "The samples: delimited text, GSLIB, .xlsx or GeoJSON; - is standard input.";

    private readonly Option<string?> _value = verb.Option<string?>(
        "--value",
        "COLUMN",
        "The measured column, by name or number."
    );
    private readonly Option<string[]> _coordinates = verb.Option<string[]>(
        "--coordinates",
        "X,Y[,Z]",
        "The coordinate columns. Default: found by their usual names."
    );

    public TableInput Tables { get; } = new(verb, description, required);

    /// <summary>The option that the commands which decluster share.</summary>
    public static Option<double?> DeclusteringCell(Verb verb) =>
        verb.Option<double?>(
            "--decluster-cell",
            "SIZE",
            "The cell size for declustering. Default: the spacing of evenly spread samples."
        );

    public string[] Coordinates(Session session) => session.List(_coordinates);

    /// <summary>The samples of --data, or null if there is none.</summary>
    public LoadedSamples? ReadIfGiven(Session session, CovariateSource covariates)
    {
        if (Tables.PathIn(session) is not null)
            return Read(session, covariates);
        if (session.Has(_value))
            throw new InvalidInputException("--value names a column of --data, which is missing. Give --data FILE.");
        return null;
    }

    /// <summary>The samples of --data, which go into the session's record.</summary>
    public LoadedSamples Read(Session session, CovariateSource? covariates = null)
    {
        LoadedSamples loaded = ReadFile(session, Tables.RequiredPathIn(session), covariates ?? new CovariateSource([]));
        session.Record.SetSamples(loaded.Samples);
        return loaded;
    }

    /// <summary>The samples of any file that has the columns of --data.</summary>
    public LoadedSamples ReadFile(Session session, string path, CovariateSource covariates)
    {
        LoadedSamples Take(Table table)
        {
            if (session.Get(_value) is not { } value)
            {
                throw new InvalidInputException(
                    $"Give --value COLUMN. The columns are: {TableInput.ListColumns(table)}."
                );
            }

            SampleSet samples = covariates.Samples(table, value, Coordinates(session));
            return new LoadedSamples(samples, table.NameOf(value), table.CoordinateSystem);
        }

        return Tables.Use(session, path, Take);
    }
}
