using System.Text.Json;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>A Zarr store that geostat wrote, finished or not.</summary>
public sealed class ZarrStore
{
    internal const int FormatVersion = 1;
    internal const string RealizationsArray = "field";

    private readonly string _path;
    private readonly string[] _arrays;
    private readonly int _axes;
    private readonly bool _stacked;

    private ZarrStore(string path, JsonElement ours)
    {
        RunRecord.RequireVersion(ours, FormatVersion, path);
        (_path, Record) = (path, RunRecord.From(ours.GetProperty("run"), path));
        _arrays = [.. ours.GetProperty("arrays").EnumerateArray().Select(name => name.GetString()!)];
        _stacked = Record["first_realization"] is not null;
        using var stream = InputFile.Open(Path.Combine(path, _arrays[0], ".zarray"));
        var (shape, chunks) = InputFile.ReadJson(stream, path, "a Zarr store", json => (json.GetProperty("shape").Deserialize<int[]>()!, json.GetProperty("chunks").Deserialize<int[]>()!));
        _axes = shape.Length - (_stacked ? 1 : 0);
        Tile Box(int[] sizes) => new(0, 0, 0, sizes[^1], _axes > 1 ? sizes[^2] : 1, _axes > 2 ? sizes[^3] : 1);
        (Whole, Chunk, Layers) = (Box(shape), Box(chunks), _stacked ? shape[0] : _arrays.Length);
    }

    /// <summary>How it is made.</summary>
    public RunRecord Record { get; }

    /// <summary>The number of realizations or statistics.</summary>
    public int Layers { get; }

    /// <summary>The number of chunks in each layer.</summary>
    public long ChunksPerLayer => IndexOf(new(Whole.Nx - 1, Whole.Ny - 1, Whole.Nz - 1, 1, 1, 1)) + 1;

    internal Tile Whole { get; }

    internal Tile Chunk { get; }

    /// <summary>Opens a store.</summary>
    /// <exception cref="InvalidInputException">It is not one of geostat's.</exception>
    public static ZarrStore Open(string path)
    {
        string attributes = Path.Combine(path, ".zattrs");
        if (!File.Exists(attributes))
            throw Foreign(path);
        using var stream = InputFile.Open(attributes);
        return InputFile.ReadJson(stream, attributes, "the attributes of a geostat store", json => json.TryGetProperty("geostat", out var ours) ? new ZarrStore(path, ours) : throw Foreign(path));
    }

    /// <summary>The number of finished chunks in each layer.</summary>
    public IReadOnlyList<long> FinishedChunks()
    {
        var finished = new long[Layers];
        foreach (var (index, array) in _arrays.Index())
        {
            foreach (var file in new DirectoryInfo(Path.Combine(_path, array)).EnumerateFiles().Where(file => char.IsAsciiDigit(file.Name[0]) && IsWhole(file)))
            {
                int layer = index;
                if ((!_stacked || int.TryParse(file.Name.Split('.')[0], out layer)) && layer < Layers)
                    finished[layer]++;
            }
        }
        return finished;
    }

    /// <summary>A crash of the machine can leave a renamed file short.</summary>
    internal bool IsWhole(FileInfo chunk) => chunk.Exists && chunk.Length == 4 * Chunk.Count;

    internal long IndexOf(Tile tile) => ((long)(tile.Z / Chunk.Nz) * ((Whole.Ny - 1) / Chunk.Ny + 1) + tile.Y / Chunk.Ny) * ((Whole.Nx - 1) / Chunk.Nx + 1) + tile.X / Chunk.Nx;

    internal FileInfo FileOf(Tile tile, int layer)
    {
        int[] indices = [tile.Z / Chunk.Nz, tile.Y / Chunk.Ny, tile.X / Chunk.Nx];
        return new(Path.Combine(_path, _arrays[_stacked ? 0 : layer], string.Join('.', _stacked ? [layer, .. indices[^_axes..]] : indices[^_axes..])));
    }

    private static InvalidInputException Foreign(string path) => new(Path.Exists(path)
        ? $"'{path}' is not a Zarr store made by geostat, and is left as it is. Choose another name."
        : $"There is no store '{path}'. Check the path.");
}
