using System.Runtime.Intrinsics;

namespace Gpu.Geostat.Covariance;

/// <summary>
/// The spectrum of any correlation. The share above k is ∫ (1 − ρ(t / k)) K(t) dt, with K = 2 sin t / πt, J₁(t) and
/// 2 (sin t − t cos t) / πt in one, two and three dimensions. With t and k on one logarithmic grid, ρ is sampled once.
/// A Gaussian window on t makes the integral converge; it blurs each wave number by 0.7 %, and ρ by about 1e-5.
/// </summary>
internal static class NumericalSpectrum
{
    private const int SamplesPerKnot = 6, Samples = 8832;
    private const double Step = RadialSpectrum.LogStep / SamplesPerKnot, Window = 200, Highest = 5.5 * Window;

    /// <summary>Quadrature error across a kink stays well under this, and a spectrum that is more negative is no covariance.</summary>
    private const double MostNegativeShare = 2e-4;

    public static RadialSpectrum Of(Func<double, double> correlation, int dimension)
    {
        var kernel = new double[Samples];
        for (int j = 0; j < Samples; j++)
        {
            double t = Highest * Math.Exp(-j * Step);
            kernel[j] = Math.Exp(-t * t / (Window * Window)) * dimension switch
            {
                1 => Math.Sin(t),
                2 => t * BesselJ1(t),
                _ => Math.Sin(t) - t * Math.Cos(t),
            };
        }

        var variogram = new double[Samples + SamplesPerKnot * RadialSpectrum.Knots];
        for (int j = 0; j < variogram.Length; j++)
        {
            double r = Highest / RadialSpectrum.Lowest * Math.Exp(-j * Step);
            variogram[j] = 1 - correlation(r);
            if (!(Math.Abs(variogram[j] - 1) <= 1 + 1e-9))
                throw InvalidInputException.Because($"The correlation is {1 - variogram[j]} at distance {r:G3}; it must lie between -1 and 1.");
        }

        double total = kernel.Sum(), least = 1;
        return RadialSpectrum.FromKnots(dimension, knot =>
        {
            double tail = Dot(kernel, variogram.AsSpan(knot * SamplesPerKnot, Samples)) / total;
            least = Math.Clamp(tail, 0, least);
            return Math.Abs(tail - least) <= MostNegativeShare ? tail : throw InvalidInputException.Because(
                $"The correlation is not valid in {dimension} dimension(s): its spectrum is negative near wave number {RadialSpectrum.Knot(knot):G2}. Choose another model.");
        });
    }

    /// <summary>Bessel's integral by the midpoint rule, which is exact to rounding here, and Hankel's expansion for large arguments.</summary>
    private static double BesselJ1(double t)
    {
        if (t < 40)
        {
            int nodes = 6 + (int)t / 2;
            double sum = 0;
            for (int i = 0; i < nodes; i++)
                sum += double.SinPi((i + 0.5) / (2 * nodes)) is var sine ? sine * Math.Sin(t * sine) : 0;
            return sum / nodes;
        }
        double wave = 0, term = 1;
        for (int k = 0; k < 12; k++, term *= (4.0 - (2 * k - 1) * (2 * k - 1)) / (8 * k * t))
            wave += term * Math.Cos(t + (k - 1.5) * Math.PI / 2);
        return wave * Math.Sqrt(2 / (Math.PI * t));
    }

    /// <summary>A fixed width and no fused operations, so that every processor tabulates the same waves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector256<double> even = default, odd = default;
        for (int i = 0; i < a.Length; i += 8)
        {
            even += Vector256.Create(a[i..]) * Vector256.Create(b[i..]);
            odd += Vector256.Create(a[(i + 4)..]) * Vector256.Create(b[(i + 4)..]);
        }
        even += odd;
        return even[0] + even[1] + even[2] + even[3];
    }
}
