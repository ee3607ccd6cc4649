using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary><c>--data</c>, and the options that say how tables are read.</summary>
internal sealed class TableInput(Verb verb, string description, bool required)
{
    private readonly Option<string?> _data = verb.Option<string?>("--data", "FILE", description, required);
    private readonly Option<string[]> _noData = verb.Option<string[]>("--nodata", "TEXT", "A number or text that means missing; may be repeated.");
    private readonly Option<string?> _delimiter = verb.Option<string?>("--delimiter", "comma|semicolon|tab|space", "The field separator, if it is not detected rightly.");
    private readonly Option<string?> _decimal = verb.Option<string?>("--decimal", "point|comma", "The decimal mark, where the file leaves it open.");
    private readonly Option<string?> _sheet = verb.Option<string?>("--sheet", "NAME", "The sheet of a workbook.");
    private readonly Option<bool> _planar = verb.Flag("--planar", "Take coordinates that look like longitude and latitude as plane ones.");

    public string? PathIn(Session session) => session.Get(_data) is { } path ? session.Input(path) : null;

    public TableOptions Options(Session session) => new()
    {
        Delimiter = Mark(session, _delimiter, ("comma", ','), ("semicolon", ';'), ("tab", '\t'), ("space", ' '), ("bar", '|')),
        DecimalMark = Mark(session, _decimal, ("point", '.'), ("comma", ',')),
        NoData = session.Get(_noData) ?? [],
        Sheet = session.Get(_sheet),
        Planar = session.Get(_planar),
    };

    /// <summary>Reads a table, takes something from it, and passes on its notes. The sheet and the separator belong to --data alone.</summary>
    public T Use<T>(Session session, string path, Func<Table, T> take)
    {
        var options = Options(session);
        var table = Table.Read(session.Input(path), path == session.Get(_data) ? options : options with { Sheet = null, Delimiter = null });
        T taken = take(table);
        session.Tell(table.Notes);
        return taken;
    }

    private static char? Mark(Session session, Option<string?> option, params (string Name, char Mark)[] choices) => session.Get(option) is not { } text ? null
        : choices.Where(choice => choice.Name.Equals(text, StringComparison.OrdinalIgnoreCase) || text == choice.Mark.ToString()).ToArray() is [var found] ? found.Mark
        : throw new InvalidInputException($"{option.Name} is '{text}'; the choices are: {string.Join(", ", choices.Select(choice => choice.Name))}.");
}
