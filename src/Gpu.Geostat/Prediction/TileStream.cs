using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>Takes the tiles of a prediction to a sink. Each is written while the next is computed.</summary>
/// <param name="targets">In metres.</param>
/// <param name="sink">The user's.</param>
/// <param name="layers">The number of its layers.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class TileStream(Locations targets, ILayerSink sink, int layers, CancellationToken cancellation)
{
    /// <summary>Larger tiles gain no speed, and would make progress coarse.</summary>
    private const int MostTileNodes = 1 << 18;

    /// <summary>A node's coordinates, variance, shift and place in the order of visits.</summary>
    private const int BytesPerNode = 64;

    /// <summary>A layer is held twice: while it is computed, and while the tile before is written.</summary>
    private const int BytesPerLayer = 2 * sizeof(double);

    /// <summary>A tile gets a quarter of the budget, since earlier tiles wait for the garbage collector.</summary>
    /// <param name="memoryBytes">The budget.</param>
    /// <param name="valuesPerNode">How many kriged values are held for each node.</param>
    /// <param name="start">Called once before the first tile, if any is wanted.</param>
    /// <param name="compute">Gives all layers of a tile.</param>
    /// <param name="progress">Told after each tile.</param>
    public void Run(
        long memoryBytes,
        int valuesPerNode,
        Action start,
        Func<Tile, double[][]> compute,
        IProgress<double>? progress
    )
    {
        long bytesPerNode = BytesPerNode + (long)BytesPerLayer * layers + sizeof(double) * valuesPerNode;
        long affordable = memoryBytes / 4 / bytesPerNode;
        var tiling = new Tiling(
            targets.Whole,
            sink.Begin(Tiling.ShapeFor(targets.Whole, Math.Clamp(affordable, 1, MostTileNodes)))
        );
        ILayerSink cropped = CroppedSink.Before(sink, layers, tiling, targets, cancellation);

        // The sink is asked only between two writes, so that it gets one call at a time.
        using IEnumerator<WantedTile> remaining = WantedTiles(tiling, cropped).GetEnumerator();
        using var writer = new BackgroundWriter();
        bool hasMore = remaining.MoveNext();
        if (hasMore)
            start();
        while (hasMore)
        {
            (long index, Tile tile, int[] wanted) = remaining.Current;
            double[][] values = compute(tile);
            foreach (double[] layer in values)
                targets.ApplyMask(tile, layer, double.NaN);

            writer.Finish();
            hasMore = remaining.MoveNext();
            writer.Start(() => Array.ForEach(wanted, layer => cropped.Write(tile, layer, values[layer])));
            if (hasMore)
                progress?.Report((index + 1.0) / tiling.Count);
        }

        writer.Finish();
        progress?.Report(1);
    }

    private IEnumerable<WantedTile> WantedTiles(Tiling tiling, ILayerSink cropped)
    {
        for (long index = 0; index < tiling.Count; index++)
        {
            if (targets.PartToCompute(tiling[index]) is not { } tile)
                continue;
            int[] wanted = Arrays.IndicesWhere(layers, layer => cropped.Wants(tile, layer));
            if (wanted.Length > 0)
                yield return new WantedTile(index, tile, wanted);
        }
    }

    private sealed record WantedTile(long Index, Tile Tile, int[] Layers);
}
