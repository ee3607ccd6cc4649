using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Variography;

/// <summary>A first look at samples: their distribution, raw and declustered, and how it varies across the map.</summary>
public sealed class SampleSummary
{
    /// <summary>Summarizes the samples.</summary>
    /// <param name="samples">The data.</param>
    /// <param name="declusteringCell">See <see cref="Variography.Declustering"/>.</param>
    /// <param name="window">The side of the moving windows, which overlap by half. The default holds about 10 evenly spread samples.</param>
    public SampleSummary(SampleSet samples, double? declusteringCell = null, double? window = null)
    {
        double[] values = samples.Data, sorted = [.. values.Order()];
        Require.Varied(values, 3, "A description");
        Declustering = new(samples.Points, declusteringCell);
        double side = window is { } given ? Require.Positive(given, "The window")
            : Declustering.EvenSpacing(samples.Points) * Math.Pow(Math.Max(10, values.Length / 500.0), 1.0 / samples.Points.Dimension);
        Windows = WindowsOf(samples, side);

        var weights = Declustering.Weights;
        double mean = values.Average(), sd = Math.Sqrt(Sample.Variance(values)), weightedMean = values.Zip(weights, (v, w) => v * w).Sum();
        double weightedVariance = values.Zip(weights, (v, w) => w * (v - weightedMean) * (v - weightedMean)).Sum() / (1 - weights.Sum(w => w * w));
        double below = 0;
        double[] middles = Array.ConvertAll(Sample.Order(values), i => (below += weights[i]) - weights[i] / 2);
        List<(string, double)> statistics =
        [
            ("count", values.Length), ("mean", mean), ("sd", sd), ("variance", sd * sd), ("skewness", Sample.StandardizedMoment(values, 3)), ("kurtosis", Sample.StandardizedMoment(values, 4)),
            ("min", sorted[0]), ("q0.25", Sample.Quantile(sorted, 0.25)), ("median", Sample.Quantile(sorted, 0.5)), ("q0.75", Sample.Quantile(sorted, 0.75)), ("max", sorted[^1]),
            ("declustering_cell", Declustering.CellSize), ("declustered_mean", weightedMean), ("declustered_sd", Math.Sqrt(weightedVariance)), ("declustered_variance", weightedVariance),
            ("declustered_q0.25", Sample.Interpolate(middles, sorted, 0.25)), ("declustered_median", Sample.Interpolate(middles, sorted, 0.5)), ("declustered_q0.75", Sample.Interpolate(middles, sorted, 0.75)),
            ("window", side), ("windows", Windows.Count),
        ];
        foreach (var (name, other) in new[] { ("window_mean_sd_correlation", Windows.Select(w => w.Sd)), ("window_mean_count_correlation", Windows.Select(w => (double)w.Count)) })
        {
            if (Windows.Count >= 3 && MathNet.Numerics.Statistics.Correlation.Pearson(Windows.Select(w => w.Mean), other) is var correlation && double.IsFinite(correlation))
                statistics.Add((name, correlation));
        }
        Statistics = statistics;
    }

    /// <summary>Named statistics. A high <c>window_mean_sd_correlation</c> is a proportional effect; a high <c>window_mean_count_correlation</c>, sampling that favors high values.</summary>
    public IReadOnlyList<(string Name, double Value)> Statistics { get; }

    /// <summary>The weights behind the declustered statistics.</summary>
    public Declustering Declustering { get; }

    /// <summary>The moving windows that hold at least three samples.</summary>
    public IReadOnlyList<(int Count, double Mean, double Sd)> Windows { get; }

    private static (int, double, double)[] WindowsOf(SampleSet samples, double side)
    {
        var cloud = samples.Points.Cloud;
        double[] corner = [.. Enumerable.Range(0, 3).Select(axis => cloud.Extent(axis).Low)];
        long Cell(int i, int axis, int shift) => (long)((cloud[axis][i] - corner[axis]) / side + 0.5 * (shift >> axis & 1));
        return
        [
            .. from shift in Enumerable.Range(0, 1 << samples.Points.Dimension)
               from window in Enumerable.Range(0, samples.Count).GroupBy(i => (Cell(i, 0, shift), Cell(i, 1, shift), Cell(i, 2, shift)), i => samples.Data[i])
               let values = window.ToArray()
               where values.Length >= 3
               select (values.Length, values.Average(), Math.Sqrt(Sample.Variance(values))),
        ];
    }
}
