using ILGPU;
using ILGPU.Runtime;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// An in-order stream with its own named buffers, which are kept from one call to the next. An upload waits for the
/// stream, so a job uploads everything before its first launch.
/// </summary>
internal sealed class DeviceQueue(Accelerator accelerator, KernelLoader kernels) : IDisposable
{
    /// <summary>
    /// Pair evaluations per launch: about 100 ms on a slow integrated GPU, far from a display driver's 2 s limit.
    /// </summary>
    public const int WorkPerLaunch = 1 << 30;

    /// <summary>Enough to fill any card, and it leaves each node a thousand evaluations per launch.</summary>
    public const int NodesPerLaunch = 1 << 20;

    private readonly AcceleratorStream _stream = accelerator.CreateStream();
    private readonly Dictionary<(string Name, Type Element), MemoryBuffer> _buffers = [];

    /// <summary>Whether a pending batch still has its results in these buffers.</summary>
    public bool IsBusy { get; set; }

    /// <summary>The buffer of a name, with whatever it held. It grows if it is too short.</summary>
    public ArrayView<T> Buffer<T>(string name, long length)
        where T : unmanaged
    {
        // Drivers refuse empty buffers.
        length = Math.Max(1, length);
        (string, Type) key = (name, typeof(T));
        if (!_buffers.TryGetValue(key, out MemoryBuffer? buffer) || buffer.Length < length)
        {
            // A kernel may still be reading the old one.
            _stream.Synchronize();
            _buffers.Remove(key);
            buffer?.Dispose();
            buffer = accelerator.Allocate1D<T>(length);
            _buffers[key] = buffer;
        }
        return ((MemoryBuffer1D<T, Stride1D.Dense>)buffer).View.BaseView.SubView(0, length);
    }

    public ArrayView<T> Upload<T>(string name, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        ArrayView<T> view = Buffer<T>(name, values.Length);
        if (!values.IsEmpty)
            view.CopyFromCPU(_stream, values);
        return view;
    }

    public ArrayView<float> UploadRounded(string name, double[] values) =>
        Upload(name, Array.ConvertAll(values, value => (float)value));

    /// <summary>Waits for all launches, and copies the start of a buffer.</summary>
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
        if (threads <= 0)
            return;
        int groups = (threads - 1) / KernelAttribute.GroupSize + 1;
        kernels.Get<TKernel>()(_stream, new KernelConfig(groups, KernelAttribute.GroupSize), kernel);
    }

    public void Dispose()
    {
        foreach (MemoryBuffer buffer in _buffers.Values)
            buffer.Dispose();
        _stream.Dispose();
    }
}
