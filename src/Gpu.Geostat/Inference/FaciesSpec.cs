using System.Globalization;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Inference;

/// <summary>
/// What is asked of a model of classes. Its covariances, rule and proportions may be left out, and
/// <see cref="FaciesFit"/> then finds them from samples.
/// </summary>
public sealed record FaciesSpec
{
    private const string Ordered = "ordered";
    private const string Depth = "depth";
    private const string RuleLabel = "rule:";
    private const string ProportionsLabel = "proportions:";

    /// <summary>
    /// A model to start from. Each part that is given here replaces its own whole, and the others stand.
    /// </summary>
    public FaciesModel? Saved { get; init; }

    /// <summary>
    /// The covariates that hold proportions, each with the text that was given in place of a number, such as the name
    /// of a raster.
    /// </summary>
    public IReadOnlyDictionary<string, string> Sources =>
        Given.Where(IsSource).ToDictionary(item => Proportions.CovariateOf(item.Key), item => item.Value);

    /// <summary>The names of the covariates that samples and targets must carry.</summary>
    public IReadOnlyList<string> Covariates => GivesProportions ? [.. Sources.Keys] : Saved?.Covariates ?? [];

    /// <summary>One for each field, or one for both; empty if none is given.</summary>
    internal CovarianceSpec[] Fields { get; private init; } = [];

    /// <summary>The text of a rule that names its classes. They are known only with the samples.</summary>
    internal string? Rule { get; private init; }

    /// <summary>Whether the classes are ordered, in an order that is still to be found.</summary>
    internal bool IsOrdered { get; private init; }

    internal bool VariesWithDepth { get; private init; }

    internal bool GivesProportions => VariesWithDepth || Given.Count > 0;

    /// <summary>By class, a number or a source.</summary>
    private Dictionary<string, string> Given { get; init; } = [];

