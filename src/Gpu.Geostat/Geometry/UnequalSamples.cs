using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>
/// Merges samples at one place that do not all say as much. A measurement comes before a limit, and an exact one before
/// one with an error. Those with errors are weighted by their precisions, which loses nothing for kriging.
/// </summary>
internal static class UnequalSamples
{
    /// <param name="samples">All samples.</param>
    /// <param name="order">An order in which those of a site follow each other.</param>
    /// <param name="siteOf">Each sample's site.</param>
    /// <param name="sites">One sample per site, which gets its value, its limit and its error.</param>
    public static SampleSet Merge(SampleSet samples, int[] order, int[] siteOf, SampleSet sites)
    {
        Reading[] readings =
        [
            .. order.GroupBy(sample => siteOf[sample]).Select(ofSite => ReadingOf(samples, [.. ofSite])),
        ];
        double[]? errors = samples.Errors is null ? null : Array.ConvertAll(readings, reading => reading.Error);
        return sites
            .WithValues(Array.ConvertAll(readings, reading => reading.Value))
            .WithLimits(Array.ConvertAll(readings, reading => reading.Limit))
            .WithErrors(errors);
    }

    private static Reading ReadingOf(SampleSet samples, int[] members)
    {
        double ErrorOf(int sample) => samples.Errors?[sample] ?? 0;

        int[] measured = Array.FindAll(members, samples.IsMeasured);
        if (measured.Length == 0)
        {
            // The lowest detection limit says the most, or else the highest upper one.
            int[] below = Array.FindAll(members, sample => samples.LimitOf(sample) == Censoring.Below);
            int tightest =
                below.Length > 0
                    ? below.MinBy(sample => samples.Data[sample])
                    : members.MaxBy(sample => samples.Data[sample]);
            return new Reading(samples.Data[tightest], samples.LimitOf(tightest), ErrorOf(tightest));
        }

        int[] exact = Array.FindAll(measured, sample => ErrorOf(sample) == 0);
        if (exact.Length > 0)
            return new Reading(samples.Data.Pick(exact).Average(), Censoring.None, Error: 0);

        double precision = measured.Sum(sample => 1 / ErrorOf(sample));
        double mean = measured.Sum(sample => samples.Data[sample] * (1 / ErrorOf(sample) / precision));
        return new Reading(mean, Censoring.None, 1 / precision);
    }

    private sealed record Reading(double Value, Censoring Limit, double Error);
}
