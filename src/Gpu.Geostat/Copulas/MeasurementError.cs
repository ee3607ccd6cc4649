using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// A measurement error is added to the Gaussian field. That is an error of the value itself with no marginal or a normal
/// one, whose variance is then given in the values' unit. Under any other marginal it is given as one of normal scores.
/// </summary>
internal static class MeasurementError
{
    /// <summary>The variance of the error in the Gaussian field.</summary>
    public static double Beneath(Marginal? marginal, double given) =>
        IsNormal(marginal) ? given / Math.Pow(marginal!.Parameters["sd"], 2) : given;

    /// <summary>Says what an error of normal scores amounts to, since a variance of values would be misread.</summary>
    public static void Report(Marginal marginal, double given, NoteList notes)
    {
        if (given == 0 || IsNormal(marginal))
            return;
        double sd = Math.Sqrt(given);
        string reading = Invariant(
            $"{marginal.Name} marginal the measurement error is a variance of normal scores, whose own variance is 1: "
                + $"{given:G3} spreads a true {marginal.FromScore(0):G4} from {marginal.FromScore(-sd):G4} to "
                + $"{marginal.FromScore(sd):G4} (one sd)."
        );
        if (given > 1)
            notes.Warn(NoteKind.Units, $"with the {reading} The samples then hardly count; give a share such as 0.1.");
        else
            notes.Inform(NoteKind.Units, $"With the {reading}");
    }

    /// <summary>
    /// The marginal of the true values, from one whose spread was fitted to measurements: their scores have the
    /// variance 1 + error. A family with no parameter for that spread stays as it is, with a warning.
    /// </summary>
    public static Marginal Remove(Marginal fitted, MarginalSpec asked, double given, NoteList notes)
    {
        string? key = asked.Family.SpreadKey;
        bool wasGiven = asked.IsEmpirical ? asked.Data is not null : asked.GivesAll;
        if (given == 0 || wasGiven || (key is not null && asked[key] is not null))
            return fitted;
        if (key is null)
        {
            notes.Warn(
                NoteKind.ModelChoice,
                $"the {fitted.Name} marginal was fitted to values that include the measurement error, so it is "
                    + $"somewhat too wide. Give its parameters, or choose normal, lognormal or boxcox."
            );
            return fitted;
        }

        double measured = fitted.Parameters[key] * fitted.Parameters[key];
        double variance = IsNormal(fitted) ? measured - given : measured / (1 + given);
        if (!(variance > 0))
        {
            throw InvalidInputException.Because(
                $"The measurement error, {given}, exceeds the variance of the samples, {measured:G4}. Give a smaller one."
            );
        }

        return fitted.Spec.With(key, Rounding.ToSixDigits(Math.Sqrt(variance))).ToMarginal();
    }

    private static bool IsNormal(Marginal? marginal) => marginal?.Spec.Family == NormalMarginal.Family;
}
