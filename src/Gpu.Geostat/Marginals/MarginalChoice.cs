using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// Chooses a family by Akaike's criterion, 2 (parameters − log-likelihood). Values of which none is negative get a
/// marginal that gives none either.
/// </summary>
internal static class MarginalChoice
{
    /// <summary>With less probability than this below zero, a family needs no floor: a billion nodes stay above.</summary>
    private const double NegligibleBelowZero = 1e-9;

    /// <summary>A criterion that is lower by this much is clearly better (Burnham and Anderson 2002).</summary>
    private const double ClearlyLowerAic = 10;

    private static IEnumerable<MarginalFamily> Parametric =>
        MarginalFamilies.All.Except([UniformMarginal.Family, EmpiricalMarginal.Family]);

    /// <summary>The families that can be fitted to the values, the lowest criterion first.</summary>
    public static (Marginal Marginal, double Aic)[] Compare(Observations samples, MarginalFamily[]? families = null)
    {
        (Marginal Marginal, double Aic)[] fits = FitEach(families ?? Parametric, samples, out var firstRefusal);
        if (fits.Length == 0)
            throw firstRefusal!;
        return fits;
    }

    /// <summary>The best family, with its parameters left to a fit. A trend could move any family below zero.</summary>
    public static MarginalSpec Choose(Observations samples, bool hasTrend, NoteList notes)
    {
        (Marginal Marginal, double Aic)[] ranked = Compare(samples, MarginalFamilies.OfAuto);
        Marginal best = ranked[0].Marginal;
        string list = string.Join(", ", ranked.Select(fit => Invariant($"{fit.Marginal.Name} {fit.Aic:F1}")));
        notes.Inform(NoteKind.ModelChoice, $"Chose the {best.Name} marginal by AIC: {list}.");
        TellOfBetterLaw(samples, ranked[0].Aic, notes);

        var plain = new MarginalSpec(best.Spec.Family);
        MarginalSpec kept = plain.KeptAboveZero(samples);
        if (kept == plain || !(hasTrend || best.Cdf(0) > NegligibleBelowZero))
            return plain;
        notes.Inform(NoteKind.ModelChoice, $"No sample is negative, so no result is either.");
        return kept;
    }

    private static void TellOfBetterLaw(Observations samples, double aicOfChosen, NoteList notes)
    {
        IEnumerable<MarginalFamily> others = Parametric.Except(MarginalFamilies.OfAuto);
        if (FitEach(others, samples, out _) is not [var best, ..] || best.Aic > aicOfChosen - ClearlyLowerAic)
            return;
        notes.Inform(
            NoteKind.ModelChoice,
            $"The {best.Marginal.Name} marginal fits better, with an AIC of {best.Aic:F1}, but is "
                + $"used only if it is named."
        );
    }

    public static (Marginal Marginal, double Aic)[] FitEach(
        IEnumerable<MarginalFamily> families,
        Observations samples,
        out InvalidInputException? firstRefusal
    )
    {
        List<(Marginal Marginal, double Aic)> fits = [];
        firstRefusal = null;
        foreach (MarginalFamily family in families)
        {
            try
            {
                fits.Add(Fit(family, samples));
            }
            catch (InvalidInputException refusal)
            {
                // The values lie outside this family's support, or are too few for it.
                firstRefusal ??= refusal;
            }
        }
        return [.. fits.OrderBy(fit => fit.Aic)];
    }

    private static (Marginal Marginal, double Aic) Fit(MarginalFamily family, Observations samples)
    {
        // Without zeros a floor would not change the fit.
        bool hasZeros = samples.Measured.Contains(0);
        var plain = new MarginalSpec(family);
        MarginalSpec spec = hasZeros ? plain.KeptAboveZero(samples) : plain;
        var fitting = new MarginalFitting(spec, samples);
        Minimum best = fitting.Best();
        Marginal marginal = fitting.Finish(best.Point);

        double LogChance(int sample) =>
            samples.IsMeasured(sample)
                ? LogChanceOf(marginal, samples.Values[sample])
                : fitting.LogLikelihood(marginal, sample);
        bool areSmallCounts = hasZeros && samples.Measured.All(Support.Counts.Admits);
        double cost = areSmallCounts ? -samples.Sum(LogChance) : best.Value;
        int parameters = fitting.Count + fitting.FittedBounds + (spec[ZeroMassMarginal.Key] is null ? 0 : 1);
        return (marginal, 2 * cost + 2 * parameters);
    }

    /// <summary>
    /// A density stands for a count's probability only if it is flat across a unit, which it is not near 0. There a
    /// continuous family is judged by the chance of a value that rounds to the count, and to 1 if it is positive at all.
    /// </summary>
    private static double LogChanceOf(Marginal marginal, double count)
    {
        if (marginal.IsDiscrete || count == 0)
            return marginal.LogDensity(count);
        double low = count == 1 ? 0 : count - 0.5;
        double chance = Gauss.Between(marginal.ScoresOf(low).High, marginal.ScoresOf(count + 0.5).High);
        return Math.Log(chance + Tiny.Value);
    }
}