    /// <summary>Whether model text has a rule.</summary>
    public static bool IsNeededBy(string? model) =>
        model?.Contains(RuleLabel, StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Reads the texts. Any of them may be left out.</summary>
    /// <param name="model">
    /// The covariance of both Gaussian fields, or two with a semicolon between. The lines of
    /// <see cref="FaciesModel.ToString"/> may follow.
    /// </param>
    /// <param name="rule">
    /// Such as <c>sand &lt; silt &lt; clay</c> or <c>channel &lt; (levee &lt; plain)</c>; or <c>ordered</c>.
    /// </param>
    /// <param name="proportions">
    /// Such as <c>sand=0.3, clay=0.7</c>, where one class may be left to take the rest; or <c>depth</c>.
    /// </param>
    public static FaciesSpec Parse(string? model = null, string? rule = null, string? proportions = null)
    {
        string[] lines = model?.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ?? [];
        string? LineOf(string label) =>
            Array.Find(lines, line => line.StartsWith(label, StringComparison.OrdinalIgnoreCase));
        string covariances = string.Join(' ', lines.Except([LineOf(RuleLabel), LineOf(ProportionsLabel)]));
        rule = (rule ?? LineOf(RuleLabel)?[RuleLabel.Length..])?.Trim();
        proportions = (proportions ?? LineOf(ProportionsLabel)?[ProportionsLabel.Length..])?.Trim();

        bool isOrdered = Ordered.Equals(rule, StringComparison.OrdinalIgnoreCase);
        bool variesWithDepth = Depth.Equals(proportions, StringComparison.OrdinalIgnoreCase);
        if (rule is not null && !isOrdered)
            RuleTree.NamesIn(rule);
        return new FaciesSpec
        {
            Fields = covariances.Length == 0 ? [] : Array.ConvertAll(covariances.Split(';'), CovarianceSpec.Parse),
            Rule = isOrdered ? null : rule,
            IsOrdered = isOrdered,
            VariesWithDepth = variesWithDepth,
            Given = proportions is null || variesWithDepth ? [] : ParseItems(proportions),
        };
    }

    /// <summary>
    /// The model when there are no samples. Without a rule, the classes are ordered as their proportions are listed.
    /// </summary>
    public FaciesModel ToModel()
    {
        if (VariesWithDepth || (!GivesProportions && Saved is null))
        {
            throw new InvalidInputException(
                "Without samples, classes need their proportions, such as \"sand=0.3, clay=0.7\".",
                new Remedy(RemedyKind.GiveProportions, "Give those, or samples.")
            );
        }
        if (Fields.Length == 0 && Saved is null)
            throw ModelSpec.NeedsCovariance();

        string[] classes = ClassesWith([]);
        RuleTree rule = RuleOf(classes)
            ?? RuleTree.Chain(
                field: 0,
                Given.Keys.Union(classes).Select(name => new RuleTree(Array.IndexOf(classes, name)))
            );
        CovarianceModel[] fields =
            Fields.Length > 0
                ? Array.ConvertAll(Fields, field => field.ToModel())
                : [.. Saved!.Fields.Take(rule.Fields)];
        return new FaciesModel(classes, rule, fields, ProportionsOf(classes)!);
    }

    /// <summary>All classes in the order of their codes: a saved model's, or those that anything names.</summary>
    internal string[] ClassesWith(IReadOnlyList<string> sampled)
    {
        if (Saved is not null)
            return [.. Saved.Classes];

        // Only a class that has a proportion can do without samples.
        IEnumerable<string> ofRule = Rule is not null && sampled.Count == 0 ? RuleTree.NamesIn(Rule) : [];
        string[] classes = ClassSamples.InOrder([.. sampled, .. Given.Keys, .. ofRule]);
        if (classes.Length < 2)
        {
            throw new InvalidInputException(
                $"There is only one class, '{classes[0]}'. A map of classes needs at least two; choose another column."
            );
        }
        return classes;
    }

    /// <summary>Null if it is to be found.</summary>
    internal RuleTree? RuleOf(string[] classes)
    {
        if (Rule is not null)
            return RuleTree.Parse(Rule, classes);
        return IsOrdered && Saved?.Tree.Fields != 1 ? null : Saved?.Tree;
    }

    /// <summary>Null if they are to be found from samples. Those from covariates count as equal overall.</summary>
    internal Proportions? ProportionsOf(string[] classes)
    {
        if (Given.Count == 0)
            return VariesWithDepth ? null : Saved?.Shares;
        if (Given.Keys.Except(classes).FirstOrDefault() is { } unknown)
            throw Spelling.Unknown("The proportions name a class that the model lacks,", unknown, classes);
        if (classes.Except(Given.Keys).ToArray() is [var first, var second, ..])
        {
            throw new InvalidInputException(
                $"The proportions lack '{first}' and '{second}'. Give every class one; a single class may be left to "
                    + $"take the rest."
            );
        }

        if (Given.All(IsSource))
        {
            string?[] covariates = Array.ConvertAll(classes, name =>
                Given.ContainsKey(name) ? Proportions.CovariateOf(name) : null
            );
            return new Proportions(Saved?.Shares.Overall ?? Arrays.Filled(classes.Length, 1.0 / classes.Length))
            {
                Covariates = covariates,
            };
        }

        Dictionary<string, double> shares = Given.ToDictionary(
            item => item.Key,
            item => Term.ParseNumber(item.Value, $"The proportion of '{item.Key}', among others that are numbers,")
        );
        double rest = Math.Max(0, 1 - shares.Values.Sum());
        return new Proportions(
            Proportions.Normalized(Array.ConvertAll(classes, name => shares.GetValueOrDefault(name, rest)))
        );
    }

    private static bool IsSource(KeyValuePair<string, string> item) =>
        !double.TryParse(item.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static Dictionary<string, string> ParseItems(string text)
    {
        Dictionary<string, string> items = [];
        foreach (string item in Lists.Split(text, ','))
        {
            if (Lists.Split(item, '=') is not [{ Length: > 0 } name, { Length: > 0 } value])
            {
                throw new InvalidInputException(
                    $"Cannot read the proportion '{Term.Shorten(item)}'. Write them like \"sand=0.3, clay=0.7\" or "
                        + $"\"sand=sand.tif\", or give depth."
                );
            }
            if (!items.TryAdd(Lists.Unquoted(name), Lists.Unquoted(value)))
                throw new InvalidInputException($"The proportion of {name} is given twice; give it once.");
        }
        return items;
    }
}
