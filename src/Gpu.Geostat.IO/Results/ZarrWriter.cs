using System.Numerics;
using System.Runtime.InteropServices;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// A tile is a chunk, and a chunk appears by a rename. What is on disk is therefore the whole state: a run resumes by
/// skipping the chunks that exist, and processes share a store with no locks.
/// </summary>
internal sealed class ZarrWriter : BinaryResultFile
{
    /// <summary>Chunks are no larger than the CPU's tiles, whatever device makes them.</summary>
    private const int LargestChunk = 1 << 21;

    /// <summary>With this many tiles for each process, whole tiles share the work evenly enough.</summary>
    private const long TilesPerProcess = 8;

    /// <summary>The store's name as it was given, and the folder that this leads to through any links.</summary>
    private readonly string _path;
    private readonly string _folder;

    private readonly Shard _shard;

    private readonly bool _replaces;

    /// <summary>Null until a new store has been told its chunks.</summary>
    private ZarrStore? _store;
    private byte[] _padded = [];

    public ZarrWriter(string path, ResultLayout layout, Shard shard, bool overwrite)
        : base(layout)
    {
        _path = Path.TrimEndingDirectorySeparator(path);
        _shard = shard;
        ZarrStore? existing;
        try
        {
            _folder = FileIdentity.RealPath(_path);
            FileGuard.Writes(_path);
            existing = IsVacant(_folder) ? null : ZarrStore.Open(_path);
            _replaces = existing is not null && overwrite && shard.Count == 1;
            if (existing is not null && !_replaces)
            {
                RequireSameRun(existing, overwrite);
                _store = existing;
            }
            RequireWritable();
        }
        catch (Exception error) when (WriteFailure.IsSuch(error))
        {
            throw WriteFailure.AtOpening(_path, error);
        }

        long finished = existing?.FinishedChunks().Sum() ?? 0;
        double bytesThere = (double)finished * (existing?.BytesPerChunk ?? 0);
        Destination.RequireSpace(_folder, layout.BytesPerValue * layout.ValueCount - bytesThere, _path);

        WarnOfLostSystem();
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
        if (Layout.HoldsRealizations && Store.ChunksPerLayer < TilesPerProcess * _shard.Count)
            turn = turn * Layout.Realizations + layer / Layout.LayersPerRealization;
        return turn % _shard.Count == _shard.Index && !Store.IsFinished(tile, layer);
    }

