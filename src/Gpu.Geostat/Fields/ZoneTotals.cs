using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>One zone in one realization. A mean over no nodes is NaN, and so is a share of none.</summary>
/// <param name="Zone">Its name.</param>
/// <param name="Realization">Its number.</param>
/// <param name="Size">The length, area or volume of its cells, in metres for degrees; or the number of its points.</param>
/// <param name="Mean">The mean of its values.</param>
/// <param name="ShareAbove">The share of its size above each threshold.</param>
/// <param name="MeanAbove">The mean of its values above each threshold.</param>
public sealed record ZoneTotal(
    string Zone,
    int Realization,
    double Size,
    double Mean,
    IReadOnlyList<double> ShareAbove,
    IReadOnlyList<double> MeanAbove
);

/// <summary>How one statistic of a zone spreads over the realizations that have it. P10 is the low one.</summary>
/// <param name="Zone">The zone's name.</param>
/// <param name="Statistic">Such as <c>mean</c> or <c>share_above_500</c>.</param>
/// <param name="P10">A tenth of the realizations lie below this.</param>
/// <param name="P50">The median.</param>
/// <param name="P90">A tenth lie above this.</param>
public sealed record ZonePercentiles(string Zone, string Statistic, double P10, double P50, double P90);

/// <summary>
/// The size, the mean, and the share and the mean above some thresholds, for each zone of each realization: a
/// grade–tonnage curve with its uncertainty. An <see cref="Ensemble"/> fills it as it streams, and keeps no field.
/// </summary>
public sealed class ZoneTotals
{
    /// <summary>The name of the one zone of targets that have no area.</summary>
    internal const string WholeName = "all";

    /// <summary>With fewer realizations, a tenth of them is less than two.</summary>
    private const int FewestForPercentiles = 20;

    /// <summary>A curve has this many cutoffs, up to this normal score.</summary>
    private const int CurveSteps = 24;
    private const double CurveReach = 2.5;

    private readonly double[] _thresholds;
    private NoteList _notes = new();
    private ZoneSums? _sums;
    private bool _isComplete;
    private bool _areCodes;
    private int _first;
    private double _center;

    /// <summary>Totals that are still empty.</summary>
    public ZoneTotals(params IEnumerable<double> thresholds) =>
        _thresholds = Require.AllFinite([.. thresholds], "A threshold");

    /// <summary>
    /// Whether to sum some more cutoffs, over the field's usual values, so that a figure can draw the whole curve.
    /// </summary>
    public bool WithCurve { get; init; }

    /// <summary>The names of a row's statistics, from <c>size</c> on, in the order of a table's columns.</summary>
    public IReadOnlyList<string> StatisticNames =>
        [
            "size",
            "mean",
            .. _thresholds.SelectMany(threshold => new[] { NameOf("share", threshold), NameOf("mean", threshold) }),
        ];

    /// <summary>Which zones or means are empty.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>Zone by zone, and within each by realization.</summary>
    public IEnumerable<ZoneTotal> Rows
    {
        get
        {
            RequireComplete();
            return Enumerable.Range(0, Zones.Length).SelectMany(RowsOf);
        }
    }

    /// <summary>For each zone: the mean, and for each threshold the share, the size and the mean above it.</summary>
    public IEnumerable<ZonePercentiles> Percentiles
    {
        get
        {
            RequireComplete();
            return Enumerable.Range(0, Zones.Length).SelectMany(PercentilesOf);
        }
    }

    internal string[] Zones { get; private set; } = [];

    internal int Realizations { get; private set; }

    /// <summary>The thresholds, and then any cutoffs of the curve.</summary>
    internal double[] Cutoffs { get; private set; } = [];

    internal int ThresholdCount => _thresholds.Length;

    internal ZoneSums Sums => _sums ?? throw new InvalidOperationException("No run has begun.");

    /// <summary>P10, P50 and P90 of the values that are numbers; NaN if none is.</summary>
    internal static double[] PercentilesOf(IEnumerable<double> values)
    {
        double[] sorted = Sorted.Copy(values.Where(double.IsFinite).DefaultIfEmpty(double.NaN));
        return [Sorted.Quantile(sorted, 0.1), Sorted.Quantile(sorted, 0.5), Sorted.Quantile(sorted, 0.9)];
    }

