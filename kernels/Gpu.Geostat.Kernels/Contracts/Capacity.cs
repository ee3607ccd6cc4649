namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>How much work a back end should be given at a time.</summary>
/// <param name="TileNodes">The nodes in a tile that suits the cache or the device's free memory.</param>
/// <param name="BatchBytes">
/// What a batch's values and waves may take of the device's memory, with tiles of that size.
/// </param>
internal readonly record struct Capacity(int TileNodes, long BatchBytes)
{
    /// <summary>What a device holds of each wave in a batch.</summary>
    public const int BytesPerWave = 36;

    /// <summary>How many realizations of a tile fit in a batch. It may be 0.</summary>
    public long Realizations(long nodes, long waves) => BatchBytes / (sizeof(float) * nodes + BytesPerWave * waves);
}
