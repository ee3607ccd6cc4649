using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using MathNet.Numerics;

namespace Gpu.Geostat.Covariance;

/// <summary>ρ(r) = 2 (r / 2)^ν K_ν(r) / Γ(ν), with the Bessel function K (Matérn 1960).</summary>
internal static class MaternCorrelation
{
    /// <summary>Between these distances, neither factor of the formula leaves float64 for orders up to 3.</summary>
    private const double Nearest = 1e-100;
    private const double Farthest = 690;
    private const double HighestDirectOrder = 3;

    /// <summary>Below this wave number, 1 / (1 + k²) is too near 1 to carry the digits of k.</summary>
    private const double LowWaveNumber = 1e-2;

    public static Correlation Of(double nu) =>
        new(ProfileOf(nu))
        {
            ClosedSpectrum = dimension => RadialSpectrum.FromTail(dimension, k => SpectralTail(nu, dimension, k)),
        };

    /// <summary>At half-integer orders it is a polynomial times exp(−r), which the kernels evaluate directly.</summary>
    private static RadialProfile ProfileOf(double nu)
    {
        double[]? polynomial = nu switch
        {
            0.5 => [1],
            1.5 => [1, 1],
            2.5 => [1, 1, 1.0 / 3],
            _ => null,
        };
        if (polynomial is null)
            return new RadialProfile(r => Evaluate(nu, r));
        return new RadialProfile(
            r => Chebyshev.Evaluate(polynomial, r) * Math.Exp(-r),
            ProfileForm.DampedPolynomial,
            polynomial
        );
    }

    /// <summary>
    /// The share of the variance above k. In d dimensions, 1 / (1 + k²) has the distribution Beta(ν, d / 2).
    /// </summary>
    private static double SpectralTail(double nu, int dimension, double k)
    {
        double onePlusSquare = 1 + k * k;
        if (dimension == 2)
            return Math.Pow(onePlusSquare, -nu);
        if (k < LowWaveNumber)
            return 1 - SpecialFunctions.BetaRegularized(dimension / 2.0, nu, k * k / onePlusSquare);
        return SpecialFunctions.BetaRegularized(nu, dimension / 2.0, 1 / onePlusSquare);
    }

    /// <summary>
    /// K_ν overflows for large ν, so those orders come from a recurrence whose terms are all positive:
    /// <code>ρ(ν + 1) = ρ(ν) + r² ρ(ν − 1) / (4 ν (ν − 1))</code>
    /// </summary>
    private static double Evaluate(double nu, double r)
    {
        if (r < Nearest)
            return 1;
        if (r > Farthest)
            return 0;
        if (nu <= HighestDirectOrder)
            return Math.Min(1, Direct(nu, r));

        int steps = (int)Math.Ceiling(nu - HighestDirectOrder);
        double order = nu - steps;
        double previous = Direct(order - 1, r);
        double current = Direct(order, r);
        for (int step = 0; step < steps; step++)
        {
            double next = current + r * r * previous / (4 * order * (order - 1));
            previous = current;
            current = next;
            order++;
        }
        return Math.Min(1, current);
    }

    private static double Direct(double nu, double r) =>
        2 * Math.Pow(r / 2, nu) * SpecialFunctions.BesselK(nu, r) / SpecialFunctions.Gamma(nu);
}
