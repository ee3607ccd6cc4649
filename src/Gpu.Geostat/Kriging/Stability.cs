using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Kriging;

/// <summary>How well a covariance and its data go together in a kriging system, and what was done about it.</summary>
/// <param name="Added">The variance that was added to the diagonal.</param>
/// <param name="Count">The number of innovations that were judged.</param>
/// <param name="Squares">
/// The sum of their squares before anything was added for the data's sake. Under the model it is about their number.
/// </param>
internal sealed record Stability(double Added, int Count, double Squares)
{
    /// <summary>Innovations of twice their standard deviation, on average, contradict the model.</summary>
    public const double MostSurprise = 4;

    /// <summary>With this allowance, not one in a million sets of any size does so by chance.</summary>
    private const double ChanceAllowance = 25;

    /// <summary>Samples of a model do not vary ten times as much as it does. Its sill was probably left at 1.</summary>
    private const double FarTooSmallSill = 100;

    public bool IsContradicted => Squares > MostSurprise * Count + ChanceAllowance;

    /// <summary>Whether the other sites determine one almost exactly, so that noise in the data is amplified.</summary>
    public bool IsNearlySingular { get; init; }

    /// <summary>Whether the variance was added for the data's sake, and not just for the arithmetic.</summary>
    public bool IsSmoothed { get; init; }

    /// <summary>Whether sampler version 1 adds the same. It judges a nearly singular system by the sill alone.</summary>
    public bool IsAsInVersion1 { get; init; } = true;

    /// <summary>The residuals' mean square over the sill.</summary>
    public double SillsOfVariance { get; init; }

    /// <summary>The first of some probes that adds the most, with the innovations of them all.</summary>
    public static Stability WorstOf(Stability[] probes) =>
        probes.MaxBy(probe => probe.Added)! with
        {
            Count = probes.Sum(probe => probe.Count),
            Squares = probes.Sum(probe => probe.Squares),
            IsNearlySingular = probes.Any(probe => probe.IsNearlySingular),
        };

    public void Report(double dataVariance, NoteList notes)
    {
        if (SillsOfVariance > FarTooSmallSill)
        {
            notes.Inform(
                NoteKind.FitQuality,
                $"The samples' variance is {SillsOfVariance:N0} times the model's sill. Estimates do not depend on the "
                    + $"sill, but variances and realizations do: give it, or leave a range out too to have both fitted."
            );
        }
        string share = dataVariance > 0 ? Invariant($" ({Added / dataVariance:G2} of the data's variance)") : "";
        if (IsSmoothed)
        {
            notes.Warn(
                NoteKind.Stabilization,
                $"the samples are rougher than this smooth model allows, and its covariance matrix is nearly singular: "
                    + $"added {Added:G3}{share} to its diagonal, or the map would overshoot. Variances leave that noise out, so "
                    + $"they are too small. Give the model a nugget, or choose a rougher one."
            );
            return;
        }

        if (Added > 0)
        {
            notes.Warn(
                NoteKind.Stabilization,
                $"the covariance matrix is singular in float64, as with a smooth model and close samples: "
                    + $"added {Added:G3}{share} to its diagonal. A nugget in the model avoids this."
            );
        }

        if (IsContradicted)
        {
            notes.Warn(
                NoteKind.FitQuality,
                $"the samples differ from their neighbors at least {Math.Sqrt(Squares / Count):F1} times as much as the "
                    + $"model allows, so variances are too small, and estimates may overshoot. "
                    + $"Give the model a nugget or a shorter range, or let it be fitted."
            );
        }
    }
}
