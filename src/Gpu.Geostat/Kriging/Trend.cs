using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// What is assumed about the mean, which makes kriging simple, ordinary, universal or external-drift.
/// </summary>
public sealed class Trend
{
    /// <summary>The name that stands for the coordinates among those of covariates.</summary>
    internal const string LinearName = "linear";

    /// <summary>The same for the coordinates, their squares and their products.</summary>
    internal const string QuadraticName = "quadratic";

    private Trend(double? mean, bool isLinear, string[] covariates)
    {
        Mean = mean;
        IsLinear = isLinear;
        Covariates = covariates;
    }

    /// <summary>An unknown constant: ordinary kriging.</summary>
    public static Trend Constant { get; } = new(mean: null, isLinear: false, covariates: []);

    /// <summary>An unknown linear function of the coordinates: universal kriging.</summary>
    public static Trend Linear { get; } = new(mean: null, isLinear: true, covariates: []);

    /// <summary>An unknown polynomial of the second degree in the coordinates.</summary>
    public static Trend Quadratic { get; } = new(mean: null, isLinear: true, covariates: []) { IsQuadratic = true };

    /// <summary>The mean, if it is known.</summary>
    public double? Mean { get; }

    /// <summary>Whether the coordinates are among the trend's functions.</summary>
    public bool IsLinear { get; }

    /// <summary>Whether their squares and products are too.</summary>
    public bool IsQuadratic { get; private init; }

    /// <summary>The names of the covariates that are among the trend's functions.</summary>
    public IReadOnlyList<string> Covariates { get; }

    internal bool Varies => IsLinear || Covariates.Count > 0;

    /// <summary>The names from which <see cref="Drift"/> makes this trend.</summary>
    internal IEnumerable<string> Names =>
        IsLinear ? Covariates.Prepend(IsQuadratic ? QuadraticName : LinearName) : Covariates;

    /// <summary>A known constant: simple kriging.</summary>
    public static Trend Known(double mean) => new(Require.Finite(mean, "The mean"), isLinear: false, covariates: []);

    /// <summary>
    /// An unknown linear function of covariates that samples and targets both carry. The name <c>linear</c> adds the
    /// coordinates, and <c>quadratic</c> their squares and products too.
    /// </summary>
    public static Trend Drift(params IEnumerable<string> covariates)
    {
        List<string> names = [.. covariates.Distinct(StringComparer.OrdinalIgnoreCase)];
        bool Take(string wanted) =>
            names.RemoveAll(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase)) > 0;
        bool isLinear = Take(LinearName);
        bool isQuadratic = Take(QuadraticName);
        return new Trend(mean: null, isLinear || isQuadratic, [.. names]) { IsQuadratic = isQuadratic };
    }

    /// <summary>
    /// The residuals of the samples after a least-squares fit of this trend. A constant leaves them as they are.
    /// </summary>
    public SampleSet RemoveFrom(SampleSet samples)
    {
        if (!Varies)
            return samples;
        samples.RefuseCensored("a trend");
        PointSet points = Projection.InMetres(samples, needsDirections: false, new NoteList()).Points;
        return samples.WithValues(new TrendBasis(this, points).Residuals(samples.Data));
    }

    /// <summary>The mean, <c>constant</c>, or the functions' names.</summary>
    public override string ToString()
    {
        if (Mean is { } mean)
            return Invariant($"{mean}");
        return Varies ? string.Join(",", Names) : "constant";
    }

    internal bool HasSameFunctionsAs(Trend other) =>
        Mean == other.Mean && Names.ToHashSet(StringComparer.OrdinalIgnoreCase).SetEquals(other.Names);
}
