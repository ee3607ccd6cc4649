using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// An in-order stream with its own named buffers, which are kept from one call to the next. An upload waits for the
/// stream, so a job uploads everything before its first launch.
/// </summary>
internal sealed class DeviceQueue(Accelerator accelerator, KernelLoader kernels) : IDisposable
{
    /// <summary>
    /// Evaluations per launch, of a wave or a covariance say, at some 30 to 60 instructions each. A slow integrated GPU
    /// does 10¹¹ instructions a second, and so takes 0.1 to 0.2 s, far from a display driver's limit of 2 s.
    /// </summary>
    public const int WorkPerLaunch = 1 << 28;

    private readonly AcceleratorStream _stream = accelerator.CreateStream();
    private readonly Dictionary<(string Name, Type Element), MemoryBuffer> _buffers = [];

    /// <summary>Whether a pending batch still has its results in these buffers.</summary>
    public bool IsBusy { get; set; }

    /// <summary>What work arrays may take. One realization is always tried, whatever it takes.</summary>
    public long WorkBytes { get; set; }

    public long HeldBytes => _buffers.Values.Sum(buffer => buffer.LengthInBytes);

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
            Wait();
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

    /// <summary>
    /// Has the device copy a buffer after its launches. The values are there after <see cref="Wait"/>.
    /// </summary>
    public void StartDownload(ArrayView<float> view, DownloadBuffer destination)
    {
        if (accelerator is CudaAccelerator card)
            destination.PageLock ??= new PageLock(card, destination);
        view.CopyToCPUUnsafeAsync(_stream, ref destination.Values.Span[0], view.Length);
    }

    public void Wait() => _stream.Synchronize();

    /// <summary>The view must start where its buffer does, since ILGPU gets other offsets wrong on OpenCL.</summary>
    public void Clear<T>(ArrayView<T> view)
        where T : unmanaged => view.MemSetToZero(_stream);

    /// <summary>Launches at least this many threads, in whole groups.</summary>
    public void Launch<TKernel>(int threads, TKernel kernel)
        where TKernel : struct => LaunchGroups(Multiples.Groups(threads, KernelAttribute.GroupSize), kernel);

    public void LaunchGroups<TKernel>(int groups, TKernel kernel)
        where TKernel : struct
    {
        if (groups > 0)
            kernels.Get<TKernel>()(_stream, new KernelConfig(groups, KernelAttribute.GroupSize), kernel);
    }

    /// <summary>Runs some groups in as many launches as their work needs.</summary>
    /// <param name="groups">How many in all.</param>
    /// <param name="workPerThread">In the units of <see cref="WorkPerLaunch"/>.</param>
    /// <param name="startingAt">The kernel whose first group has a given number.</param>
    public void LaunchInParts<TKernel>(int groups, int workPerThread, Func<int, TKernel> startingAt)
        where TKernel : struct
    {
        int groupsPerLaunch = Math.Max(1, WorkPerLaunch / KernelAttribute.GroupSize / Math.Max(1, workPerThread));
        for (int first = 0; first < groups; first += groupsPerLaunch)
            LaunchGroups(Math.Min(groupsPerLaunch, groups - first), startingAt(first));
    }

    /// <summary>Gives all of its memory back, once the work under way has ended.</summary>
    public void ReleaseBuffers()
    {
        try
        {
            Wait();
        }
        catch (Exception error) when (DriverError.IsOutOfMemory(error))
        {
            // That work is being given up, for this very reason.
        }

        foreach (MemoryBuffer buffer in _buffers.Values)
            buffer.Dispose();
        _buffers.Clear();
    }

    public void Dispose()
    {
        ReleaseBuffers();
        _stream.Dispose();
    }
}
