using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Kriging and its non-Gaussian relatives: the distribution of the value at any target, given samples. It runs on the
/// CPU in float64, but for the means of a large grid, which a GPU sums if the back end has one.
/// </summary>
public sealed class Predictor
{
    internal const int PointsPerTile = 1 << 16;

    /// <summary>A normal distribution takes nanoseconds, and one through a marginal some microseconds.</summary>
    internal const int NormalNodesPerWorkItem = 16384;
    internal const int OtherNodesPerWorkItem = 64;

    private readonly NoteList _notes = new();
    private readonly ComputeBackend _backend;
    private readonly Processor _processor;
    private readonly IKrigingMethod _kriging;
    private readonly SampleSet _inMetres;

    /// <summary>Kriging of a Gaussian field.</summary>
    public Predictor(
        CovarianceModel model,
        SampleSet samples,
        KrigingOptions? options = null,
        ComputeBackend? backend = null
    )
        : this(new FieldModel(model), samples, options, backend: backend) { }

    /// <summary>
    /// Prediction of any field. The seed matters only where samples have branches or intervals to draw.
    /// </summary>
    public Predictor(
        FieldModel model,
        SampleSet samples,
        KrigingOptions? options = null,
        PredictionMethod method = PredictionMethod.PlugIn,
        long seed = 0,
        ComputeBackend? backend = null
    )
    {
        Model = model;
        Samples = samples;
        Options = options ?? new KrigingOptions();
        Method = Require.Defined(method, "The predictor");
        Seed = seed;
        _backend = backend ?? ComputeBackend.Default;
        _processor = _backend.Processor;
        _inMetres = model.InMetres(samples, hasBlocks: Options.Block is not null, _notes);
        _kriging =
            method == PredictionMethod.PlugIn
                ? new PlugInKriging(model, _inMetres, Options, seed, _processor, _notes)
                : RankKriging.Create(model, _inMetres, Options, method, _notes);
    }

    private Predictor(Predictor whole, SampleSet part)
    {
        Model = whole.Model;
        Samples = part;
        Options = whole.Options;
        Method = whole.Method;
        Seed = whole.Seed;
        _backend = whole._backend;
        _processor = whole._processor;
        _inMetres = whole._inMetres.Points.Projection?.Apply(part) ?? part;
        _kriging = whole._kriging.On(_inMetres, _notes);
    }

    /// <summary>The model.</summary>
    public FieldModel Model { get; }

    /// <summary>The samples, as given.</summary>
    public SampleSet Samples { get; }

    /// <summary>What was decided or repaired so far, such as the kind of neighborhood.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    internal KrigingOptions Options { get; }

    internal PredictionMethod Method { get; }

    internal long Seed { get; }

    internal Sites Sites => _kriging.Sites;

    internal LatentSystem? System => _kriging.System;

    internal Processor Processor => _processor;

    /// <summary>The variance of a measurement's error in the Gaussian field.</summary>
    internal double LatentError => _kriging.MeasurementError;

    internal ValueScale Scale => ValueScale.Of(Model, mean: 0, _inMetres);

    internal SampleSet SamplesInMetres => _inMetres;

    /// <summary>Whether holes have a quota in its neighborhoods.</summary>
    internal bool LimitsHoles => Samples.Holes is not null && System?.Kriging is not WholeSystem;

    /// <summary>The earliest <see cref="RandomField.SamplerVersion"/> that gives the same results.</summary>
    internal int OldestSampler
    {
        get
        {
            if (System is { IsNewlyGlobal: true })
                return 3;
            bool hasSameMoments =
                Model.Marginal is not ({ IsDiscrete: true } or { HasHeavyTail: true })
                && (Model.Marginal is null || Scale.Center == 0);
            return _kriging.IsAsInVersion1 && hasSameMoments ? 1 : 2;
        }
    }

    /// <summary>
    /// The names of the layers that <see cref="Predict(Locations, ILayerSink, SummaryStatistics, long,
    /// IProgress{double}, CancellationToken)"/> writes.
    /// </summary>
    public static IReadOnlyList<string> LayerNames(SummaryStatistics? statistics = null) =>
        (statistics ?? new SummaryStatistics()).NamesWith("variance");

    /// <summary>The distribution at each point.</summary>
    public IReadOnlyList<Predictive> Predict(PointSet points, CancellationToken cancellation = default)
    {
        Locations targets = Projection.TargetsInMetres(points, _inMetres.Points, _notes);
        var results = new Predictive[points.Count];
        var tiling = new Tiling(points.Whole, Tiling.ShapeFor(points.Whole, PointsPerTile));
        Processor processor = _processor with { Cancellation = cancellation };
        for (long index = 0; index < tiling.Count; index++)
        {
            Tile tile = tiling[index];
            PredictEach(processor, targets, tile, (node, predictive) => results[tile.X + node] = predictive);
        }
        return results;
    }

