using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>Samples as read, with the names of their value and their coordinates.</summary>
internal sealed record LoadedSamples(SampleSet Samples, string Quantity, IReadOnlyList<string> Coordinates);

/// <summary>The options that name samples: a table, and its columns of values and coordinates.</summary>
internal sealed class SampleInput(Verb verb, bool required = true, string description = SampleInput.UsualHelp)
{
    private const string UsualHelp =
        "The samples: delimited text, GSLIB, .xlsx, GIS points or a raster; - is standard input.";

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
        LoadedSamples loaded = ReadFile(session, file: null, covariates ?? new CovariateSource([]), like: null);
        session.Record.SetSamples(loaded.Samples);
        return loaded;
    }

    /// <summary>The samples of another option's file, which has the columns of --data.</summary>
    public SampleSet ReadLike(Session session, Option<string?> file, LoadedSamples data, CovariateSource covariates) =>
        ReadFile(session, file, covariates, data).Samples;

    /// <summary>The grid of --data; null if that is a table of points.</summary>
    public GridFile? ReadGrid(Session session, double[]? cell)
    {
        string path = Tables.RequiredPathIn(session);
        if (!GridFile.Recognizes(path) || (session.Has(_coordinates) && !Raster.HasRasterExtension(path)))
            return null;
        var grid = GridFile.Read(path, Tables.Options(session), session.Get(_value), cell);
        session.Tell(grid.TypedNotes);
        return grid;
    }

    private LoadedSamples ReadFile(
        Session session,
        Option<string?>? file,
        CovariateSource covariates,
        LoadedSamples? like
    )
    {
        string path = file is null ? Tables.RequiredPathIn(session) : session.Get(file)!;
        GridFile? grid = GridFile.Recognizes(path)
            ? GridFile.Read(path, Tables.Options(session, file), session.Get(_value))
            : null;
        LoadedSamples Take(Table table)
        {
            if ((grid?.Name ?? session.Get(_value)) is not { } value)
            {
                throw new InvalidInputException(
                    $"Give --value COLUMN. The columns are: {TableInput.ListColumns(table)}."
                );
            }

            session.AddSystem(path, table.CoordinateSystem);
            IReadOnlyList<string> coordinates = Coordinates(session);
            if (like is not null && coordinates.Count == 0)
                coordinates = table.CoordinatesLike(like.Coordinates, value);
            SampleSet samples = covariates.Samples(table, value, coordinates);
            return new LoadedSamples(samples, table.NameOf(value), table.CoordinateNames);
        }

        return grid is null ? Tables.Use(session, Take, file) : TableInput.Use(session, grid.ToTable(), Take);
    }
}
