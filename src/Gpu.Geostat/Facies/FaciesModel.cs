using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Facies;

/// <summary>
/// All that describes a field of classes. One Gaussian field is cut at thresholds for ordered classes, or two by a rule
/// that splits their plane into rectangles. The thresholds follow from the proportions.
/// </summary>
public sealed class FaciesModel
{
    /// <summary>The name of the layer that holds the code of the likeliest class.</summary>
    internal const string MostLikely = "most_likely";

    /// <param name="classes">In the order of their codes.</param>
    /// <param name="tree">The rule.</param>
    /// <param name="fields">The covariance of each field, or one for both. Their sills are read as proportions.</param>
    /// <param name="shares">The proportions.</param>
    internal FaciesModel(IReadOnlyList<string> classes, RuleTree tree, CovarianceModel[] fields, Proportions shares)
    {
        Classes = classes;
        Tree = tree;
        Shares = shares;
        if (fields.Length > tree.Fields)
            throw TooManyFields(fields.Length, tree, classes);
        foreach (CovarianceModel field in fields)
            field.RequireSill("A field of classes");
        Fields = Arrays.From(tree.Fields, field => fields[field % fields.Length]);
        Latent = Coregionalization.Separate([.. Fields.Select(field => field.Standardized())]);
    }

    /// <summary>The names, in the order of their codes from 0.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>The rule's text, such as <c>channel &lt; (levee &lt; plain)</c>.</summary>
    public string Rule => Tree.ToText(Classes);

    /// <summary>The covariances of the one or two Gaussian fields.</summary>
    public IReadOnlyList<CovarianceModel> Fields { get; }

    /// <summary>Each class's proportion. Where they vary, these are their means at the samples.</summary>
    public IReadOnlyList<double> Proportions => Shares.Overall;

    /// <summary>The covariates that samples and targets must carry: those that hold proportions.</summary>
    public IReadOnlyList<string> Covariates => [.. Shares.Covariates.OfType<string>()];

    /// <summary>Whether its text holds all of it, as it does unless the proportions vary.</summary>
    public bool IsWholeAsText => !Shares.Varies;

    /// <summary>The layers of a prediction or a summary.</summary>
    internal string[] LayerNames => [.. Classes.Select(name => $"p_{name}"), MostLikely];

    /// <summary>Whether its rule or a covariance was fitted to samples, and so is no statement of the user's.</summary>
    internal bool IsEstimate { get; init; }

    internal RuleTree Tree { get; }

    internal Proportions Shares { get; }

    /// <summary>The independent standard fields.</summary>
    internal Coregionalization Latent { get; }

    /// <summary>The semivariance of a class's indicator at a lag, under the overall proportions.</summary>
    internal double IndicatorVariogram(int code, double dx, double dy = 0, double dz = 0)
    {
        Require.Between(code, 0, Classes.Count - 1, "The class");
        Interval[][] sides = new Rectangles(Tree).For(Shares.Overall).Sides;
        double both = 1;
        for (int field = 0; field < Fields.Count; field++)
        {
            both *= BivariateGauss.Box(
                sides[field][code],
                sides[field][code],
                Latent.Direct(field).Covariance(dx, dy, dz)
            );
        }
        return Math.Max(0, Proportions[code] - both);
    }

    /// <summary>
    /// The model as text, which <c>FaciesSpec.Parse</c> reads back. Proportions that vary are only named.
    /// </summary>
    public override string ToString()
    {
        string shares = string.Join(
            ", ",
            Classes.Zip(Proportions, (name, share) => Invariant($"{Lists.Quoted(name)}={share:G6}"))
        );
        if (Shares.Varies)
            shares = Shares.Levels.Length > 0 ? "depth" : "rasters";
        return $"{string.Join("; ", Fields)}\nrule: {Rule}\nproportions: {shares}";
    }

    internal static InvalidInputException TooManyFields(int given, RuleTree rule, IReadOnlyList<string> classes) =>
        InvalidInputException.Because(
            $"The model has {given} covariances, but the rule {rule.ToText(classes)} cuts {rule.Fields} field(s). "
                + $"Give one for each."
        );
}
