using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Covariance;

/// <summary>One term of a <see cref="CovarianceModel"/>: a sill times a correlation of the scaled, anisotropic distance.</summary>
public sealed class CovarianceStructure
{
    internal static readonly string[] AnisotropyKeys = ["azimuth", "dip", "rake", "minor_ratio", "vertical_ratio"];

    private readonly string? _shapeKey;
    private readonly double? _givenRange;

    private CovarianceStructure(string name, Correlation correlation, double sill, double scale, Anisotropy anisotropy, (string? Key, double? Value) shape = default, double? givenRange = null)
    {
        (Name, Correlation, Anisotropy, _shapeKey, Shape, _givenRange) = (name, correlation, anisotropy, shape.Key, shape.Value, givenRange);
        Sill = Require.Between(Require.NonNegative(sill, $"The sill of {name}"), 0, 1e60, $"The sill of {name}");
        Scale = Require.Between(Require.Positive(scale, $"The scale of {name}"), 1e-60, 1e60, $"The scale of {name}");
        Kernel = new(Sill, anisotropy.ToMetric(scale), correlation.Profile);
    }

    /// <summary>The family's name in the model text.</summary>
    public string Name { get; }

    /// <summary>The variance that it contributes.</summary>
    public double Sill { get; }

    /// <summary>The length that divides distances in the formula, along the major axis. It is 1 for the nugget.</summary>
    public double Scale { get; }

    /// <summary>The practical range: where a compact model reaches 0, or any other falls to e⁻³.</summary>
    public double Range => IsNugget ? 0 : _givenRange ?? Scale * Correlation.PracticalRange;

    /// <summary>Its <c>nu</c> or <c>beta</c>, if the family has one.</summary>
    public double? Shape { get; }

    /// <summary>Its axes and their ratios.</summary>
    public Anisotropy Anisotropy { get; }

    internal bool IsNugget => Name == Family.Nugget;

    internal Correlation Correlation { get; }

    internal CovarianceTerm Kernel { get; }

    /// <summary>A structure from any isotropic correlation of distance / scale. Its spectrum is computed when needed, and refused if negative.</summary>
    public static CovarianceStructure Custom(Func<double, double> correlation, double scale = 1, double sill = 1, Anisotropy? anisotropy = null) =>
        Math.Abs(correlation(0) - 1) <= 1e-12
            ? new("custom", new Correlation(new RadialProfile(correlation)) { MaxDimension = null }, sill, scale, anisotropy ?? new())
            : throw InvalidInputException.Because($"The correlation is {correlation(0)} at distance 0; it must be 1. Give the variance as the sill.");

    /// <summary>The model text.</summary>
    public override string ToString()
    {
        static double? Unless(double value, double usual) => value == usual ? null : value;
        return Term.Format(
            Name, ("sill", Sill), ("range", _givenRange), ("scale", IsNugget || _givenRange is not null ? null : Scale), (_shapeKey ?? "", Shape),
            ("azimuth", Unless(Anisotropy.Azimuth, 0)), ("dip", Unless(Anisotropy.Dip, 0)), ("rake", Unless(Anisotropy.Rake, 0)),
            ("minor_ratio", Unless(Anisotropy.MinorRatio, 1)), ("vertical_ratio", Unless(Anisotropy.VerticalRatio, 1)));
    }

    /// <summary>Checks the names in a term, whose values may still be incomplete.</summary>
    internal static Family FamilyOf(Term term)
    {
        var family = Family.Named(term.Name);
        term.AllowOnly(family.Name == Family.Nugget ? ["sill"] : ["sill", "range", "scale", .. family.ShapeKey is { } key ? [key] : Array.Empty<string>(), .. AnisotropyKeys]);
        if (term["range"] is not null && term["scale"] is not null)
            throw new InvalidInputException($"{term.Name} has both range and scale; give one: scale is the length in the formula, range the practical range.");
        return family;
    }

    internal static CovarianceStructure From(Term term)
    {
        var family = FamilyOf(term);
        if (term["range"] is null && term["scale"] is null && family.Name != Family.Nugget)
            throw new InvalidInputException($"{term.Name} needs a range or a scale, as in {term.Name}(range=100).");
        double? shape = family.ShapeKey is not { } key ? null : Require.Between(
            term[key] ?? throw new InvalidInputException($"{term.Name} needs {key}, as in {term.Name}(range=100, {key}=1.5)."), family.LeastShape, family.MostShape, $"{key} of {term.Name}");
        var correlation = family.Create(shape ?? 0);
        double scale = term["range"] is { } range ? Require.Positive(range, $"The range of {term.Name}") / correlation.PracticalRange : term["scale"] ?? 1;
        var anisotropy = new Anisotropy(term["azimuth"] ?? 0, term["dip"] ?? 0, term["rake"] ?? 0, term["minor_ratio"] ?? 1, term["vertical_ratio"] ?? 1);
        return new(family.Name, correlation, term["sill"] ?? 1, scale, anisotropy, (family.ShapeKey, shape), term["range"]);
    }

    internal CovarianceStructure WithSill(double sill) => new(Name, Correlation, sill, Scale, Anisotropy, (_shapeKey, Shape), _givenRange);

    internal CovarianceStructure WithRange(double range, Anisotropy anisotropy) => new(Name, Correlation, Sill, range / Correlation.PracticalRange, anisotropy, (_shapeKey, Shape), range);

    internal double CorrelationAt(double dx, double dy, double dz) => Correlation.Profile.Exact(Math.Sqrt(Kernel.Metric.SquaredLength(dx, dy, dz)));

    internal void RequireValidIn(int dimension)
    {
        if (Correlation.MaxDimension is null)
            Correlation.Spectrum(dimension);
        else if (dimension > Correlation.MaxDimension)
            throw InvalidInputException.Because($"{this} is not valid in {dimension} dimensions. {(Shape is null ? "Choose another model" : $"Give {_shapeKey} of at least {(dimension + 1) / 2}{(dimension == 2 ? ".5" : "")}")}.");
    }
}
