using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>Where samples of any kind lie, and the names of their value and their coordinates.</summary>
internal abstract record Loaded(PointSet Points, string Quantity, IReadOnlyList<string> Coordinates);

/// <summary>Samples as read.</summary>
internal sealed record Loaded<T>(T Samples, PointSet Points, string Quantity, IReadOnlyList<string> Coordinates)
    : Loaded(Points, Quantity, Coordinates);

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
    private Option<bool>? _categorical;

    public SampleInput(Verb verb, bool required = true, string description = UsualHelp)
    {
        _verb = verb;
        _value = verb.Option<string?>(
            Topic.Reading,
            "--value",
            "COLUMN[,COLUMN...]",
            "The measured column, by name or number, or several. <0.5 and >100 in it are non-detects."
        );
        _coordinates = verb.Option<string[]>(
            Topic.Reading,
            "--coordinates",
            "X,Y[,Z]",
            "The coordinate columns. Default: found by their usual names."
        );
        Tables = new TableInput(verb, description, required);
        Tables.Sphere = verb.Flag(
            Topic.Reading,
            "--sphere",
            "The coordinates are degrees, and distances are metres on the globe. Default for degrees: a local projection."
        );
    }

    public TableInput Tables { get; }

    public void AddHoles(string effect) =>
        _hole = _verb.Option<string?>(
            Topic.Samples,
            "--hole",
            "COLUMN",
            $"Each sample's drillhole, well or line: {effect}"
        );

    public void AddWeights() =>
        _weights = _verb.Option<string?>(
            Topic.Samples,
            "--sample-weights",
            "COLUMN",
            "The samples' own weights, instead of declustering."
        );

    public void AddErrors() =>
        _error = _verb.Option<string?>(
            Topic.Samples,
            "--measurement-error",
            "VARIANCE|COLUMN",
            "The samples' error, which is filtered out, unlike the nugget: one for all, or a column. With a marginal "
                + "other than normal, that of the normal scores. Several variables take one each."
        );

    public void AddClasses() =>
        _categorical = _verb.Flag(
            Topic.Variables,
            "--categorical",
            "The value is a class, by name or code, such as a rock type."
        );

    public bool IsCategorical(Session session) => _categorical is not null && session.Get(_categorical);

    public bool HasHoles(Session session) => TextOf(session, _hole) is not null;

    /// <summary>The error variance of all samples; 0 if each has its own.</summary>
    public double SharedError(Session session) =>
        OptionValues.TryParseNumber(TextOf(session, _error) ?? "", out double variance) ? variance : 0;

    public string[] Coordinates(Session session) => session.List(_coordinates);

    /// <summary>
    /// The items of --value; null if it is not given. A column whose own name has a comma is one item.
    /// </summary>
    public string[]? Variables(Session session)
    {
        if (session.Get(_value) is not { } value)
            return null;
        string[] items = value.Split(',', StringSplitOptions.TrimEntries);
        if (items.Length == 1 || Tables.PathIn(session) is not { } path || GridFile.Recognizes(path))
            return items.Length == 1 ? [value] : items;

        Table table = Tables.Read(session, file: null, OptionsOf(session, file: null));
        bool isOneColumn = table.Has(value) && (table.NameOf(value).Contains(',') || !items.All(table.Has));
        return isOneColumn ? [value] : items;
    }

    /// <summary>The samples of --data, or null if there is none.</summary>
    public Loaded<SampleSet>? ReadIfGiven(Session session, CovariateSource covariates)
    {
        if (Tables.PathIn(session) is not null)
            return Read(session, covariates);
        RefuseColumns(session, _value);
        return null;
    }

    /// <summary>The samples of --data, which go into the session's record.</summary>
    public Loaded<SampleSet> Read(Session session, CovariateSource? covariates = null)
    {
        Loaded<SampleSet> loaded = ReadOne(session, file: null, covariates ?? new CovariateSource([]), like: null);
        session.Record.SetSamples(loaded.Samples);
        return loaded;
    }

    /// <summary>The samples of another option's file, which has the columns of --data.</summary>
    public SampleSet ReadLike(Session session, Option<string?> file, Loaded data, CovariateSource covariates) =>
        ReadOne(session, file, covariates, data).Samples;

    /// <summary>Several variables of --data, or null if there is none; or those of a file like it.</summary>
    /// <param name="session">The run.</param>
    /// <param name="covariates">What the samples must carry.</param>
    /// <param name="savedNames">The variables if --value is not given.</param>
    /// <param name="file">Another option's file.</param>
    /// <param name="like">The samples of --data, for such a file.</param>
    public Loaded<JointSamples>? ReadVariables(
        Session session,
        CovariateSource covariates,
        IReadOnlyList<string>? savedNames,
        Option<string?>? file = null,
        Loaded? like = null
    )
    {
        if (Tables.PathIn(session) is null)
        {
            RefuseColumns(session, _error);
            return null;
        }

        IReadOnlyList<string>? names = Variables(session) ?? savedNames;
        (JointSamples, PointSet) Take(Table table, string first, IReadOnlyList<string> coordinates)
        {
            IReadOnlyList<string> values = names is { Count: > 1 } ? names : [first];
            JointSamples samples = VariableErrors.Read(TextOf(session, _error), values.Count, columns =>
                covariates.Variables(table, values, coordinates, columns)
            );
            return (samples, samples.Points);
        }
        return ReadFile(
            session,
            new Reading(file, OptionsOf(session, file), names?[0], like)
            {
                Variables = names is { Count: > 1 } ? names : null,
            },
            Take
        );
    }

    /// <summary>The classes of --data, or null if there is none; or those of a file like it.</summary>
    public Loaded<ClassSamples>? ReadClasses(
        Session session,
        CovariateSource covariates,
        Option<string?>? file = null,
        Loaded? like = null
    )
    {
        session.Refuse(
            "concerns numbers, and these are classes. Drop it; a nugget in the model lets neighbors differ",
            _error
        );
        if (Tables.PathIn(session) is null)
        {
            RefuseColumns(session, _value);
            return null;
        }

        (ClassSamples, PointSet) Take(Table table, string value, IReadOnlyList<string> coordinates)
        {
            if (!table.Has(value) && value.Contains(','))
            {
                throw new InvalidInputException(
                    "--categorical takes one column of classes. Give one --value; simulate --within puts a property "
                        + "in them."
                );
            }
            ClassSamples samples = covariates.Classes(table, coordinates);
            return (samples, samples.Codes.Points);
        }

        // A grid's only column is its first.
        string? column = session.Get(_value);
        bool isGrid = GridFile.Recognizes(file is null ? Tables.RequiredPathIn(session) : session.Get(file)!);
        return ReadFile(
            session,
            new Reading(
                file,
                OptionsOf(session, file) with
                {
                    ClassColumn = column ?? (isGrid ? "1" : null),
                },
                column,
                like
            ),
            Take
        );
    }

    /// <summary>The samples of --data in each class of a column.</summary>
    public Loaded<IReadOnlyDictionary<string, SampleSet>> ReadByClass(
        Session session,
        CovariateSource covariates,
        string column
    )
    {
        (IReadOnlyDictionary<string, SampleSet>, PointSet) Take(
            Table table,
            string value,
            IReadOnlyList<string> coordinates
        )
        {
            IReadOnlyDictionary<string, SampleSet> byClass = covariates.SamplesByClass(table, value, coordinates);
            return (
                byClass,
                new JointSamples(byClass.Values.Select((own, index) => (Invariant($"{index}"), own))).Points
            );
        }
        return ReadFile(
            session,
            new Reading(
                File: null,
                OptionsOf(session, file: null) with
                {
                    ClassColumn = column,
                },
                session.Get(_value),
                Like: null
            ),
            Take
        );
    }

    /// <summary>The grid of --data as one of classes; null if that is a table of points.</summary>
    public GridFile? ReadGridOfClasses(Session session)
    {
        string path = Tables.RequiredPathIn(session);
        GridFile? grid = GridFile.Recognizes(path) ? GridFile.ReadClasses(path, Tables.Options(session)) : null;
        session.Tell(grid?.TypedNotes ?? []);
        return grid;
    }

    /// <summary>The grid of --data; null if that is a table of points.</summary>
    public GridFile? ReadGrid(Session session, double[]? cell, string? layer = null)
    {
        string path = Tables.RequiredPathIn(session);
        if (!GridFile.Recognizes(path) || (session.Has(_coordinates) && !Raster.HasRasterExtension(path)))
            return null;
        var grid = GridFile.Read(path, Tables.Options(session), layer ?? session.Get(_value), cell);
        session.Tell(grid.TypedNotes);
        session.Units.System = grid.CoordinateSystem;
        session.Units.IsInDegrees = grid.Grid.Surface != Surface.Plane;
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

    private void RefuseColumns(Session session, Option? further) =>
        session.Refuse(
            "names a column of --data, which is missing. Give --data FILE",
            further,
            _hole,
            _weights,
            ErrorColumn(session) is null ? null : _error
        );

    private Loaded<SampleSet> ReadOne(Session session, Option<string?>? file, CovariateSource covariates, Loaded? like)
    {
        (SampleSet, PointSet) Take(Table table, string value, IReadOnlyList<string> coordinates)
        {
            SampleSet samples = covariates.Samples(table, value, coordinates);
            return (samples, samples.Points);
        }
        return ReadFile(session, new Reading(file, OptionsOf(session, file), session.Get(_value), like), Take);
    }

    /// <summary>
    /// Reads a table, or a grid as one, and takes its samples given its value's column and any coordinates.
    /// </summary>
    private Loaded<T> ReadFile<T>(
        Session session,
        Reading reading,
        Func<Table, string, IReadOnlyList<string>, (T Samples, PointSet Points)> take
    )
    {
        string path = reading.File is null ? Tables.RequiredPathIn(session) : session.Get(reading.File)!;
        GridFile? grid = GridFile.Recognizes(path) ? GridFile.Read(path, reading.Options, reading.Value) : null;
        Table table = grid?.ToTable() ?? Tables.Read(session, reading.File, reading.Options);
        if (reading.Variables is not null && grid is not null && !Variables(session)!.All(table.Has))
        {
            throw new InvalidInputException(
                $"{path} is a grid, which gives the samples of one variable. Give a table of several, or the grid as "
                    + $"--secondary."
            );
        }
        if ((grid?.Name ?? reading.Value) is not { } value)
            throw new InvalidInputException($"Give --value COLUMN. The columns are: {TableInput.ListColumns(table)}.");

        session.AddSystem(path, table.CoordinateSystem);
        IReadOnlyList<string> coordinates = Coordinates(session);
        if (reading.Like is not null && coordinates.Count == 0)
            coordinates = table.CoordinatesLike(reading.Like.Coordinates, value);
        (T samples, PointSet points) = take(table, value, coordinates);
        session.Tell(table.TypedNotes);

        // Later files follow --data in being degrees or lengths.
        if (reading.File is null)
        {
            session.Surface = points.Surface;
            session.Units.IsInDegrees = points.Surface != Surface.Plane;
            session.Units.Take(table, reading.Variables ?? [value]);
        }
        return new Loaded<T>(samples, points, table.NameOf(value), table.CoordinateNames);
    }

    /// <summary>What to read.</summary>
    /// <param name="File">The option of the file; null for --data.</param>
    /// <param name="Options">How.</param>
    /// <param name="Value">The measured column, or the first of several.</param>
    /// <param name="Like">The samples of --data, whose coordinates another file must match.</param>
    private sealed record Reading(Option<string?>? File, TableOptions Options, string? Value, Loaded? Like)
    {
        /// <summary>The measured columns, if there are several.</summary>
        public IReadOnlyList<string>? Variables { get; init; }
    }
}
