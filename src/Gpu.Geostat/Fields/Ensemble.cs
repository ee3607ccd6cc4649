using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Fields;

/// <summary>A run of realizations, and where they go.</summary>
/// <param name="Count">How many.</param>
/// <param name="First">The number of the first, counted from 0.</param>
public sealed record Ensemble(int Count, int First = 0)
{
    /// <summary>Receives realization <c>First + i</c> as layer i.</summary>
    public ILayerSink? Realizations { get; init; }

    /// <summary>Receives the layers of <see cref="Statistics"/>.</summary>
    public ILayerSink? Summary { get; init; }

    /// <summary>What the summary holds.</summary>
    public SummaryStatistics Statistics { get; init; } = new();

    /// <summary>About how much memory the tiles may take.</summary>
    public long MemoryBytes { get; init; } = 512L << 20;
}

/// <summary>Statistics per node over realizations: the mean, the standard deviation, then the quantiles, then the exceedance probabilities.</summary>
public sealed record SummaryStatistics
{
    /// <summary>The probabilities of the quantiles.</summary>
    public IReadOnlyList<double> Quantiles { get; init; } = [];

    /// <summary>The values whose probability of being exceeded is wanted.</summary>
    public IReadOnlyList<double> Thresholds { get; init; } = [];

    /// <summary>The layers' names, such as <c>mean</c>, <c>sd</c>, <c>q0.05</c> and <c>p_above_500</c>.</summary>
    public IReadOnlyList<string> LayerNames => NamesWith("sd");

    internal string[] NamesWith(string spread) =>
    [
        "mean", spread,
        .. Quantiles.Select(p => FormattableString.Invariant($"q{Basics.Require.Probability(p, "A quantile")}")),
        .. Thresholds.Select(t => FormattableString.Invariant($"p_above_{Basics.Require.Finite(t, "A threshold")}")),
    ];
}
