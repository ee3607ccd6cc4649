using System.Runtime.Intrinsics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Covariance;

/// <summary>
/// The spectrum of any correlation. The share of the variance above the wave number k is
/// <code>
/// ∫ (1 − ρ(t / k)) K(t) dt, with K = 2 sin t / πt               in one dimension,
///                                K = J₁(t)                      in two,
///                                K = 2 (sin t − t cos t) / πt   in three.
/// </code>
/// With t and k on one logarithmic grid, ρ is sampled once. A Gaussian window on t makes the integral converge; it
/// blurs each wave number by 0.7 %, and ρ by about 1e-5.
/// </summary>
internal static class NumericalSpectrum
{
    /// <summary>The window is exp(−t² / Window²), and it has fallen to 1e-13 at the highest t.</summary>
    private const double Window = 200;
    private const double Highest = 5.5 * Window;

    /// <summary>The step of ln t. At the highest t it is under half a period of K.</summary>
    private const int SamplesPerKnot = 6;
    private const double Step = RadialSpectrum.LogStep / SamplesPerKnot;

    /// <summary>Ten decades of t, and a multiple of the eight that <see cref="Dot"/> takes at a time.</summary>
    private const int Samples = 8832;

    /// <summary>
    /// Quadrature error across a kink stays well under this, and a spectrum that is more negative is no covariance.
    /// </summary>
    private const double MostNegativeShare = 2e-4;

    /// <summary>How far rounding may take a correlation beyond ±1.</summary>
    private const double Rounding = 1e-9;

    public static RadialSpectrum Of(Func<double, double> correlation, int dimension)
    {
        double[] kernel = Arrays.From(Samples, j => KernelAt(Highest * Math.Exp(-j * Step), dimension));
        double[] variogram = SampleVariogram(correlation);

        // K integrates to 1, so dividing by the sum supplies all constant factors.
        double total = kernel.Sum();
        double lowestSoFar = 1;
        double TailAt(int knot)
        {
            double tail = Dot(kernel, variogram.AsSpan(knot * SamplesPerKnot, Samples)) / total;

            // A tail that rises again, or falls below 0, means a negative density.
            lowestSoFar = Math.Clamp(tail, 0, lowestSoFar);
            if (Math.Abs(tail - lowestSoFar) <= MostNegativeShare)
                return tail;
            throw InvalidInputException.Because(
                $"The correlation is not valid in {dimension} dimension(s): "
                    + $"its spectrum is negative near wave number {RadialSpectrum.Knot(knot):G2}. Choose another model."
            );
        }

        return RadialSpectrum.FromKnots(dimension, TailAt);
    }

    /// <summary>The window times t K(t), since dt = t d(ln t), without constant factors.</summary>
    private static double KernelAt(double t, int dimension)
    {
        double window = Math.Exp(-t * t / (Window * Window));
        double oscillation = dimension switch
        {
            1 => Math.Sin(t),
            2 => t * BesselJ1(t),
            _ => Math.Sin(t) - t * Math.Cos(t),
        };
        return window * oscillation;
    }

    /// <summary>1 − ρ at every t / k, from the longest distance down.</summary>
    private static double[] SampleVariogram(Func<double, double> correlation)
    {
        var variogram = new double[Samples + SamplesPerKnot * RadialSpectrum.Knots];
        for (int j = 0; j < variogram.Length; j++)
        {
            double r = Highest / RadialSpectrum.Lowest * Math.Exp(-j * Step);
            variogram[j] = 1 - correlation(r);
            if (!(Math.Abs(variogram[j] - 1) <= 1 + Rounding))
            {
                throw InvalidInputException.Because(
                    $"The correlation is {1 - variogram[j]} at distance {r:G3}; it must lie between -1 and 1."
                );
            }
        }
        return variogram;
    }

    /// <summary>The integral needs more nodes as t grows, and from 40 on the expansion is exact to rounding.</summary>
    private static double BesselJ1(double t) => t < 40 ? BesselsIntegral(t) : HankelsExpansion(t);

    /// <summary>
    /// J₁(t) is the mean of sin θ · sin(t sin θ) over a quarter turn. That is periodic, so the midpoint rule is exact
    /// to rounding.
    /// </summary>
    private static double BesselsIntegral(double t)
    {
        int nodes = 6 + (int)t / 2;
        double sum = 0;
        for (int i = 0; i < nodes; i++)
        {
            double sine = double.SinPi((i + 0.5) / (2 * nodes));
            sum += sine * Math.Sin(t * sine);
        }
        return sum / nodes;
    }

    /// <summary>
    /// J₁(t) ≈ √(2 / πt) Σ aₖ cos(t + (k − 3/2) π / 2), with a₀ = 1 and aₖ = aₖ₋₁ (4 − (2k − 1)²) / 8kt (DLMF 10.17.3).
    /// </summary>
    private static double HankelsExpansion(double t)
    {
        const int Terms = 12;
        double sum = 0;
        double coefficient = 1;
        for (int k = 0; k < Terms; k++)
        {
            int odd = 2 * k - 1;
            if (k > 0)
                coefficient *= (4.0 - odd * odd) / (8 * k * t);
            sum += coefficient * Math.Cos(t + (k - 1.5) * Math.PI / 2);
        }
        return sum * Math.Sqrt(2 / (Math.PI * t));
    }

    /// <summary>A fixed width and no fused operations, so that every processor tabulates the same waves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector256<double> even = default;
        Vector256<double> odd = default;
        for (int i = 0; i < a.Length; i += 8)
        {
            even += Vector256.Create(a[i..]) * Vector256.Create(b[i..]);
            odd += Vector256.Create(a[(i + 4)..]) * Vector256.Create(b[(i + 4)..]);
        }
        Vector256<double> both = even + odd;
        return both[0] + both[1] + both[2] + both[3];
    }
}
