using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// A result on its way to disk. Tiles may arrive in any order, and memory does not grow with its size.
/// </summary>
public abstract class ResultFile : ILayerSink, IDisposable
{
    private protected ResultFile() { }

    /// <summary>What the format cannot hold, or how much of a resumed store was already done.</summary>
    public IReadOnlyList<Note> TypedNotes => NoteList.ToArray();

    /// <inheritdoc/>
    public virtual bool TakesFloat64 => false;

    internal NoteList NoteList { get; } = new();

    /// <summary>Opens the output, and checks that it can be written and will fit.</summary>
    /// <param name="path">
    /// The extension picks the format: .npy, .csv, .tsv, .tif, .asc, .vti, .gslib or .zarr. Null is a table on standard
    /// output.
    /// </param>
    /// <param name="layout">What it will hold.</param>
    /// <param name="shard">This process's share, if several write one Zarr store.</param>
    /// <param name="overwrite">
    /// Starts a Zarr store anew instead of resuming it. Other formats are always replaced.
    /// </param>
    public static ResultFile Create(string? path, ResultLayout layout, Shard? shard = null, bool overwrite = false)
    {
        layout = layout.WithFullRecord();
        shard ??= Shard.Whole;

        // A shell completes the name of a store with a slash.
        string? trimmed = path is null ? null : Path.TrimEndingDirectorySeparator(path);
        if (ResultFormats.ZarrExtension.Equals(Path.GetExtension(trimmed), StringComparison.OrdinalIgnoreCase))
            return new ZarrWriter(path!, layout, shard, overwrite);
        if (shard.Count > 1)
        {
            throw new InvalidInputException(
                Invariant($"{shard.Count} processes cannot share {trimmed ?? "standard output"}."),
                Remedies.ShareStore
            );
        }

        return trimmed is null ? TextTableWriter.Open(path: null, layout) : ResultFormats.Open(trimmed, layout);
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
        var rounded = new float[values.Length];
        for (int node = 0; node < rounded.Length; node++)
            rounded[node] = (float)values[node];
        Write(tile, layer, rounded);
    }

    /// <summary>Finishes the output and gives it its name.</summary>
    public abstract void Commit();

    /// <summary>Deletes an output that was not committed; a Zarr store keeps its finished chunks.</summary>
    public void Dispose()
    {
        Discard();
        GC.SuppressFinalize(this);
    }

    private protected static double[] Widened(ReadOnlySpan<float> values)
    {
        var widened = new double[values.Length];
        for (int node = 0; node < widened.Length; node++)
            widened[node] = values[node];
        return widened;
    }

    private protected abstract void Discard();
}
