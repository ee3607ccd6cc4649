using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Marginals;

/// <summary>A marginal that may have gaps: its family, and those of its parameters that are given.</summary>
internal sealed record MarginalSpec(MarginalFamily Family, IReadOnlyDictionary<string, double> Values)
{
    private const string Example = "\"lognormal(mu=0, sigma=1)\" or empirical";

    /// <summary>A family with all its parameters left to a fit.</summary>
    public MarginalSpec(MarginalFamily family)
        : this(family, new Dictionary<string, double>()) { }

    /// <summary>The values of an empirical marginal, if they are given and not left to the samples.</summary>
    public double[]? Data { get; init; }

    /// <summary>The weights of those values, unless they are equal.</summary>
    public double[]? Weights { get; init; }

    public bool IsEmpirical => Family == EmpiricalMarginal.Family;

    public bool GivesAll => Family.Keys.All(Values.ContainsKey);

    public double? this[string key] => Values.TryGetValue(key, out double value) ? value : null;

    public static MarginalSpec Parse(string text) => From(Term.Parse(text, Example));

    public static MarginalSpec From(Term term)
    {
        MarginalFamily family = MarginalFamilies.Named(term.Name);
        term.AllowOnly([.. family.Keys, .. family.OptionalKeys]);
        foreach (string key in term.Values.Keys.Intersect(family.PositiveKeys))
            Require.Positive(term.Values[key], $"{key} of {family.Name}");
        if (term[ZeroMassMarginal.Key] is { } zeros and not 0)
            Require.Probability(zeros, $"The share of zeros of {family.Name}");
        return new MarginalSpec(family, term.Values);
    }

    public MarginalSpec With(string key, double value) =>
        this with
        {
            Values = new Dictionary<string, double>(Values) { [key] = value },
        };

    /// <summary>With a mass at zero, if the marginal is to be fitted and many values are 0 and none is below.</summary>
    public MarginalSpec WithZerosInBulk(Observations samples)
    {
        bool areInBulk = !GivesAll && Ties.AreMany(samples.Measured.Count(value => value == 0), samples.Count);
        return areInBulk ? KeptAboveZero(samples) : this;
    }

    /// <summary>
    /// For values of which none is negative: a positive family gets their share of zeros, and an unbounded one a floor.
    /// </summary>
    public MarginalSpec KeptAboveZero(Observations samples)
    {
        double[] values = samples.Values;
        bool Lacks(string key) => Family.OptionalKeys.Contains(key) && this[key] is null;

        if (values.Any(value => value < 0) || !values.Any(value => value > 0))
            return this;
        if (Lacks(FlooredMarginal.Key))
            return With(FlooredMarginal.Key, 0);
        double share = samples.Sum(i => values[i] == 0 && samples.IsMeasured(i) ? 1 : 0) / values.Length;
        return share > 0 && Lacks(ZeroMassMarginal.Key)
            ? With(ZeroMassMarginal.Key, Rounding.ToSixDigits(share))
            : this;
    }

    /// <summary>The marginal, which needs every parameter. They are put in the family's order.</summary>
    public Marginal ToMarginal()
    {
        if (IsEmpirical)
            return Data is null ? Family.Create(this) : new EmpiricalMarginal(this, Data);
        if (GivesAll)
            return InOrder().WithItsMass();

        string missing = string.Join(" and ", Family.Keys.Except(Values.Keys));
        string pattern = string.Join(", ", Family.Keys.Select(key => key + "=..."));
        throw new InvalidInputException(
            $"{Family.Name} lacks {missing}. Write {Family.Name}({pattern}), or give data to fit them to."
        );
    }

    /// <summary>The marginal text, without the gaps.</summary>
    public override string ToString() =>
        Term.Format(Family.Name, [.. Values.Select(pair => (pair.Key, (double?)pair.Value))]);

    private MarginalSpec InOrder()
    {
        IEnumerable<string> keys = Family.Keys.Concat(Family.OptionalKeys).Where(Values.ContainsKey);
        return this with { Values = keys.ToDictionary(key => key, key => Values[key]) };
    }

    /// <summary>The family's marginal, with any mass at zero or at a floor.</summary>
    private Marginal WithItsMass()
    {
        Marginal plain = Family.Create(this);
        if (this[FlooredMarginal.Key] is { } floor && Family.OptionalKeys.Contains(FlooredMarginal.Key))
            return new FlooredMarginal(plain, floor, this);
        return this[ZeroMassMarginal.Key] is { } share and > 0 ? new ZeroMassMarginal(plain, share) : plain;
    }
}
