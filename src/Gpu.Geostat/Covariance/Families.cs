using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Parsing;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace Gpu.Geostat.Covariance;

/// <summary>The covariance families of the model text, as correlations of the scaled distance r.</summary>
internal static class Families
{
    /// <summary>
    /// Limits of the shape parameters. Beyond them a family cannot be told from a nugget or from its limit.
    /// </summary>
    private const double LeastShape = 0.01;
    private const double MostShape = 1000;

    public static Family Nugget { get; } = new("nugget", new Correlation(r => r == 0 ? 1 : 0));

    /// <summary>exp(−r).</summary>
    public static Family Exponential { get; } = new("exponential", MaternCorrelation.Of(nu: 0.5));

    /// <summary>exp(−r²).</summary>
    public static Family Gaussian { get; } = new("gaussian", GaussianCorrelation());

    public static Family Matern { get; } =
        new("matern", new ShapeParameter("nu", LeastShape, MostShape), MaternCorrelation.Of);

    /// <summary>1 − 1.5 r + 0.5 r³.</summary>
    public static Family Spherical { get; } = new("spherical", CompactPolynomial(1, -1.5, 0, 0.5));

    /// <summary>From an exponent of 2 on it would be no variogram.</summary>
    public static Family Power { get; } =
        new("power", new ShapeParameter("exponent", LeastShape, Most: 1.99), PowerLaw.CorrelationOf)
        {
            HasSill = false,
        };

    public static Family[] All { get; } =
    [
        Nugget,
        Exponential,
        Gaussian,
        Matern,
        new("stable", new ShapeParameter("beta", LeastShape, 2), Stable),
        Spherical,
        new("askey", new ShapeParameter("nu", 1, MostShape) { LeastIn = dimension => (dimension + 1) / 2.0 }, Askey),
        new("telis", Telis()),
        new("cauchy", new ShapeParameter("beta", LeastShape, MostShape), Cauchy),
        // 1 − 7 r² + 8.75 r³ − 3.5 r⁵ + 0.75 r⁷.
        new("cubic", CompactPolynomial(1, 0, -7, 8.75, 0, -3.5, 0, 0.75)),
        new("wave", CardinalSine()) { Oscillates = true },
        Power,
        new("linear", PowerLaw.CorrelationOf(exponent: 1)) { HasSill = false },
    ];

    public static Family Named(string name)
    {
        if (Array.Find(All, family => family.Name == name) is { } found)
            return found;
        throw Spelling.Unknown("There is no covariance model", name, Array.ConvertAll(All, family => family.Name));
    }

    /// <summary>A polynomial in ascending powers of r below 1, and 0 beyond.</summary>
    private static Correlation CompactPolynomial(params double[] polynomial)
    {
        double Formula(double r) => r < 1 ? Chebyshev.Evaluate(polynomial, r) : 0;
        return new Correlation(new RadialProfile(Formula, ProfileForm.CompactPolynomial, polynomial));
    }

    /// <summary>In d dimensions, k² / 4 has the distribution Gamma(d / 2).</summary>
    private static Correlation GaussianCorrelation()
    {
        // The tail beyond is under exp(−900), which is 0 in float64.
        const double HighestWaveNumber = 60;
        static double Tail(int dimension, double k) =>
            k > HighestWaveNumber ? 0 : SpecialFunctions.GammaUpperRegularized(dimension / 2.0, k * k / 4);

        return new Correlation(new RadialProfile(r => Math.Exp(-r * r), ProfileForm.Bell))
        {
            ClosedSpectrum = dimension => RadialSpectrum.FromTail(dimension, k => Tail(dimension, k)),
        };
    }

    /// <summary>exp(−r^β).</summary>
    private static Correlation Stable(double beta) => new(r => Math.Exp(-Math.Pow(r, beta)));

    /// <summary>(1 + r²)^−β.</summary>
    private static Correlation Cauchy(double beta) => new(r => Math.Pow(1 + r * r, -beta));

    /// <summary>(1 − r)^ν below 1. It is valid in d dimensions if ν ≥ (d + 1) / 2 (Askey 1973).</summary>
    private static Correlation Askey(double nu)
    {
        var profile = new RadialProfile(r => r < 1 ? Math.Pow(1 - r, nu) : 0) { Kinks = ProfileKinks.AtOne };
        return new Correlation(profile) { MaxDimension = (int)Math.Min(3, 2 * nu - 1) };
    }

    /// <summary>sin r / r. All its waves have k = 1, in the directions of three dimensions.</summary>
    private static Correlation CardinalSine()
    {
        var spectrum = new RadialSpectrum(Dimension: 3, WaveNumbers: [1, 1], Tail: [1, 0]);
        var profile = new RadialProfile(r => r == 0 ? 1 : Math.Sin(r) / r, ProfileForm.CardinalSine);
        return new Correlation(profile) { ClosedSpectrum = _ => spectrum };
    }

    /// <summary>
    /// The plane field whose turning lines have the covariance (1 − r) exp(−r) (Mantoglou and Wilson 1982):
    /// <code>ρ(r) = (2 / π) ∫ (1 − r sin t) exp(−r sin t) dt, over t from 0 to π / 2</code>
    /// </summary>
    private static Correlation Telis()
    {
        // The integrand is below 1e-17 beyond this r sin t, so the quadrature stops there.
        const double Reach = 44;
        const int Nodes = 32;

        static double OnLine(double distance) => (1 - distance) * Math.Exp(-distance);

        static double Formula(double r)
        {
            if (r == 0)
                return 1;
            double lastAngle = Math.Asin(Math.Min(1, Reach / r));
            return 2 / Math.PI * GaussLegendreRule.Integrate(t => OnLine(r * Math.Sin(t)), 0, lastAngle, Nodes);
        }

        static double Tail(double k) => 2 / Math.PI * (Math.Atan(1 / k) + k / (1 + k * k));

        return new Correlation(Formula) { MaxDimension = 2, ClosedSpectrum = _ => RadialSpectrum.FromTail(2, Tail) };
    }
}
