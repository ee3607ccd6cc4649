using System.CommandLine.Parsing;
using System.Globalization;

namespace Gpu.Geostat.Cli.Running;

/// <summary>The values of a parsed command line, as numbers, lists and choices.</summary>
internal class OptionValues(ParseResult parsed)
{
    private readonly Dictionary<Option, string> _replaced = [];

    /// <summary>The options that the user typed, each with its values as text.</summary>
    protected IEnumerable<(Option Option, string Text)> Typed
    {
        get
        {
            foreach (OptionResult result in parsed.CommandResult.Children.OfType<OptionResult>())
            {
                if (result.Implicit)
                    continue;
                IEnumerable<string> values = result.Tokens.Select(token => token.Value).DefaultIfEmpty("true");
                yield return (result.Option, string.Join(',', values));
            }
        }
    }

    public static bool TryParseNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);

    /// <summary>The member of an enumeration that a text names, in any letter case and with any dashes.</summary>
    public static T Choice<T>(Option option, string text)
        where T : struct, Enum
    {
        string name = text.Replace("-", "", StringComparison.Ordinal);
        foreach (T choice in Enum.GetValues<T>())
        {
            if (name.Equals(choice.ToString(), StringComparison.OrdinalIgnoreCase))
                return choice;
        }
        throw NoSuchChoice(option, text, Enum.GetNames<T>());
    }

    public static InvalidInputException NoSuchChoice(Option option, string text, IEnumerable<string> choices) =>
        new($"{option.Name} is '{text}'; the choices are: {string.Join(", ", choices).ToLowerInvariant()}.");

    public T? Get<T>(Option<T> option) =>
        _replaced.GetValueOrDefault(option) is T replacement ? replacement : parsed.GetValue(option);

    /// <summary>Gives an option of text a value in the place of the one that was typed, or of none.</summary>
    public void Replace(Option option, string text) => _replaced[option] = text;

    /// <summary>The values that were typed for an option, one for each time that it was given.</summary>
    public string[] TypedFor(Option option) =>
        parsed.GetResult(option) is { Implicit: false } result ? [.. result.Tokens.Select(token => token.Value)] : [];

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>How many of these options were given.</summary>
    public int CountGiven(params Option[] options) => options.Count(Has);

    /// <summary>A number of things, of which there must be at least one.</summary>
    public int Count(Option<int?> option, int usual)
    {
        int count = Get(option) ?? usual;
        if (count < 1)
            throw new InvalidInputException(Invariant($"{option.Name} is {count}; give 1 or more."));
        return count;
    }

    /// <summary>Refuses any of some options that was given. The reason follows its name in the error.</summary>
    public void Refuse(string reason, params Option?[] options)
    {
        if (options.OfType<Option>().FirstOrDefault(Has) is { } given)
            throw new InvalidInputException($"{given.Name} {reason}.");
    }

    /// <summary>The items of an option that may be repeated, or hold a list with commas.</summary>
    public string[] List(Option<string[]> option)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string[] lists = Get(option) ?? [];
        return [.. lists.SelectMany(list => list.Split(',', Tidy))];
    }

    /// <summary>The numbers of a list option, or null if it was not given.</summary>
    public double[]? Numbers(Option<string[]> option)
    {
        double Parse(string item)
        {
            if (!TryParseNumber(item, out double number) || !double.IsFinite(number))
                throw new InvalidInputException($"{option.Name} takes numbers separated by commas, not '{item}'.");
            return number;
        }

        string[] items = List(option);
        return items.Length == 0 ? null : Array.ConvertAll(items, Parse);
    }

    public T? Choice<T>(Option<string?> option)
        where T : struct, Enum => Get(option) is { } text ? Choice<T>(option, text) : null;
}
