using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Some layers of one tile, which the kernels compute together, and the share of the run that is done after them.
/// </summary>
internal sealed record Batch(Tile Tile, Nodes Nodes, int[] Layers, double Progress);

/// <summary>
/// Cuts a run into tiles and, within each, batches of realizations. Half of the memory budget goes to what a tile needs
/// once, a quarter to the batches under way, and a quarter to the corrections that conditioning keeps. An iterative
/// solve that was given a budget has its part first. A device's <see cref="Capacity"/> bounds both tiles and batches.
/// </summary>
/// <remarks>
/// A tile's size decides rounding, so it must not depend on the threads or on which realizations are asked for.
/// </remarks>
internal sealed class TilePlan
{
    /// <summary>Indices into a tile's work arrays then fit in 32 bits.</summary>
    public const int MostTileNodes = 1 << 24;
    private const int MostBatchValues = 1 << 28;

    /// <summary>
    /// The transform's oversampled spectrum and its work arrays, or the coordinates of scattered nodes.
    /// </summary>
    private const int KernelBytesPerNode = 48;

    /// <summary>The pipeline has three batches under way.</summary>
    private const int BytesPerBatchValue = 3 * sizeof(float);

    /// <summary>
    /// Conditioning computes each covariance once for a whole batch. Two panels of 24 realizations hide that cost.
    /// </summary>
    private const int MostPerBatch = 48;

    /// <summary>
    /// Without samples a batch gains nothing from more values than these 16 MB, except to occupy all threads.
    /// </summary>
    private const int UsualBatchValues = 1 << 22;

    /// <summary>The waves of a batch take 32 bytes each, which makes 128 MB.</summary>
    private const int MostWavesPerBatch = 1 << 22;

    private readonly Locations _targets;
    private readonly BlockPoints? _blocks;
    private readonly int _realizations;
    private readonly int _batchSize;
    private readonly int _fields;

    public TilePlan(
        RunCost cost,
        Locations targets,
        Ensemble ensemble,
        Capacity capacity,
        int threads,
        BlockPoints? blocks = null
    )
    {
        _targets = targets;
        _blocks = blocks;
        _realizations = ensemble.Count;
        _fields = cost.Fields;
        long budget = BudgetOfTiles(cost, ensemble);
        Tile preferred = PreferredShape(cost, targets, ensemble, budget, capacity.TileNodes, blocks);

        // A refusal should come before a new store is begun, but one that is resumed may have smaller chunks.
        RequireRoomForWeights(cost, ensemble, new Tiling(targets.Whole, preferred));
        Tiling = new Tiling(targets.Whole, AgreeWithSinks(ensemble, preferred));
        RequireRoomForWeights(cost, ensemble, Tiling);
        long computedNodes = (_blocks?.PointsOf(Tiling.Shape) ?? Tiling.Shape).Count;
        long onDevice = Math.Max(1, capacity.Realizations(computedNodes, cost.Waves) / cost.Fields);
        _batchSize = (int)Math.Min(onDevice, BatchSize(cost, ensemble, budget, computedNodes, threads));
    }

    public Tiling Tiling { get; }

    public int ValuesPerBatch => checked((int)(_fields * _batchSize * Tiling.Shape.Count));

    /// <summary>An iterative solve takes too long to repeat for each tile, so all of its weights are kept.</summary>
    public static long CacheBytes(RunCost cost, Ensemble ensemble) =>
        cost.Iterative is null ? ensemble.MemoryBytes / 4 : long.MaxValue;

    /// <summary>The share of a run's time that goes to an iterative solve.</summary>
    public static double SolveShare(RunCost cost, Locations targets, Ensemble ensemble)
    {
        if (cost.Iterative is not { } system)
            return 0;
        double ofSolve = system.CoreSeconds(ensemble.Count);
        return ofSolve / (ofSolve + CoreSeconds(cost, targets, ensemble));
    }

    /// <summary>A rough cost on one CPU core of the work that a GPU could take over.</summary>
    public static double CoreSeconds(RunCost cost, Locations targets, Ensemble ensemble)
    {
        // Nanoseconds, as measured on one core.
        const double PerGridNode = 4;
        const double PerWaveAtPoint = 0.1;
        const double PerDualWeight = 0.05;
        const double PerCovariance = 1;

        // A hierarchical sum takes about this many covariances per node, whatever the sites are.
        const int MostCovariances = 100;

        if (cost.Method != SimulationMethod.Spectral)
            return 0;
        double perValue = targets.IsLattice ? PerGridNode : PerWaveAtPoint * cost.Waves;
        if (!cost.IsMoving)
            perValue += Math.Min(cost.Sites, MostCovariances) * (PerDualWeight + PerCovariance / ensemble.Count);
        return 1e-9 * cost.Fields * ensemble.Count * targets.Count * perValue;
    }

