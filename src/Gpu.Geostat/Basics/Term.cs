using System.Globalization;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.Basics;

/// <summary>One <c>name(key=value, ...)</c> of the text that describes models, marginals and copulas.</summary>
internal sealed partial record Term(string Name, Dictionary<string, double> Values)
{
    public const int LongestText = 65536, MostTerms = 64;

    public double? this[string key] => Values.TryGetValue(key, out double value) ? value : null;

    /// <summary>Terms joined by plus signs. <paramref name="example"/> shows the user a good one.</summary>
    public static List<Term> ParseSum(string text, string example)
    {
        if (text.Length > LongestText)
            throw InvalidInputException.Because($"The text has {text.Length} characters; the limit is {LongestText}.");
        List<Term> terms = [];
        for (int at = 0; ;)
        {
            var match = Pattern().Match(text, at);
            if (!match.Success)
                throw new InvalidInputException($"Cannot read '{Shorten(text)}' from character {at + 1} on. Write it like {example}.");
            terms.Add(new(match.Groups["name"].Value.ToLowerInvariant(), ParseValues(match.Groups["values"].Value, example)));
            if (terms.Count > MostTerms)
                throw InvalidInputException.Because($"The model has more than {MostTerms} structures, which is the limit.");
            at += match.Length;
            if (!match.Groups["more"].Success)
                return terms;
        }
    }

    public static Term Parse(string text, string example) =>
        ParseSum(text, example) is [var term] ? term : throw new InvalidInputException($"'{Shorten(text)}' has several terms; give one, like {example}.");

    /// <summary>Leaves out the null values. Numbers keep every digit, so parsing gives them back.</summary>
    public static string Format(string name, params IEnumerable<(string Key, double? Value)> values)
    {
        string list = string.Join(", ", values.Where(v => v.Value is not null).Select(v => FormattableString.Invariant($"{v.Key}={v.Value}")));
        return list.Length == 0 ? name : $"{name}({list})";
    }

    public void AllowOnly(params string[] keys)
    {
        if (Values.Keys.FirstOrDefault(key => !keys.Contains(key)) is { } unknown)
            throw Spelling.Unknown($"{Name} has no parameter", unknown, keys);
    }

    private static Dictionary<string, double> ParseValues(string list, string example)
    {
        Dictionary<string, double> values = [];
        foreach (string item in list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (item.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var number])
                throw new InvalidInputException($"'{Shorten(item)}' is not key=value. Use a decimal point, and write it like {example}.");
            if (number.Length == 0)
                continue;
            if (!double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
                throw new InvalidInputException($"{key} is '{Shorten(number)}'; give a finite number.");
            if (!values.TryAdd(key.ToLowerInvariant(), value))
                throw new InvalidInputException($"{key} is given twice; give it once.");
        }
        return values;
    }

    private static string Shorten(string text) => text.Length <= 100 ? text : text[..100] + "...";

    [GeneratedRegex(@"\G\s*(?<name>[A-Za-z_]\w*)(?>\s*)(?:\((?<values>[^()]*)\)\s*)?(?:(?<more>\+)|\z)")]
    private static partial Regex Pattern();
}
