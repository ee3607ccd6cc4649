using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// Whether a survey favors high or low values. Weights add noise, so they are worth it only if it clearly does.
/// </summary>
/// <param name="Shift">What weights do to the mean of the samples' normal scores.</param>
/// <param name="ShiftInErrors">That shift over its standard error, were the weights unrelated to the values.</param>
/// <param name="CrowdingInErrors">The same for the correlation between a sample's score and its distance from others.</param>
internal sealed record Preference(double Shift, double ShiftInErrors, double CrowdingInErrors)
{
    /// <summary>
    /// A smaller shift moves the mean of a lognormal with σ = 1 by under 5 %, and is not worth the noise.
    /// </summary>
    private const double LeastShift = 0.05;

    private const double LeastShiftInErrors = 2;

    /// <summary>
    /// Neighbors share their distances and have alike values, which spreads that correlation some 1.3 times as widely
    /// as its standard error says. Surveys that are infilled around a tenth of their samples give 4 to 9.
    /// </summary>
    private const double LeastCrowdingInErrors = 3.5;

    /// <summary>The distance to this neighbor is the same all over a regular grid, but for its corners.</summary>
    private const int Neighbor = 2;

    /// <summary>
    /// The outermost samples have small shares of their own hull, and may be high or low together. So the weights alone
    /// would see a preference in a regular grid, and the distances between samples must agree with them.
    /// </summary>
    public bool IsClear =>
        Math.Abs(Shift) > LeastShift
        && Math.Abs(ShiftInErrors) > LeastShiftInErrors
        && Math.Sign(Shift) * CrowdingInErrors > LeastCrowdingInErrors;

    /// <param name="points">In metres.</param>
    /// <param name="scores">The samples' normal scores, less any trend.</param>
    /// <param name="weights">They sum to 1.</param>
    /// <param name="strings">A string's samples are alike, and count as one.</param>
    /// <param name="processor">The threads.</param>
    public static Preference Of(
        PointSet points,
        double[] scores,
        double[] weights,
        SampleStrings? strings,
        Processor processor
    )
    {
        int count = scores.Length;
        int[][] units = strings?.Members ?? Arrays.From(count, sample => new[] { sample });
        double[] unitScores = Array.ConvertAll(units, members => scores.Pick(members).Average());
        double[] excess = Array.ConvertAll(units, members => members.Sum(sample => weights[sample] - 1.0 / count));
        double shift = Vectors.Dot(excess, unitScores);
        double standardError = Vectors.Length(excess) * Descriptive.Sd(unitScores);

        double[] gaps = strings is null ? Gaps(points.Cloud, processor) : GapsBetween(strings, points.Cloud);
        double correlation = MathNet.Numerics.Statistics.Correlation.Pearson(
            Ranking.Ranks(Array.ConvertAll(gaps, Rounding.ToSixDigits)),
            unitScores
        );
        double crowding = double.IsFinite(correlation) ? correlation * Math.Sqrt(units.Length) : 0;
        return new Preference(shift, standardError > 0 ? shift / standardError : 0, crowding);
    }

    private static double[] Gaps(PointCloud points, Processor processor)
    {
        const int SamplesPerWorkItem = 4096;
        var tree = new KdTree(points, Metric.Identity);
        return processor.Map(points.Count, SamplesPerWorkItem, sample =>
            points.Between(sample, tree.NearestIndices(tree.Points[sample], Neighbor + 1)[^1]).Length
        );
    }

    private static double[] GapsBetween(SampleStrings strings, PointCloud points)
    {
        double GapOf(int sample) => points.Between(sample, strings.NearestInOthers(sample, Neighbor)[^1]).Length;
        return Array.ConvertAll(strings.Members, members => GapOf(members[members.Length / 2]));
    }
}
