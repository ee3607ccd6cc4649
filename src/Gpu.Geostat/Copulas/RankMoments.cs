using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// Mixed moments of the ranks as power series in the Gaussian correlation, by Mehler's formula:
/// <code>E f(G₁) g(G₂) = Σ fₙ gₙ ρⁿ</code>
/// where fₙ and gₙ are the coefficients of f and g in the orthonormal Hermite polynomials.
/// </summary>
internal sealed class RankMoments
{
    /// <summary>The corner of the V makes the coefficients fall slowly.</summary>
    private const int Terms = 600;

    /// <summary>Nodes of the midpoint rule on either side of the corner.</summary>
    private const int Nodes = 4000;

    /// <summary>The integrals stop at ± this, where the normal density is 1e-18.</summary>
    private const double Reach = 9;

    /// <summary>The coefficients of U − ½.</summary>
    private readonly double[] _linear = new double[Terms];

    /// <summary>The coefficients of (U − ½)².</summary>
    private readonly double[] _square = new double[Terms];

    /// <param name="rank">U as a function of the Gaussian value.</param>
    /// <param name="corner">Where that function has a kink.</param>
    public RankMoments(Func<double, double> rank, double corner)
    {
        double[] roots = Arrays.From(Terms + 1, n => Math.Sqrt(n));
        corner = Math.Clamp(corner, 1 - Reach, Reach - 1);
        double[] spans = [-Reach - corner, Reach - corner];
        foreach (double span in spans)
        {
            // With g = corner + span · t², the nodes crowd toward the corner, and dg = 2 |span| t dt.
            for (int i = 0; i < Nodes; i++)
            {
                double t = (i + 0.5) / Nodes;
                double g = corner + span * t * t;
                double weight = Gauss.Density(g) * Math.Abs(span) * 2 * t / Nodes;
                AddNode(g, rank(g) - 0.5, weight, roots);
            }
        }
    }

    /// <summary>12 E (U − ½)(V − ½).</summary>
    public double Spearman(double rho) => 12 * Series(_linear, rho, atOne: 1.0 / 12);

    /// <summary>E(U + V − 1)³ = 6 E (U − ½)²(V − ½), since the third central moments vanish.</summary>
    public double Asymmetry(double rho) => 6 * Series(_square, rho, atOne: 0);

    /// <summary>
    /// The polynomials follow from √(n + 1) Hₙ₊₁ = g Hₙ − √n Hₙ₋₁. They carry the node's weight from the start.
    /// </summary>
    private void AddNode(double g, double centeredRank, double weight, double[] roots)
    {
        double previous = 0;
        double hermite = weight;
        for (int n = 0; n < Terms; n++)
        {
            _linear[n] += centeredRank * hermite;
            _square[n] += centeredRank * centeredRank * hermite;
            double next = (g * hermite - roots[n] * previous) / roots[n + 1];
            previous = hermite;
            hermite = next;
        }
    }

    /// <summary>Horner's rule. What the terms leave of the known value at ρ = 1 goes into one more.</summary>
    private double Series(double[] other, double rho, double atOne)
    {
        double remainder = atOne - Vectors.Dot(_linear, other);
        double sum = remainder * Math.Pow(rho, Terms);
        for (int n = Terms - 1; n >= 0; n--)
            sum = sum * rho + _linear[n] * other[n];
        return sum;
    }
}
