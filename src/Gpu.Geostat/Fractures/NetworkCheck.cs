using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Fractures;

/// <summary>One statistic of a map, beside its spread over simulated networks.</summary>
/// <param name="Name">As in <see cref="NetworkSummary"/>, or a quantile of length, or a share of the traces.</param>
/// <param name="Map">The map's.</param>
/// <param name="Mean">The realizations' mean.</param>
/// <param name="Sd">Their standard deviation.</param>
/// <param name="P10">A tenth of them lie below this.</param>
/// <param name="P50">Half of them do.</param>
/// <param name="P90">Nine tenths of them do.</param>
/// <param name="ShareBelow">
/// The share of them below the map's, with ties counted half. Near 0 or 1, the two differ.
/// </param>
public sealed record CheckedStatistic(
    string Name,
    double Map,
    double Mean,
    double Sd,
    double P10,
    double P50,
    double P90,
    double ShareBelow
);

/// <summary>
/// Compares simulated networks with their map, as the map shows them: in its window, and from its minimum length on.
/// </summary>
public sealed class NetworkCheck
{
    /// <summary>The rose has sectors of 15°, and the rank plot four classes each way.</summary>
    internal const int Sectors = 12;
    internal const int RankClasses = 4;

    /// <summary>
    /// From so many realizations on, a map that lies beyond them all, and this many of their standard deviations from
    /// their mean, gets a warning.
    /// </summary>
    private const int FewestToJudge = 20;
    private const double MostDeviations = 4;
    private const int MostListed = 5;

    /// <summary>Values that differ by less than this share of them differ only by rounding.</summary>
    private const double ValueRounding = 1e-9;

    internal static readonly double[] LengthLevels = [0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99];

    /// <summary>
    /// The area is the same for all, the quantiles have the median, and the rose stands for the azimuths' moments, of
    /// which a uniform one has none.
    /// </summary>
    private static readonly string[] LeftOut =
    [
        "area",
        "p20",
        "length_median",
        "azimuth_mean",
        "azimuth_median",
        "azimuth_sd",
        "azimuth_skewness",
    ];

    /// <summary>These hang on a trace or two, and are too skewed to judge by their standard deviation.</summary>
    private static readonly string[] Extremes =
    [
        "length_min",
        "length_q0.01",
        "length_q0.99",
        "length_max",
        "length_skewness",
    ];

    private readonly double _snap;
    private readonly List<(string Name, double Value)> _ofMap;
    private readonly Dictionary<string, List<double>> _simulated;
    private int _realizations;

    /// <summary>A check with no realizations yet.</summary>
    /// <param name="map">The map.</param>
    /// <param name="snap">Traces this close count as meeting. The default is 1e-4 of the map's mean length.</param>
    public NetworkCheck(FractureNetwork map, double? snap = null)
    {
        Map = map;
        _snap = NetworkSummary.SnapOf(map, snap);
        _ofMap = [.. StatisticsOf(map).DistinctBy(entry => entry.Name)];
        _simulated = _ofMap.ToDictionary(entry => entry.Name, _ => new List<double>());
    }

    /// <summary>Those of the map's statistics that any realization has.</summary>
    public IReadOnlyList<CheckedStatistic> Rows =>
        [.. _ofMap.Where(entry => _simulated[entry.Name].Count > 0).Select(entry => RowOf(entry.Name, entry.Value))];

    /// <summary>A warning of the statistics in which the map is unlike all realizations.</summary>
    public IReadOnlyList<Note> TypedNotes
    {
        get
        {
            var notes = new NoteList();
            string[] unlike =
            [
                .. Rows.Where(IsUnlike).Select(row => Invariant($"{row.Name} {row.Map:G4} against {row.Mean:G4}")),
            ];
            if (_realizations < FewestToJudge)
            {
                notes.Inform(
                    NoteKind.Subsample,
                    $"The spread of {_realizations} realization(s) says little; 100 give a fair one."
                );
            }
            else if (unlike.Length > 0)
            {
                string listed = string.Join(", ", unlike.Take(MostListed));
                string more = unlike.Length > MostListed ? Invariant($", and {unlike.Length - MostListed} more") : "";
                notes.Warn(
                    NoteKind.FitQuality,
                    $"the map is unlike all {_realizations} realizations: {listed}{more}. Simulated fractures are "
                        + $"straight, and do not stop at each other; clustered centers or sets may help."
                );
            }
            return notes.ToArray();
        }
    }

