using Gpu.Geostat.Cli.Running;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary><c>--layer</c>, which may serve several files of one command.</summary>
internal sealed class LayerInput(Verb verb)
{
    private readonly Option<string[]> _layers = verb.Option<string[]>(
        Topic.Reading,
        "--layer",
        "[OPTION=]NAME",
        "The layer of a GeoPackage that has several; for another file than --data, such as points=NAME or area=NAME."
    );

    /// <summary>
    /// The layer for the file of an option. A plain name is for --data, unless only another file is a GeoPackage.
    /// </summary>
    public string? Of(Session session, Option<string?> file, Option<string?> data)
    {
        string[] items = session.Get(_layers) ?? [];
        if (items.Length == 0)
            return null;
        string[] plain = Array.FindAll(items, item => OptionOf(item) is null);
        if (plain is [var first, var second, ..])
        {
            throw new InvalidInputException(
                $"--layer is given as both '{first}' and '{second}'. Say whose each is, as in --layer "
                    + $"data={first} --layer points={second}."
            );
        }

        if (Array.FindLast(items, item => OptionOf(item) == file) is { } own)
            return own.Split('=', 2)[1];

        bool IsGeoPackage(Option<string?> option) =>
            option != verb.Common?.Out
            && session.Get(option)?.EndsWith(".gpkg", StringComparison.OrdinalIgnoreCase) == true;
        bool isForOthers = !IsGeoPackage(data) && verb.Options.OfType<Option<string?>>().Any(IsGeoPackage);
        bool takesPlain = isForOthers ? IsGeoPackage(file) : file == data;
        return takesPlain ? plain.FirstOrDefault() : null;
    }

    /// <summary>The option that an item names before its equals sign; null if it is a plain name.</summary>
    private Option? OptionOf(string item) =>
        item.Split('=', 2) is [var word, _] ? verb.Options.FirstOrDefault(option => option.Name == $"--{word}") : null;
}
