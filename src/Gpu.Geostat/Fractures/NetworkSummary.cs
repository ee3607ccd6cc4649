using Gpu.Geostat.Basics;
using Gpu.Geostat.Circular;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Fractures;

/// <summary>The named statistics of fracture networks.</summary>
public static class NetworkSummary
{
    /// <summary>Intensity, lengths, orientations and connectivity. Statistics that need more traces than there are are left out.</summary>
    /// <param name="network">The traces.</param>
    /// <param name="snap">Traces this close count as meeting. The default is 1e-4 of the mean length.</param>
    public static IReadOnlyList<(string Name, double Value)> Of(FractureNetwork network, double? snap = null)
    {
        double[] lengths = [.. network.Lengths];
        double area = network.Window.Area;
        List<(string, double)> statistics = [("count", lengths.Length), ("area", area), ("p20", lengths.Length / area), ("p21", lengths.Sum() / area), ("cut_by_boundary", network.CutCount)];
        if (lengths.Length == 0)
            return [.. statistics, ("intersections", 0), ("clusters", 0), ("largest_cluster", 0), ("spans_x", 0), ("spans_y", 0)];

        Array.Sort(lengths);
        double mean = lengths.Average();
        bool varied = lengths[^1] - lengths[0] > 1e-9 * mean;
        var axes = new CircularSummary(network.Azimuths, Periodicity.Axial);
        statistics.AddRange(
            ("length_min", lengths[0]), ("length_median", Sample.Quantile(lengths, 0.5)), ("length_mean", mean), ("length_max", lengths[^1]), ("length_sd", Math.Sqrt(Sample.Variance(lengths))),
            ("length_skewness", varied ? Sample.StandardizedMoment(lengths, 3) : 0),
            ("azimuth_mean", axes.Mean), ("azimuth_median", axes.Median), ("azimuth_sd", axes.Sd), ("azimuth_skewness", axes.Skewness));
        if (lengths.Length >= 3 && varied && axes.Sd > 1e-4)
            statistics.Add(("circular_linear_correlation", RankCorrelation.CircularLinear(network.Azimuths, network.Lengths, Periodicity.Axial)));
        statistics.AddRange(network.AttributeNames.Zip(network.Attributes, (name, values) => ($"{name}_mean", values.Average())));
        var links = new Connectivity(network, Require.NonNegative(snap ?? 1e-4 * mean, "The snapping distance"));
        return [.. statistics, ("intersections", links.Intersections), ("clusters", links.Clusters), ("largest_cluster", links.Largest), ("spans_x", links.SpansX ? 1 : 0), ("spans_y", links.SpansY ? 1 : 0)];
    }

    /// <summary>The mean of each statistic over realizations, and the probability of percolation in each direction.</summary>
    public static IReadOnlyList<(string Name, double Value)> Average(IReadOnlyList<IReadOnlyList<(string Name, double Value)>> summaries) =>
    [
        ("realizations", summaries.Count),
        .. summaries.SelectMany(summary => summary).GroupBy(s => s.Name, s => s.Value).Select(values => (
            values.Key.Replace("spans_", "percolation_probability_", StringComparison.Ordinal),
            values.Key is "azimuth_mean" or "azimuth_median" ? new CircularSummary([.. values], Periodicity.Axial).Mean : values.Average())),
    ];
}
