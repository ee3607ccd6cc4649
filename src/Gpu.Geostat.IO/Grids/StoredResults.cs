using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Grids;

/// <summary>Reads NumPy files and Zarr stores as layers, each when it is asked for.</summary>
internal static class StoredResults
{
    public static Layers OfNpy(string path, IReadOnlyList<double>? cell)
    {
        var file = new NpyFile(path, cell);
        return new Layers(file.Grid, NamesOf(file.Record, file.Count), layer => file[layer])
        {
            AreRealizations = !file.HoldsStatistics,
            System = file.Record?.System,
            Record = file.Record,
        };
    }

    public static Layers OfZarr(string path)
    {
        var store = ZarrStore.Open(path);
        FileGuard.Reads(path);
        RunRecord record = store.Record;
        if (record["points"] is not null)
        {
            throw new InvalidInputException(
                $"{path} holds values at scattered points, not on a grid. Write them as CSV, which has their "
                    + $"coordinates."
            );
        }

        Layers.RequireSize(path, [.. store.Shape.Select(size => (double)size)]);

        // Chunks are not packed, so the files of a complete store bear out the size that it claims.
        if (store.FinishedChunks().Any(finished => finished < store.ChunksPerLayer))
        {
            throw new InvalidInputException(
                $"{path} is incomplete. Finish it, by running the command that makes it again."
            );
        }

        var grid = new Grid(store.Shape, record.Numbers("cell"), record.Numbers("origin"));
        return new Layers(grid, NamesOf(record, store.Layers), layer => ReadLayer(store, layer))
        {
            AreRealizations = record.Statistics is null,
            System = record.System,
            Record = record,
        };
    }

    private static string[] NamesOf(RunRecord? record, int count)
    {
        if (record?.Statistics is { } statistics && statistics.Length == count)
            return statistics;
        long first = int.TryParse(record?["first_realization"], out int recorded) ? recorded : 0;
        string[] variables = record?.Variables is { } own && count % own.Length == 0 ? own : [Layers.PlainName];
        return ResultLayout.NamesFor(
            variables,
            Arrays.From(count / variables.Length, realization => Invariant($"realization_{first + realization}"))
        );
    }

    private static double[] ReadLayer(ZarrStore store, int layer)
    {
        Tiling chunks = store.Chunks;
        var values = new double[chunks.Whole.Count];
        var padded = new double[chunks.Shape.Count];
        for (long index = 0; index < chunks.Count; index++)
        {
            // A chunk at the far edge is stored in full.
            Tile tile = chunks[index];
            using Stream stream = InputFile.OpenUnguarded(store.FileOf(tile, layer).FullName);
            RawFloats.ReadFinite(stream, store.IsFloat64, padded);
            Tile stored = chunks.Shape with { X = tile.X, Y = tile.Y, Z = tile.Z };
            tile.PasteInto<double>(chunks.Whole, values, tile.CutFrom(stored, padded));
        }
        return values;
    }
}