    /// <summary>The batches in order. Each tile's layers are asked for only when its turn comes.</summary>
    public IEnumerable<Batch> Batches(Func<Tile, int[]> wantedLayers)
    {
        for (long index = 0; index < Tiling.Count; index++)
        {
            if (PartToCompute(index) is not { } tile)
                continue;
            foreach (Batch batch in BatchesOf(index, wantedLayers(tile)))
                yield return batch;
        }
    }

    /// <summary>The part of a tile that reaches into the targets' area; null if there is none.</summary>
    public Tile? PartToCompute(long index) => _targets.PartToCompute(Tiling[index]);

    /// <summary>The batches of some layers of one tile.</summary>
    public IEnumerable<Batch> BatchesOf(long index, int[] wanted)
    {
        Tile tile = PartToCompute(index)!.Value;
        Nodes? nodes = null;
        foreach (int[] layers in wanted.Chunk(_batchSize))
        {
            nodes ??= _targets.NodesOf(tile);
            double shareOfTile = (layers[^1] + 1.0) / _realizations;
            yield return new Batch(tile, nodes, layers, (index + shareOfTile) / Tiling.Count);
        }
    }

    /// <summary>
    /// It must not depend on the realizations that are asked for, so a solve counts with all of its columns.
    /// </summary>
    private static long BudgetOfTiles(RunCost cost, Ensemble ensemble) =>
        cost.Iterative is { } system ? system.Memory.LeftOf(ensemble.MemoryBytes) : ensemble.MemoryBytes;

    private static void RequireRoomForWeights(RunCost cost, Ensemble ensemble, Tiling tiling)
    {
        if (tiling.Count == 1 || cost.Iterative is not { } system)
            return;
        double weights = (double)sizeof(double) * system.Sites.Count * ensemble.Count;
        MemoryNeed.Require(
            (system.Memory.LeastBytes + weights) / SolveMemory.MostShare,
            system.Options.MemoryBytes,
            Invariant($"Conditioning {ensemble.Count} realizations on {system.Sites.Count} samples"),
            "Fewer realizations in a run need less, and a later run can start where one ended.",
            cost.Notes
        );
    }

    private static Tile PreferredShape(
        RunCost cost,
        Locations targets,
        Ensemble ensemble,
        long budget,
        int deviceTileNodes,
        BlockPoints? blocks
    )
    {
        // The other methods compute all nodes for any tile, so they get as few tiles as can be.
        if (cost.Method != SimulationMethod.Spectral)
            return targets.Count <= MostTileNodes ? targets.Whole : Tiling.ShapeFor(targets.Whole, MostTileNodes);

        long affordable = budget / 2 / BytesPerNode(cost, ensemble);
        long nodes = Math.Clamp(Math.Min(deviceTileNodes, affordable), 1, MostTileNodes);
        Tile shape = Tiling.ShapeFor(targets.Whole, nodes);
        while (shape.Count > 1 && blocks?.PointsOf(shape).Count > nodes)
            shape = Tiling.ShapeFor(targets.Whole, shape.Count / 2);
        return shape;
    }

    private static long BytesPerNode(RunCost cost, Ensemble ensemble)
    {
        // A batch has half as much as a tile, and must hold one realization of every field.
        long bytes = Math.Max(KernelBytesPerNode, 2 * BytesPerBatchValue * cost.Fields) + cost.BytesPerNode;
        if (ensemble.Summary is not null)
            bytes += cost.Fields * SummaryAccumulator.BytesPerNode(ensemble.Statistics, ensemble.Count);
        return bytes;
    }

    /// <summary>A store that is resumed insists on its own chunks, and the other sink then has to follow.</summary>
    private static Tile AgreeWithSinks(Ensemble ensemble, Tile preferred)
    {
        Tile ofRealizations = ensemble.Realizations?.Begin(preferred) ?? preferred;
        Tile ofSummary = ensemble.Summary?.Begin(ofRealizations) ?? ofRealizations;
        if (ofSummary == ofRealizations)
            return ofSummary;

        Tile onSecondAsking = ensemble.Realizations?.Begin(ofSummary) ?? ofSummary;
        if (onSecondAsking != ofSummary)
        {
            throw new InvalidInputException(
                "The realizations and the summary are stored in chunks of different shapes. Start one of them anew."
            );
        }

        return ofSummary;
    }

    private static int BatchSize(RunCost cost, Ensemble ensemble, long budget, long tileNodes, int threads)
    {
        long affordableValues = Math.Min(budget / 4 / BytesPerBatchValue, MostBatchValues);
        long byValues = affordableValues / tileNodes / cost.Fields;
        long byWaves = MostWavesPerBatch / Math.Max(1, cost.Waves * cost.Fields);

        long useful = MostPerBatch;
        if (cost.Sites == 0)
            useful = Math.Max(threads, Math.Min(MostPerBatch, UsualBatchValues / tileNodes / cost.Fields));
        return (int)Math.Clamp(Math.Min(useful, Math.Min(byValues, byWaves)), 1, ensemble.Count);
    }
}
