using System.Numerics;
using System.Runtime.InteropServices;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat;

/// <summary>Where the kernels run. A back end with a GPU serves one thread at a time; <see cref="Cpu"/> serves any number.</summary>
public sealed class ComputeBackend : IDisposable
{
    /// <summary>Opening a GPU and compiling its kernels takes about a second, so less work than this stays on the CPU.</summary>
    private const double SmallJobCoreSeconds = 4;

    private readonly CpuBackend _cpu;
    private readonly Lazy<IComputeBackend> _device;
    private readonly bool _automatic;

    private ComputeBackend(Processor processor, Func<CpuBackend, IComputeBackend> open, bool automatic)
    {
        (Processor, _cpu, _automatic) = (processor, new CpuBackend(processor), automatic);
        _device = new(() => open(_cpu));
    }

    /// <summary>The device that large jobs run on, such as <c>cpu</c> or <c>cuda:0</c>.</summary>
    public string Device => _device.Value.Name;

    /// <summary>What a call that is given no back end uses.</summary>
    internal static ComputeBackend Default { get; } = Cpu();

    /// <summary>The host's threads, for work that has no GPU kernel.</summary>
    internal Processor Processor { get; }

    /// <summary>The SIMD back end. Results are bit-identical for any number of threads; the default is one per core.</summary>
    public static ComputeBackend Cpu(int? threads = null) => Over(WithThreads(threads));

    /// <summary>
    /// CUDA if present, else an OpenCL GPU, else the CPU, which also takes the small jobs. If the GPU fails, its work is
    /// repeated on the CPU.
    /// </summary>
    /// <param name="threads">Threads for work on the CPU.</param>
    /// <param name="warn">Told, once, if the GPU fails.</param>
    /// <param name="localRank">Processes that share a machine take its GPUs in turn by this number.</param>
    public static ComputeBackend Auto(int? threads = null, Action<string>? warn = null, int localRank = 0) =>
        Auto(WithThreads(threads), () => Drivers.Find(gpusOnly: true), warn, localRank);

    /// <summary>Opens <c>auto</c>, <c>cpu</c>, <c>cuda[:N]</c> or <c>opencl[:N]</c>; the other arguments are as for <see cref="Auto(int?, Action{string}, int)"/>.</summary>
    /// <exception cref="InvalidInputException">The device is missing or unusable.</exception>
    public static ComputeBackend Open(string device, int? threads = null, Action<string>? warn = null, int localRank = 0) => device.Trim().ToLowerInvariant() switch
    {
        "auto" => Auto(threads, warn, localRank),
        "cpu" => Cpu(threads),
        var name => Named(name, WithThreads(threads), Drivers.Find(gpusOnly: false), localRank),
    };

    /// <summary>The CPU and every CUDA and OpenCL device. Each device is opened and given its self-test.</summary>
    public static IReadOnlyList<DeviceInfo> ListDevices()
    {
        int bits = Processor.Default.Wide ? 512 : 8 * Vector<byte>.Count;
        string name = $"{RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} threads, {bits}-bit SIMD";
        return [new("cpu", name, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, true, null), .. Drivers.Find(gpusOnly: false).Select(Tested)];
    }

    /// <summary>Times each kernel on <see cref="Device"/>.</summary>
    public IEnumerable<KernelTiming> Benchmark() => Workload.Benchmarks().Select(workload => KernelTiming.Measure(workload, _device.Value));

    /// <summary>Releases the device.</summary>
    public void Dispose()
    {
        if (_device.IsValueCreated)
            _device.Value.Dispose();
    }

    internal static ComputeBackend Over(Processor processor, IComputeBackend? device = null) => new(processor, cpu => device ?? cpu, automatic: false);

    internal static ComputeBackend Auto(Processor processor, Func<DeviceCandidate[]> find, Action<string>? warn, int localRank) => new(
        processor,
        cpu =>
        {
            try
            {
                var gpus = find().Where(d => d.IsGpu && d.Info.Problem is null).ToArray();
                return Pick(gpus.Any(d => d.IsCuda) ? [.. gpus.Where(d => d.IsCuda)] : gpus, localRank) is { } gpu ? new GuardedBackend(gpu, cpu, warn) : cpu;
            }
            catch (Exception error) when (GuardedBackend.IsDeviceFault(error))
            {
                warn?.Invoke($"The GPU drivers could not be read: {error.GetBaseException().Message.TrimEnd('.')}. Continuing on the CPU.");
                return cpu;
            }
        },
        automatic: true);

    internal static ComputeBackend Named(string name, Processor processor, DeviceCandidate[] devices, int localRank)
    {
        var matches = devices.Where(d => d.Info.Id == name || d.Info.Id.StartsWith(name + ":", StringComparison.Ordinal)).ToArray();
        var best = matches.GroupBy(d => (d.Info.Problem is null, d.IsGpu)).OrderByDescending(group => group.Key).FirstOrDefault();
        var device = Pick([.. best ?? Enumerable.Empty<DeviceCandidate>()], localRank) ?? throw new InvalidInputException(
            $"There is no device '{name}'. Choose auto or one of: {string.Join(", ", devices.Select(d => $"{d.Info.Id} ({d.Info.Name})").Prepend("cpu"))}.");
        try
        {
            var opened = device.OpenTested();
            var backend = Over(processor, opened);
            _ = backend.Device;
            return backend;
        }
        catch (Exception error) when (GuardedBackend.IsDeviceFault(error))
        {
            throw new InvalidInputException($"{device.Info.Id} ({device.Info.Name}) cannot be used: {error.GetBaseException().Message.TrimEnd('.')}. Choose cpu or auto.", error);
        }
    }

    internal static DeviceInfo Tested(DeviceCandidate device)
    {
        try
        {
            device.OpenTested().Dispose();
            return device.Info;
        }
        catch (Exception error) when (GuardedBackend.IsDeviceFault(error))
        {
            return device.Info with { Problem = error.GetBaseException().Message };
        }
    }

    /// <summary>The kernels for a job that would take one CPU core about this long.</summary>
    internal IComputeBackend For(double coreSeconds) => _automatic && coreSeconds < SmallJobCoreSeconds ? _cpu : _device.Value;

    private static DeviceCandidate? Pick(DeviceCandidate[] devices, int localRank) => devices.Length == 0 ? null : devices[localRank % devices.Length];

    private static Processor WithThreads(int? threads) => threads switch
    {
        null => Processor.Default,
        < 1 => throw InvalidInputException.Because($"The number of threads is {threads}; give 1 or more."),
        _ => Processor.Default with { Threads = threads.Value },
    };
}
