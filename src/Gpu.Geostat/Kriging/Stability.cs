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

    public bool IsContradicted => Squares > MostSurprise * Count + ChanceAllowance;

    /// <summary>Whether the other sites determine one almost exactly, so that noise in the data is amplified.</summary>
    public bool IsNearlySingular { get; init; }

    /// <summary>Whether the variance was added for the data's sake, and not just for the arithmetic.</summary>
    public bool IsSmoothed { get; init; }

    /// <summary>Whether sampler version 1 adds the same. It judges a nearly singular system by the sill alone.</summary>
    public bool IsAsInVersion1 { get; init; } = true;

    public void Report(double dataVariance, NoteList notes)
    {
        string share = dataVariance > 0 ? Invariant($" ({Added / dataVariance:G2} of the data's variance)") : "";
        if (IsSmoothed)
        {
            notes.Warn(
                NoteKind.Stabilization,
                $"the covariance matrix is nearly singular, and the samples are rougher than this smooth model allows: "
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
                $"the samples differ from their neighbors at least {Math.Sqrt(Squares / Count):G2} times as much as the "
                    + $"model allows, so variances are too small, and estimates may overshoot. "
                    + $"Give the model a nugget or a shorter range, or let it be fitted."
            );
        }
    }
}
