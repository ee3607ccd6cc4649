using System.Text.Json;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>A Zarr store that geostat wrote, finished or not.</summary>
/// <remarks>
/// Realizations are stacked in one array, whose chunks are files such as <c>field/7.0.1</c>: the realization, and then
/// the chunk's number along y and x. Each statistic is an array of its own, with files such as <c>mean/0.1</c>.
/// </remarks>
public sealed class ZarrStore
{
    /// <summary>Version 2 adds float64, and version 3 an array of realizations for each of several variables.</summary>
    private const int FormatVersion = 3;
    internal const string RealizationsArray = "field";
    internal const string AttributesFile = ".zattrs";
    internal const string ArrayFile = ".zarray";

    private readonly string _path;
    private readonly string[] _arrays;
    private readonly bool _isStacked;

    /// <summary>The axes of one layer.</summary>
    private readonly int _axes;

    private ZarrStore(string path, JsonElement ours)
    {
        JsonFile.RequireVersion(ours, FormatVersion, path);
        _path = path;
        Record = RunRecord.From(ours.Required("run", JsonValueKind.Object), path);
        _arrays = ours.Texts("arrays");
        bool IsThere(string array) => IsArrayName(array) && Directory.Exists(Path.Combine(path, array));
        if (_arrays.Length == 0 || !_arrays.All(IsThere))
            throw new JsonException("its list 'arrays' names something that the store does not hold.");
        _isStacked = Record["first_realization"] is not null;

        using Stream stream = InputFile.OpenUnguarded(Path.Combine(path, _arrays[0], ArrayFile));
        (int[] shape, int[] chunks) = JsonFile.Read(stream, path, "a Zarr store", json =>
            (SizesIn(json, "shape"), SizesIn(json, "chunks"))
        );
        _axes = _isStacked ? shape.Length - 1 : shape.Length;
        long layers = _isStacked ? (long)shape[0] * _arrays.Length : _arrays.Length;
        if (_axes is < 1 or > 3 || chunks.Length != shape.Length || layers > Ensemble.MostRealizations)
            throw new JsonException("its arrays have a shape that geostat does not write.");
        Layers = (int)layers;
        Chunks = new Tiling(TileOf(shape), TileOf(chunks));
    }

    /// <summary>How it is made.</summary>
    public RunRecord Record { get; }

    /// <summary>The number of statistics, or of realizations times variables.</summary>
    public int Layers { get; }

    /// <summary>The number of chunks in each layer.</summary>
    public long ChunksPerLayer => Chunks.Count;

    /// <summary>How a layer is cut into chunks.</summary>
    internal Tiling Chunks { get; }

    /// <summary>The sizes of a layer's axes, from x on.</summary>
    internal int[] Shape => new[] { Chunks.Whole.Nx, Chunks.Whole.Ny, Chunks.Whole.Nz }[.._axes];

    internal bool IsFloat64 => Record["precision"] is not null;

    internal long BytesPerChunk => (IsFloat64 ? sizeof(double) : sizeof(float)) * Chunks.Shape.Count;

    /// <summary>Opens a store.</summary>
    /// <exception cref="InvalidInputException">It is not one of geostat's.</exception>
    public static ZarrStore Open(string path)
    {
        ZarrStore From(JsonElement json)
        {
            if (json.Optional("geostat") is not { } ours)
                throw NotOurs(path);
            return new ZarrStore(path, ours);
        }

        string attributes = Path.Combine(path, AttributesFile);
        if (!File.Exists(attributes))
            throw NotOurs(path);
        using Stream stream = InputFile.OpenUnguarded(attributes);
        return JsonFile.Read(stream, attributes, "the attributes of a geostat store", From);
    }

    /// <summary>The number of finished chunks in each layer.</summary>
    public IReadOnlyList<long> FinishedChunks()
    {
        var finished = new long[Layers];
        foreach ((int index, string array) in _arrays.Index())
        {
            foreach (FileInfo file in new DirectoryInfo(Path.Combine(_path, array)).EnumerateFiles())
            {
                // Metadata and half-written chunks start with a dot.
                if (!char.IsAsciiDigit(file.Name[0]) || !IsWhole(file))
                    continue;
                long? layer = _isStacked ? (long?)RealizationOf(file) * _arrays.Length + index : index;
                if (layer is >= 0 && layer < Layers)
                    finished[layer.Value]++;
            }
        }
        return finished;
    }

    /// <summary>The oldest version that holds a store, so that as many releases read it as can.</summary>
    internal static int VersionFor(bool isFloat64, bool hasVariables)
    {
        if (hasVariables)
            return FormatVersion;
        return isFloat64 ? 2 : 1;
    }

    /// <summary>Whether a name stays within the store's folder, and is not that of its metadata.</summary>
    internal static bool IsArrayName(string name) =>
        !name.AsSpan().ContainsAny('/', '\\') && name is not ([] or ['.', ..]);

    internal bool IsFinished(Tile tile, int layer) => IsWhole(FileOf(tile, layer));

    internal FileInfo FileOf(Tile tile, int layer)
    {
        Tile shape = Chunks.Shape;
        int[] alongAll = [tile.Z / shape.Nz, tile.Y / shape.Ny, tile.X / shape.Nx];
        int[] inLayer = alongAll[^_axes..];
        string array = _arrays[layer % _arrays.Length];
        string name = string.Join('.', _isStacked ? [layer / _arrays.Length, .. inLayer] : inLayer);
        return new FileInfo(Path.Combine(_path, array, name));
    }

    private static int[] SizesIn(JsonElement array, string name)
    {
        // As for a grid, counts of nodes and of their bytes then fit in 64 bits.
        const double MostValues = 1e17;
        double[] sizes = array.Numbers(name);
        bool areWhole = sizes.All(size => double.IsInteger(size) && size is >= 1 and <= int.MaxValue);
        if (!areWhole || sizes.Aggregate(1.0, (product, size) => product * size) > MostValues)
            throw new JsonException($"its list '{name}' holds an impossible size.");
        return Array.ConvertAll(sizes, size => (int)size);
    }

    private static int? RealizationOf(FileInfo chunk) =>
        int.TryParse(chunk.Name.Split('.')[0], out int realization) ? realization : null;

    private static InvalidInputException NotOurs(string path)
    {
        if (!Path.Exists(path))
            return new InvalidInputException($"There is no store '{path}'. Check the path.");
        return new InvalidInputException(
            $"'{path}' is not a Zarr store made by geostat, and is left as it is. Choose another name."
        );
    }

    /// <summary>A crash of the machine can leave a renamed file short.</summary>
    private bool IsWhole(FileInfo chunk) => chunk.Exists && chunk.Length == BytesPerChunk;

    /// <summary>The sizes run from the slowest axis to x.</summary>
    private Tile TileOf(int[] sizes) =>
        new(0, 0, 0, Nx: sizes[^1], Ny: _axes > 1 ? sizes[^2] : 1, Nz: _axes > 2 ? sizes[^3] : 1);
}
