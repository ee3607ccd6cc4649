using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace Gpu.Geostat.Covariance;

/// <summary>A named formula of the model text. Its shape parameter, if it has one, lies in a closed range.</summary>
internal sealed record Family(string Name, Func<double, Correlation> Create, string? ShapeKey = null, double LeastShape = 0, double MostShape = 0)
{
    public const string Nugget = "nugget";

    private static readonly Family[] All =
    [
        Fixed(Nugget, new(new(r => r == 0 ? 1 : 0))),
        Fixed("exponential", Matern(0.5)),
        Fixed("gaussian", new(new(r => Math.Exp(-r * r), ProfileForm.Bell))
        {
            ClosedSpectrum = d => RadialSpectrum.FromTail(d, k => k > 60 ? 0 : SpecialFunctions.GammaUpperRegularized(d / 2.0, k * k / 4)),
        }),
        new("matern", Matern, "nu", 0.01, 1000),
        new("stable", beta => new(new(r => Math.Exp(-Math.Pow(r, beta)))), "beta", 0.01, 2),
        Fixed("spherical", Compact(1, -1.5, 0, 0.5)),
        new("askey", nu => new(new(r => r < 1 ? Math.Pow(1 - r, nu) : 0)) { IsCompact = true, MaxDimension = (int)Math.Min(3, 2 * nu - 1) }, "nu", 1, 1000),
        Fixed("telis", new(new(Telis)) { MaxDimension = 2, ClosedSpectrum = _ => RadialSpectrum.FromTail(2, k => 2 / Math.PI * (Math.Atan(1 / k) + k / (1 + k * k))) }),
        new("cauchy", beta => new(new(r => Math.Pow(1 + r * r, -beta))), "beta", 0.01, 1000),
        Fixed("cubic", Compact(1, 0, -7, 8.75, 0, -3.5, 0, 0.75)),
        Fixed("wave", new(new(r => r == 0 ? 1 : Math.Sin(r) / r)) { ClosedSpectrum = _ => new RadialSpectrum(3, [1, 1], [1, 0]) }),
    ];

    public static Family Named(string name) =>
        Array.Find(All, family => family.Name == name) ?? throw Spelling.Unknown("There is no covariance model", name, [.. All.Select(family => family.Name)]);

    private static Family Fixed(string name, Correlation correlation) => new(name, _ => correlation);

    private static Correlation Compact(params double[] polynomial) =>
        new(new(r => r < 1 ? Chebyshev.Evaluate(polynomial, r) : 0, ProfileForm.CompactPolynomial, polynomial)) { IsCompact = true };

    /// <summary>In d dimensions, 1 / (1 + k²) has the distribution Beta(ν, d / 2).</summary>
    private static Correlation Matern(double nu)
    {
        double[]? polynomial = nu switch { 0.5 => [1], 1.5 => [1, 1], 2.5 => [1, 1, 1.0 / 3], _ => null };
        RadialProfile profile = polynomial is null ? new(r => Matern(nu, r)) : new(r => Chebyshev.Evaluate(polynomial, r) * Math.Exp(-r), ProfileForm.DampedPolynomial, polynomial);
        double Tail(int d, double k) => d == 2 ? Math.Pow(1 + k * k, -nu)
            : k < 1e-2 ? 1 - SpecialFunctions.BetaRegularized(d / 2.0, nu, k * k / (1 + k * k)) : SpecialFunctions.BetaRegularized(nu, d / 2.0, 1 / (1 + k * k));
        return new(profile) { ClosedSpectrum = d => RadialSpectrum.FromTail(d, k => Tail(d, k)) };
    }

    /// <summary>K_ν overflows for large ν, so those come from ρ(ν + 1) = ρ(ν) + r² ρ(ν − 1) / (4 ν (ν − 1)), whose terms are all positive.</summary>
    private static double Matern(double nu, double r)
    {
        if (r < 1e-100 || r > 690)
            return r > 690 ? 0 : 1;
        double Direct(double order) => 2 * Math.Pow(r / 2, order) * SpecialFunctions.BesselK(order, r) / SpecialFunctions.Gamma(order);
        if (nu <= 3)
            return Math.Min(1, Direct(nu));
        int steps = (int)Math.Ceiling(nu - 3);
        double order = nu - steps, previous = Direct(order - 1), current = Direct(order);
        for (int i = 0; i < steps; i++, order++)
            (previous, current) = (current, current + r * r * previous / (4 * order * (order - 1)));
        return Math.Min(1, current);
    }

    /// <summary>The integrand is below 1e-17 beyond r sin t = 44, so the quadrature stops there.</summary>
    private static double Telis(double r) => r == 0 ? 1
        : 2 / Math.PI * GaussLegendreRule.Integrate(t => (1 - r * Math.Sin(t)) * Math.Exp(-r * Math.Sin(t)), 0, Math.Asin(Math.Min(1, 44 / r)), 32);
}
