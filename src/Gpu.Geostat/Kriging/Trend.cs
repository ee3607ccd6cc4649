using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Kriging;

/// <summary>What is assumed about the mean, which makes kriging simple, ordinary, universal or external-drift.</summary>
public sealed class Trend
{
    private Trend(double? mean, bool linear, string[] covariates) => (Mean, IsLinear, Covariates) = (mean, linear, covariates);

    /// <summary>An unknown constant: ordinary kriging.</summary>
    public static Trend Constant { get; } = new(null, false, []);

    /// <summary>An unknown linear function of the coordinates: universal kriging.</summary>
    public static Trend Linear { get; } = new(null, true, []);

    /// <summary>The mean, if it is known.</summary>
    public double? Mean { get; }

    /// <summary>Whether the coordinates are among the trend's functions.</summary>
    public bool IsLinear { get; }

    /// <summary>The names of the covariates that are among the trend's functions.</summary>
    public IReadOnlyList<string> Covariates { get; }

    internal bool Varies => IsLinear || Covariates.Count > 0;

    /// <summary>A known constant: simple kriging.</summary>
    public static Trend Known(double mean) => new(Require.Finite(mean, "The mean"), false, []);

    /// <summary>An unknown linear function of covariates that samples and targets both carry. The name <c>linear</c> adds the coordinates.</summary>
    public static Trend Drift(params IEnumerable<string> covariates)
    {
        var kinds = covariates.Distinct(StringComparer.OrdinalIgnoreCase).ToLookup(name => name.Equals("linear", StringComparison.OrdinalIgnoreCase));
        return new(null, kinds[true].Any(), [.. kinds[false]]);
    }

    /// <summary>The mean, <c>constant</c>, or the functions' names.</summary>
    public override string ToString() => Mean is not null ? FormattableString.Invariant($"{Mean}") : Varies ? string.Join(",", IsLinear ? Covariates.Prepend("linear") : Covariates) : "constant";
}
