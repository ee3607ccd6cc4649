using System.Globalization;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.Parsing;

/// <summary>One <c>name(key=value, ...)</c> of the text that describes models, marginals and copulas.</summary>
internal sealed partial record Term(string Name, Dictionary<string, double> Values)
{
    /// <summary>Limits far beyond any real model, so that a wrong paste ends in a message.</summary>
    public const int LongestText = 65536;

    public const int MostTerms = 64;

    /// <summary>An error quotes at most this many characters of the user's text.</summary>
    private const int LongestQuote = 100;

    /// <summary>The keys that were written with no number.</summary>
    private List<string> Blanks { get; init; } = [];

    /// <summary>The keys whose value is a list of rows, such as <c>[[1, 2], [2, 5]]</c>.</summary>
    public Dictionary<string, double[][]> Matrices { get; private init; } = [];

    public double? this[string key] => Values.TryGetValue(key, out double value) ? value : null;

    /// <summary>Terms joined by plus signs. <paramref name="example"/> shows the user a good one.</summary>
    public static List<Term> ParseSum(string text, string example)
    {
        if (text.Length > LongestText)
            throw InvalidInputException.Because($"The text has {text.Length} characters; the limit is {LongestText}.");

        List<Term> terms = [];
        int position = 0;
        while (true)
        {
            Match match = NextTerm().Match(text, position);
            if (!match.Success)
            {
                throw InvalidInputException.Because(
                    $"Cannot read '{Shorten(text)}' from character {position + 1} on. Write it like {example}."
                );
            }

            string name = match.Groups["name"].Value.ToLowerInvariant();
            terms.Add(Of(name, match.Groups["values"].Value, example));
            if (terms.Count > MostTerms)
            {
                throw InvalidInputException.Because(
                    $"The model has more than {MostTerms} structures, which is the limit."
                );
            }

            if (!match.Groups["more"].Success)
                return terms;
            position += match.Length;
        }
    }

    public static Term Parse(string text, string example)
    {
        List<Term> terms = ParseSum(text, example);
        if (terms.Count > 1)
            throw new InvalidInputException($"'{Shorten(text)}' has several terms; give one, like {example}.");
        return terms[0];
    }

    /// <summary>Leaves out the null values. Numbers keep every digit, so parsing gives them back.</summary>
    public static string Format(string name, params (string Key, double? Value)[] values)
    {
        // A query over tuples would be compiled at the start of every command, some thirty methods.
        List<string> given = [];
        foreach ((string key, double? value) in values)
        {
            if (value is { } number)
                given.Add(Invariant($"{key}={number}"));
        }
        return given.Count == 0 ? name : $"{name}({string.Join(", ", given)})";
    }

    /// <summary>For a reader that takes a matrix under this key by itself.</summary>
    public Term WithoutMatrix(string key) =>
        this with
        {
            Matrices = Matrices.Where(matrix => matrix.Key != key).ToDictionary(),
        };

    public void AllowOnly(params string[] keys)
    {
        if (Matrices.Keys.FirstOrDefault() is { } ofMatrix)
        {
            throw new InvalidInputException(
                $"{ofMatrix} of {Name} is a matrix, as only the sill of several variables can be. Give one number, or "
                    + $"several variables."
            );
        }
        if (Values.Keys.Concat(Blanks).Except(keys).FirstOrDefault() is { } unknown)
            throw Spelling.Unknown($"{Name} has no parameter", unknown, keys);
    }

    public static string Shorten(string text) => text.Length <= LongestQuote ? text : text[..LongestQuote] + "...";

    /// <summary><paramref name="name"/> says what the number is, in an error.</summary>
    public static double ParseNumber(string text, string name)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value))
            throw new InvalidInputException($"{name} is '{Shorten(text)}'; give a finite number.");
        return value;
    }

    private static Term Of(string name, string list, string example)
    {
        Dictionary<string, double> values = [];
        List<string> blanks = [];
        Dictionary<string, double[][]> matrices = [];
        foreach (string item in Lists.Split(list, ',').Where(item => item.Length > 0))
        {
            if (item.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var number])
            {
                throw new InvalidInputException(
                    $"'{Shorten(item)}' is not key=value. Use a decimal point, and write it like {example}."
                );
            }

            // "range=" leaves a gap, as leaving the key out does.
            bool isNew = !values.ContainsKey(key.ToLowerInvariant()) && !matrices.ContainsKey(key.ToLowerInvariant());
            if (number.Length == 0)
                blanks.Add(key.ToLowerInvariant());
            else if (!isNew)
                throw new InvalidInputException($"{key} is given twice; give it once.");
            else if (number.StartsWith('['))
                matrices[key.ToLowerInvariant()] = ParseMatrix(number, key);
            else
                values[key.ToLowerInvariant()] = ParseNumber(number, key);
        }
        return new Term(name, values) { Blanks = blanks, Matrices = matrices };
    }

    private static double[][] ParseMatrix(string text, string key)
    {
        string[] ItemsOf(string list)
        {
            if (list is not ['[', .. var inner, ']'])
            {
                throw new InvalidInputException(
                    $"{key} is '{Shorten(text)}'. Write a matrix row by row, like [[1, 0.5], [0.5, 2]]."
                );
            }
            return Lists.Split(inner, ',');
        }
        double[] ParseRow(string row) =>
            Array.ConvertAll(ItemsOf(row), number => ParseNumber(number, $"An entry of {key}"));
        return Array.ConvertAll(ItemsOf(text), ParseRow);
    }

    /// <summary>A name, perhaps a list in brackets, and then a plus sign or the end of the text.</summary>
    [GeneratedRegex(@"\G\s*(?<name>[A-Za-z_]\w*)(?>\s*)(?:\((?<values>[^()]*)\)\s*)?(?:(?<more>\+)|\z)")]
    private static partial Regex NextTerm();
}
