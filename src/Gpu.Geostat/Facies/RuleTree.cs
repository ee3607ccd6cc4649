using Gpu.Geostat.Geometry;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Facies;

/// <summary>
/// How the plane of two Gaussian fields is split into a rectangle for each class. In its text, <c>&lt;</c> cuts the
/// first field, and each pair of brackets turns to the other one:
/// <code>
/// a &lt; b &lt; c         | a | b | c |        a &lt; (b &lt; c)      |   | c |
///                                                       | a |---|
/// a and c never touch                                   |   | b |
/// </code>
/// </summary>
/// <param name="Class">A class, or the first of a split's.</param>
/// <param name="Field">The field that a split cuts, 0 or 1.</param>
/// <param name="Below">The part below the cut; null for a class.</param>
/// <param name="Above">The part above it.</param>
internal sealed record RuleTree(int Class, int Field = 0, RuleTree? Below = null, RuleTree? Above = null)
{
    private const string Example = "\"sand < silt < clay\" or \"channel < (levee < plain)\"";

    public IEnumerable<int> Classes => Below is null ? [Class] : Below.Classes.Concat(Above!.Classes);

    /// <summary>The splits, each before those of its parts.</summary>
    public IEnumerable<RuleTree> Splits => Below is null ? [] : Below.Splits.Concat(Above!.Splits).Prepend(this);

    /// <summary>1 or 2.</summary>
    public int Fields => Splits.Any(split => split.Field != Field) ? 2 : 1;

    public static RuleTree Split(int field, RuleTree below, RuleTree above) => new(below.Class, field, below, above);

    /// <summary>Some parts one after another along a field.</summary>
    public static RuleTree Chain(int field, IEnumerable<RuleTree> parts) =>
        parts.Aggregate((below, above) => Split(field, below, above));

    /// <summary>The classes that a text names, in its order.</summary>
    public static string[] NamesIn(string text)
    {
        List<string> names = [];
        int Add(string name)
        {
            if (names.Contains(name))
                throw new InvalidInputException($"The rule names '{name}' twice. Each class has one place in it.");
            names.Add(name);
            return names.Count - 1;
        }
        Parse(text, field: 0, Add);
        return [.. names];
    }

    /// <summary>Reads a rule of exactly these classes.</summary>
    public static RuleTree Parse(string text, IReadOnlyList<string> classes)
    {
        string[] named = NamesIn(text);
        if (named.Except(classes).FirstOrDefault() is { } unknown)
        {
            throw Spelling.Unknown(
                "The rule names a class that has no samples and no proportion,",
                unknown,
                [.. classes]
            );
        }
        if (classes.Except(named).FirstOrDefault() is { } missing)
        {
            throw new InvalidInputException(
                $"The rule lacks the class '{missing}'. Name every class once, like {Example}."
            );
        }
        return Parse(text, field: 0, classes.ToList().IndexOf).FromFirstField();
    }

    /// <summary>The same with the fields swapped, unless its first cut is of the first field.</summary>
    public RuleTree FromFirstField() => Field == 0 ? this : Swapped();

    public string ToText(IReadOnlyList<string> classes)
    {
        if (Below is null)
            return Lists.Quoted(classes[Class]);
        string TextOf(RuleTree part) =>
            part.Below is null || part.Field == Field ? part.ToText(classes) : $"({part.ToText(classes)})";
        return $"{TextOf(Below)} < {TextOf(Above!)}";
    }

    private static RuleTree Parse(string text, int field, Func<string, int> codeOf, int depth = 0)
    {
        RuleTree PartOf(string item)
        {
            if (item is ['(', .. var inner, ')'] && depth < ClassSamples.MostClasses)
                return Parse(inner, 1 - field, codeOf, depth + 1);
            if (item.Length == 0 || (item[0] != '"' && item.AsSpan().ContainsAny('(', ')')))
            {
                throw new InvalidInputException(
                    $"Cannot read the rule at '{Term.Shorten(text)}'. Write it like {Example}, with double quotes "
                        + $"around a name that has brackets."
                );
            }
            return new RuleTree(codeOf(Lists.Unquoted(item)));
        }
        return Chain(field, Array.ConvertAll(Lists.Split(text, '<'), PartOf));
    }

    private RuleTree Swapped() => Below is null ? this : Split(1 - Field, Below.Swapped(), Above!.Swapped());
}
