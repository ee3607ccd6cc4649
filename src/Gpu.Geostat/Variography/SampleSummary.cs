using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// A first look at samples: their distribution, raw and declustered, and how it varies across the map.
/// </summary>
public sealed class SampleSummary
{
    /// <summary>
    /// A default window holds about this many samples, or more if that would make more windows than the other number.
    /// </summary>
    private const double SamplesPerWindow = 10;
    private const double MostWindows = 500;

    /// <summary>A standard deviation or a correlation of fewer values says nothing.</summary>
    private const int FewestValues = 3;

    private readonly List<(string Name, double Value)> _statistics = [];
    private readonly NoteList _notes = new();

    /// <summary>With the weights that a fit would give them.</summary>
    private readonly Observations _weighted;

    /// <summary>Summarizes the samples.</summary>
    /// <param name="samples">The data.</param>
    /// <param name="declusteringCell">See <see cref="Variography.Declustering"/>.</param>
    /// <param name="window">
    /// The side of the moving windows, which overlap by half. The default holds about 10 evenly spread samples.
    /// </param>
    public SampleSummary(SampleSet samples, double? declusteringCell = null, double? window = null)
        : this(samples, DeclusteringMethod.Auto, area: null, declusteringCell, window) { }

    /// <summary>Summarizes the samples, with a choice of their weights.</summary>
    /// <param name="samples">The data. Weights that they carry are used.</param>
    /// <param name="method">Where the automatic choice finds no preference, or a cell is given, cells serve.</param>
    /// <param name="area">The area that the samples stand for; their convex hull by default.</param>
    /// <param name="declusteringCell">See <see cref="Variography.Declustering"/>.</param>
    /// <param name="window">The side of the moving windows.</param>
    /// <param name="backend">Gives the threads.</param>
    public SampleSummary(
        SampleSet samples,
        DeclusteringMethod method,
        Area? area,
        double? declusteringCell = null,
        double? window = null,
        ComputeBackend? backend = null
    )
    {
        Require.Varied(samples.Data, FewestValues, "A description");
        samples = Projection.InMetres(samples, needsDirections: false, _notes);

        bool takesCells = method == DeclusteringMethod.Auto && declusteringCell is not null && samples.Weights is null;
        Processor processor = ComputeBackend.ProcessorOf(backend, CancellationToken.None);
        double[]? weights = takesCells
            ? null
            : new SampleWeighting(method, area, declusteringCell).WeightsOf(samples, trend: null, processor, _notes);
        _weighted = Observations.Of(samples, weights);
        if (method == DeclusteringMethod.None)
            weights = Arrays.Filled(samples.Count, 1.0 / samples.Count);
        Declustering = weights is null
            ? new Declustering(samples.Points, declusteringCell)
            : new Declustering(weights, declusteringCell ?? Declustering.EvenSpacing(samples.Points));

        double[] raw = samples.Data;
        double[] declustered = samples.Data;
        if (samples.Limits is { } limits)
        {
            var standIns = new StandIns(Observations.Of(samples));
            WarnOfStandIns(limits, standIns.Tails);
            raw = standIns.Spread();
            declustered = new StandIns(Observations.Of(samples, [.. Declustering.Weights])).Spread();
            samples = samples.WithValues(standIns.Medians());
        }
        Histograms = (raw, declustered);

        double side = window is { } given ? Require.Positive(given, "The window") : DefaultWindow(samples);
        Windows = WindowsOf(samples, side);
        AddRaw(raw, Sorted.Copy(raw));
        AddDeclustered(declustered, Sorted.Copy(declustered));
        Add("window", side);
        Add("windows", Windows.Count);
        AddCorrelationWithMeans("window_mean_sd_correlation", Windows.Select(each => each.Sd));
        AddCorrelationWithMeans("window_mean_count_correlation", Windows.Select(each => (double)each.Count));
        if (_weighted.HasLimits)
        {
            Add("below_limit", Enumerable.Range(0, raw.Length).Count(i => _weighted.LimitOf(i) == Censoring.Below));
            Add("above_limit", Enumerable.Range(0, raw.Length).Count(i => _weighted.LimitOf(i) == Censoring.Above));
        }
    }

    /// <summary>
    /// Named statistics. A high <c>window_mean_sd_correlation</c> is a proportional effect; a high
    /// <c>window_mean_count_correlation</c>, sampling that favors high values.
    /// </summary>
    public IReadOnlyList<(string Name, double Value)> Statistics => _statistics;

    /// <summary>The weights behind the declustered statistics.</summary>
    public Declustering Declustering { get; }

    /// <summary>The moving windows that hold at least three samples.</summary>
    public IReadOnlyList<(int Count, double Mean, double Sd)> Windows { get; }

    /// <summary>What was done about clusters, non-detects and degrees.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>
    /// The values behind the raw and the declustered statistics, which differ only in their stand-ins.
    /// </summary>
    internal (double[] Raw, double[] Declustered) Histograms { get; }