    internal FractureNetwork Map { get; }

    /// <summary>Adds a realization, which must fill the map's window.</summary>
    public void Add(FractureNetwork network)
    {
        if (!network.Window.Edges.AsSpan().SequenceEqual(Map.Window.Edges))
            throw new InvalidInputException("A check needs realizations in the map's own window. Simulate them there.");

        FractureNetwork asMapped = Map.MinimumLength > 0 ? network.WithMinimumLength(Map.MinimumLength) : network;
        foreach ((string name, double value) in StatisticsOf(asMapped).DistinctBy(entry => entry.Name))
            _simulated.GetValueOrDefault(name)?.Add(value);
        _realizations++;
    }

    internal static string LengthName(double level) => Invariant($"length_q{level}");

    internal static string SectorName(int sector) =>
        Invariant($"rose_{sector * 180 / Sectors}_{(sector + 1) * 180 / Sectors}");

    internal static string CellName(int ofAzimuth, int ofLength) =>
        Invariant($"ranks_azimuth{ofAzimuth + 1}_length{ofLength + 1}");

    internal IReadOnlyList<double> Simulated(string name) => _simulated.GetValueOrDefault(name) ?? [];

    private static bool AreEqual(double a, double b) => Math.Abs(a - b) <= ValueRounding * Math.Abs(a);

    private static IEnumerable<(string Name, double Value)> SharesOf(FractureNetwork network)
    {
        var sectors = new double[Sectors];
        var cells = new double[RankClasses, RankClasses];
        double[] azimuthRanks = Ranking.Ranks(network.Azimuths);
        double[] lengthRanks = Ranking.Ranks(network.Lengths);
        for (int trace = 0; trace < network.Count; trace++)
        {
            // An azimuth on a border, such as 30°, stays in the sector that it starts, however it was rounded.
            const double Rounding = 1e-6;
            sectors[(int)((network.Azimuths[trace] + Rounding) / 180 * Sectors) % Sectors]++;
            cells[(int)(azimuthRanks[trace] * RankClasses), (int)(lengthRanks[trace] * RankClasses)]++;
        }

        for (int sector = 0; sector < Sectors; sector++)
            yield return (SectorName(sector), sectors[sector] / network.Count);
        for (int ofAzimuth = 0; ofAzimuth < RankClasses; ofAzimuth++)
        {
            for (int ofLength = 0; ofLength < RankClasses; ofLength++)
                yield return (CellName(ofAzimuth, ofLength), cells[ofAzimuth, ofLength] / network.Count);
        }
    }

    private List<(string Name, double Value)> StatisticsOf(FractureNetwork network)
    {
        List<(string Name, double Value)> statistics = NetworkSummary.OfWhole(network, _snap);
        statistics.RemoveAll(entry => LeftOut.Contains(entry.Name));
        if (network.Count == 0)
            return statistics;

        double[] lengths = Sorted.Copy(network.Lengths);
        statistics.AddRange(LengthLevels.Select(level => (LengthName(level), Sorted.Quantile(lengths, level))));
        foreach ((string name, IReadOnlyList<double> values) in network.AttributeNames.Zip(network.Attributes))
        {
            if (network.Count >= 3 && NetworkSummary.Vary(lengths) && Descriptive.Differ(values))
                statistics.Add(($"{name}_length_spearman", RankCorrelation.Spearman(values, network.Lengths)));
        }
        statistics.AddRange(SharesOf(network));
        return statistics;
    }

    private CheckedStatistic RowOf(string name, double ofMap)
    {
        double[] sorted = Sorted.Copy(_simulated[name]);
        double ties = sorted.Count(value => AreEqual(value, ofMap));
        double below = sorted.Count(value => value < ofMap && !AreEqual(value, ofMap));
        return new CheckedStatistic(
            name,
            ofMap,
            sorted.Average(),
            Descriptive.Sd(sorted),
            Sorted.Quantile(sorted, 0.1),
            Sorted.Quantile(sorted, 0.5),
            Sorted.Quantile(sorted, 0.9),
            (below + ties / 2) / sorted.Length
        );
    }

    private static bool IsUnlike(CheckedStatistic row) =>
        !Extremes.Contains(row.Name)
        && row.ShareBelow is 0 or 1
        && Math.Abs(row.Map - row.Mean) > MostDeviations * row.Sd;
}