    /// <summary>The targets are in metres.</summary>
    internal void Begin(Quantity quantity, Locations inMetres, Ensemble ensemble)
    {
        // Targets that do not say so are in degrees all the same if the samples are.
        Locations targets = inMetres.AsGiven;
        if (targets is Grid { Surface: Surface.Plane } grid && inMetres.Projection is not null)
            targets = grid.On(Surface.Degrees);

        _isComplete = false;
        _notes = new NoteList();
        _first = ensemble.First;
        _center = quantity.Scale.Center;
        _areCodes = quantity.Classes is not null;
        Realizations = ensemble.Count;
        Zones = targets.Zones is { } zones ? [.. zones.Area.Zones.Select(zone => zone.Name)] : [WholeName];
        Cutoffs = [.. _thresholds, .. WithCurve ? CurveCutoffs(quantity) : []];
        _sums = new ZoneSums(targets, ensemble.Count, Cutoffs.Select(cutoff => (float)(cutoff - _center)));
    }

    internal void Finish()
    {
        _isComplete = true;
        int[] empty = Arrays.IndicesWhere(Zones.Length, zone => Sums.Whole(layer: 0, zone).Size == 0);
        if (empty is [var first, ..])
        {
            _notes.Warn(
                NoteKind.MissingValues,
                $"{empty.Length} zone(s), such as '{Zones[first]}', hold no node that has a value, so their size is 0 and the "
                    + $"rest is empty. Use smaller cells, or a grid that covers them."
            );
        }

        bool LacksMeanAbove(int zone) => !empty.Contains(zone) && RowsOf(zone).Any(row => row.ShareAbove.Contains(0));
        if (!_areCodes && Enumerable.Range(0, Zones.Length).Any(LacksMeanAbove))
        {
            _notes.Inform(
                NoteKind.MissingValues,
                $"Where no node of a zone is above a threshold, the mean above it is empty, and is in no percentile."
            );
        }
        if (Realizations < FewestForPercentiles)
        {
            _notes.Inform(
                NoteKind.Subsample,
                $"Percentiles of {Realizations} realization(s) say little; 100 or more give a fair P10 and P90."
            );
        }
    }

    internal void RequireComplete()
    {
        if (!_isComplete)
        {
            throw new InvalidOperationException(
                "These totals are not complete. Simulate an ensemble that has them first."
            );
        }
    }

    /// <summary>The share and the mean above a cutoff, of some zones together.</summary>
    internal (double Share, double Mean) Above(int layer, IEnumerable<int> zones, int cutoff)
    {
        double whole = 0;
        double size = 0;
        double sum = 0;
        foreach (int zone in zones)
        {
            whole += Sums.Whole(layer, zone).Size;
            size += Sums.Above(layer, zone, cutoff).Size;
            sum += Sums.Above(layer, zone, cutoff).Sum;
        }
        return (size / whole, _center + sum / size);
    }

    private static string NameOf(string statistic, double threshold) => Invariant($"{statistic}_above_{threshold}");

    private static IEnumerable<double> CurveCutoffs(Quantity quantity)
    {
        double sd = quantity.Scale.Sd;
        Interval usual = quantity.Scale.Usual;
        if (usual.IsPoint)
            usual = new Interval(usual.Low - CurveReach * sd, usual.High + CurveReach * sd);

        // The steps are even in the score, so that a skewed marginal gets many where most of its values are.
        double CutoffAt(double share) =>
            quantity.Marginal?.FromScore(double.Lerp(-CurveReach, CurveReach, share))
            ?? double.Lerp(usual.Low, usual.High, share);
        return Arrays.From(CurveSteps + 1, step => CutoffAt((double)step / CurveSteps)).Distinct();
    }

    private IEnumerable<ZoneTotal> RowsOf(int zone)
    {
        for (int layer = 0; layer < Realizations; layer++)
        {
            (double size, double sum) = Sums.Whole(layer, zone);
            var shares = new double[_thresholds.Length];
            var means = new double[_thresholds.Length];
            for (int threshold = 0; threshold < _thresholds.Length; threshold++)
            {
                (double sizeAbove, double sumAbove) = Sums.Above(layer, zone, threshold);
                shares[threshold] = sizeAbove / size;
                means[threshold] = _center + sumAbove / sizeAbove;
            }
            yield return new ZoneTotal(Zones[zone], _first + layer, size, _center + sum / size, shares, means);
        }
    }

    internal IEnumerable<ZonePercentiles> PercentilesOf(int zone)
    {
        ZoneTotal[] rows = [.. RowsOf(zone)];
        ZonePercentiles Of(string name, Func<ZoneTotal, double> statistic)
        {
            double[] percentiles = PercentilesOf(rows.Select(statistic));
            return new ZonePercentiles(Zones[zone], name, percentiles[0], percentiles[1], percentiles[2]);
        }

        yield return Of("mean", row => row.Mean);
        foreach ((int index, double threshold) in _thresholds.Index())
        {
            yield return Of(NameOf("share", threshold), row => row.ShareAbove[index]);
            yield return Of(NameOf("size", threshold), row => row.Size * row.ShareAbove[index]);
            yield return Of(NameOf("mean", threshold), row => row.MeanAbove[index]);
        }
    }
}
