using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// The probability of each class at any target, given samples. The model's own are the frequencies of its realizations.
/// A fitted model forces contacts on the classes that they may not have, so by default those are blended with
/// indicator kriging, by the weight that does best on samples left out. They lie in [0, 1] and sum to 1.
/// </summary>
public sealed class FaciesPredictor
{
    /// <summary>
    /// A probability's standard error is at most 0.03 from the first number of draws. Many samples are slow to draw and
    /// get the second, for at most 0.06. Errors are usually a third of these, since kriging leaves a variance of its
    /// own.
    /// </summary>
    private const int DrawsOfFewSites = 256;
    private const int DrawsOfManySites = 64;
    private const int MostFewSites = 1000;

    /// <summary>A validation averages over many folds, so each needs fewer draws, by this factor.</summary>
    private const int FewerInFold = 4;

    private readonly NoteList _notes = new();

    /// <summary>Null under indicator kriging alone.</summary>
    private readonly TruncatedKriging? _ofModel;

    /// <summary>Null under the model alone.</summary>
    private readonly IndicatorKriging? _ofIndicators;

    /// <param name="model">The classes.</param>
    /// <param name="samples">Their samples.</param>
    /// <param name="options">The search.</param>
    /// <param name="method">
    /// <see cref="PredictionMethod.PlugIn"/> for the model's probabilities alone, or
    /// <see cref="PredictionMethod.Indicator"/>. By default a model that was fitted gets a blend of both, and one that
    /// was given its own.
    /// </param>
    /// <param name="seed">That of the draws.</param>
    /// <param name="backend">Gives the threads.</param>
    public FaciesPredictor(
        FaciesModel model,
        ClassSamples samples,
        KrigingOptions? options = null,
        PredictionMethod? method = null,
        long seed = 0,
        ComputeBackend? backend = null
    )
    {
        Model = model;
        Samples = samples;
        Options = options ?? new KrigingOptions();
        Seed = seed;
        Processor = (backend ?? ComputeBackend.Default).Processor;
        if (method is not (null or PredictionMethod.PlugIn or PredictionMethod.Indicator))
        {
            throw new InvalidInputException(
                "Classes have no ranks and no thresholds, so their predictor is plugin or indicator. Choose one of "
                    + "those, or none."
            );
        }

        Data = new FaciesData(model, samples, Options, KrigingUse.Prediction, Processor, _notes);
        bool blends = method is null && model.IsEstimate && Data.Sites.Count >= BlendWeight.FewestSites;
        if (method != PredictionMethod.Indicator)
        {
            _ofModel = new TruncatedKriging(model, Data, Processor, seed, Draws);
        }
        if (method == PredictionMethod.Indicator || blends)
        {
            _ofIndicators = IndicatorKriging.Fit(model, Data.Sites, Options, Processor, _notes);
        }

        IndicatorWeight = _ofModel is null ? 1 : 0;
        if (blends)
        {
            IndicatorWeight = BlendWeight.Of(Data, BothOn, Processor, _notes);
        }
    }

    private FaciesPredictor(FaciesPredictor whole, SampleSet part)
    {
        Model = whole.Model;
        Samples = whole.Samples;
        Options = whole.Options;
        Seed = whole.Seed;
        Processor = whole.Processor;
        IndicatorWeight = whole.IndicatorWeight;
        Data = whole.Data.On(part, _notes);
        _ofModel = whole._ofModel is null
            ? null
            : new TruncatedKriging(Model, Data, Processor, Seed, whole.Draws / FewerInFold);
        _ofIndicators = whole._ofIndicators?.On(Data.Sites, Processor, _notes);
    }

    /// <summary>The model.</summary>
    public FaciesModel Model { get; }

    /// <summary>The samples, as given.</summary>
    public ClassSamples Samples { get; }

    /// <summary>What was decided or repaired so far, such as the kind of neighborhood.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>
    /// The names of the layers of a prediction: <c>p_CLASS</c> for each, and <c>most_likely</c>, which holds a code.
    /// </summary>
    public IReadOnlyList<string> LayerNames => Model.LayerNames;

    /// <summary>The share of indicator kriging in the probabilities.</summary>
    internal double IndicatorWeight { get; }

    internal KrigingOptions Options { get; }

