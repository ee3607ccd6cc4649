using Gpu.Geostat.Circular;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// Finds sets of traces as the components of a von Mises mixture of their azimuths. Each trace goes to its likeliest
/// component, and the sets are in the order of their mean azimuths.
/// </summary>
internal static class FractureSets
{
    private const int MostSets = 6;

    /// <summary>So many azimuths place a set's mean to a fraction of a degree.</summary>
    private const int MostAzimuths = 3000;

    /// <summary>
    /// Azimuths that agree to this many decimals are one reading, and a compass is read to 10° at worst.
    /// </summary>
    private const int Decimals = 2;
    private const double CoarsestReading = 10;

    /// <summary>
    /// Each trace's set, and the number of sets. Without a count, Schwarz's criterion (BIC) chooses it.
    /// </summary>
    public static (int[] SetOf, int Count) Find(IReadOnlyList<double> azimuths, int? count, NoteList notes)
    {
        double[] sorted = Sorted.Copy(azimuths);
        double[] angles = Unrounded(Arrays.Thin(sorted, MostAzimuths));
        if (count is null or 1 && (angles.Length < TableModel.FewestRows || sorted[0] == sorted[^1]))
            return (new int[azimuths.Count], 1);

        VonMises found = count is { } given ? VonMises.Fit(angles, given, Periodicity.Axial) : BestOf(angles);
        var mixture = new VonMises([.. found.Components.OrderBy(component => component.Mean)], Periodicity.Axial);
        string how = count is null ? ", by BIC" : "";
        notes.Inform(NoteKind.ModelChoice, $"{mixture.Components.Count} set(s){how}: {mixture}");

        int[] sets = [.. azimuths.Select(azimuth => LikeliestAt(mixture, azimuth))];
        if (sets.Distinct().Count() < mixture.Components.Count)
        {
            notes.Warn(
                NoteKind.ModelChoice,
                $"some sets are the likeliest for no trace, and stay empty. Ask for fewer."
            );
        }
        return (sets, mixture.Components.Count);
    }

    private static int LikeliestAt(VonMises mixture, double azimuth) =>
        Enumerable.Range(0, mixture.Components.Count).MaxBy(component => mixture.WeightedDensity(component, azimuth));

    /// <summary>
    /// Sets are added until two in a row do not help. Each must have enough traces for a model of its own.
    /// </summary>
    private static VonMises BestOf(double[] angles)
    {
        double Criterion(VonMises mixture)
        {
            int parameters = 3 * mixture.Components.Count - 1;
            double logLikelihood = angles.Sum(angle => Math.Log(mixture.Density(angle) + Tiny.Value));
            return parameters * Math.Log(angles.Length) - 2 * logLikelihood;
        }

        var best = VonMises.Fit(angles, components: 1, Periodicity.Axial);
        int most = Math.Min(MostSets, angles.Length / TableModel.FewestRows);
        for (int count = 2; count <= Math.Min(most, best.Components.Count + 2); count++)
        {
            var mixture = VonMises.Fit(angles, count, Periodicity.Axial);
            int[] sizes = [.. angles.CountBy(angle => LikeliestAt(mixture, angle)).Select(set => set.Value)];
            bool areAllUsable = sizes.Length == count && sizes.Min() >= TableModel.FewestRows;
            if (areAllUsable && Criterion(mixture) < Criterion(best))
                best = mixture;
        }
        return best;
    }

    /// <summary>
    /// Spreads rounded azimuths evenly over their step, or each reading would be a sharp set of its own. A few exact
    /// directions stay as they are.
    /// </summary>
    private static double[] Unrounded(double[] sorted)
    {
        double[] readings = [.. sorted.Select(azimuth => Math.Round(azimuth, Decimals)).Distinct()];
        if (readings.Length <= MostSets || 2 * readings.Length > sorted.Length)
            return sorted;

        double[] gaps = Sorted.Copy(readings.Skip(1).Zip(readings, (next, reading) => next - reading));
        double step = Math.Min(CoarsestReading, Sorted.Quantile(gaps, 0.5));
        return Arrays.From(sorted.Length, index => sorted[index] + step * (GoldenSteps.After(index) - 0.5));
    }
}
