using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Prediction;

/// <summary>How a field with a marginal is predicted.</summary>
public enum PredictionMethod
{
    /// <summary>The conditional copula times the marginal; without a marginal, plain kriging.</summary>
    PlugIn,

    /// <summary>Simple kriging of each of 13 indicators, with covariances from the copula.</summary>
    Indicator,

    /// <summary>Simple cokriging of those indicators.</summary>
    Disjunctive,

    /// <summary>Simple kriging of the ranks.</summary>
    Rank,
}

/// <summary>Kriging and its non-Gaussian relatives: the distribution of the value at any target, given samples. It runs on the CPU, in float64.</summary>
public sealed class Predictor
{
    /// <summary>Draws of the samples' branches and intervals behind a plug-in prediction.</summary>
    private const int Draws = 128;

    private readonly NoteList _notes;
    private readonly Processor _processor;
    private readonly LatentData? _latent;
    private readonly double[][] _draws = [];
    private readonly RankKriging? _ranks;
    private readonly Lazy<RankCovariances> _rankCovariances;
    private readonly Lazy<ValueMap?> _map;
    private readonly PredictionMethod _method;
    private readonly long _seed;

    /// <summary>Kriging of a Gaussian field.</summary>
    public Predictor(CovarianceModel model, SampleSet samples, KrigingOptions? options = null, ComputeBackend? backend = null)
        : this(new FieldModel(model), samples, options, backend: backend)
    {
    }

    /// <summary>Prediction of any field. The seed matters only where samples have branches or intervals to draw.</summary>
    public Predictor(FieldModel model, SampleSet samples, KrigingOptions? options = null, PredictionMethod method = PredictionMethod.PlugIn, long seed = 0, ComputeBackend? backend = null)
        : this(model, samples, options ?? new(), method, seed, (backend ?? ComputeBackend.Default).Processor, null)
    {
    }

    private Predictor(FieldModel model, SampleSet samples, KrigingOptions options, PredictionMethod method, long seed, Processor processor, Predictor? parent)
    {
        (Model, Samples, Options, _method, _seed, _processor, _notes) = (model, samples, options, method, seed, processor, new());
        _rankCovariances = parent?._rankCovariances ?? new(() => RankKriging.CovariancesFor(model.Copula, method));
        _map = parent?._map ?? new(() => model.Tabulate(16));
        if (method != PredictionMethod.PlugIn)
        {
            _ranks = model.Marginal is not null ? new(model, samples, options, method, _rankCovariances.Value, _notes)
                : throw new InvalidInputException("Indicator, disjunctive and rank kriging work on ranks, so they need a marginal, such as empirical.");
            return;
        }
        _latent = new(model, samples, options, forSimulation: false, processor, _notes);
        _draws = new double[!_latent.IsDrawn ? 1 : parent is null ? Draws : Draws / 4][];
        processor.For(_draws.Length, draw => _draws[draw] = _latent.Draw(seed, draw));
    }

    /// <summary>The model.</summary>
    public FieldModel Model { get; }

    /// <summary>The samples, as given.</summary>
    public SampleSet Samples { get; }

    /// <summary>What was decided or repaired so far, such as the kind of neighborhood.</summary>
    public IReadOnlyList<string> Notes => _notes.ToArray();

    internal KrigingOptions Options { get; }

    internal Sites Sites => _latent?.Sites ?? _ranks!.Sites;

    /// <summary>The names of the layers that <see cref="Predict(Locations, ILayerSink, SummaryStatistics, long, IProgress{double}, CancellationToken)"/> writes.</summary>
    public static IReadOnlyList<string> LayerNames(SummaryStatistics? statistics = null) => (statistics ?? new()).NamesWith("variance");

    /// <summary>The distribution at each point.</summary>
    public IReadOnlyList<Predictive> Predict(PointSet points, CancellationToken cancellation = default)
    {
        var (results, tiling) = (new Predictive[points.Count], new Tiling(points.Whole, Tiling.ShapeFor(points.Whole, 1 << 16)));
        for (long index = 0; index < tiling.Count; index++)
        {
            var tile = tiling[index];
            ForEach(_processor with { Cancellation = cancellation }, points, tile, (node, predictive) => results[tile.X + node] = predictive);
        }
        return results;
    }

