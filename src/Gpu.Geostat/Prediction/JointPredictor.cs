using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Cokriging and its non-Gaussian relatives: the distribution of each of several variables at any target, given the
/// samples of all. It runs on the CPU in float64.
/// </summary>
public sealed class JointPredictor
{
    /// <summary>A probability from this many draws has a standard error below 0.05, and usually far below.</summary>
    private const int Draws = 128;

    /// <summary>A validation averages over many folds, so each needs fewer.</summary>
    private const int DrawsPerFold = 32;

    private readonly NoteList _notes = new();
    private readonly JointDistributions _distributions;

    /// <summary>By draw, variable and site.</summary>
    private readonly double[][][] _draws;

    /// <param name="model">The variables. If the samples have its names in another order, it follows them.</param>
    /// <param name="samples">Their samples.</param>
    /// <param name="options">The search, in which each variable gets its own neighbors, and any block.</param>
    /// <param name="seed">It matters only where samples have intervals to draw.</param>
    /// <param name="backend">Gives the threads.</param>
    public JointPredictor(
        JointModel model,
        JointSamples samples,
        KrigingOptions? options = null,
        long seed = 0,
        ComputeBackend? backend = null
    )
    {
        Model = model.For(samples.Names, _notes);
        Samples = samples;
        Options = options ?? new KrigingOptions();
        Seed = seed;
        Backend = backend ?? ComputeBackend.Default;
        Data = new JointData(
            Model,
            samples,
            Options,
            KrigingUse.Prediction,
            hasBlocks: Options.Block is not null,
            Backend.Processor,
            _notes
        );
        _distributions = new JointDistributions(Data, _notes);
        _draws = Data.Latent!.Draws(Backend.Processor, seed, Draws);
    }

    private JointPredictor(JointPredictor whole, JointSamples part)
    {
        Model = whole.Model;
        Samples = whole.Samples;
        Options = whole.Options;
        Seed = whole.Seed;
        Backend = whole.Backend;
        Data = whole.Data.On(part, _notes);
        _distributions = whole._distributions;
        _draws = Data.Latent!.Draws(Backend.Processor, Seed, DrawsPerFold);
    }

    /// <summary>The model, in the order of the results.</summary>
    public JointModel Model { get; }

    /// <summary>The samples, as given.</summary>
    public JointSamples Samples { get; }

    /// <summary>What was decided or repaired so far, such as the kind of neighborhood.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    internal KrigingOptions Options { get; }

    internal long Seed { get; }

    internal ComputeBackend Backend { get; }

    internal JointData Data { get; }

    /// <summary>
    /// The names of the layers of a prediction: each variable's statistics, such as <c>zinc_mean</c>.
    /// </summary>
    public IReadOnlyList<string> LayerNames(SummaryStatistics? statistics = null) =>
        SummaryStatistics.NamesOf(Model.Names, Predictor.LayerNames(statistics));

    /// <summary>For each variable, its distribution at each point.</summary>
    public IReadOnlyList<IReadOnlyList<Predictive>> Predict(PointSet points, CancellationToken cancellation = default)
    {
        Predictive[][] own = PredictInMetres(InMetres(points), cancellation);
        return [.. own.Zip(Data.Order).OrderBy(each => each.Second).Select(each => each.First)];
    }

    /// <summary>Streams the layers of <see cref="LayerNames"/>, tile by tile in bounded memory.</summary>
    public void Predict(
        Locations targets,
        ILayerSink sink,
        SummaryStatistics? statistics = null,
        long memoryBytes = MemoryBudget.Default,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        MemoryBudget.RequireValid(memoryBytes);
        statistics ??= new SummaryStatistics();
        int perVariable = Predictor.LayerNames(statistics).Count;
        Locations inMetres = InMetres(targets);

        double[][] LayersOf(Tile tile)
        {
            double[][] layers = Arrays.Zeros(Model.Count * perVariable, (int)tile.Count);
            double[][][] byVariable = [.. layers.Chunk(perVariable)];
            PredictEach(
                inMetres,
                tile,
                (variable, node, predictive) =>
                    Predictor.Store(predictive, statistics, byVariable[Data.Order[variable]], node),
                cancellation
            );
            return layers;
        }
        new TileStream(inMetres, sink, Model.Count * perVariable, cancellation).Run(
            memoryBytes,
            Model.Count * (_draws.Length + 2),
            start: () => { },
            LayersOf,
            progress
        );
    }