    /// <summary>
    /// Streams the mean, the variance, then the quantiles and the exceedance probabilities, tile by tile in bounded
    /// memory.
    /// </summary>
    public void Predict(
        Locations targets,
        ILayerSink sink,
        SummaryStatistics? statistics = null,
        long memoryBytes = MemoryBudget.Default,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        statistics ??= new SummaryStatistics();
        int layerCount = LayerNames(statistics).Count;
        targets = Projection.TargetsInMetres(targets, _inMetres.Points, _notes);
        MemoryBudget.RequireValid(memoryBytes);
        if (System?.Kriging is IterativeSystem system)
            memoryBytes = system.Memory.LeftOf(memoryBytes);
        Sites.RequireSameDimension(targets);

        var stages = new Stages(progress, SolveShare(targets));
        Processor processor = _processor with { Cancellation = cancellation, Device = DeviceFor(targets) };
        double[][] LayersOf(Tile tile)
        {
            double[][] layers = Arrays.Zeros(layerCount, (int)tile.Count);
            PredictEach(processor, targets, tile, (node, predictive) => Store(predictive, statistics, layers, node));
            return layers;
        }
        new TileStream(targets, sink, layerCount, cancellation).Run(
            memoryBytes,
            _kriging.ValuesPerNode,
            start: () => _kriging.Solve(processor, targets, stages.First),
            LayersOf,
            stages.Second
        );
    }

    /// <summary>The same predictor on part of the samples.</summary>
    internal Predictor On(SampleSet samples) => new(this, samples);

    /// <summary>Each site predicted from the others, if that has a closed form.</summary>
    internal Predictive[]? LeaveOneOut(IProgress<double>? progress, CancellationToken cancellation) =>
        _kriging.LeaveOneOut(_processor with { Cancellation = cancellation }, progress);

    internal static void Store(Predictive predictive, SummaryStatistics statistics, double[][] layers, int node)
    {
        layers[SummaryStatistics.MeanLayer][node] = predictive.Mean;
        layers[SummaryStatistics.SpreadLayer][node] = predictive.Variance;
        for (int quantile = 0; quantile < statistics.Quantiles.Count; quantile++)
        {
            layers[SummaryStatistics.QuantileLayer(quantile)][node] = predictive.Quantile(
                statistics.Quantiles[quantile]
            );
        }

        for (int threshold = 0; threshold < statistics.Thresholds.Count; threshold++)
        {
            double probabilityAbove = 1 - predictive.Cdf(statistics.Thresholds[threshold]);
            layers[statistics.ThresholdLayer(threshold)][node] = probabilityAbove;
        }
    }

    /// <summary>Only a grid that is kriged from all sites has sums that a GPU can take.</summary>
    private KernelRunner? DeviceFor(Locations targets)
    {
        // As measured on one core.
        const double SecondsPerMean = 2e-8;
        if (targets is not Grid || System?.Kriging is not WholeSystem)
            return null;
        return _backend.For(SecondsPerMean * _kriging.ValuesPerNode * targets.Count).IfOnDevice;
    }

    /// <summary>The share of the time that goes to an iterative solve.</summary>
    private double SolveShare(Locations targets)
    {
        // As measured on one core.
        const double SecondsPerNode = 1e-6;
        if (System?.Kriging is not IterativeSystem system)
            return 0;
        double ofSolve = system.CoreSeconds(_kriging.ValuesPerNode);
        return ofSolve / (ofSolve + SecondsPerNode * targets.Count);
    }

    /// <summary>Hands over each node's distribution, from several threads at once.</summary>
    private void PredictEach(Processor processor, Locations targets, Tile tile, Action<int, Predictive> receive)
    {
        Sites.RequireSameDimension(targets);
        Func<Func<int, Predictive>> forOneThread = _kriging.Prepare(processor, targets, tile);
        Dictionary<int, int> siteOfNode = _kriging.IsExact ? Sites.Under(targets.NodesOf(tile)) : [];

        void PredictBlock(int start, int count)
        {
            Func<int, Predictive> predict = forOneThread();
            for (int node = start; node < start + count; node++)
            {
                if (siteOfNode.TryGetValue(node, out int site) && Sites.IsExactAt(site))
                    receive(node, new NormalPredictive(Sites.Merged.Data[site], variance: 0));
                else
                    receive(node, predict(node));
            }
        }

        int nodesPerWorkItem = Model.Marginal is null ? NormalNodesPerWorkItem : OtherNodesPerWorkItem;
        processor.ForBlocks((int)tile.Count, nodesPerWorkItem, PredictBlock);
    }
}