    /// <summary>Streams the mean, the variance, then the quantiles and the exceedance probabilities, tile by tile in bounded memory.</summary>
    public void Predict(Locations targets, ILayerSink sink, SummaryStatistics? statistics = null, long memoryBytes = 512L << 20, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        statistics ??= new();
        int layers = LayerNames(statistics).Count, quantiles = statistics.Quantiles.Count;
        long nodes = (long)Require.Between(memoryBytes, 1 << 20, 1e18, "The memory budget in bytes") / 4 / (64 + 16L * layers + 8L * _draws.Length);
        var tiling = new Tiling(targets.Whole, sink.Begin(Tiling.ShapeFor(targets.Whole, Math.Clamp(nodes, 1, 1 << 18))));
        var writing = Task.CompletedTask;
        try
        {
            for (long index = 0; index < tiling.Count; index++, progress?.Report((double)index / tiling.Count))
            {
                var tile = tiling[index];
                int[] wanted = [.. Enumerable.Range(0, layers).Where(layer => sink.Wants(tile, layer))];
                if (wanted.Length == 0)
                    continue;
                double[][] values = [.. Enumerable.Range(0, layers).Select(_ => new double[tile.Count])];
                ForEach(_processor with { Cancellation = cancellation }, targets, tile, (node, predictive) =>
                {
                    (values[0][node], values[1][node]) = (predictive.Mean, predictive.Variance);
                    for (int k = 0; k < layers - 2; k++)
                        values[2 + k][node] = k < quantiles ? predictive.Quantile(statistics.Quantiles[k]) : 1 - predictive.Cdf(statistics.Thresholds[k - quantiles]);
                });
                Array.ForEach(values, layer => (targets as Grid)?.ApplyMask(tile, layer, double.NaN));
                writing.GetAwaiter().GetResult();
                writing = Task.Run(() => Array.ForEach(wanted, layer => sink.Write(tile, layer, values[layer])), CancellationToken.None);
            }
        }
        finally
        {
            Task.WaitAny([writing], CancellationToken.None);
        }
        writing.GetAwaiter().GetResult();
    }

    /// <summary>The same predictor on part of the samples.</summary>
    internal Predictor On(SampleSet samples) => new(Model, samples, Options, _method, _seed, _processor, this);

    /// <summary>Each site predicted from the others, if that has a closed form.</summary>
    internal Predictive[]? LeaveOneOut(CancellationToken cancellation)
    {
        if (_latent is not { IsDrawn: false })
            return null;
        var estimates = _latent.System.LeaveOneOut(_processor with { Cancellation = cancellation }, _draws);
        double[] shifts = LocationTrend.Shifts(Model.Trend, Sites.Merged.Points, Sites.Merged.Points.Whole);
        return [.. shifts.Select((shift, site) => PlugIn(estimates, site, shift))];
    }

    private void ForEach(Processor processor, Locations targets, Tile tile, Action<int, Predictive> receive)
    {
        Sites.RequireSameDimension(targets);
        var nodes = targets.NodesOf(tile);
        var (estimates, points) = _latent is null ? (null, nodes.ToPoints()) : (_latent.System.Estimate(processor, targets, tile, _draws), (PointCloud?)null);
        var onSites = _latent?.System.IsExact != false ? Sites.Under(nodes) : [];
        double[] shifts = LocationTrend.Shifts(Model.Trend, targets, tile);
        processor.ForBlocks(nodes.Count, Model.Marginal is null ? 16384 : 64, (start, count) =>
        {
            var ranks = _ranks?.At(processor.Serial, points!);
            for (int node = start; node < start + count; node++)
            {
                receive(node, onSites.TryGetValue(node, out int site) ? new NormalPredictive(Sites.Merged.Data[site], 0)
                    : ranks?.Invoke(node, Model.Marginal!.Moved(shifts[node])) ?? PlugIn(estimates!, node, shifts[node]));
            }
        });
    }

    private Predictive PlugIn(Estimates estimates, int node, double shift) =>
        Model.Marginal is null ? new NormalPredictive(estimates.Means[0][node], estimates.Variance[node]) : Transformed(estimates, node, Model.Marginal.Moved(shift));

    private PlugInPredictive Transformed(Estimates estimates, int node, Marginal marginal)
    {
        Func<double, double> valueOf = Model.Trend.Count == 0 ? g => _map.Value!.At(g) : g => marginal.FromScore(_map.Value?.At(g) ?? g);
        return new(marginal, Model.Copula, valueOf, Array.ConvertAll(estimates.Means, means => means[node]), estimates.Variance[node]);
    }
}
