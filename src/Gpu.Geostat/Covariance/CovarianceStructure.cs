using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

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

        Require.NonNegative(sill, $"The {family.FactorKey} of {Name}");
        Factor = Require.Between(sill, 0, Largest, $"The {family.FactorKey} of {Name}");
        Require.Positive(scale, $"The scale of {Name}");
        Scale = Require.Between(scale, Smallest, Largest, $"The scale of {Name}");
        Kernel = new CovarianceTerm(Factor, anisotropy.ToMetric(scale), correlation.Profile);
    }

    /// <summary>The family's name in the model text.</summary>
    public string Name => Family.Name;

    /// <summary>The variance that it contributes. It is infinite for <c>power</c> and <c>linear</c>.</summary>
    public double Sill => HasSill || Factor == 0 ? Factor : double.PositiveInfinity;

    /// <summary>
    /// The length that divides distances in the formula, along the major axis. It is 1 for the nugget.
    /// </summary>
    public double Scale { get; }

    /// <summary>The practical range: where a compact model reaches 0, or any other falls to e⁻³.</summary>
    public double Range
    {
        get
        {
            if (!Family.HasSill)
                return double.PositiveInfinity;
            return IsNugget ? 0 : _givenRange ?? Scale * Correlation.PracticalRange;
        }
    }

    /// <summary>Its <c>nu</c>, <c>beta</c> or <c>exponent</c>, if the family has one.</summary>
    public double? Shape { get; }

    /// <summary>Its axes and their ratios.</summary>
    public Anisotropy Anisotropy { get; }

    internal Family Family { get; }

    /// <summary>The sill, or the slope.</summary>
    internal double Factor { get; }

    /// <summary>The structure with no sill that this one stands for in kriging, if it does.</summary>
    internal CovarianceStructure? Unbounded { get; private init; }

    internal bool HasSill => Family.HasSill || Unbounded is not null;

    /// <summary>That of a structure with no sill.</summary>
    internal double Exponent => Shape ?? 1;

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
    public override string ToString() => (Unbounded ?? this).ToSpec().ToString();

    /// <summary>What gives this structure back. Angles and ratios that have their defaults are left as gaps.</summary>
    internal StructureSpec ToSpec()
    {
        static double? Unless(double value, double usual) => value == usual ? null : value;

        return new StructureSpec(Family)
        {
            Sill = Factor,
            Range = _givenRange,
            Scale = IsNugget || !HasSill || _givenRange is not null ? null : Scale,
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

    /// <summary>
    /// A structure with a sill whose variogram is the same at every lag, and which is a covariance among some sites.
    /// Kriging with an unknown mean does not depend on the constant that this adds.
    /// </summary>
    internal CovarianceStructure WithSillAmong(PointCloud sites)
    {
        if (HasSill)
            return this;

        // The sites lie within half of this from their middle, so the covariance is far from singular.
        double[] sides = Arrays.From(3, sites.Side);
        double[] signs = [-1, 1];
        double squaredDiagonal = signs.Max(y =>
            signs.Max(z => Kernel.Metric.SquaredLength(sides[0], y * sides[1], z * sides[2]))
        );
        double scale = PowerLaw.ScaleWithin(squaredDiagonal > 0 ? Math.Sqrt(squaredDiagonal) : 1, Exponent);
        return new CovarianceStructure(
            Family,
            Shape,
            Correlation,
            Factor * Math.Pow(scale, Exponent),
            scale,
            givenRange: null,
            Anisotropy
        )
        {
            Unbounded = this,
        };
    }

    /// <summary>The semivariance at a lag for a sill, or a slope, of 1.</summary>
    internal double UnitSemivariance(Displacement lag)
    {
        if (Family.HasSill)
            return 1 - CorrelationAt(lag);
        return Math.Pow(Kernel.Metric.SquaredLength(lag.X, lag.Y, lag.Z), Exponent / 2);
    }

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
