using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// A named distribution of the marginal text. Each marginal declares its own, and <see cref="MarginalFamilies"/> lists
/// them.
/// </summary>
internal sealed class MarginalFamily
{
    public required string Name { get; init; }

    /// <summary>The names of its parameters, in the order in which they are printed.</summary>
    public required string[] Keys { get; init; }

    /// <summary>Further parameters, which are no gap when they are left out.</summary>
    public string[] OptionalKeys { get; init; } = [];

    public string[] PositiveKeys { get; init; } = [];

    /// <summary>The parameter that multiplies the normal score, if one does.</summary>
    public string? SpreadKey { get; init; }

    /// <summary>The marginal of a spec that has every parameter.</summary>
    public required Func<MarginalSpec, Marginal> Create { get; init; }

    /// <summary>
    /// Rough estimates of all parameters from data and from those that are given. The location's comes first.
    /// </summary>
    public Func<double[], MarginalSpec, Parameter[]> Starts { get; init; } = (_, _) => [];

    /// <summary>
    /// Where those estimates are already the ones of maximum likelihood, with no parameter given: the same for weighted
    /// values.
    /// </summary>
    public Func<double[], double[], Parameter[]>? WeightedBest { get; init; }

    /// <summary>
    /// For a family whose bounds follow from the extreme values, and need no search: the spec with them.
    /// </summary>
    public Func<double[], Observations, MarginalSpec, MarginalSpec> WithBounds { get; init; } = (_, _, given) => given;

    /// <summary>For a family that is fitted in a unit of the data's own: the spec with that unit.</summary>
    public Func<double[], MarginalSpec, MarginalSpec> InOwnUnit { get; init; } = (_, given) => given;

    /// <summary>The way back from <see cref="InOwnUnit"/>, for a complete spec.</summary>
    public Func<MarginalSpec, Restated> InUsersUnit { get; init; } = fitted => new Restated(fitted, LocationFactor: 1);

    /// <summary>The values that some member of the family can have.</summary>
    public Support Support { get; init; } = Support.Any;

    public bool IsDiscrete => Support == Support.Counts;

    /// <summary>Whether it has a location for a trend to move.</summary>
    public bool HasLocation { get; init; } = true;

    /// <summary>Refuses values that lie outside the support, if there are any.</summary>
    public void RefuseOutside(IEnumerable<double> outside)
    {
        double[] values = [.. outside];
        if (values.Length == 0)
            return;
        bool isPositive = Support == Support.Positive;
        string reason = isPositive ? "are zero or negative, and " : "";
        string forZeros = isPositive && values.All(value => value == 0) ? ", or give their share as zeros=" : "";
        throw InvalidInputException.Because(
            $"{values.Length} of the values, such as {values[0]}, {reason}lie outside the support of the {Name} "
                + $"marginal, which takes {Support.Text}. Choose another marginal, such as empirical{forZeros}."
        );
    }
}

/// <summary>The same marginal in other parameters, and the factor that this puts on a shift of its location.</summary>
internal sealed record Restated(MarginalSpec Spec, double LocationFactor);

/// <summary>A set of values, and its description in an error.</summary>
internal sealed record Support(string Text, Func<double, bool> Admits)
{
    public static Support Any { get; } = new("any value", _ => true);

    public static Support Positive { get; } = new("positive values", value => value > 0);

    public static Support Counts { get; } =
        new("counts: 0, 1, 2 and so on", value => value >= 0 && double.IsInteger(value));
}

/// <summary>
/// A marginal's parameter in a fit: its start, and its typical step. A step of 0 marks a positive one, which moves on a
/// log scale.
/// </summary>
internal readonly record struct Parameter(string Key, double Start, double Step = 0)
{
    /// <summary>A search that ends this near a bound has run into it. The bounded parameters are shapes, of order 1.</summary>
    private const double AtBound = 1e-3;

    public bool IsPositive => Step == 0;

    /// <summary>What a fit keeps it within.</summary>
    public Interval Bounds { get; init; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The mean and the standard deviation of values, as the starts of a location and a scale.</summary>
    public static Parameter[] LocationAndScale(string location, string scale, double[] values)
    {
        double sd = Math.Sqrt(Descriptive.PopulationVariance(values));
        return [new Parameter(location, values.Average(), Step: sd), new Parameter(scale, sd)];
    }

    /// <summary>The same for weighted values.</summary>
    public static Parameter[] LocationAndScale(string location, string scale, double[] values, double[] weights)
    {
        double sd = Math.Sqrt(Descriptive.PopulationVariance(values, weights));
        return [new Parameter(location, Descriptive.Mean(values, weights), Step: sd), new Parameter(scale, sd)];
    }

    /// <summary>The parameter at a coordinate of the optimizer, where 0 is the start and 1 a typical step.</summary>
    public double At(double unitless)
    {
        double value = IsPositive ? Start * Math.Exp(unitless) : Start + Step * unitless;
        // A search would be lost on the level ground beyond a bound, so the ground is mirrored there.
        if (value < Bounds.Low)
            value = 2 * Bounds.Low - value;
        if (value > Bounds.High)
            value = 2 * Bounds.High - value;
        if (value < Bounds.Low + AtBound)
            return Bounds.Low;
        return value > Bounds.High - AtBound ? Bounds.High : value;
    }
}
