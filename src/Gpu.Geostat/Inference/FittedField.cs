using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Inference;

/// <summary>The covariance of one Gaussian field of classes, as the likelihood of pairs finds it.</summary>
/// <param name="Asked">Its structures.</param>
/// <param name="WantsEllipse">Whether it was free to be anisotropic.</param>
/// <param name="Model">The covariance.</param>
/// <param name="ByRegion">In each region of the survey, its log-likelihood over that of independent classes.</param>
/// <param name="RangeIsAtItsLimit">Whether the search ended at the longest range that it tries.</param>
internal sealed record FittedField(
    CovarianceSpec Asked,
    bool WantsEllipse,
    CovarianceModel Model,
    double[] ByRegion,
    bool RangeIsAtItsLimit
)
{
    /// <summary>Below this log-likelihood, the samples could as well be independent.</summary>
    private const double LeastGain = 2;

    public void WarnIfDoubtful(NoteList notes)
    {
        if (RangeIsAtItsLimit)
        {
            notes.Warn(
                NoteKind.Convergence,
                $"the fit did not converge to a finite range: the classes that this field parts lie in few large "
                    + $"bodies, so the range is arbitrary. Let the proportions vary, or give a range."
            );
        }
        else if (ByRegion.Sum() < LeastGain)
        {
            notes.Warn(
                NoteKind.FitQuality,
                $"neighboring samples are hardly more alike than any others, so the range is only known to be shorter "
                    + $"than their spacing. Give it, if you know it from elsewhere."
            );
        }
    }
}
