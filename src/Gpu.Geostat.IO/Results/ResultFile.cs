using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>What a result holds.</summary>
/// <param name="Targets">Where its values lie.</param>
/// <param name="Layers">The name of each realization or statistic.</param>
public sealed record ResultLayout(Locations Targets, IReadOnlyList<string> Layers)
{
    /// <summary>The number of the first realization, or null if the layers are statistics.</summary>
    public int? FirstRealization { get; private init; }

    /// <summary>The coordinate system, for the formats that can hold one.</summary>
    public CoordinateSystem? CoordinateSystem { get; init; }

    /// <summary>How the result is made.</summary>
    public RunRecord Record { get; init; } = new();

    /// <summary>The sizes of the axes from the slowest to x; points are one axis.</summary>
    internal int[] Shape => Targets is Grid grid ? [.. grid.Shape.Reverse()] : [(int)Targets.Count];

    /// <summary>The layout of a run of realizations, which are named <c>realization_0</c> and so on.</summary>
    public static ResultLayout OfRealizations(Locations targets, int count, int first = 0) => count is >= 1 and <= 1 << 24 && first >= 0 && first <= int.MaxValue - count
        ? new(targets, [.. Enumerable.Range(first, count).Select(r => Invariant($"realization_{r}"))]) { FirstRealization = first }
        : throw new InvalidInputException(Invariant($"Cannot make {count} realizations from number {first} on. Ask for 1 to {1 << 24:N0}, counted from 0."));

    internal Grid RequireGrid(string format, bool plane) => Targets is Grid grid && (!plane || grid.Dimension == 2) ? grid
        : throw new InvalidInputException($"{format} holds only {(plane ? "two-dimensional " : "")}grids. Write .csv, .npy, .gslib or .zarr{(Targets is Grid ? ", or .vti" : "")} instead.");
}

/// <summary>A result on its way to disk. Tiles may arrive in any order, and memory does not grow with its size.</summary>
public abstract class ResultFile : ILayerSink, IDisposable
{
    private protected ResultFile()
    {
    }

    /// <summary>Opens the output, and checks that it can be written and will fit.</summary>
    /// <param name="path">The extension picks the format: .npy, .csv, .tsv, .tif, .asc, .vti, .gslib or .zarr. Null is a table on standard output.</param>
    /// <param name="layout">What it will hold.</param>
    /// <param name="shard">This process's share, if several write one Zarr store.</param>
    /// <param name="overwrite">Starts a Zarr store anew instead of resuming it. Other formats are always replaced.</param>
    public static ResultFile Create(string? path, ResultLayout layout, Shard? shard = null, bool overwrite = false)
    {
        path = path is null ? null : Path.TrimEndingDirectorySeparator(path);
        string extension = Path.GetExtension(path ?? ".csv").ToLowerInvariant();
        layout = layout with { Record = layout.Record.Copy().Set(layout.Targets).Set("crs", layout.CoordinateSystem?.ToString()) };
        if (layout.FirstRealization is null)
            layout.Record.Set("layers", string.Join(',', layout.Layers));
        else
            layout.Record.Set("realizations", layout.Layers.Count).Set("first_realization", layout.FirstRealization);
        if (extension == ".zarr")
            return new ZarrWriter(path!, layout, shard ?? new(0, 1), overwrite);
        if (shard?.Count > 1)
            throw new InvalidInputException(Invariant($"{shard.Count} processes cannot share {path ?? "standard output"}. Write a .zarr store, or give --shard 0/1 for a run of its own."));
        return extension switch
        {
            ".npy" => new RawWriter(path!, layout, RawFormats.Npy(layout)),
            ".tif" or ".tiff" => new RawWriter(path!, layout, GeoTiffHeader.Of(layout)),
            ".vti" => new RawWriter(path!, layout, RawFormats.Vti(layout)),
            ".csv" or ".tsv" or ".txt" or ".gslib" or ".dat" or ".out" => new TextTableWriter(path, layout),
            ".asc" => new AsciiGridWriter(path!, layout),
            _ => throw new InvalidInputException($"Cannot tell the format of '{path}'. Name it .npy, .csv, .tsv, .tif, .asc, .vti, .gslib or .zarr."),
        };
    }

    /// <inheritdoc/>
    public virtual Tile Begin(Tile preferred) => preferred;

    /// <inheritdoc/>
    public virtual bool Wants(Tile tile, int layer) => true;

    /// <inheritdoc/>
    public abstract void Write(Tile tile, int layer, ReadOnlySpan<float> values);

    /// <inheritdoc/>
    public virtual void Write(Tile tile, int layer, ReadOnlySpan<double> values)
    {
        var single = new float[values.Length];
        for (int i = 0; i < single.Length; i++)
            single[i] = (float)values[i];
        Write(tile, layer, single);
    }

    /// <summary>Finishes the output and gives it its name.</summary>
    public abstract void Commit();

    /// <summary>Deletes an output that was not committed; a Zarr store keeps its finished chunks.</summary>
    public void Dispose()
    {
        Discard();
        GC.SuppressFinalize(this);
    }

    private protected abstract void Discard();
}
