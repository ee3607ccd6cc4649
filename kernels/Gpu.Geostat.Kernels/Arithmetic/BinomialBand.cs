using System.Numerics;
using System.Runtime.InteropServices;

namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>
/// The binomial masses that matter. They are built outward from the mode by ratios and then normalized, so nothing
/// underflows.
/// </summary>
internal static class BinomialBand
{
    /// <summary>
    /// A band reaches this many standard deviations each way, and this many counts more for skewed cases.
    /// </summary>
    private const int StandardDeviations = 9;
    private const int ExtraCounts = 14;

    /// <summary>An upper bound on the length of a band.</summary>
    public static int Longest(int trials) => Math.Min(trials + 1, 2 * HalfWidth(trials, 0.5) + 1);

    /// <summary>The likeliest number of successes.</summary>
    public static int Mode(int trials, double p) => Math.Min(trials, (int)((trials + 1) * p));

    /// <summary>
    /// Fills the masses of first, first + 1, ... successes; those left out sum to less than 1e-16.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<double> Masses(int trials, double p, Span<double> buffer, out int first)
    {
        int mode = Mode(trials, p);
        int halfWidth = HalfWidth(trials, p);
        first = Math.Max(0, mode - halfWidth);
        int last = Math.Min(trials, mode + halfWidth);
        Span<double> masses = buffer[..(last - first + 1)];
        int peak = mode - first;
        masses[peak] = 1;
        double total = 1;

        // One more success multiplies the mass by the odds, and by the failures before over the successes after.
        double odds = p / (1 - p);
        double mass = 1;
        double successes = mode;
        double failures = trials - mode;
        foreach (ref double slot in masses[(peak + 1)..])
        {
            successes++;
            mass *= odds * failures / successes;
            failures--;
            slot = mass;
            total += mass;
        }

        // The same downward, with the two changing places.
        double inverseOdds = (1 - p) / p;
        mass = 1;
        successes = mode;
        failures = trials - mode;
        for (int i = peak - 1; i >= 0; i--)
        {
            failures++;
            mass *= inverseOdds * successes / failures;
            successes--;
            masses[i] = mass;
            total += mass;
        }

        Multiply(masses, 1 / total);
        return masses;
    }

    /// <summary>Whole vectors first, then the few values that are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(Span<double> values, double factor)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref Vector<double> vector in vectors)
            vector *= factor;
        foreach (ref double value in values[(vectors.Length * Vector<double>.Count)..])
            value *= factor;
    }

    /// <summary>How far a band reaches each way from the mode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int HalfWidth(int trials, double p) =>
        ExtraCounts + (int)(StandardDeviations * Math.Sqrt(trials * p * (1 - p)));
}
