using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>Chooses the lags and the family for a fit to the variogram.</summary>
internal static class VariogramSearch
{
    /// <summary>
    /// Beyond this many samples the default cutoff shrinks, which keeps the number of pairs per sample as it is here.
    /// </summary>
    private const double MostSamplesAtFullCutoff = 30000;

    /// <summary>
    /// A range under a fifth of the cutoff spans three default lags at most. The cutoff is then quartered, up to three
    /// times.
    /// </summary>
    private const int CutoffOverHiddenRange = 5;
    private const int Zoom = 4;
    private const int MostZooms = 3;

    /// <summary>The first lag class should still have this many pairs afterward.</summary>
    private const int FewestPairsAfterZoom = 100;

    /// <summary>Within this ratio to the scores' variance, a total sill moves standard deviations by a fifth at most.</summary>
    private const double MostSillRatio = 1.5;

    /// <summary>The smoothest families krige badly when they are wrong, so their error counts more.</summary>
    private static readonly Candidate[] Candidates =
    [
        new(CovarianceSpec.NuggetAnd(Families.Spherical), Handicap: 1),
        new(CovarianceSpec.NuggetAnd(Families.Exponential), Handicap: 1),
        new(CovarianceSpec.NuggetAnd(Families.Matern, shape: 1.5), Handicap: 1.1),
        new(CovarianceSpec.NuggetAnd(Families.Gaussian), Handicap: 1.5),
    ];

    /// <summary><paramref name="error"/> is the variance of the measurement errors in the samples.</summary>
    public static (CovarianceModel Model, VariogramCurve[] Curves) Run(
        SampleSet samples,
        double error,
        FitRequest request,
        ComputeBackend? backend,
        CancellationToken cancellation
    )
    {
        PointSet points = samples.Points;
        LagOptions lags = request.Options.Lags;
        bool choosesLags = lags is { Width: null, Cutoff: null };
        if (choosesLags && samples.Count > MostSamplesAtFullCutoff)
        {
            double shrinkage = Math.Pow(MostSamplesAtFullCutoff / samples.Count, 1.0 / points.Dimension);
            lags = lags with { Cutoff = LagOptions.DefaultCutoff(points.Diameter) * shrinkage };
        }

        var goal = new VariogramGoal(request.Options.Weights, error);
        Choice choice = Choose(samples, lags, goal, request, backend, cancellation);
        for (int zooms = 0; choosesLags && zooms < MostZooms && NeedsCloserLook(choice, points.Dimension); zooms++)
        {
            lags = lags with { Cutoff = choice.Cutoff / Zoom };
            choice = Choose(samples, lags, goal, request, backend, cancellation);
        }

        if (SillToInsistOn(samples, choice.Fit.Model, error, request) is { } sill)
            choice = Choose(samples, lags, goal with { TotalSill = sill }, request, backend, cancellation);

        if (request.Covariance is null)
        {
            request.Notes.Inform(
                NoteKind.ModelChoice,
                $"Chose {choice.Candidate.Spec} among spherical, exponential, matern and gaussian, by weighted "
                    + $"least squares."
            );
        }

        if (choice.Fit.RangeIsAtItsLimit)
        {
            request.Notes.Warn(
                NoteKind.Convergence,
                $"the fit did not converge to a finite range: the variogram does not level off within the cutoff, "
                    + $"so the range and the sill are arbitrary. Remove a trend, or raise the cutoff."
            );
        }
        else if (!choice.Fit.Converged)
        {
            request.Notes.Warn(
                NoteKind.Convergence,
                $"the fit did not converge: the variogram does not determine all parameters. "
                    + $"Fix some of them, or name fewer structures."
            );
        }

        return (choice.Fit.Model, choice.Curves);
    }

