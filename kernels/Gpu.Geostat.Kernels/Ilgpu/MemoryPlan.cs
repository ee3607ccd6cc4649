using System.Numerics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Shares out a device's free memory. Each of the two queues gets 3/8 of it, and the rest is left for a summary, the
/// samples, the driver and other programs:
/// <code>| work 2/8 | batch 1/8 | work 2/8 | batch 1/8 | left 2/8 |</code>
/// </summary>
/// <remarks>
/// Only the size of a tile decides rounding. It moves in powers of two and stops rising at 1 GB, so that results do not
/// follow every change in what other programs hold.
/// </remarks>
internal readonly record struct MemoryPlan(long FreeBytes)
{
    /// <summary>A volume's transform takes 45 bytes for a node, and more in a thin tile.</summary>
    private const int WorkBytesPerNode = 64;

    /// <summary>A tile of 2048² fills any card, and one below 64² is not worth a launch.</summary>
    private const int MostTileNodes = 1 << 22;
    private const int FewestTileNodes = 1 << 12;

    /// <summary>More gains no speed, and a pass over these many values stays a short launch.</summary>
    private const long MostBatchBytes = 1 << 27;

    /// <summary>The room of a queue's work arrays, which bounds the realizations in one launch.</summary>
    public long WorkBytes => FreeBytes / 4;

    public Capacity Capacity
    {
        get
        {
            long affordable = Math.Clamp(WorkBytes / WorkBytesPerNode, FewestTileNodes, MostTileNodes);
            int tileNodes = 1 << BitOperations.Log2((ulong)affordable);
            return new Capacity(tileNodes, Math.Min(FreeBytes / 8, MostBatchBytes));
        }
    }
}
