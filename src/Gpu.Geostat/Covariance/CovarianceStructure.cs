using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Covariance;

/// <summary>
/// One term of a <see cref="CovarianceModel"/>: a sill times a correlation of the scaled, anisotropic distance.
/// </summary>
public sealed class CovarianceStructure
{
    /// <summary>Fourth powers of sills and scales within these limits stay inside float64.</summary>
    private const double Smallest = 1e-60;
    private const double Largest = 1e60;

    /// <summary>How far rounding may take a custom correlation from 1 at distance 0.</summary>
    private const double OriginTolerance = 1e-12;

    /// <summary>The range, if that was given instead of the scale. It is printed as it was given.</summary>
    private readonly double? _givenRange;

    internal CovarianceStructure(
        Family family,
        double? shape,
        Correlation correlation,
        double sill,
        double scale,
        double? givenRange,
        Anisotropy anisotropy
    )
    {
        Family = family;
        Shape = shape;
        Correlation = correlation;
        Anisotropy = anisotropy;
        _givenRange = givenRange;

        Require.NonNegative(sill, $"The sill of {Name}");
        Sill = Require.Between(sill, 0, Largest, $"The sill of {Name}");
        Require.Positive(scale, $"The scale of {Name}");
        Scale = Require.Between(scale, Smallest, Largest, $"The scale of {Name}");
        Kernel = new CovarianceTerm(Sill, anisotropy.ToMetric(scale), correlation.Profile);
    }

    /// <summary>The family's name in the model text.</summary>
    public string Name => Family.Name;

    /// <summary>The variance that it contributes.</summary>
    public double Sill { get; }

    /// <summary>
    /// The length that divides distances in the formula, along the major axis. It is 1 for the nugget.
    /// </summary>
    public double Scale { get; }

    /// <summary>The practical range: where a compact model reaches 0, or any other falls to e⁻³.</summary>
    public double Range => IsNugget ? 0 : _givenRange ?? Scale * Correlation.PracticalRange;

    /// <summary>Its <c>nu</c> or <c>beta</c>, if the family has one.</summary>
    public double? Shape { get; }

    /// <summary>Its axes and their ratios.</summary>
    public Anisotropy Anisotropy { get; }

    internal Family Family { get; }

    internal bool IsNugget => Family == Families.Nugget;

    /// <summary>Whether its correlation is a caller's function, which no text can hold.</summary>
    internal bool IsCustom => Correlation.MaxDimension is null;

    internal Correlation Correlation { get; }

    /// <summary>The structure as the kernels take it.</summary>
    internal CovarianceTerm Kernel { get; }

    /// <summary>
    /// A structure from any isotropic correlation of distance / scale. Its spectrum is computed when needed, and
    /// refused if negative.
    /// </summary>
    public static CovarianceStructure Custom(
        Func<double, double> correlation,
        double scale = 1,
        double sill = 1,
        Anisotropy? anisotropy = null
    )
    {
        double atOrigin = correlation(0);
        if (!(Math.Abs(atOrigin - 1) <= OriginTolerance))
        {
            throw InvalidInputException.Because(
                $"The correlation is {atOrigin} at distance 0; it must be 1. Give the variance as the sill."
            );
        }

        var profile = new RadialProfile(correlation) { Kinks = ProfileKinks.Unknown };
        var custom = new Correlation(profile) { MaxDimension = null };
        var family = new Family("custom", custom);
        return new CovarianceStructure(
            family,
            shape: null,
            custom,
            sill,
            scale,
            givenRange: null,
            anisotropy ?? Anisotropy.None
        );
    }

    /// <summary>The model text.</summary>
    public override string ToString() => ToSpec().ToString();

    /// <summary>What gives this structure back. Angles and ratios that have their defaults are left as gaps.</summary>
    internal StructureSpec ToSpec()
    {
        static double? Unless(double value, double usual) => value == usual ? null : value;

        return new StructureSpec(Family)
        {
            Sill = Sill,
            Range = _givenRange,
            Scale = IsNugget || _givenRange is not null ? null : Scale,
            Shape = Shape,
            Azimuth = Unless(Anisotropy.Azimuth, 0),
            Dip = Unless(Anisotropy.Dip, 0),
            Rake = Unless(Anisotropy.Rake, 0),
            MinorRatio = Unless(Anisotropy.MinorRatio, 1),
            VerticalRatio = Unless(Anisotropy.VerticalRatio, 1),
        };
    }

    internal CovarianceStructure WithSill(double sill) =>
        new(Family, Shape, Correlation, sill, Scale, _givenRange, Anisotropy);

    internal CovarianceStructure WithRange(double range, Anisotropy anisotropy) =>
        new(Family, Shape, Correlation, Sill, range / Correlation.PracticalRange, range, anisotropy);

    internal double CorrelationAt(Displacement lag)
    {
        double scaledDistance = Math.Sqrt(Kernel.Metric.SquaredLength(lag.X, lag.Y, lag.Z));
        return Correlation.Profile.Exact(scaledDistance);
    }

    internal void RequireValidIn(int dimension)
    {
        // Computing a spectrum refuses one that is negative (Bochner's theorem).
        if (IsCustom)
            Correlation.Spectrum(dimension);
        if (IsCustom || dimension <= Correlation.MaxDimension)
            return;

        string remedy = "Choose another model";
        if (Family.Shape is { LeastIn: { } leastIn } shape)
            remedy = Invariant($"Give {shape.Key} of at least {leastIn(dimension)}");
        throw InvalidInputException.Because($"{this} is not valid in {dimension} dimensions. {remedy}.");
    }
}
