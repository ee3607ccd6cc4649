using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// Whether a survey clearly favors high or low values. Weights add noise, so they are worth it only then. Two things
/// must show: samples are closer together where values are high, or low; and weights move the mean the other way. The
/// weights alone would not do, since the outermost samples of even a regular grid have small shares of their hull.
/// </summary>
internal sealed class Preference
{
    /// <summary>A smaller shift of the scores' mean moves that of a lognormal with σ = 1 by under 5 %.</summary>
    private const double LeastShift = 0.05;
    private const double LeastShiftInErrors = 2;

    /// <summary>
    /// Neighbors share their distances and have alike values, which spreads their correlation more widely than its
    /// standard error says. Even surveys stay below this, and those infilled around a tenth of their samples give 4 to
    /// 9.
    /// </summary>
    private const double LeastCrowdingInErrors = 3.5;

    /// <summary>The distance to this neighbor is the same all over a regular grid.</summary>
    private const int Neighbor = 2;

    /// <summary>The samples that count as one: a string's, since they are alike, or else each alone.</summary>
    private readonly int[][] _units;
    private readonly double[] _unitScores;

    /// <summary>The correlation between a unit's score and its distance from others, over its standard error.</summary>
    private readonly double _crowdingInErrors;

    /// <param name="points">In metres.</param>
    /// <param name="scores">The samples' normal scores, less any trend.</param>
    /// <param name="strings">The strings that they lie in, if any.</param>
    /// <param name="processor">The threads.</param>
    public Preference(PointSet points, double[] scores, SampleStrings? strings, Processor processor)
    {
        _units = strings?.Members ?? Arrays.From(scores.Length, sample => new[] { sample });
        _unitScores = strings is null ? scores : Array.ConvertAll(_units, members => scores.Pick(members).Average());

        // In float32 the equal distances of a grid are ties, whatever its coordinates' rounding.
        double[] gaps = strings is null ? Gaps(points.Cloud, processor) : GapsBetween(strings, points.Cloud);
        double[] ranks = Ranking.Ranks(Array.ConvertAll(gaps, gap => (double)(float)gap));
        double correlation = MathNet.Numerics.Statistics.Correlation.Pearson(ranks, _unitScores);
        _crowdingInErrors = double.IsFinite(correlation) ? correlation * Math.Sqrt(_units.Length) : 0;
    }

    public bool IsCrowded => Math.Abs(_crowdingInErrors) > LeastCrowdingInErrors;

    public bool FavorsHighValues => _crowdingInErrors < 0;

    /// <summary>
    /// Whether weights that sum to 1 undo it, by more than they would move the mean if unrelated to the values.
    /// </summary>
    public bool IsUndoneBy(double[] weights)
    {
        double[] excess = Array.ConvertAll(_units, members =>
            members.Sum(sample => weights[sample] - 1.0 / weights.Length)
        );
        double shift = Math.Sign(_crowdingInErrors) * Vectors.Dot(excess, _unitScores);
        double standardError = Vectors.Length(excess) * Descriptive.Sd(_unitScores);
        return shift > Math.Max(LeastShift, LeastShiftInErrors * standardError);
    }

    private static double[] Gaps(PointCloud points, Processor processor)
    {
        const int SamplesPerWorkItem = 4096;
        var tree = new KdTree(points, Metric.Identity);
        int[] order = tree.SpatialOrder;
        var gaps = new double[points.Count];

        void Measure(int start, int count)
        {
            var hits = new ulong[Neighbor + 1];
            foreach (int sample in order.AsSpan(start, count))
            {
                // The first hit is the sample itself.
                int found = tree.Nearest(tree.Points[sample], hits);
                int neighbor = Hit.Index(hits[found - 1]);
                gaps[sample] = points.Between(sample, neighbor).Length;
            }
        }

        processor.ForBlocks(order.Length, SamplesPerWorkItem, Measure);
        return gaps;
    }

    private static double[] GapsBetween(SampleStrings strings, PointCloud points)
    {
        double GapOf(int sample) => points.Between(sample, strings.NearestInOthers(sample, Neighbor)[^1]).Length;
        return Array.ConvertAll(strings.Members, members => GapOf(members[members.Length / 2]));
    }
}
