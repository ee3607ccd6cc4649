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
    internal const double SnapShare = 1e-4;

    /// <summary>
    /// Lengths and azimuths that vary by less than these, a share of the mean and degrees, differ only by rounding.
    /// </summary>
    private const double LengthRounding = 1e-9;
    private const double AzimuthRounding = 1e-4;

    /// <summary>
    /// Beyond this many traces, the permutations of the test of independence would take many seconds.
    /// </summary>
    private const int MostTracesToTest = 20000;

    private const string CorrelationName = "circular_linear_correlation";

    private static readonly string[] AxisNames = ["azimuth_mean", "azimuth_median"];

    /// <summary>
    /// Intensity, lengths, orientations and connectivity; then the intensity and the mean length corrected for the
    /// boundary; and then the same of each set, after <c>set_NAME_</c>. Statistics that need more traces than there are
    /// are left out.
    /// </summary>
    /// <param name="network">The traces.</param>
    /// <param name="snap">Traces this close count as meeting. The default is 1e-4 of the mean length.</param>
    public static IReadOnlyList<(string Name, double Value)> Of(FractureNetwork network, double? snap = null) =>
        [.. OfWhole(network, snap), .. Corrected(network), .. OfSets(network)];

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
            bool isAxis = AxisNames.Any(name => values.Key.EndsWith(name, StringComparison.Ordinal));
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

        Statistics statistics = OfWhole(only, snap);
        bool isTested = only.Count <= MostTracesToTest && statistics.Exists(entry => entry.Name == CorrelationName);
        if (isTested)
        {
            double p = RankCorrelation.TestIndependence(only.Azimuths, only.Lengths, seed: seed).P;
            statistics.Add(("independence_p", p));
        }
        return [.. statistics, .. Corrected(only), .. OfSets(only)];
    }

    /// <summary>The distance within which traces meet, if none is given.</summary>
    internal static double SnapOf(FractureNetwork network, double? given) =>
        Require.NonNegative(given ?? SnapShare * network.Lengths.DefaultIfEmpty().Average(), "The snapping distance");

    /// <summary>The traces as they are, with no regard to sets.</summary>
    internal static Statistics OfWhole(FractureNetwork network, double? snap)
    {
        Statistics statistics = Measures(network);
        statistics.Insert(1, ("area", network.Window.Area));
        AddConnectivity(statistics, network.Count == 0 ? null : new Connectivity(network, SnapOf(network, snap)));
        return statistics;
    }

    /// <summary>The statistics of each set, with its name in front.</summary>
    private static Statistics OfSets(FractureNetwork network)
    {
        Statistics statistics = [];
        foreach ((int set, string setName) in network.SetNames.Index())
        {
            FractureNetwork members = network.OfSet(set);
            foreach ((string name, double value) in Measures(members).Concat(Corrected(members)))
                statistics.Add(($"set_{setName}_{name}", value));
        }
        return statistics;
    }

    private static Statistics Measures(FractureNetwork network)
    {
        Statistics statistics = [];
        statistics.Add(("count", network.Count));
        statistics.Add(("p20", network.Count / network.Window.Area));
        statistics.Add(("p21", network.P21));
        statistics.Add(("cut_by_boundary", network.CutCount));
        if (network.Count == 0)
            return statistics;

        double[] sortedLengths = Sorted.Copy(network.Lengths);
        var axes = new CircularSummary(network.Azimuths, Periodicity.Axial);
        AddLengths(statistics, sortedLengths);
        AddAzimuths(statistics, axes);
        if (HasCorrelation(sortedLengths, axes))
        {
            double correlation = RankCorrelation.CircularLinear(network.Azimuths, network.Lengths, Periodicity.Axial);
            statistics.Add((CorrelationName, correlation));
        }
        foreach ((string name, IReadOnlyList<double> values) in network.AttributeNames.Zip(network.Attributes))
            statistics.Add(($"{name}_mean", values.Average()));
        return statistics;
    }

    /// <summary>If no trace has an end inside, the mean length is not known.</summary>
    private static Statistics Corrected(FractureNetwork network)
    {
        TraceSample sample = network.Sample;
        Statistics statistics = [("corrected_p20", sample.Intensity), ("corrected_p21", sample.P21)];
        if (sample.Intensity > 0)
            statistics.Add(("corrected_length_mean", sample.MeanLength));
        return statistics;
    }

    internal static bool Vary(double[] sortedLengths) =>
        sortedLengths[^1] - sortedLengths[0] > LengthRounding * sortedLengths.Average();

    internal static bool HasCorrelation(double[] sortedLengths, CircularSummary axes) =>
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