    internal CumulativeHistogram Cumulative => field ??= new CumulativeHistogram(_weighted);

    /// <summary>
    /// As <see cref="Marginal.Compare"/>, with non-detects as intervals, and with the weights that a fit would use.
    /// </summary>
    public IReadOnlyList<(Marginal Marginal, double Aic)> CompareMarginals() => MarginalChoice.Compare(_weighted);

    /// <summary>
    /// The largest difference between a marginal's cumulative probability and the samples' cumulative share, with the
    /// weights that a fit would use. Samples on a value count half, and so does any probability on it.
    /// </summary>
    public double GapTo(Marginal marginal) => Cumulative.GapTo(marginal);

    private static double DefaultWindow(SampleSet samples)
    {
        double samplesPerWindow = Math.Max(SamplesPerWindow, samples.Count / MostWindows);
        return Declustering.EvenSpacing(samples.Points) * Math.Pow(samplesPerWindow, 1.0 / samples.Points.Dimension);
    }

    private static List<(int Count, double Mean, double Sd)> WindowsOf(SampleSet samples, double side)
    {
        List<(int Count, double Mean, double Sd)> windows = [];

        // Bit a of the layout says whether the windows are shifted by half along axis a.
        for (int layout = 0; layout < 1 << samples.Points.Dimension; layout++)
        {
            double[] shifts = Arrays.From(3, axis => 0.5 * ((layout >> axis) & 1));
            Place[] cells = Declustering.CellsOf(samples.Points, side, shifts);
            IEnumerable<int> indices = Enumerable.Range(0, samples.Count);
            foreach (IGrouping<Place, int> members in indices.GroupBy(sample => cells[sample]))
            {
                double[] values = samples.Data.Pick([.. members]);
                if (values.Length >= FewestValues)
                    windows.Add((values.Length, values.Average(), Descriptive.Sd(values)));
            }
        }
        return windows;
    }

    private void WarnOfStandIns(Censoring[] limits, Marginal tails) =>
        _notes.Warn(
            NoteKind.Ties,
            $"{limits.Count(limit => limit != Censoring.None)} of {limits.Length} samples are non-detects. In these statistics they are "
                + $"spread over the part of a fitted {tails} that lies beyond their limits, so an extreme may be none that was measured."
        );

    private void Add(string name, double value) => _statistics.Add((name, value));

    private void AddRaw(double[] values, double[] sorted)
    {
        double sd = Descriptive.Sd(values);
        Add("count", values.Length);
        Add("mean", values.Average());
        Add("sd", sd);
        Add("variance", sd * sd);
        Add("skewness", Descriptive.StandardizedMoment(values, power: 3));
        Add("kurtosis", Descriptive.StandardizedMoment(values, power: 4));
        Add("min", sorted[0]);
        Add("q0.25", Sorted.Quantile(sorted, 0.25));
        Add("median", Sorted.Quantile(sorted, 0.5));
        Add("q0.75", Sorted.Quantile(sorted, 0.75));
        Add("max", sorted[^1]);
    }

    /// <summary>
    /// The variance is Σ w (x − mean)² / (1 − Σ w²), which for equal weights is the usual one over n − 1.
    /// </summary>
    private void AddDeclustered(double[] values, double[] sorted)
    {
        IReadOnlyList<double> weights = Declustering.Weights;
        double mean = values.Zip(weights, (value, weight) => value * weight).Sum();
        double squares = values.Zip(weights, (value, weight) => weight * (value - mean) * (value - mean)).Sum();
        double variance = squares / (1 - weights.Sum(weight => weight * weight));
        Add("declustering_cell", Declustering.CellSize);
        Add("declustered_mean", mean);
        Add("declustered_sd", Math.Sqrt(variance));
        Add("declustered_variance", variance);

        // Each value stands at the middle of its own weight.
        double[] sortedWeights = weights.Pick(Ranking.Order(values));
        double[] probabilities =
        [
            .. Vectors.RunningSums(sortedWeights).Zip(sortedWeights, (upTo, own) => upTo - own / 2),
        ];
        Add("declustered_q0.25", Sorted.Interpolate(probabilities, sorted, 0.25));
        Add("declustered_median", Sorted.Interpolate(probabilities, sorted, 0.5));
        Add("declustered_q0.75", Sorted.Interpolate(probabilities, sorted, 0.75));
    }

    /// <summary>It is left out where it is undefined, as when all windows hold the same number of samples.</summary>
    private void AddCorrelationWithMeans(string name, IEnumerable<double> ofWindows)
    {
        if (Windows.Count < FewestValues)
            return;
        double correlation = MathNet.Numerics.Statistics.Correlation.Pearson(
            Windows.Select(each => each.Mean),
            ofWindows
        );
        if (double.IsFinite(correlation))
            Add(name, correlation);
    }
}
