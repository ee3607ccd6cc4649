using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Marginals;

/// <summary>A marginal that may have gaps: its family, and those of its parameters that are given.</summary>
internal sealed record MarginalSpec(MarginalFamily Family, IReadOnlyDictionary<string, double> Values)
{
    private const string Example = "\"lognormal(mu=0, sigma=1)\" or empirical";

    /// <summary>A family with all its parameters left to a fit.</summary>
    public MarginalSpec(MarginalFamily family)
        : this(family, new Dictionary<string, double>()) { }

    public bool IsEmpirical => Family == EmpiricalMarginal.Family;

    public bool GivesAll => Family.Keys.All(Values.ContainsKey);

    public double? this[string key] => Values.TryGetValue(key, out double value) ? value : null;

    public static MarginalSpec Parse(string text) => From(Term.Parse(text, Example));

    public static MarginalSpec From(Term term)
    {
        MarginalFamily family = MarginalFamilies.Named(term.Name);
        term.AllowOnly(family.Keys);
        foreach (string key in term.Values.Keys.Intersect(family.PositiveKeys))
            Require.Positive(term.Values[key], $"{key} of {family.Name}");
        return new MarginalSpec(family, term.Values);
    }

    /// <summary>The marginal, which needs every parameter. They are put in the family's order.</summary>
    public Marginal ToMarginal()
    {
        if (IsEmpirical)
            return Family.Create(this);
        if (GivesAll)
            return Family.Create(this with { Values = Family.Keys.ToDictionary(key => key, key => Values[key]) });

        string missing = string.Join(" and ", Family.Keys.Except(Values.Keys));
        string pattern = string.Join(", ", Family.Keys.Select(key => key + "=..."));
        throw new InvalidInputException(
            $"{Family.Name} lacks {missing}. Write {Family.Name}({pattern}), or give data to fit them to."
        );
    }

    /// <summary>The marginal text, without the gaps.</summary>
    public override string ToString() =>
        Term.Format(Family.Name, [.. Values.Select(pair => (pair.Key, (double?)pair.Value))]);
}
