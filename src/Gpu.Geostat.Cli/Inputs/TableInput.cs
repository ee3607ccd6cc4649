using System.Diagnostics;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Rasters;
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

    private readonly Option<string?> _data = verb.Option<string?>("--data", "FILE", description, required);
    private readonly Option<string[]> _noData = verb.Option<string[]>(
        "--nodata",
        "TEXT",
        "A number or text that means missing; may be repeated."
    );
    private readonly Option<string?> _delimiter = verb.Option<string?>(
        "--delimiter",
        "comma|semicolon|tab|space",
        "The field separator, if it is not detected rightly."
    );
    private readonly Option<string?> _decimal = verb.Option<string?>(
        "--decimal",
        "point|comma",
        "The decimal mark, where the file leaves it open."
    );
    private readonly Option<string?> _sheet = verb.Option<string?>("--sheet", "NAME", "The sheet of a workbook.");
    private readonly Option<string[]> _layers = verb.Option<string[]>(
        "--layer",
        "[OPTION=]NAME",
        "The layer of a GeoPackage that has several; for another file than --data, such as points=NAME or area=NAME."
    );
    private readonly Option<bool> _planar = verb.Flag(
        "--planar",
        "Take coordinates that look like longitude and latitude as plane ones."
    );

    public static string ListColumns(Table table) => string.Join(", ", table.Columns.Take(MostColumnsListed));

    public string? PathIn(Session session) => session.Get(_data);

    /// <summary>For a command whose parser insists on --data.</summary>
    public string RequiredPathIn(Session session) =>
        PathIn(session) ?? throw new UnreachableException("--data is missing.");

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
            NoData = session.Get(_noData) ?? [],
            Sheet = isData ? session.Get(_sheet) : null,
            Layer = LayerOf(session, file),
            Planar = session.Get(_planar),
        };
    }

    /// <summary>Reads the table of an option, by default --data, takes something from it, and passes on its notes.</summary>
    public T Use<T>(Session session, Func<Table, T> take, Option<string?>? file = null)
    {
        string path = session.Get(file ?? _data) ?? throw new UnreachableException("The file's option is missing.");
        return Use(session, Table.Read(path, Options(session, file)), take);
    }

    public static T Use<T>(Session session, Table table, Func<Table, T> take)
    {
        T taken = take(table);
        session.Tell(table.TypedNotes);

        return taken;
    }

    /// <summary>Reads a raster that supports the data: a template, a drift or an intensity.</summary>
    public Raster ReadRaster(Session session, string path)
    {
        var options = new TableOptions { Planar = session.Get(_planar) };
        var file = GridFile.Read(path, options);

        // A code of the samples, such as 0, may be a true value here. It counts only where it looks like a code.
        IEnumerable<Remedy?> remedies = file.TypedNotes.Select(note => note.Remedy);
        double[] suspects =
        [
            .. remedies
                .Where(remedy => remedy?.Kind == RemedyKind.DeclareNoData)
                .Select(remedy => NumberIn(remedy!.Subject)),
        ];
        string[] codes = Array.FindAll(session.Get(_noData) ?? [], code =>
            suspects.Any(suspect => (float)suspect == (float)NumberIn(code))
        );
        if (codes.Length > 0)
            file = GridFile.Read(path, options with { NoData = codes });

        session.Tell(file.TypedNotes);
        if (file.Count > 1)
            session.Messages.Inform(Invariant($"{path} holds {file.Count} realizations; the first is used."));
        session.AddSystem(path, file.CoordinateSystem);
        return file.ToRaster();
    }

    /// <summary>The system to label results with: that of --crs, or else the inputs'.</summary>
    public CoordinateSystem? Label(Session session, Option<string?> crs)
    {
        CoordinateSystem? given = session.Get(crs) is { } text ? CoordinateSystem.Parse(text) : null;
        if (given is { IsGeographic: true } && !session.Get(_planar))
        {
            session.Messages.Warn(
                $"{crs.Name} names a system of longitude and latitude, but degrees are used as plane coordinates, which distorts distances. Use a projected one, or give --planar."
            );
        }

        CoordinateSystem? label = session.Systems.Label(given);
        session.Tell(session.Systems.TypedNotes);
        return label;
    }

    private static double NumberIn(string text) =>
        OptionValues.TryParseNumber(text, out double number) ? number : double.NaN;

    private static bool NamesGeoPackage(string? path) =>
        path?.EndsWith(".gpkg", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>A plain name is that of a layer of --data, unless only another file is a GeoPackage.</summary>
    private string? LayerOf(Session session, Option<string?> file)
    {
        bool IsOption(string word) => verb.Options.Any(option => option.Name == $"--{word}");
        string? plain = null;
        foreach (string item in session.Get(_layers) ?? [])
        {
            bool namesOption = item.Split('=', 2) is [var word, _] && IsOption(word);
            if (!namesOption && plain is not null)
            {
                throw new InvalidInputException(
                    $"--layer is given as both '{plain}' and '{item}'. Say whose each is, as in --layer data={plain} --layer points={item}."
                );
            }

            if (!namesOption)
                plain = item;
        }

        string prefix = $"{file.Name.TrimStart('-')}=";
        if (session.Get(_layers)?.LastOrDefault(item => item.StartsWith(prefix, StringComparison.Ordinal)) is { } own)
            return own[prefix.Length..];
        bool isOtherMeant =
            !NamesGeoPackage(session.Get(_data))
            && verb.Options.OfType<Option<string?>>()
                .Any(option => option != verb.Common?.Out && NamesGeoPackage(session.Get(option)));
        bool takesPlain = isOtherMeant ? NamesGeoPackage(session.Get(file)) : file == _data;
        return takesPlain ? plain : null;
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
