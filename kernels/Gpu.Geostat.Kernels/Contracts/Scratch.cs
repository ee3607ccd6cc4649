using System.Buffers;
using System.Runtime.InteropServices;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>Pooled, pinned working memory, aligned to a cache line. It starts uninitialized.</summary>
internal readonly unsafe struct Scratch<T> : IDisposable
    where T : unmanaged
{
    private readonly long[] _array;
    private readonly GCHandle _pin;
    private readonly int _length;

    public Scratch(int length)
    {
        // One more word makes up for the division's remainder, and one more cache line for the alignment.
        int words = checked((int)((long)length * sizeof(T) / sizeof(long)) + 1 + CacheLine.Bytes / sizeof(long));
        _length = length;
        _array = ArrayPool<long>.Shared.Rent(words);
        _pin = GCHandle.Alloc(_array, GCHandleType.Pinned);
        Pointer = (T*)CacheLine.Align(_pin.AddrOfPinnedObject());
    }

    public T* Pointer { get; }

    public Span<T> Span => new(Pointer, _length);

    public void Dispose()
    {
        _pin.Free();
        ArrayPool<long>.Shared.Return(_array);
    }
}

/// <summary>A vector that straddles two cache lines takes twice as long to load.</summary>
internal static class CacheLine
{
    public const int Bytes = 64;

    /// <summary>The start of the first cache line at or after an address.</summary>
    public static nint Align(nint address) => (address + Bytes - 1) & ~(Bytes - 1);
}