    /// <summary>
    /// Under a marginal, sills are read as proportions of the scores' variance. A fit whose total is far from that would
    /// be stretched or shrunk with it, and every kriging variance too, so it is made again with that total.
    /// </summary>
    private static double? SillToInsistOn(SampleSet scores, CovarianceModel fitted, double error, FitRequest request)
    {
        if (request.Marginal is null)
            return null;
        double variance = Descriptive.Variance(scores.Data) - error;
        if (request.KrigingTrend is { Varies: true })
            return fitted.Sill > MostSillRatio ? 1 : null;
        bool isFar = fitted.Sill > MostSillRatio * variance || fitted.Sill * MostSillRatio < variance;
        return isFar && variance > 0 ? variance : null;
    }

    /// <summary>Fits every candidate to the variogram in these lags, and keeps the best.</summary>
    private static Choice Choose(
        SampleSet samples,
        LagOptions lags,
        VariogramGoal goal,
        FitRequest request,
        ComputeBackend? backend,
        CancellationToken cancellation
    )
    {
        FitOptions options = request.Options;
        double cutoff = lags.Resolve(samples.Points.Diameter).Cutoff;

        // It takes three directions to tell an ellipse.
        bool isAnisotropic = options.Anisotropic || lags.Directions.Count > 2;
        Candidate[] candidates = request.Covariance is { } given ? [new Candidate(given, Handicap: 1)] : Candidates;
        ModelTemplate[] templates = Array.ConvertAll(candidates, candidate => new ModelTemplate(
            candidate.Spec,
            samples.Points.Dimension,
            isAnisotropic,
            cutoff
        ));

        Variogram VariogramIn(LagOptions part) =>
            Variogram.Of(samples, part, [options.Estimator], options.DeclusteringCell, backend, cancellation);
        bool needsDirections = templates[0].IsAnisotropic && lags.Directions.Count == 0;
        LagOptions[] parts = needsDirections ? WithDirections(samples.Points, lags) : [lags];
        VariogramCurve[] curves = [.. parts.SelectMany(part => VariogramIn(part).Curves)];

        Choice Fit(Candidate candidate, ModelTemplate template) =>
            new(candidate, VariogramFit.Run(template, curves, goal), curves, cutoff);
        return candidates.Zip(templates, Fit).MinBy(choice => choice.Fit.Error * choice.Candidate.Handicap)!;
    }

    /// <summary>
    /// Whether the structure ends within the first few lags, and there are pairs enough for narrower ones.
    /// </summary>
    private static bool NeedsCloserLook(Choice choice, int dimension)
    {
        double range = choice.Fit.Model.Continuous.Select(structure => structure.Range).DefaultIfEmpty(0).Max();
        long pairsInFirstClass = choice.Curves.Sum(curve => curve.Lags.Take(1).Sum(lag => lag.Pairs));
        return range < choice.Cutoff / CutoffOverHiddenRange
            && pairsInFirstClass > FewestPairsAfterZoom * Math.Pow(Zoom, dimension);
    }

    /// <summary>
    /// Eight directions in a plane. In a volume there are four, and the vertical gets lags of its own, since deposits
    /// are thin.
    /// </summary>
    private static LagOptions[] WithDirections(PointSet points, LagOptions lags)
    {
        double thickness = points.Cloud.Side(axis: 2);
        if (thickness == 0)
            return [lags with { Directions = Arrays.From(8, i => new Direction(Azimuth: 22.5 * i, Tolerance: 11.25)) }];

        // A band of a tenth of the thickness keeps horizontal pairs in one layer.
        double band = thickness / 10 + lags.Resolve(points.Diameter).Width;
        LagOptions horizontal = lags with
        {
            Directions = Arrays.From(4, i => new Direction(Azimuth: 45 * i, Bandwidth: band)),
        };
        var vertical = new LagOptions { Cutoff = thickness / 2, Directions = [new Direction(Azimuth: 0, Dip: 90)] };
        return [horizontal, vertical];
    }

    /// <summary>Structures to try, and the factor by which their error must be the smaller.</summary>
    private sealed record Candidate(CovarianceSpec Spec, double Handicap);

    private sealed record Choice(Candidate Candidate, FittedVariogram Fit, VariogramCurve[] Curves, double Cutoff);
}
