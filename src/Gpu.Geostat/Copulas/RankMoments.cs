using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// Mixed moments of the ranks as power series in the Gaussian correlation (Mehler): E f(G₁) g(G₂) = Σ fₙ gₙ ρⁿ, with the
/// Hermite coefficients of U − ½ and of its square. What the terms leave of the known value at ρ = 1 goes into one more.
/// </summary>
internal sealed class RankMoments
{
    private const int Terms = 600, Nodes = 4000;
    private const double Reach = 9;

    private readonly double[] _linear = new double[Terms], _square = new double[Terms];

    public RankMoments(Func<double, double> rank, double corner)
    {
        double[] roots = [.. Enumerable.Range(0, Terms + 1).Select(n => Math.Sqrt(n))];
        corner = Math.Clamp(corner, 1 - Reach, Reach - 1);
        foreach (double span in (double[])[-Reach - corner, Reach - corner])
        {
            // Nodes crowd quadratically toward the corner of the V.
            for (int i = 0; i < Nodes; i++)
            {
                double t = (i + 0.5) / Nodes, g = corner + span * t * t, centered = rank(g) - 0.5;
                double previous = 0, hermite = Gauss.Density(g) * Math.Abs(span) * 2 * t / Nodes;
                for (int n = 0; n < Terms; n++)
                {
                    _linear[n] += centered * hermite;
                    _square[n] += centered * centered * hermite;
                    (previous, hermite) = (hermite, (g * hermite - roots[n] * previous) / roots[n + 1]);
                }
            }
        }
    }

    public double Spearman(double rho) => 12 * Series(_linear, rho, 1.0 / 12);

    /// <summary>E(U + V − 1)³ = 6 E (U − ½)²(V − ½), since the third central moments vanish.</summary>
    public double Asymmetry(double rho) => 6 * Series(_square, rho, 0);

    private double Series(double[] other, double rho, double atOne)
    {
        double sum = (atOne - Sample.Dot(_linear, other)) * Math.Pow(rho, Terms);
        for (int n = Terms - 1; n >= 0; n--)
            sum = sum * rho + _linear[n] * other[n];
        return sum;
    }
}
