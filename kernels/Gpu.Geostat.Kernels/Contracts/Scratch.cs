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
        _length = length;
        _array = ArrayPool<long>.Shared.Rent(checked((int)((long)length * sizeof(T) / sizeof(long)) + 9));
        _pin = GCHandle.Alloc(_array, GCHandleType.Pinned);
        Pointer = (T*)((_pin.AddrOfPinnedObject() + 63) & ~63);
    }

    public T* Pointer { get; }

    public Span<T> Span => new(Pointer, _length);

    public void Dispose()
    {
        _pin.Free();
        ArrayPool<long>.Shared.Return(_array);
    }
}