    internal long Seed { get; }

    internal Processor Processor { get; }

    internal FaciesData Data { get; }

    private int Draws => Data.Sites.Count <= MostFewSites ? DrawsOfFewSites : DrawsOfManySites;

    /// <summary>For each point, the probability of each class.</summary>
    public IReadOnlyList<double[]> Predict(PointSet points, CancellationToken cancellation = default) =>
        PredictInMetres(InMetres(points), cancellation);

    /// <summary>Streams the layers of <see cref="LayerNames"/>, tile by tile in bounded memory.</summary>
    public void Predict(
        Locations targets,
        ILayerSink sink,
        long memoryBytes = MemoryBudget.Default,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        MemoryBudget.RequireValid(memoryBytes);
        Locations inMetres = InMetres(targets);
        int valuesPerNode = Model.Fields.Count * Draws + 4 * Model.Classes.Count;
        new TileStream(inMetres, sink, LayerNames.Count, cancellation).Run(
            memoryBytes,
            valuesPerNode,
            start: () => { },
            tile => LayersOf(inMetres, tile, cancellation),
            progress
        );
    }

    /// <summary>The code of the highest probability; the lowest among equals.</summary>
    internal static int LikeliestOf(double[] probabilities) => Array.IndexOf(probabilities, probabilities.Max());

    /// <summary>The same predictor on part of its samples in metres.</summary>
    internal FaciesPredictor On(SampleSet part) => new(this, part);

    internal double[][] PredictInMetres(Locations points, CancellationToken cancellation)
    {
        // The draws of so many points take 32 MB.
        const int PointsPerTile = 8192;
        var tiling = new Tiling(points.Whole, Tiling.ShapeFor(points.Whole, PointsPerTile));
        List<double[]> results = [];
        for (long index = 0; index < tiling.Count; index++)
        {
            double[][] layers = LayersOf(points, tiling[index], cancellation);
            results.AddRange(
                Arrays.From(layers[0].Length, node => Array.ConvertAll(layers[..^1], layer => layer[node]))
            );
        }
        return [.. results];
    }

    /// <summary>
    /// By class and point: the model's probabilities and indicator kriging's, from part of the samples.
    /// </summary>
    private (double[][] OfModel, double[][] OfIndicators) BothOn(SampleSet kept, PointSet points)
    {
        FaciesPredictor fold = On(kept);
        return (
            fold._ofModel!.Estimate(Processor, points, points.Whole),
            fold._ofIndicators!.Estimate(Processor, points, points.Whole)
        );
    }

    private Locations InMetres(Locations targets)
    {
        Locations inMetres = Projection.TargetsInMetres(targets, Data.Sites.Points, _notes);
        Data.Sites.RequireSameDimension(inMetres);
        return inMetres;
    }

    private double[][] LayersOf(Locations targets, Tile tile, CancellationToken cancellation)
    {
        Processor processor = Processor with { Cancellation = cancellation };
        double[][] byClass = Arrays.Zeros(Model.Classes.Count, (int)tile.Count);

        void Add(double[][] probabilities, double weight)
        {
            for (int code = 0; code < byClass.Length; code++)
            {
                Vectors.AddScaled(byClass[code], probabilities[code], weight);
            }
        }

        if (IndicatorWeight < 1)
        {
            Add(_ofModel!.Estimate(processor, targets, tile), 1 - IndicatorWeight);
        }
        if (IndicatorWeight > 0)
        {
            Add(_ofIndicators!.Estimate(processor, targets, tile), IndicatorWeight);
        }

        foreach ((int node, double sampled) in Data.Sites.ExactValuesAt(targets.NodesOf(tile)))
        {
            for (int code = 0; code < byClass.Length; code++)
            {
                byClass[code][node] = code == sampled ? 1 : 0;
            }
        }

        var likeliest = new double[tile.Count];
        var atNode = new double[byClass.Length];
        for (int node = 0; node < likeliest.Length; node++)
        {
            for (int code = 0; code < byClass.Length; code++)
            {
                // Rounding in a blend must not pass 1.
                atNode[code] = Math.Min(1, byClass[code][node]);
                byClass[code][node] = atNode[code];
            }
            likeliest[node] = LikeliestOf(atNode);
        }
        return [.. byClass, likeliest];
    }
}
