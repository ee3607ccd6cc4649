using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>Samples as read, with the names of their value and their coordinates.</summary>
internal sealed record LoadedSamples(SampleSet Samples, string Quantity, IReadOnlyList<string> Coordinates);

/// <summary>The options that name samples: a table, and its columns of values and coordinates.</summary>
internal sealed class SampleInput
{
    private const string UsualHelp =
        "The samples: delimited text, GSLIB, .xlsx, GIS points or a raster; - is standard input.";

    private readonly Verb _verb;
    private readonly Option<string?> _value;
    private readonly Option<string[]> _coordinates;

    // A command has only those of these that it asks for.
    private Option<string?>? _hole;
    private Option<string?>? _weights;
    private Option<string?>? _error;

    public SampleInput(Verb verb, bool required = true, string description = UsualHelp)
    {
        _verb = verb;
        _value = verb.Option<string?>(
            "--value",
            "COLUMN",
            "The measured column, by name or number. <0.5 and >100 in it are non-detects."
        );
        _coordinates = verb.Option<string[]>(
            "--coordinates",
            "X,Y[,Z]",
            "The coordinate columns. Default: found by their usual names."
        );
        Tables = new TableInput(verb, description, required);
        Tables.Sphere = verb.Flag(
            "--sphere",
            "The coordinates are degrees, and distances are metres on the globe. Default for degrees: a local projection."
        );
    }

    public TableInput Tables { get; }

    public void AddHoles(string effect) =>
        _hole = _verb.Option<string?>("--hole", "COLUMN", $"Each sample's drillhole, well or line: {effect}");

    public void AddWeights() =>
        _weights = _verb.Option<string?>(
            "--sample-weights",
            "COLUMN",
            "The samples' own weights, instead of declustering."
        );

    public void AddErrors() =>
        _error = _verb.Option<string?>(
            "--measurement-error",
            "VARIANCE|COLUMN",
            "The samples' error, which is filtered out, unlike the nugget: one for all, or a column. With a marginal "
                + "other than normal, that of the normal scores."
        );

    public bool HasHoles(Session session) => TextOf(session, _hole) is not null;

    /// <summary>The error variance of all samples; 0 if each has its own.</summary>
    public double SharedError(Session session) =>
        OptionValues.TryParseNumber(TextOf(session, _error) ?? "", out double variance) ? variance : 0;

    public string[] Coordinates(Session session) => session.List(_coordinates);

    /// <summary>The samples of --data, or null if there is none.</summary>
    public LoadedSamples? ReadIfGiven(Session session, CovariateSource covariates)
    {
        if (Tables.PathIn(session) is not null)
            return Read(session, covariates);
        Option?[] ofColumns = [_value, _hole, _weights, ErrorColumn(session) is null ? null : _error];
        if (ofColumns.OfType<Option>().FirstOrDefault(session.Has) is { } stray)
        {
            throw new InvalidInputException(
                $"{stray.Name} names a column of --data, which is missing. Give --data FILE."
            );
        }
        return null;
    }

    /// <summary>The samples of --data, which go into the session's record.</summary>
    public LoadedSamples Read(Session session, CovariateSource? covariates = null)
    {
        LoadedSamples loaded = ReadFile(session, file: null, covariates ?? new CovariateSource([]), like: null);
        session.Record.SetSamples(loaded.Samples);
        session.Surface = loaded.Samples.Points.Surface;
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

    private static string? TextOf(Session session, Option<string?>? option) =>
        option is null ? null : session.Get(option);

    /// <summary>A number is a variance, and never a column's number.</summary>
    private string? ErrorColumn(Session session) =>
        TextOf(session, _error) is { } text && !OptionValues.TryParseNumber(text, out _) ? text : null;

    /// <summary>Withheld samples have errors too, but their holes and weights are of no account.</summary>
    private TableOptions OptionsOf(Session session, Option<string?>? file) =>
        Tables.Options(session, file) with
        {
            ErrorColumn = ErrorColumn(session),
            HoleColumn = file is null ? TextOf(session, _hole) : null,
            WeightColumn = file is null ? TextOf(session, _weights) : null,
        };

    private LoadedSamples ReadFile(
        Session session,
        Option<string?>? file,
        CovariateSource covariates,
        LoadedSamples? like
    )
    {
        string path = file is null ? Tables.RequiredPathIn(session) : session.Get(file)!;
        TableOptions options = OptionsOf(session, file);
        GridFile? grid = GridFile.Recognizes(path) ? GridFile.Read(path, options, session.Get(_value)) : null;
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

        return grid is null ? Tables.Use(session, Take, file, options) : TableInput.Use(session, grid.ToTable(), Take);
    }
}
