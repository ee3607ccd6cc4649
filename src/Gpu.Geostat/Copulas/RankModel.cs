using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Copulas;

/// <summary>The Gaussian model beneath a field with a prescribed Spearman correlogram.</summary>
public sealed class RankModel
{
    /// <summary>A larger misfit would show in the rank correlogram of a few realizations.</summary>
    private const double TolerableMisfit = 0.02;

    internal RankModel(CovarianceModel gaussian, double misfit)
    {
        Gaussian = gaussian;
        Misfit = misfit;
    }

    /// <summary>The covariance to simulate with.</summary>
    public CovarianceModel Gaussian { get; }

    /// <summary>The largest difference between the rank correlation that results and the target.</summary>
    public double Misfit { get; }

    /// <summary>The model that was found and its misfit, as a warning if that is large.</summary>
    public IReadOnlyList<Note> TypedNotes
    {
        get
        {
            var notes = new NoteList();
            notes.Inform(NoteKind.ModelChoice, $"Gaussian model beneath: {Gaussian}");
            if (Misfit > TolerableMisfit)
            {
                notes.Warn(
                    NoteKind.FitQuality,
                    $"this copula cannot reach the rank model: the misfit in Spearman's rho is up to {Misfit:F3}."
                );
            }
            else
            {
                notes.Inform(NoteKind.FitQuality, $"Largest misfit in Spearman's rho: {Misfit:F4}.");
            }

            return notes.ToArray();
        }
    }

    /// <summary>
    /// Inverts the copula's rank correlation at many lags, and fits nested structures with non-negative sills to the
    /// result.
    /// </summary>
    /// <param name="target">The rank correlogram; its sills are read as proportions.</param>
    /// <param name="copula">The field's copula.</param>
    public static RankModel Solve(CovarianceModel target, Copula copula)
    {
        target.RequireSill("A correlogram");
        return new RankModelFit(target, copula).Solve();
    }
}
