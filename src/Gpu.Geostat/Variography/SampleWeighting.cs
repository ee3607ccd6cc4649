using System.Globalization;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>Decides the samples' weights in a distribution, and says what they do to its mean.</summary>
/// <param name="Method">What was asked for. Weights that the samples carry come first.</param>
/// <param name="Area">The area that the samples stand for, if it is known.</param>
/// <param name="CellSize">For <see cref="DeclusteringMethod.Cells"/>.</param>
internal sealed record SampleWeighting(DeclusteringMethod Method, Area? Area = null, double? CellSize = null)
{
    /// <summary>With fewer samples no preference can be clear.</summary>
    private const int FewestToJudge = 20;

    /// <summary>
    /// An area that holds fewer of the samples is a part of the survey, and has too few for a distribution.
    /// </summary>
    private const double LeastShareInArea = 0.5;

    public static Remedy DropDeclustering =>
        new(RemedyKind.DropDeclustering, "DeclusteringMethod.None keeps equal weights.");

    /// <summary>Weights that sum to 1; null if the samples count equally.</summary>
    /// <param name="samples">In metres.</param>
    /// <param name="trend">A trend that the model has. Sampling that it explains is no preference.</param>
    /// <param name="processor">The threads.</param>
    /// <param name="notes">Takes what was done.</param>
    /// <param name="theirStrings">From a caller that may need them too, so that they are looked for once.</param>
    public double[]? WeightsOf(
        SampleSet samples,
        Trend? trend,
        Processor processor,
        NoteList notes,
        Lazy<SampleStrings?>? theirStrings = null
    )
    {
        Require.Defined(Method, "The method of declustering");
        if (samples.Weights is { } given)
        {
            if (Method != DeclusteringMethod.Auto)
            {
                throw new InvalidInputException(
                    "The samples have weights of their own, and a method of declustering is given too. Drop one of the two."
                );
            }
            return Told(Vectors.Scaled(given, 1 / given.Sum()), samples, "The samples' own weights move", notes);
        }
        if (Method == DeclusteringMethod.None || (Method == DeclusteringMethod.Auto && samples.Count < FewestToJudge))
            return null;
        if (Method == DeclusteringMethod.Cells)
        {
            var cells = new Declustering(samples.Points, CellSize);
            return Told(
                [.. cells.Weights],
                samples,
                Invariant($"Declustering in cells of {cells.CellSize:G6} moves"),
                notes
            );
        }

        // The crowding is quick to judge, and spares most surveys their weights.
        SampleStrings? strings = theirStrings is null ? SampleStrings.Find(samples, processor) : theirStrings.Value;
        Preference? preference =
            Method == DeclusteringMethod.Auto
                ? new Preference(samples.Points, ScoresOf(samples, trend), strings, processor)
                : null;
        if (preference is { IsCrowded: false })
            return null;

        Area? area = AreaOfSurvey(samples.Points);
        double[] weights = NearestShares.Of(samples.Points, area, strings, processor);
        string where = area is null ? "their hull" : "the area";
        string action = $"Declustering, by each sample's nearest share of {where}, moves";
        if (preference is null)
            return Told(weights, samples, action, notes);
        if (!preference.IsUndoneBy(weights))
            return null;

        string favored = preference.FavorsHighValues ? "high" : "low";

        return Told(
            weights,
            samples,
            $"The samples are clustered where values are {favored}. {action}",
            notes,
            DropDeclustering
        );
    }

    private static double[] Told(
        double[] weights,
        SampleSet samples,
        string action,
        NoteList notes,
        Remedy? remedy = null
    )
    {
        // Enough digits to show a change of a hundredth of the spread, also under a large mean.
        double raw = samples.Data.Average();
        double weighted = Descriptive.Mean(samples.Data, weights);
        double inSds = Math.Abs(raw) / Math.Max(Descriptive.Sd(samples.Data), Tiny.Value);
        string format = Invariant($"G{Math.Clamp(4 + (int)Math.Log10(1 + inSds), 4, 15)}");
        string Shown(double mean) => mean.ToString(format, CultureInfo.InvariantCulture);

        string atLimits = samples.Limits is null ? "" : ", with non-detects at their limits";
        double effective = 1 / Vectors.SquaredLength(weights);
        notes.Inform(
            NoteKind.Declustering,
            $"{action} the mean from {Shown(raw)} to {Shown(weighted)}{atLimits}. The {samples.Count} samples then count as {effective:F0} equal ones.",
            remedy
        );
        return weights;
    }

    private static double[] ScoresOf(SampleSet samples, Trend? trend)
    {
        double[] scores = Array.ConvertAll(Ranking.Ranks(samples.Data), Gauss.Quantile);
        return trend is { Varies: true } ? new TrendBasis(trend, samples.Points).Residuals(scores) : scores;
    }

    private Area? AreaOfSurvey(PointSet points)
    {
        if (Area is null)
            return null;
        var given = (PointSet)points.AsGiven;
        Area.RequireUnitOf(given.Surface);
        return Area.Holds(given).Count(isInside => isInside) >= LeastShareInArea * given.Count ? Area : null;
    }
}
