using ILGPU;
using ILGPU.Runtime;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// An in-order stream with its own named buffers, which are kept from one call to the next. An upload waits for the
/// stream, so a job uploads everything before its first launch.
/// </summary>
internal sealed class DeviceQueue(Accelerator accelerator, KernelLoader kernels) : IDisposable
{
    /// <summary>Pair evaluations per launch: about 100 ms on a slow integrated GPU, far from a display driver's 2 s limit.</summary>
    public const int WorkPerLaunch = 1 << 30;

    private readonly AcceleratorStream _stream = accelerator.CreateStream();
    private readonly Dictionary<(string, Type), MemoryBuffer> _buffers = [];

    public bool Busy { get; set; }

    public ArrayView<T> Buffer<T>(string name, long length)
        where T : unmanaged
    {
        length = Math.Max(1, length);
        if (!_buffers.TryGetValue((name, typeof(T)), out var buffer) || buffer.Length < length)
        {
            Wait();
            _buffers.Remove((name, typeof(T)));
            buffer?.Dispose();
            _buffers[(name, typeof(T))] = buffer = accelerator.Allocate1D<T>(length);
        }
        return ((MemoryBuffer1D<T, Stride1D.Dense>)buffer).View.BaseView.SubView(0, length);
    }

    public ArrayView<T> Upload<T>(string name, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var view = Buffer<T>(name, values.Length);
        if (!values.IsEmpty)
            view.CopyFromCPU(_stream, values);
        return view;
    }

    public void Download<T>(ArrayView<T> view, Span<T> destination)
        where T : unmanaged
    {
        if (!destination.IsEmpty)
            view.SubView(0, destination.Length).CopyToCPU(_stream, destination);
    }

    public void Clear<T>(ArrayView<T> view)
        where T : unmanaged => view.MemSetToZero(_stream);

    /// <summary>Launches at least this many threads, in whole groups.</summary>
    public void Launch<TKernel>(int threads, TKernel kernel)
        where TKernel : struct
    {
        if (threads > 0)
            kernels.Get<TKernel>()(_stream, new KernelConfig((threads - 1) / KernelAttribute.GroupSize + 1, KernelAttribute.GroupSize), kernel);
    }

    public void Wait() => _stream.Synchronize();

    public void Dispose()
    {
        foreach (var buffer in _buffers.Values)
            buffer.Dispose();
        _stream.Dispose();
    }
}
