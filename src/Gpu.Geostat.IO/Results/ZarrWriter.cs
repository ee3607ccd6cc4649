using System.Runtime.InteropServices;
using Gpu.Geostat.Diagnostics;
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

    /// <summary>With this many tiles for each process, whole tiles share the work evenly enough.</summary>
    private const long TilesPerProcess = 8;

    private readonly string _path;
    private readonly ResultLayout _layout;
    private readonly Shard _shard;
    private readonly bool _replaces;

    /// <summary>Null until a new store has been told its chunks.</summary>
    private ZarrStore? _store;
    private float[] _padded = [];

    public ZarrWriter(string path, ResultLayout layout, Shard shard, bool overwrite)
    {
        _path = Path.TrimEndingDirectorySeparator(path);
        _layout = layout;
        _shard = shard;

        ZarrStore? existing = IsVacant(_path) ? null : ZarrStore.Open(_path);
        _replaces = existing is not null && overwrite && shard.Count == 1;
        if (existing is not null && !_replaces)
        {
            RequireSameRun(existing, overwrite);
            _store = existing;
        }

        // A file that is made and removed shows at once whether the place can be written.
        long finished = existing?.FinishedChunks().Sum() ?? 0;
        new PendingFile(existing is null ? _path + ".probe" : Path.Combine(_path, "probe")).Dispose();
        double bytesThere = (double)finished * (existing?.BytesPerChunk ?? 0);
        Destination.RequireSpace(_path, sizeof(float) * layout.ValueCount - bytesThere, _path);

        if (_store is not null && shard.Count == 1)
        {
            NoteList.Inform(
                NoteKind.Resuming,
                $"Resuming {path}: {finished} of {_store.ChunksPerLayer * _store.Layers} chunks are done."
            );
        }
    }

    private ZarrStore Store => _store ?? throw new InvalidOperationException("Begin comes first.");

    /// <summary>A store that exists keeps its chunks.</summary>
    public override Tile Begin(Tile preferred)
    {
        _store ??= Create(SmallEnough(preferred));
        return _store.Chunks.Shape;
    }

    /// <summary>
    /// Whole tiles go round the processes, since a tile's layers share work; realizations do too if the tiles are few.
    /// </summary>
    public override bool Wants(Tile tile, int layer)
    {
        long turn = Store.Chunks.IndexOf(tile);
        if (_layout.HoldsRealizations && Store.ChunksPerLayer < TilesPerProcess * _shard.Count)
            turn = turn * Store.Layers + layer;
        return turn % _shard.Count == _shard.Index && !Store.IsFinished(tile, layer);
    }

    public override void Write(Tile tile, int layer, ReadOnlySpan<float> values)
    {
        // The name is fixed, so that what a killed run leaves is used up by the run that resumes it.
        FileInfo file = Store.FileOf(tile, layer);
        string partial = Path.Combine(file.DirectoryName!, $".{file.Name}.part");
        try
        {
            WriteShared(partial, MemoryMarshal.AsBytes(AsWholeChunk(tile, values)));
            File.Move(partial, file.FullName, overwrite: true);
        }
        catch (FileNotFoundException) when (Store.IsFinished(tile, layer))
        {
            // Another run of the same command finished this chunk meanwhile.
        }
        catch (IOException)
        {
            File.Delete(partial);
            throw;
        }
    }

    /// <summary>Each chunk was committed as it was written.</summary>
    public override void Commit() { }

    private protected override void Discard() { }

    private static bool IsVacant(string path)
    {
        if (Directory.Exists(path))
            return !Directory.EnumerateFileSystemEntries(path).Any();
        return !File.Exists(path);
    }

    /// <summary>Halves the longest side, the slowest among equals, until the chunk is small enough.</summary>
    private static Tile SmallEnough(Tile chunk)
    {
        while (chunk.Count > LargestChunk)
        {
            if (chunk.Nz >= Math.Max(chunk.Nx, chunk.Ny))
                chunk = chunk with { Nz = (chunk.Nz + 1) / 2 };
            else if (chunk.Ny >= chunk.Nx)
                chunk = chunk with { Ny = (chunk.Ny + 1) / 2 };
            else
                chunk = chunk with { Nx = (chunk.Nx + 1) / 2 };
        }
        return chunk;
    }

    /// <summary>Two runs of one command may write the same file at once, and then write the same bytes.</summary>
    private static void WriteShared(string path, ReadOnlySpan<byte> bytes)
    {
        using Microsoft.Win32.SafeHandles.SafeFileHandle handle = File.OpenHandle(
            path,
            FileMode.OpenOrCreate,
            FileAccess.Write,
            FileShare.ReadWrite | FileShare.Delete
        );
        RandomAccess.Write(handle, bytes, fileOffset: 0);
    }

    private void RequireSameRun(ZarrStore existing, bool overwrite)
    {
        string[] differences = _layout.Record.DifferencesFrom(existing.Record);
        if (differences.Length == 0)
            return;
        string cause = $"'{_path}' was made with other parameters: {string.Join("; ", differences)}.";
        if (overwrite)
        {
            throw new InvalidInputException(
                $"{cause} One of several processes cannot replace it safely; delete it first."
            );
        }

        throw new InvalidInputException(cause, Remedies.OverwriteStore);
    }

    /// <summary>Zarr stores a chunk at the far edge in full, so NaN pads it.</summary>
    private ReadOnlySpan<float> AsWholeChunk(Tile tile, ReadOnlySpan<float> values)
    {
        Tile chunk = Store.Chunks.Shape with { X = tile.X, Y = tile.Y, Z = tile.Z };
        if (tile == chunk)
            return values;
        Array.Resize(ref _padded, (int)chunk.Count);
        Array.Fill(_padded, float.NaN);
        tile.PasteInto(chunk, _padded, values);
        return _padded;
    }

    /// <summary>The empty store is built aside and renamed, so of several processes exactly one creates it.</summary>
    private ZarrStore Create(Tile chunk)
    {
        string aside = Destination.TemporaryBeside(_path);
        string replaced = aside + ".old";
        try
        {
            new ZarrMetadata(aside, _layout).Create(chunk);
            if (_replaces)
                Directory.Move(_path, replaced);
            else if (Directory.Exists(_path))
                Directory.Delete(_path, recursive: false);
            Directory.Move(aside, _path);
        }
        catch (IOException) when (!_replaces && File.Exists(Path.Combine(_path, ZarrStore.AttributesFile)))
        {
            // Another process was first.
        }
        finally
        {
            string[] leftovers = [aside, replaced];
            foreach (string folder in leftovers.Where(Directory.Exists))
                Directory.Delete(folder, recursive: true);
        }

        var store = ZarrStore.Open(_path);
        if (_layout.Record.DifferencesFrom(store.Record) is [var difference, ..])
        {
            throw new InvalidInputException(
                $"Another run is writing '{_path}' with other parameters: {difference}. Choose another name."
            );
        }

        return store;
    }
}