    private protected override void WriteAs<T>(Tile tile, int layer, ReadOnlySpan<T> values)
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
        catch (Exception error) when (WriteFailure.IsSuch(error))
        {
            if (File.Exists(partial))
                File.Delete(partial);
            throw WriteFailure.Later(_path, error);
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

    private void WarnOfLostSystem()
    {
        if (Layout.CoordinateSystem is not { } system)
            return;
        if (system.Epsg is null && system.Wkt is null)
        {
            NoteList.WarnOfLostSystem(_path, system);
        }
        else if (_store is not null && _store.Record.System is null)
        {
            NoteList.Warn(
                NoteKind.Units,
                $"{_path} was begun without a coordinate system, and stays so. It is in {system.Title}."
            );
        }
    }

    private void RequireWritable()
    {
        Destination.RequireWritable(_folder, _path);
        if (_replaces)
            FileGuard.Empties(_path);

        // A file that is made and removed shows at once whether the place can be written.
        string probe = Destination.TemporaryBeside(_store is null ? _folder : Path.Combine(_folder, "chunk"));
        File.Create(probe, bufferSize: 0, FileOptions.DeleteOnClose).Dispose();
    }

    /// <summary>A correction can change what the same command computes, or the model that it fits.</summary>
    private string HowToFinish(RunRecord stored)
    {
        bool Differs(string name) => stored[name] != Layout.Record[name];

        string withOlder = $"run the same command with the release that began it, geostat {stored.Version}";
        bool hasOtherSampler =
            Differs(RunIdentity.SamplerVersion)
            && !Differs(RunRecord.VariablesName)
            && !Differs(RunRecord.LegendName)
            && !Differs(RunIdentity.Neighbors);
        bool isGlobal = Layout.Record[RunIdentity.SamplerVersion] == RunIdentity.FirstGlobalSampler;
        if (hasOtherSampler && isGlobal && !Differs("samples"))
        {
            return " It was begun with moving neighborhoods, and the default is now all samples: to finish it, "
                + Invariant($"ask for {KrigingSystem.DefaultNeighbors} neighbors, or {withOlder}.");
        }
        if (hasOtherSampler)
        {
            return " This release corrects the values of that run, so its chunks would not match. "
                + $"To finish it as it is, {withOlder}.";
        }
        bool fitDiffers = Differs("model") || Differs("marginal") || Differs(RunIdentity.MarginalWeights);
        if (stored["samples"] is not null && !Differs("samples") && fitDiffers)
        {
            return " If the command is the same, its fit has been corrected: to finish the store, give the model and "
                + $"the marginal above as they were, with declustering set to none, or {withOlder}.";
        }
        if (RunIdentity.OfInputFiles.Any(Differs))
        {
            return " If the command and its files are the same, they were misread before: to finish the store as it "
                + $"is, {withOlder}.";
        }
        return "";
    }

    private void RequireSameRun(ZarrStore existing, bool overwrite)
    {
        // A store that names no neighbors and has an earlier sampler has that sampler's default.
        RunRecord stored = existing.Record;
        bool isEarlier = stored[RunIdentity.SamplerVersion] != RunIdentity.FirstGlobalSampler;
        if (Layout.HasEarlierDefault && isEarlier && stored[RunIdentity.Neighbors] is null)
            stored = stored.Copy().Set(RunIdentity.Neighbors, KrigingSystem.DefaultNeighbors);

        string[] differences = Layout.Record.DifferencesFrom(stored);
        if (differences.Length == 0)
            return;
        string cause =
            $"'{_path}' was made with other parameters: {string.Join("; ", differences)}.{HowToFinish(stored)}";
        if (overwrite)
        {
            throw new InvalidInputException(
                $"{cause} One of several processes cannot replace it safely; delete it first."
            );
        }

        throw new InvalidInputException(cause, Remedies.OverwriteStore);
    }

    /// <summary>Zarr stores a chunk at the far edge in full, so NaN pads it.</summary>
    private ReadOnlySpan<T> AsWholeChunk<T>(Tile tile, ReadOnlySpan<T> values)
        where T : struct, IFloatingPointIeee754<T>
    {
        Tile chunk = Store.Chunks.Shape with { X = tile.X, Y = tile.Y, Z = tile.Z };
        if (tile == chunk)
            return values;
        Array.Resize(ref _padded, (int)Store.BytesPerChunk);
        Span<T> padded = MemoryMarshal.Cast<byte, T>(_padded.AsSpan());
        padded.Fill(T.NaN);
        tile.PasteInto(chunk, padded, values);
        return padded;
    }

    /// <summary>The empty store is built aside and renamed, so of several processes exactly one creates it.</summary>
    private ZarrStore Create(Tile chunk)
    {
        string aside = Destination.TemporaryBeside(_folder);
        string replaced = aside + ".old";
        try
        {
            new ZarrMetadata(aside, Layout).Create(chunk);
            Destination.KeepMode(_folder, aside);
            if (_replaces)
                Directory.Move(_folder, replaced);
            else if (Directory.Exists(_folder))
                Directory.Delete(_folder, recursive: false);
            Directory.Move(aside, _folder);
        }
        catch (IOException) when (!_replaces && File.Exists(Path.Combine(_folder, ZarrStore.AttributesFile)))
        {
            // Another process was first.
        }
        catch (Exception error) when (WriteFailure.IsSuch(error))
        {
            // The earlier store goes back, if it was moved away already.
            if (Directory.Exists(replaced))
                Directory.Move(replaced, _folder);
            throw WriteFailure.Later(_path, error);
        }
        finally
        {
            string[] leftovers = [aside, replaced];
            foreach (string folder in leftovers.Where(Directory.Exists))
                Directory.Delete(folder, recursive: true);
        }

        var store = ZarrStore.Open(_path);
        if (Layout.Record.DifferencesFrom(store.Record) is [var difference, ..])
        {
            throw new InvalidInputException(
                $"Another run is writing '{_path}' with other parameters: {difference}. Choose another name."
            );
        }

        return store;
    }
}
