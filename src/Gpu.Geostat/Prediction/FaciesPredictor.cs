using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// The probability of each class at any target, given samples. Each Gaussian field is kriged from many draws of its
/// values at the samples, and a class's probability is that of its rectangle. So they lie in [0, 1] and sum to 1.
/// </summary>
public sealed class FaciesPredictor
{
    /// <summary>A probability from this many draws has a standard error below 0.03, and usually near 0.01.</summary>
    private const int Draws = 256;

    /// <summary>A validation averages over many folds, so each needs fewer.</summary>
    private const int DrawsPerFold = 64;

    private const int NodesPerWorkItem = 512;

    private readonly NoteList _notes = new();

    /// <summary>By draw, field and site.</summary>
    private readonly double[][][] _draws;

    /// <param name="model">The classes.</param>
    /// <param name="samples">Their samples.</param>
    /// <param name="options">The search.</param>
    /// <param name="seed">That of the draws.</param>
    /// <param name="backend">Gives the threads.</param>
    public FaciesPredictor(
        FaciesModel model,
        ClassSamples samples,
        KrigingOptions? options = null,
        long seed = 0,
        ComputeBackend? backend = null
    )
    {
        Model = model;
        Samples = samples;
        Options = options ?? new KrigingOptions();
        Seed = seed;
        Processor = (backend ?? ComputeBackend.Default).Processor;
        Data = new FaciesData(model, samples, Options, KrigingUse.Prediction, Processor, _notes);
        _draws = Data.Latent.Draws(Processor, seed, Draws);
    }

    private FaciesPredictor(FaciesPredictor whole, SampleSet part)
    {
        Model = whole.Model;
        Samples = whole.Samples;
        Options = whole.Options;
        Seed = whole.Seed;
        Processor = whole.Processor;
        Data = whole.Data.On(part, _notes);
        _draws = Data.Latent.Draws(Processor, Seed, DrawsPerFold);
    }

    /// <summary>The model.</summary>
    public FaciesModel Model { get; }

    /// <summary>The samples, as given.</summary>
    public ClassSamples Samples { get; }

    /// <summary>What was decided or repaired so far, such as the kind of neighborhood.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>The names of the layers of a prediction: <c>p_CLASS</c> for each, and <c>most_likely</c>, which holds a code.</summary>
    public IReadOnlyList<string> LayerNames => Model.LayerNames;

    internal KrigingOptions Options { get; }

    internal long Seed { get; }

    internal Processor Processor { get; }

    internal FaciesData Data { get; }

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
        int valuesPerNode = Model.Fields.Count * Draws + 2 * Model.Classes.Count;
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

    /// <summary>Adds each node's probability of lying below its threshold, in the mean over the draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] SharesBelow(Estimates field, float[] thresholds, int start, int count)
    {
        // Keeps standardized values finite where kriging leaves no variance.
        const double LeastVariance = 1e-18;
        double[] perSd = Arrays.From(count, node =>
            1 / Math.Sqrt(Math.Max(field.Variance[start + node], LeastVariance))
        );
        var shares = new double[count];
        foreach (double[] means in field.Means)
        {
            for (int node = 0; node < count; node++)
                shares[node] += GaussTable.Cdf((thresholds[start + node] - means[start + node]) * perSd[node]);
        }
        return Vectors.Scaled(shares, 1.0 / field.Means.Length);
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
        Estimates[] fields = Data.Latent.System.Estimate(processor, targets, tile, _draws);
        float[][] thresholds = Model.Shares.ThresholdsIn(Model.Tree, targets, tile, processor);
        Dictionary<int, double> sampled = Data.Sites.ExactValuesAt(targets.NodesOf(tile));
        double[][] layers = Arrays.Zeros(LayerNames.Count, (int)tile.Count);

        void PredictBlock(int start, int count)
        {
            var rectangles = new Rectangles(Model.Tree);
            double[][] below =
            [
                .. rectangles.Splits.Zip(thresholds, (split, own) =>
                    SharesBelow(fields[split.Field], own, start, count)
                ),
            ];
            var cuts = new double[below.Length];
            var probabilities = new double[Model.Classes.Count];
            for (int node = 0; node < count; node++)
            {
                for (int split = 0; split < cuts.Length; split++)
                    cuts[split] = below[split][node];
                rectangles.AreasAt(cuts, probabilities);
                if (sampled.TryGetValue(start + node, out double code))
                {
                    Array.Clear(probabilities);
                    probabilities[(int)code] = 1;
                }

                for (int each = 0; each < probabilities.Length; each++)
                    layers[each][start + node] = probabilities[each];
                layers[^1][start + node] = LikeliestOf(probabilities);
            }
        }
        processor.ForBlocks((int)tile.Count, NodesPerWorkItem, PredictBlock);
        return layers;
    }
}
