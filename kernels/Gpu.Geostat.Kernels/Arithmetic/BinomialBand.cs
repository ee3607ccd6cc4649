namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>The binomial masses that matter. They are built outward from the mode by ratios and then normalized, so nothing underflows.</summary>
internal static class BinomialBand
{
    /// <summary>An upper bound on the length of a band: 9 standard deviations each way, and room for skewed cases.</summary>
    public static int Longest(int trials) => Math.Min(trials + 1, 2 * HalfWidth(trials, 0.5) + 1);

    /// <summary>Fills the masses of first, first + 1, ... successes; those left out sum to less than 1e-16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<double> Masses(int trials, double p, Span<double> buffer, out int first, double scale = 1)
    {
        int mode = Math.Min(trials, (int)((trials + 1) * p)), half = HalfWidth(trials, p);
        first = Math.Max(0, mode - half);
        var masses = buffer[..(Math.Min(trials, mode + half) - first + 1)];
        double odds = p / (1 - p), inverseOdds = (1 - p) / p, total = masses[mode - first] = 1, mass = 1;
        double more = trials - mode, fewer = mode;
        foreach (ref double each in masses[(mode + 1 - first)..])
            total += each = mass *= odds * more-- / ++fewer;
        (mass, more, fewer) = (1, trials - mode, mode);
        for (int i = mode - first - 1; i >= 0; i--)
            total += masses[i] = mass *= inverseOdds * fewer-- / ++more;
        total = scale / total;
        foreach (ref double each in masses)
            each *= total;
        return masses;
    }

    /// <summary>
    /// The factors of a Bernstein axis from cell <paramref name="first"/> on. The Beta(i + 1, k − i) density is k times the
    /// mass of i in k − 1 trials, and is 0 outside the band; its distribution function is P(more than i in k trials), and is 1 below.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<double> Factors(int degree, double u, bool density, Span<double> buffer, out int first)
    {
        var factors = Masses(density ? degree - 1 : degree, u, buffer, out first, density ? degree : 1);
        double above = 0;
        for (int i = factors.Length - 1; i >= 0 && !density; i--)
            (factors[i], above) = (above, above + factors[i]);
        return factors;
    }

    private static int HalfWidth(int trials, double p) => 14 + (int)(9 * Math.Sqrt(trials * p * (1 - p)));
}
