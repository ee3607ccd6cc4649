using System.Runtime.InteropServices;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// Host memory that a device may fill while the host does other work. It never moves, and shares no page with other
/// data, so a driver can lock its pages and copy to them at the full speed of the bus.
/// </summary>
internal sealed class DownloadBuffer : IDisposable
{
    public DownloadBuffer(int length)
    {
        // Locks begin and end at pages, so the array has one to spare at each end.
        int pageBytes = Environment.SystemPageSize;
        float[] array = GC.AllocateUninitializedArray<float>(length + 2 * pageBytes / sizeof(float), pinned: true);
        long intoPage = Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) % pageBytes;
        int start = (int)(pageBytes - intoPage) / sizeof(float);
        Values = array.AsMemory(start, length);
        Address = Marshal.UnsafeAddrOfPinnedArrayElement(array, start);
    }

    public Memory<float> Values { get; }

    public nint Address { get; }

    /// <summary>The first device to use the buffer leaves its lock here.</summary>
    public IDisposable? PageLock { get; set; }

    /// <summary>No download may be under way.</summary>
    public void Dispose() => PageLock?.Dispose();
}
