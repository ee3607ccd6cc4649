using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Marginals;

/// <summary>A marginal's parameter: a start for fitting, and its typical step. A step of 0 marks a positive one, which moves on a log scale.</summary>
internal readonly record struct Parameter(string Key, double Start, double Step = 0)
{
    public double At(double unitless) => Step == 0 ? Start * Math.Exp(unitless) : Start + Step * unitless;
}

/// <summary>A named distribution of the marginal text. <c>Starts</c> gives moment estimates from data, the location's first.</summary>
internal sealed record MarginalFamily(string Name, string[] Keys, Func<Term, Marginal> Create, Func<double[], Term, Parameter[]> Starts, string Support = "any value")
{
    public const string Empirical = "empirical";

    private const string Positive = "positive values";

    public static MarginalFamily[] All { get; } =
    [
        new("normal", ["mean", "sd"], term => new NormalMarginal(term), (v, _) => LocationScale("mean", "sd", v)),
        new("lognormal", ["mu", "sigma"], term => new LognormalMarginal(term), (v, _) => LocationScale("mu", "sigma", Array.ConvertAll(v, Math.Log)), Positive),
        new("gamma", ["shape", "scale"], term => new GammaMarginal(term),
            (v, _) => [new("scale", Sample.Variance(v) / v.Average()), new("shape", v.Average() * v.Average() / Sample.Variance(v))], Positive),
        new("gev", ["location", "scale", "shape"], term => new GevMarginal(term), (v, term) =>
        {
            // Gumbel's moments, widened until a given shape's support holds the data.
            double scale = Math.Max(0.78 * Math.Sqrt(Sample.Variance(v)), 2 * Math.Abs(term["shape"] ?? 0) * (v.Max() - v.Min()));
            return [new("location", v.Average() - 0.45 * Math.Sqrt(Sample.Variance(v)), scale), new("scale", scale), new("shape", 0, 0.3)];
        }, "values within the bound that its shape sets"),
        new("boxcox", ["lambda", "mean", "sd"], term => new BoxCoxMarginal(term), (v, term) =>
        {
            double[] Transformed(double power) => Array.ConvertAll(v, x => BoxCoxMarginal.Transform(x, power));
            double meanLog = v.Average(Math.Log);
            double lambda = term["lambda"] ?? Enumerable.Range(-40, 81).Select(i => i / 20.0).MinBy(power => Math.Log(Sample.Variance(Transformed(power)) + 1e-300) - 2 * power * meanLog);
            return [.. LocationScale("mean", "sd", Transformed(lambda)), new("lambda", lambda, 0.05)];
        }, Positive),
        new("poisson", ["mean"], term => new PoissonMarginal(term), (v, _) => [new("mean", v.Average())], "counts: 0, 1, 2 and so on"),
        new("uniform", [], term => new UniformMarginal(term), (_, _) => [], "values from 0 to 1"),
        new(Empirical, ["min", "max"], _ => throw new InvalidInputException("The empirical marginal is made from samples. Give data, or choose a marginal such as \"lognormal(mu=0, sigma=1)\"."), (_, _) => []),
    ];

    public static MarginalFamily Of(Term parsed)
    {
        var family = Array.Find(All, f => f.Name == parsed.Name) ?? throw Spelling.Unknown("There is no marginal", parsed.Name, [.. All.Select(f => f.Name)]);
        parsed.AllowOnly(family.Keys);
        foreach (var (key, value) in parsed.Values.Where(p => p.Key is "sd" or "sigma" or "scale" || (parsed.Name, p.Key) is ("gamma", "shape") or ("poisson", "mean")))
            Require.Positive(value, $"{key} of {parsed.Name}");
        return family;
    }

    public Marginal Complete(Term term) => Name != Empirical && Keys.Except(term.Values.Keys).ToArray() is [_, ..] missing
        ? throw new InvalidInputException($"{Name} lacks {string.Join(" and ", missing)}. Write {Name}({string.Join(", ", Keys.Select(key => key + "=..."))}), or give data to fit them to.")
        : Create(term with { Values = Keys.Where(term.Values.ContainsKey).ToDictionary(key => key, key => term.Values[key]) });

    /// <summary>Whether some member of the family can have this value.</summary>
    public bool Admits(double value) => Name switch
    {
        "poisson" => value >= 0 && double.IsInteger(value),
        "uniform" => value is >= 0 and <= 1,
        _ => Support != Positive || value > 0,
    };

    public void RequireSupport(double[] values, Func<double, bool> supported)
    {
        if (values.Where(v => !supported(v)).ToArray() is [var first, ..] outside)
        {
            throw InvalidInputException.Because(
                $"{outside.Length} of the values, such as {first}, {(Support == Positive ? "are zero or negative, and " : "")}lie outside the support of the {Name} marginal, which takes {Support}. Choose another marginal, such as empirical.");
        }
    }

    private static Parameter[] LocationScale(string location, string scale, double[] values)
    {
        double mean = values.Average(), sd = Math.Sqrt(values.Average(v => (v - mean) * (v - mean)));
        return [new(location, mean, sd), new(scale, sd)];
    }
}
