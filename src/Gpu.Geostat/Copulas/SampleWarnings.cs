using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>Tells how a marginal reads samples, and where it cannot have produced them.</summary>
internal static class SampleWarnings
{
    /// <summary>One sample in ten billion has a normal score beyond this.</summary>
    private const double MostScore = 6.5;

    /// <summary>Whether a value is the lowest that a marginal gives, and has a probability of its own.</summary>
    public static bool IsOwnMass(Marginal marginal, double value) =>
        marginal.Cdf(value) > 0 && marginal.Cdf(Math.BitDecrement(value)) == 0;

    /// <param name="marginal">The marginal, which is not one of counts.</param>
    /// <param name="heavy">The heavily tied values, with their numbers of copies.</param>
    /// <param name="limit">The one among them that is read as a detection limit, if any.</param>
    /// <param name="count">The number of samples.</param>
    /// <param name="notes">Where the notes go.</param>
    public static void ReportTies(
        Marginal marginal,
        Dictionary<double, int> heavy,
        double? limit,
        int count,
        NoteList notes
    )
    {
        if (limit is { } lowest)
        {
            bool isMass = marginal is not EmpiricalMarginal && IsOwnMass(marginal, lowest);
            string reading = isMass
                ? "the marginal gives it a probability of its own"
                : "read as a detection limit, so each stands for any value up to it";
            notes.Inform(
                NoteKind.Ties,
                $"{heavy[lowest]} of {count} samples are tied at the lowest value, {lowest}: {reading}."
            );
        }

        double[] others = [.. heavy.Keys.Where(value => value != limit)];
        int tied = others.Sum(value => heavy[value]);
        if (others.Length == 0)
            return;
        string treatment =
            marginal is EmpiricalMarginal
                ? "each stands for the whole interval of ranks of its ties"
                : $"the {marginal.Name} marginal takes them as exact, and gives no ties back; the empirical one would";
        notes.Inform(NoteKind.Ties, $"{tied} of {count} samples are tied at {others.Length} value(s): {treatment}.");
    }

    public static void WarnOfOutliers(Marginal marginal, double[] values, Interval[] scores, NoteList notes)
    {
        double Distance(int sample) => Math.Max(scores[sample].Low, -scores[sample].High);

        int[] outliers = Arrays.IndicesWhere(values.Length, sample => Distance(sample) > MostScore);
        if (outliers.Length == 0)
            return;
        int worst = outliers.MaxBy(Distance);
        notes.Warn(
            NoteKind.Extrapolation,
            $"{outliers.Length} sample(s) cannot come from {marginal}: {values[worst]} lies {Distance(worst):F1} standard "
                + $"deviations out, and results near it follow it there. Check it and its unit, or try the empirical marginal."
        );
    }
}
