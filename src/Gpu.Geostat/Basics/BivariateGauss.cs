using MathNet.Numerics.Integration;

namespace Gpu.Geostat.Basics;

/// <summary>Two standard normal variables with correlation ρ.</summary>
internal static class BivariateGauss
{
    private static readonly (double[] Nodes, double[] Weights) Coarse = Rule(12), Fine = Rule(64);

    /// <summary>Plackett's identity, ∂Φ₂/∂ρ = φ₂, integrated over θ = asin ρ. The error is below 1e-9 up to |ρ| = 0.9999.</summary>
    public static double Cdf(double h, double k, double rho)
    {
        if (Math.Min(h, k) < -30 || Math.Max(h, k) > 30 || rho >= 1)
            return Gauss.Cdf(Math.Min(h, k));
        var (nodes, weights) = Math.Abs(rho) < 0.75 ? Coarse : Fine;
        double angle = Math.Asin(rho), sum = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            double sine = Math.Sin(angle * nodes[i]);
            sum += weights[i] * Math.Exp(-(h * h + k * k - 2 * h * k * sine) / (2 * (1 - sine * sine)));
        }
        return Gauss.Cdf(h) * Gauss.Cdf(k) + angle * sum / (2 * Math.PI);
    }

    public static double Box((double Low, double High) a, (double Low, double High) b, double rho)
    {
        // Mirror an interval in the upper tail, where the four terms would cancel.
        if (a.Low > 0)
            (a, rho) = ((-a.High, -a.Low), -rho);
        if (b.Low > 0)
            (b, rho) = ((-b.High, -b.Low), -rho);
        return Math.Max(0, Cdf(a.High, b.High, rho) - Cdf(a.Low, b.High, rho) - Cdf(a.High, b.Low, rho) + Cdf(a.Low, b.Low, rho));
    }

    /// <summary>φ₂(a, b) / (φ(a) φ(b)).</summary>
    public static double DensityRatio(double a, double b, double rho) =>
        Math.Exp((2 * rho * a * b - rho * rho * (a * a + b * b)) / (2 * (1 - rho * rho))) / Math.Sqrt(1 - rho * rho);

    private static (double[], double[]) Rule(int order) => new GaussLegendreRule(0, 1, order) is var rule ? (rule.Abscissas, rule.Weights) : default;
}
