using System.Runtime.InteropServices;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// A tile is a chunk, and a chunk appears by a rename. What is on disk is therefore the whole state: a run resumes by
/// skipping the chunks that exist, and processes share a store with no locks.
/// </summary>
internal sealed class ZarrWriter : ResultFile
{
    /// <summary>Chunks are no larger than the CPU's tiles, whatever device makes them.</summary>
    private const int LargestChunk = 1 << 21;

    private readonly string _path;
    private readonly ResultLayout _layout;
    private readonly Shard _shard;
    private readonly bool _replace;
    private ZarrStore? _store;
    private float[] _padded = [];

    public ZarrWriter(string path, ResultLayout layout, Shard shard, bool overwrite)
    {
        (_path, _layout, _shard) = (path, layout, shard);
        var existing = IsVacant(path) ? null : ZarrStore.Open(path);
        string differences = existing is null ? "" : string.Join("; ", layout.Record.DifferencesFrom(existing.Record));
        if (differences.Length > 0 && (!overwrite || shard.Count > 1))
        {
            throw new InvalidInputException($"'{path}' was made with other parameters: {differences}. " + (overwrite
                ? "One of several processes cannot replace it safely; delete it first."
                : "Choose another name, or give --overwrite to replace it."));
        }

        _replace = existing is not null && overwrite && shard.Count == 1;
        _store = _replace ? null : existing;
        double done = existing is null ? 0 : 4.0 * existing.Chunk.Count * existing.FinishedChunks().Sum();
        new PendingFile(existing is null ? path + ".probe" : Path.Combine(path, "probe")).Dispose();
        PendingFile.RequireSpace(Path.GetDirectoryName(Path.GetFullPath(path))!, 4.0 * layout.Targets.Count * layout.Layers.Count - done, path);
    }

    private ZarrStore Store => _store ?? throw new InvalidOperationException("Begin comes first.");

    public override Tile Begin(Tile preferred)
    {
        while (preferred.Count > LargestChunk && _store is null)
        {
            preferred = preferred.Nz >= Math.Max(preferred.Nx, preferred.Ny) ? preferred with { Nz = (preferred.Nz + 1) / 2 }
                : preferred.Ny >= preferred.Nx ? preferred with { Ny = (preferred.Ny + 1) / 2 } : preferred with { Nx = (preferred.Nx + 1) / 2 };
        }
        return (_store ??= Create(preferred)).Chunk;
    }

    /// <summary>Whole tiles go round the processes, since a tile's layers share work; realizations do too if the tiles are few.</summary>
    public override bool Wants(Tile tile, int layer)
    {
        bool byLayer = _layout.FirstRealization is not null && Store.ChunksPerLayer < 8L * _shard.Count;
        return (byLayer ? Store.IndexOf(tile) * Store.Layers + layer : Store.IndexOf(tile)) % _shard.Count == _shard.Index && !Store.IsWhole(Store.FileOf(tile, layer));
    }

    public override void Write(Tile tile, int layer, ReadOnlySpan<float> values)
    {
        var (chunk, file) = (Store.Chunk with { X = tile.X, Y = tile.Y, Z = tile.Z }, Store.FileOf(tile, layer));
        if (tile != chunk)
        {
            Array.Resize(ref _padded, (int)chunk.Count);
            Array.Fill(_padded, float.NaN);
            for (int row = 0; row < tile.Ny * tile.Nz; row++)
                values.Slice(row * tile.Nx, tile.Nx).CopyTo(_padded.AsSpan((int)tile.RowStart(chunk, row)));
            values = _padded;
        }

        // The name is fixed, so that what a killed run leaves is used up by the run that resumes it.
        string partial = Path.Combine(file.DirectoryName!, $".{file.Name}.part");
        try
        {
            using (var handle = File.OpenHandle(partial, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete))
                RandomAccess.Write(handle, MemoryMarshal.AsBytes(values), 0);
            File.Move(partial, file.FullName, overwrite: true);
        }
        catch (FileNotFoundException) when (Store.IsWhole(Store.FileOf(tile, layer)))
        {
            // Another run of the same command finished this chunk meanwhile.
        }
        catch (IOException)
        {
            File.Delete(partial);
            throw;
        }
    }

    public override void Commit()
    {
    }

    private protected override void Discard()
    {
    }

    private static bool IsVacant(string path) => !File.Exists(path) && (!Directory.Exists(path) || !Directory.EnumerateFileSystemEntries(path).Any());

    /// <summary>The empty store is built aside and renamed, so of several processes exactly one creates it.</summary>
    private ZarrStore Create(Tile chunk)
    {
        string aside = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(_path))!, $".geostat-{Guid.NewGuid():N}.tmp"), old = aside + ".old";
        try
        {
            new ZarrMetadata(aside).Create(_layout, chunk);
            if (_replace)
                Directory.Move(_path, old);
            else if (Directory.Exists(_path))
                Directory.Delete(_path, recursive: false);
            Directory.Move(aside, _path);
        }
        catch (IOException) when (!_replace && File.Exists(Path.Combine(_path, ".zattrs")))
        {
            // Another process was first.
        }
        finally
        {
            foreach (string folder in new[] { aside, old }.Where(Directory.Exists))
                Directory.Delete(folder, recursive: true);
        }
        var store = ZarrStore.Open(_path);
        return _layout.Record.DifferencesFrom(store.Record) is [var difference, ..] ? throw new InvalidInputException($"Another run is writing '{_path}' with other parameters: {difference}. Choose another name.") : store;
    }
}
