using System.Numerics;
using System.Runtime.InteropServices;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat;

/// <summary>
/// Where the kernels run. A back end with a GPU serves one thread at a time; <see cref="Cpu"/> serves any number.
/// </summary>
public sealed class ComputeBackend : IDisposable
{
    /// <summary>
    /// Opening a GPU and compiling its kernels takes about a second, so less work than this stays on the CPU.
    /// </summary>
    private const double SmallJobCoreSeconds = 4;

    private readonly KernelRunner _cpu;
    private readonly Lazy<KernelRunner> _device;
    private readonly bool _keepsSmallJobsOnCpu;

    /// <summary>Runs on a device that is already open, or else on the CPU.</summary>
    private ComputeBackend(Processor processor, IComputeBackend? device)
    {
        Processor = processor;
        _cpu = new KernelRunner(new CpuBackend(processor));
        _device = new Lazy<KernelRunner>(device is null ? _cpu : new NamedRunner(device));
    }

    /// <summary>Looks for a GPU when the first large job comes.</summary>
    private ComputeBackend(Processor processor, Func<DeviceCandidate?> findGpu, Action<string>? warn)
        : this(processor, device: null)
    {
        _keepsSmallJobsOnCpu = true;
        _device = new Lazy<KernelRunner>(() =>
            findGpu() is { } gpu ? new GuardedRunner(gpu, processor, new CpuBackend(processor), warn) : _cpu
        );
    }

    /// <summary>The device that large jobs run on, such as <c>cpu</c> or <c>cuda:0</c>.</summary>
    public string Device => _device.Value.Run(kernels => kernels.Name);

    /// <summary>What a call that is given no back end uses.</summary>
    internal static ComputeBackend Default { get; } = Cpu();

    /// <summary>The host's threads, for work that has no GPU kernel.</summary>
    internal Processor Processor { get; }

    /// <summary>
    /// The SIMD back end. Results are bit-identical for any number of threads; the default is one per core.
    /// </summary>
    public static ComputeBackend Cpu(int? threads = null) => Over(WithThreads(threads));

    /// <summary>
    /// CUDA if present, else an OpenCL GPU, else the CPU, which also takes the small jobs. If the GPU fails, its work
    /// is repeated on the CPU.
    /// </summary>
    /// <param name="threads">Threads for work on the CPU.</param>
    /// <param name="warn">Told, once, if the GPU fails.</param>
    /// <param name="localRank">Processes that share a machine take its GPUs in turn by this number.</param>
    public static ComputeBackend Auto(int? threads = null, Action<string>? warn = null, int localRank = 0) =>
        Auto(WithThreads(threads), () => Drivers.Find(gpusOnly: true), warn, localRank);

    /// <summary>
    /// Opens <c>auto</c>, <c>cpu</c>, <c>cuda[:N]</c> or <c>opencl[:N]</c>; the other arguments are as for
    /// <see cref="Auto(int?, Action{string}, int)"/>.
    /// </summary>
    /// <exception cref="InvalidInputException">The device is missing or unusable.</exception>
    public static ComputeBackend Open(
        string device,
        int? threads = null,
        Action<string>? warn = null,
        int localRank = 0
    )
    {
        string name = device.Trim().ToLowerInvariant();
        Processor host = WithThreads(threads);
        return name switch
        {
            "auto" => Auto(threads, warn, localRank),
            "cpu" => Cpu(threads),
            _ => Over(host, DeviceChoice.OpenNamed(name, Drivers.Find(gpusOnly: false), host, localRank)),
        };
    }

    /// <summary>The CPU and every CUDA and OpenCL device. Each device is opened and given its self-test.</summary>
    public static IReadOnlyList<DeviceInfo> ListDevices()
    {
        int bits = Processor.Default.Wide ? 512 : 8 * Vector<byte>.Count;
        string simd = Vector.IsHardwareAccelerated ? Invariant($"{bits}-bit SIMD") : "no SIMD";
        string name = Invariant(
            $"{RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} threads, {simd}"
        );
        var cpu = new DeviceInfo(
            "cpu",
            name,
            GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
            hasFloat64: true,
            problem: null
        );
        return [cpu, .. Drivers.Find(gpusOnly: false).Select(device => device.InfoAfterTest())];
    }

    /// <summary>Times each kernel on <see cref="Device"/>.</summary>
    public IEnumerable<KernelTiming> Benchmark() =>
        Workload.Benchmarks().Select(workload => _device.Value.Run(kernels => KernelTiming.Measure(workload, kernels)));

    /// <summary>Releases the device.</summary>
    public void Dispose()
    {
        if (_device.IsValueCreated)
            _device.Value.Dispose();
    }

    internal static ComputeBackend Over(Processor processor, IComputeBackend? device = null) => new(processor, device);

    internal static ComputeBackend Auto(
        Processor processor,
        Func<DeviceCandidate[]> find,
        Action<string>? warn,
        int localRank
    ) => new(processor, () => DeviceChoice.BestGpu(find, warn, localRank), warn);

    /// <summary>The threads of a caller's back end, if one was given, for work that the caller may cancel.</summary>
    internal static Processor ProcessorOf(ComputeBackend? backend, CancellationToken cancellation) =>
        (backend ?? Default).Processor with
        {
            Cancellation = cancellation,
        };

    /// <summary>The kernels for a job that would take one CPU core about this long.</summary>
    internal KernelRunner For(double coreSeconds) =>
        _keepsSmallJobsOnCpu && coreSeconds < SmallJobCoreSeconds ? _cpu : _device.Value;

    private static Processor WithThreads(int? threads)
    {
        if (threads < 1)
            throw InvalidInputException.Because($"The number of threads is {threads}; give 1 or more.");
        return Processor.Default with { Threads = threads ?? Processor.Default.Threads };
    }
}
