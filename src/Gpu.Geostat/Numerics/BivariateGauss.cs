namespace Gpu.Geostat.Numerics;

/// <summary>Two standard normal variables with correlation ρ.</summary>
internal static class BivariateGauss
{
    /// <summary>
    /// Beyond this many standard deviations, a bound excludes everything or nothing: Φ(−30) is 5e-198.
    /// </summary>
    private const double Far = 30;

    /// <summary>
    /// From this |ρ| on, the integrand of <see cref="Cdf"/> has a steep end and needs the finer rule.
    /// </summary>
    private const double StrongCorrelation = 0.75;

    private static readonly LegendreRule Coarse = LegendreRule.OfOrder(12);
    private static readonly LegendreRule Fine = LegendreRule.OfOrder(64);

    /// <summary>
    /// Plackett's identity, ∂Φ₂/∂ρ = φ₂, integrated over θ from 0 to asin ρ:
    /// <code>Φ₂(h, k; ρ) = Φ(h) Φ(k) + (1 / 2π) ∫ exp(−(h² + k² − 2hk sin θ) / (2 cos² θ)) dθ</code>
    /// The error is below 1e-9 up to |ρ| = 0.9999.
    /// </summary>
    public static double Cdf(double h, double k, double rho)
    {
        double lowerBound = Math.Min(h, k);
        if (lowerBound < -Far || Math.Max(h, k) > Far || rho >= 1)
            return Gauss.Cdf(lowerBound);

        LegendreRule rule = Math.Abs(rho) < StrongCorrelation ? Coarse : Fine;
        double lastAngle = Math.Asin(rho);
        double meanIntegrand = 0;
        for (int i = 0; i < rule.Nodes.Length; i++)
        {
            double sine = Math.Sin(lastAngle * rule.Nodes[i]);
            double quadraticForm = h * h + k * k - 2 * h * k * sine;
            double squaredCosine = 1 - sine * sine;
            meanIntegrand += rule.Weights[i] * Math.Exp(-quadraticForm / (2 * squaredCosine));
        }
        double ifIndependent = Gauss.Cdf(h) * Gauss.Cdf(k);
        return ifIndependent + lastAngle * meanIntegrand / (2 * Math.PI);
    }

    /// <summary>The probability that each variable lies in its interval, from the four corners.</summary>
    public static double Box(Interval a, Interval b, double rho)
    {
        // Mirror an interval in the upper tail, where the four terms would cancel.
        if (a.Low > 0)
        {
            a = a.Mirrored();
            rho = -rho;
        }
        if (b.Low > 0)
        {
            b = b.Mirrored();
            rho = -rho;
        }

        double belowTop = Cdf(a.High, b.High, rho) - Cdf(a.Low, b.High, rho);
        double inside = belowTop - Cdf(a.High, b.Low, rho) + Cdf(a.Low, b.Low, rho);
        return Math.Max(0, inside);
    }

    /// <summary>φ₂(a, b) / (φ(a) φ(b)) = exp((2ρab − ρ²(a² + b²)) / (2(1 − ρ²))) / √(1 − ρ²).</summary>
    public static double DensityRatio(double a, double b, double rho)
    {
        double unexplained = 1 - rho * rho;
        double quadraticForm = 2 * rho * a * b - rho * rho * (a * a + b * b);
        return Math.Exp(quadraticForm / (2 * unexplained)) / Math.Sqrt(unexplained);
    }
}