    /// <summary>The same predictor on part of its samples in metres, in their own order.</summary>
    internal JointPredictor On(JointSamples part) => new(this, part);

    /// <summary>By variable in the order in which they are computed.</summary>
    internal Predictive[][] PredictInMetres(Locations points, CancellationToken cancellation)
    {
        Predictive[][] results = Arrays.From(Model.Count, _ => new Predictive[points.Count]);
        var tiling = new Tiling(points.Whole, Tiling.ShapeFor(points.Whole, Predictor.PointsPerTile));
        for (long index = 0; index < tiling.Count; index++)
        {
            Tile tile = tiling[index];
            PredictEach(
                points,
                tile,
                (variable, node, predictive) => results[variable][tile.X + node] = predictive,
                cancellation
            );
        }
        return results;
    }

    /// <summary>
    /// By variable and site, if it has a closed form. Drawn values know of the site that is left out, and have none.
    /// </summary>
    internal Predictive[][]? LeaveOneOut(bool wholePlace, CancellationToken cancellation)
    {
        if (Data.Latent!.IsDrawn || Model.Bernstein is not null)
            return null;

        Processor processor = Backend.Processor with { Cancellation = cancellation };
        Estimates[] estimates = Data.Latent.System.LeaveOneOut(processor, _draws[0], wholePlace);
        Predictive[] OfVariable(LatentSamples own, int variable)
        {
            double[]? secondary = Data.Model.Secondary?.ScoresIn(own.Sites.Points, own.Sites.Points.Whole);
            return Arrays.From(own.Sites.Count, site =>
                _distributions.Of(variable, estimates[variable], site, secondary?[site] ?? 0)
            );
        }
        return [.. Data.Measured.Select(OfVariable)];
    }

    private Locations InMetres(Locations targets)
    {
        Locations inMetres = Projection.TargetsInMetres(targets, Data.Samples![0].Points, _notes);
        Data.Measured[0].Sites.RequireSameDimension(inMetres);
        return inMetres;
    }

    /// <summary>Hands over each variable's distribution at each node, from several threads at once.</summary>
    private void PredictEach(
        Locations targets,
        Tile tile,
        Action<int, int, Predictive> receive,
        CancellationToken cancellation
    )
    {
        Processor processor = Backend.Processor with { Cancellation = cancellation };
        Estimates[] estimates = Data.Latent!.System.Estimate(processor, targets, tile, _draws);
        double[]? secondary = Data.Model.Secondary?.ScoresIn(targets, tile);
        Nodes nodes = targets.NodesOf(tile);
        Dictionary<int, double>[] exact = Arrays.From(Model.Count, variable =>
            Options.Block is null ? Data.ExactValuesAt(variable, nodes) : []
        );

        void PredictBlock(int start, int count)
        {
            var distributions = new Predictive[Model.Count];
            for (int node = start; node < start + count; node++)
            {
                _distributions.Fill(estimates, node, secondary?[node] ?? 0, distributions);
                for (int variable = 0; variable < distributions.Length; variable++)
                {
                    bool isSampled = exact[variable].TryGetValue(node, out double value);
                    receive(
                        variable,
                        node,
                        isSampled ? new NormalPredictive(value, variance: 0) : distributions[variable]
                    );
                }
            }
        }
        processor.ForBlocks(
            (int)tile.Count,
            _distributions.AreNormal ? Predictor.NormalNodesPerWorkItem : Predictor.OtherNodesPerWorkItem,
            PredictBlock
        );
    }
}
