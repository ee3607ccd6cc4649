using Gpu.Geostat.Circular;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Fractures;

using Statistics = System.Collections.Generic.List<(string Name, double Value)>;

/// <summary>The named statistics of fracture networks.</summary>
public static class NetworkSummary
{
    /// <summary>
    /// The default snapping distance, as a share of the mean length. Digitized ends miss by about this much.
    /// </summary>
    private const double SnapShare = 1e-4;

    /// <summary>
    /// Lengths and azimuths that vary by less than these, a share of the mean and degrees, differ only by rounding.
    /// </summary>
    private const double LengthRounding = 1e-9;
    private const double AzimuthRounding = 1e-4;

    /// <summary>
    /// Beyond this many traces, the permutations of the test of independence would take many seconds.
    /// </summary>
    private const int MostTracesToTest = 20000;

    /// <summary>
    /// Intensity, lengths, orientations and connectivity. Statistics that need more traces than there are are left out.
    /// </summary>
    /// <param name="network">The traces.</param>
    /// <param name="snap">Traces this close count as meeting. The default is 1e-4 of the mean length.</param>
    public static IReadOnlyList<(string Name, double Value)> Of(FractureNetwork network, double? snap = null)
    {
        Statistics statistics = [];
        statistics.Add(("count", network.Count));
        statistics.Add(("area", network.Window.Area));
        statistics.Add(("p20", network.Count / network.Window.Area));
        statistics.Add(("p21", network.P21));
        statistics.Add(("cut_by_boundary", network.CutCount));
        if (network.Count == 0)
        {
            AddConnectivity(statistics, links: null);
            return statistics;
        }

        double[] sortedLengths = [.. network.Lengths.Order()];
        var axes = new CircularSummary(network.Azimuths, Periodicity.Axial);
        AddLengths(statistics, sortedLengths);
        AddAzimuths(statistics, axes);
        if (HasCorrelation(sortedLengths, axes))
        {
            double correlation = RankCorrelation.CircularLinear(network.Azimuths, network.Lengths, Periodicity.Axial);
            statistics.Add(("circular_linear_correlation", correlation));
        }
        foreach ((string name, IReadOnlyList<double> values) in network.AttributeNames.Zip(network.Attributes))
            statistics.Add(($"{name}_mean", values.Average()));

        double distance = Require.NonNegative(snap ?? SnapShare * sortedLengths.Average(), "The snapping distance");
        AddConnectivity(statistics, new Connectivity(network, distance));
        return statistics;
    }

    /// <summary>
    /// The mean of each statistic over realizations, and the probability of percolation in each direction.
    /// </summary>
    public static IReadOnlyList<(string Name, double Value)> Average(
        IReadOnlyList<IReadOnlyList<(string Name, double Value)>> summaries
    )
    {
        Statistics averages = [("realizations", summaries.Count)];
        Statistics all = [.. summaries.SelectMany(summary => summary)];
        foreach (IGrouping<string, double> values in all.GroupBy(entry => entry.Name, entry => entry.Value))
        {
            // Axes of 179° and 1° average to 0°, and the mean of "spans" is a probability.
            bool isAxis = values.Key is "azimuth_mean" or "azimuth_median";
            double mean = isAxis ? new CircularSummary([.. values], Periodicity.Axial).Mean : values.Average();
            averages.Add((values.Key.Replace("spans_", "percolation_probability_", StringComparison.Ordinal), mean));
        }
        return averages;
    }

    /// <summary>
    /// The <see cref="Average"/> of several networks. A single one has its own statistics, and the p-value of a test
    /// that length is independent of azimuth.
    /// </summary>
    /// <param name="networks">A map, or realizations.</param>
    /// <param name="snap">As for <see cref="Of"/>.</param>
    /// <param name="seed">That of the test's permutations.</param>
    public static IReadOnlyList<(string Name, double Value)> Describe(
        IReadOnlyList<FractureNetwork> networks,
        double? snap = null,
        long seed = 0
    )
    {
        if (networks is not [var only])
            return Average([.. networks.Select(network => Of(network, snap))]);

        Statistics statistics = [.. Of(only, snap)];
        if (only.Count is 0 or > MostTracesToTest)
            return statistics;
        var axes = new CircularSummary(only.Azimuths, Periodicity.Axial);
        if (HasCorrelation([.. only.Lengths.Order()], axes))
        {
            double p = RankCorrelation.TestIndependence(only.Azimuths, only.Lengths, seed: seed).P;
            statistics.Add(("independence_p", p));
        }
        return statistics;
    }

    private static bool Vary(double[] sortedLengths) =>
        sortedLengths[^1] - sortedLengths[0] > LengthRounding * sortedLengths.Average();

    private static bool HasCorrelation(double[] sortedLengths, CircularSummary axes) =>
        sortedLengths.Length >= 3 && Vary(sortedLengths) && axes.Sd > AzimuthRounding;

    private static void AddLengths(Statistics statistics, double[] sorted)
    {
        statistics.Add(("length_min", sorted[0]));
        statistics.Add(("length_median", Sorted.Quantile(sorted, 0.5)));
        statistics.Add(("length_mean", sorted.Average()));
        statistics.Add(("length_max", sorted[^1]));
        statistics.Add(("length_sd", Descriptive.Sd(sorted)));
        statistics.Add(("length_skewness", Vary(sorted) ? Descriptive.StandardizedMoment(sorted, power: 3) : 0));
    }

    private static void AddAzimuths(Statistics statistics, CircularSummary axes)
    {
        statistics.Add(("azimuth_mean", axes.Mean));
        statistics.Add(("azimuth_median", axes.Median));
        statistics.Add(("azimuth_sd", axes.Sd));
        statistics.Add(("azimuth_skewness", axes.Skewness));
    }

    /// <summary>Without traces all are 0.</summary>
    private static void AddConnectivity(Statistics statistics, Connectivity? links)
    {
        statistics.Add(("intersections", links?.Intersections ?? 0));
        statistics.Add(("clusters", links?.Clusters ?? 0));
        statistics.Add(("largest_cluster", links?.Largest ?? 0));
        statistics.Add(("spans_x", links is { SpansX: true } ? 1 : 0));
        statistics.Add(("spans_y", links is { SpansY: true } ? 1 : 0));
    }
}
