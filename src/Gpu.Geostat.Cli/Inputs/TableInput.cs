using System.Diagnostics;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary><c>--data</c>, and the options that say how tables are read.</summary>
internal sealed class TableInput(Verb verb, string description, bool required)
{
    /// <summary>More names than this would bury the rest of a message.</summary>
    private const int MostColumnsListed = 60;

    private static readonly (string Name, char Mark)[] Delimiters =
    [
        ("comma", ','),
        ("semicolon", ';'),
        ("tab", '\t'),
        ("space", ' '),
        ("bar", '|'),
    ];
    private static readonly (string Name, char Mark)[] DecimalMarks = [("point", '.'), ("comma", ',')];

    private readonly Option<string?> _data = verb.Option<string?>(
        Topic.Reading,
        "--data",
        "FILE",
        description,
        required
    );
    private readonly Option<string[]> _noData = verb.Option<string[]>(
        Topic.Reading,
        "--nodata",
        "TEXT",
        "A number or text that means missing; may be repeated."
    );
    private readonly Option<string?> _delimiter = verb.Option<string?>(
        Topic.Reading,
        "--delimiter",
        "comma|semicolon|tab|space",
        "The field separator, if it is not detected rightly."
    );
    private readonly Option<string?> _decimal = verb.Option<string?>(
        Topic.Reading,
        "--decimal",
        "point|comma",
        "The decimal mark, where the file leaves it open."
    );
    private readonly Option<string?> _sheet = verb.Option<string?>(
        Topic.Reading,
        "--sheet",
        "NAME",
        "The sheet of a workbook."
    );
    private readonly LayerInput _layers = new(verb);

    private readonly Option<bool> _planar = verb.Flag(
        Topic.Reading,
        "--planar",
        "Take coordinates that look like longitude and latitude as plane ones."
    );

    public static string ListColumns(Table table) => string.Join(", ", table.Columns.Take(MostColumnsListed));

    public string? PathIn(Session session) => session.Get(_data);

    /// <summary>For a command whose parser insists on --data.</summary>
    public string RequiredPathIn(Session session) =>
        PathIn(session) ?? throw new UnreachableException("--data is missing.");

    public bool IsPlanar(Session session) => session.Get(_planar);

    /// <summary><c>--sphere</c>, in the commands that have it.</summary>
    public Option<bool>? Sphere { get; set; }

    public Surface SurfaceIn(Session session) =>
        Sphere is not null && session.Get(Sphere) ? Surface.Sphere : session.Surface;

    public string[] NoData(Session session) => session.Get(_noData) ?? [];

    /// <summary>How to read the file of an option; by default, that of --data.</summary>
    public TableOptions Options(Session session, Option<string?>? file = null)
    {
        // The sheet and the separator belong to --data alone.
        file ??= _data;
        bool isData = session.Get(file) == session.Get(_data);
        return new TableOptions
        {
            Delimiter = isData ? ReadMark(session, _delimiter, Delimiters) : null,
            DecimalMark = ReadMark(session, _decimal, DecimalMarks),
            NoData = NoData(session),
            Sheet = isData ? session.Get(_sheet) : null,
            Layer = _layers.Of(session, file, _data),
            Planar = IsPlanar(session),
            Surface = SurfaceIn(session),
        };
    }

    /// <summary>
    /// Reads the table of an option, by default --data, takes something from it, and passes on its notes.
    /// </summary>
    public T Use<T>(Session session, Func<Table, T> take, Option<string?>? file = null, TableOptions? options = null)
    {
        return Use(session, Read(session, file, options), take);
    }

    /// <summary>The table of an option, by default --data. Its first reading serves the whole run.</summary>
    public Table Read(Session session, Option<string?>? file = null, TableOptions? options = null)
    {
        string path = session.Get(file ?? _data) ?? throw new UnreachableException("The file's option is missing.");
        return session.Once(file ?? _data, () => Table.Read(path, options ?? Options(session, file)));
    }

    public static T Use<T>(Session session, Table table, Func<Table, T> take)
    {
        T taken = take(table);
        session.Tell(table.TypedNotes);
        return taken;
    }

    /// <summary>A mark may be given by its name or as itself.</summary>
    private static char? ReadMark(Session session, Option<string?> option, (string Name, char Mark)[] choices)
    {
        if (session.Get(option) is not { } text)
            return null;
        foreach ((string name, char mark) in choices)
        {
            if (text.Equals(name, StringComparison.OrdinalIgnoreCase) || text == mark.ToString())
                return mark;
        }
        throw OptionValues.NoSuchChoice(option, text, choices.Select(choice => choice.Name));
    }
}
