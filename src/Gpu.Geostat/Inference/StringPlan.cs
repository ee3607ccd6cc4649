using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>What a fit does about samples that lie in strings.</summary>
/// <param name="Strings">The strings, if they get lags of their own.</param>
/// <param name="AddsVertical">Whether a vertical range is fitted though no anisotropy was asked for.</param>
internal sealed record StringPlan(SampleStrings? Strings, bool AddsVertical = false)
{
    /// <summary>
    /// An isotropic fit to lines is sound as it is. One to holes is not, since layers are seldom as thick as they are
    /// wide: it gets a vertical range if the model is left to the fit or the holes are named, and else a warning.
    /// </summary>
    public static StringPlan For(FitRequest request, NoteList notes)
    {
        FitOptions options = request.Options;
        PointSet points = request.Samples.Points;
        bool areNamed = request.Samples.Holes is not null;
        bool isAnisotropic = options.Anisotropic || request.Covariance is { GivesAnisotropy: true };
        bool hasOwnPairs =
            options.Lags.Directions.Count > 0
            || options.Lags.WithinHoles
            || options.Estimator is Estimator.Cdf or Estimator.Pdf;
        bool mayMatter = isAnisotropic || areNamed || points.AsGiven.Dimension == 3;
        if (hasOwnPairs || !mayMatter || request.Strings is not { } found)
            return new StringPlan(Strings: null);

        // On the globe, up is no direction of the coordinates.
        if (points.Projection is { IsSphere: true })
            return new StringPlan(Strings: null);

        bool addsVertical = found.AreUpright && !isAnisotropic && (areNamed || request.Covariance is null);
        if (found.AreUpright && !isAnisotropic && !addsVertical)
        {
            notes.Warn(
                NoteKind.ModelChoice,
                $"the samples lie in holes, but this model has one range for all directions, which is seldom right for those.",
                new Remedy(RemedyKind.FitAnisotropy, "Set FitOptions.Anisotropic, or give a vertical_ratio.")
            );
        }
        if (!isAnisotropic && !areNamed && !addsVertical)
            return new StringPlan(Strings: null);

        int count = found.Members.Count(members => members.Length > 1);
        string ranges = found.AreUpright
            ? "the vertical range come from lags along them, and the horizontal ranges"
            : "the shortest lags come from pairs along them, and the ranges";
        string method = request.NeedsLikelihood ? "" : $" The nugget and {ranges} from lags across them.";
        notes.Inform(
            NoteKind.ModelChoice,
            $"The samples lie in {count} {found.Plural}, some {found.Spacing:G3} apart, at steps of {found.Step:G3}.{method}"
        );
        return new StringPlan(found, addsVertical);
    }
}
