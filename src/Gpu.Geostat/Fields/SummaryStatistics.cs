using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Statistics per node over realizations: the mean, the standard deviation, then the quantiles, then the exceedance
/// probabilities.
/// </summary>
public sealed record SummaryStatistics
{
    internal const int MeanLayer = 0;
    internal const int SpreadLayer = 1;
    private const int FirstQuantileLayer = 2;

    private readonly IReadOnlyList<double> _quantiles = [];
    private readonly IReadOnlyList<double> _thresholds = [];

    /// <summary>The probabilities of the quantiles.</summary>
    public IReadOnlyList<double> Quantiles
    {
        get => _quantiles;
        init => _quantiles = [.. value];
    }

    /// <summary>The values whose probability of being exceeded is wanted.</summary>
    public IReadOnlyList<double> Thresholds
    {
        get => _thresholds;
        init => _thresholds = [.. value];
    }

    /// <summary>The layers' names, such as <c>mean</c>, <c>sd</c>, <c>q0.05</c> and <c>p_above_500</c>.</summary>
    public IReadOnlyList<string> LayerNames => NamesWith("sd");

    /// <summary>A statistic's name with its variable's in front, unless that is the only one.</summary>
    internal static string NameOf(string variable, string statistic, int among) =>
        among == 1 ? statistic : $"{variable}_{statistic}";

    /// <summary>Each variable's statistics, after those of the one before.</summary>
    internal static string[] NamesOf(IReadOnlyList<string> variables, IReadOnlyList<string> statistics) =>
        [
            .. variables.SelectMany(variable =>
                statistics.Select(statistic => NameOf(variable, statistic, variables.Count))
            ),
        ];

    internal static int QuantileLayer(int quantile) => FirstQuantileLayer + quantile;

    internal int ThresholdLayer(int threshold) => FirstQuantileLayer + Quantiles.Count + threshold;

    internal void RefuseForClasses()
    {
        if (Quantiles.Count + Thresholds.Count > 0)
        {
            throw new InvalidInputException(
                "Classes have no quantiles and no thresholds. Drop them; each class gets its probability or its share."
            );
        }
    }

    /// <summary>The layers' names with this one for the spread. It checks the quantiles and thresholds too.</summary>
    internal string[] NamesWith(string spread)
    {
        List<string> names = ["mean", spread];
        foreach (double probability in Quantiles)
            names.Add(Invariant($"q{Require.Probability(probability, "A quantile")}"));
        foreach (double threshold in Thresholds)
            names.Add(Invariant($"p_above_{Require.Finite(threshold, "A threshold")}"));
        return [.. names];
    }
}
