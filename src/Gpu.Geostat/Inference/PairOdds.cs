using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>
/// How much likelier two standard Gaussian values are to lie in two intervals under a correlation ρ than if they were
/// independent, as a logarithm at evenly spaced ⁴√(1 − ρ). By Plackett's identity each corner (h, k) of the box gains
/// <code>∫ exp(−(h² + k² − 2hk sin θ) / (2 cos² θ)) dθ / 2π</code>
/// up to θ = asin ρ, so one sweep gives the whole table.
/// </summary>
internal static class PairOdds
{
    public const int Knots = 37;

    /// <summary>The last knot is ρ = 1 − 0.1⁴, the noise that drawn values have.</summary>
    private const double LastRoot = 0.1;

    private const double RootStep = (1 - LastRoot) / (Knots - 1);

    /// <summary>
    /// One pair in so many may be a mistake, and counts as independent. No single one can then veto a model.
    /// </summary>
    private const double Mistakes = 1e-3;

    /// <summary>For each step from one knot to the next, the two nodes of Gauss's rule in θ.</summary>
    private static readonly (double Sine, double PerCosine, double Weight)[] Nodes =
    [
        .. Enumerable.Range(0, Knots - 1).SelectMany(NodesAfter),
    ];

    /// <summary>The table, from ρ = 0 on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Of(Interval a, Interval b)
    {
        Span<double> gains = stackalloc double[Knots];
        AddCorner(gains, a.High, b.High, sign: 1);
        AddCorner(gains, a.Low, b.Low, sign: 1);
        AddCorner(gains, a.Low, b.High, sign: -1);
        AddCorner(gains, a.High, b.Low, sign: -1);

        double ifIndependent = Gauss.Mass(a) * Gauss.Mass(b) + Tiny.Value;
        var logOdds = new float[Knots];
        double gain = 0;
        for (int knot = 1; knot < Knots; knot++)
        {
            gain += gains[knot];
            logOdds[knot] = LogOf(1 + gain / ifIndependent);
        }
        return logOdds;
    }

    /// <summary>The same for a mosaic, in which ρ is the chance that two places lie in one patch.</summary>
    /// <param name="inOnePatch">The odds if they do.</param>
    public static float[] OfMosaic(double inOnePatch) =>
        Arrays.From(Knots, knot => LogOf(1 + CorrelationAt(knot) * (inOnePatch - 1)));

    /// <summary>A table's value at a correlation. One below 0 counts as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(float[] logOdds, double correlation)
    {
        double root = Math.Sqrt(Math.Sqrt(Math.Abs(1 - correlation)));
        double position = double.MinNative(double.MaxNative((1 - root) / RootStep, 0), Knots - 1);
        int knot = Math.Min((int)position, Knots - 2);
        return logOdds[knot] + (position - knot) * (logOdds[knot + 1] - logOdds[knot]);
    }

    private static float LogOf(double odds) => (float)Math.Log(Mistakes + (1 - Mistakes) * Math.Max(0, odds));

    private static double CorrelationAt(int knot) => 1 - Math.Pow(1 - knot * RootStep, 4);

    private static IEnumerable<(double, double, double)> NodesAfter(int knot)
    {
        static double AngleAt(int knot) => Math.Asin(CorrelationAt(knot));
        double half = (AngleAt(knot + 1) - AngleAt(knot)) / 2;
        foreach (int side in new[] { -1, 1 })
        {
            (double sine, double cosine) = Math.SinCos(AngleAt(knot) + half + side * half / Math.Sqrt(3));
            yield return (sine, 1 / (2 * cosine * cosine), half / (2 * Math.PI));
        }
    }

    /// <summary>A corner at infinity gains nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddCorner(Span<double> gains, double h, double k, int sign)
    {
        if (double.IsInfinity(h) || double.IsInfinity(k))
            return;
        for (int node = 0; node < Nodes.Length; node++)
        {
            (double sine, double perCosine, double weight) = Nodes[node];
            gains[node / 2 + 1] += sign * weight * Math.Exp(-(h * h + k * k - 2 * h * k * sine) * perCosine);
        }
    }
}
