using Gpu.Geostat.Circular;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// The fractures behind a map, with both effects of its edge undone: long ones are seen more often, and are cut. These
/// are the fractures that a <see cref="FractureModel"/> of the map draws.
/// </summary>
public sealed class TrueFractures
{
    /// <summary>So many traces tell any two laws apart, in some seconds.</summary>
    private const int MostTracesForLaws = 50_000;

    private readonly FractureNetwork _map;
    private readonly NoteList _notes = new();

    /// <summary>Null if the map says nothing of the lengths.</summary>
    private readonly MapEstimate? _estimate;

    /// <summary>Estimates them from a map, or from one of its sets, by its index.</summary>
    public TrueFractures(FractureNetwork map, int? set = null)
    {
        _map = set is { } index ? map.OfSet(Require.Between(index, 0, map.SetNames.Count - 1, "The set")) : map;
        if (_map.Count < TableModel.FewestRows || _map.Sample.Intensity == 0)
            return;
        _estimate = new MapEstimate(_map, lengthLaw: null, _notes);
        Statistics = StatisticsOf(_estimate);
    }

    /// <summary>
    /// The quantiles of length, its correlations, and the attributes' means, each after <c>corrected_</c>. There are
    /// none with fewer than five traces, or with no end inside the window.
    /// </summary>
    public IReadOnlyList<(string Name, double Value)> Statistics { get; } = [];

    /// <summary>How the tail was extrapolated, and what is doubtful.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>
    /// Fits the lognormal, gamma, exponential, Weibull and power laws to <c>length</c> or to an attribute, and lists
    /// them by Akaike's criterion, best first. It is empty if the values are too few, all alike, or not positive.
    /// </summary>
    public IReadOnlyList<(Marginal Marginal, double Aic)> CompareLaws(string column = "length")
    {
        string[] columns = ["length", .. _map.AttributeNames];
        if (!columns.Contains(column))
            throw Parsing.Spelling.Unknown("The traces have no column", column, columns);
        if (_estimate is null)
            return [];
        if (column == "length")
        {
            if (_map.Count > MostTracesForLaws)
            {
                _notes.Inform(
                    NoteKind.Subsample,
                    $"The laws of length are fitted to {MostTracesForLaws} of the {_map.Count} traces."
                );
            }
            return new LengthLaws(_estimate.Sample, MostTracesForLaws).Compare();
        }

        double[] values = [.. _map.Attributes[Array.IndexOf(columns, column) - 1]];
        var observed = new Observations(values, weights: _estimate.Weights);
        (Marginal, double)[] fits = MarginalChoice.FitEach(
            LengthLaws.Families,
            observed,
            out InvalidInputException? refusal
        );
        if (fits.Length == 0)
            _notes.Warn(NoteKind.ModelChoice, $"no law is fitted to '{column}'. {refusal!.Message}");
        return fits;
    }

    private static List<(string Name, double Value)> StatisticsOf(MapEstimate estimate)
    {
        Func<double, double> lengthAt = estimate.LengthQuantiles();
        List<(string Name, double Value)> statistics =
        [
            ("corrected_length_median", lengthAt(0.5)),
            ("corrected_length_q0.9", lengthAt(0.9)),
        ];

        IReadOnlyList<double> lengths = estimate.Rows[MapEstimate.Length].Values;
        IReadOnlyList<double> azimuths = estimate.Rows[MapEstimate.Azimuth].Values;
        double[] sortedLengths = Sorted.Copy(lengths);
        bool lengthsVary = NetworkSummary.Vary(sortedLengths);
        if (NetworkSummary.HasCorrelation(sortedLengths, new CircularSummary(azimuths, Periodicity.Axial)))
        {
            double correlation = RankCorrelation.CircularLinear(azimuths, lengths, Periodicity.Axial);
            statistics.Add(("corrected_circular_linear_correlation", correlation));
        }

        for (int column = MapEstimate.Length + 1; column < estimate.Rows.Length; column++)
        {
            (string name, IReadOnlyList<double> mapped, _) = estimate.Mapped[column];
            double mean = Descriptive.Mean([.. mapped], estimate.Weights);
            statistics.Add(($"corrected_{name}_mean", mean));

            IReadOnlyList<double> values = estimate.Rows[column].Values;
            if (lengthsVary && Descriptive.Differ(values))
                statistics.Add(($"corrected_{name}_length_spearman", RankCorrelation.Spearman(values, lengths)));
        }
        return statistics;
    }
}
