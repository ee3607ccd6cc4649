using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>
/// Which of the devices that were found a process takes. Processes on one machine take equal ones in turn, by their
/// local rank.
/// </summary>
internal static class DeviceChoice
{
    /// <summary>A usable CUDA card, or else an OpenCL GPU; null if there is none, or the drivers fail.</summary>
    public static DeviceCandidate? BestGpu(Func<DeviceCandidate[]> find, Action<string>? warn, int localRank)
    {
        try
        {
            DeviceCandidate[] gpus = Array.FindAll(find(), device => device.IsGpu);
            DeviceCandidate? best = InTurnAmongBest(gpus.Where(gpu => gpu.IsUsable), gpu => gpu.IsCuda, localRank);

            // Whoever has a card expects it to be used, and is told if it is passed over.
            string instead = best?.Info.Label ?? "the CPU";
            if (best is not { IsCuda: true } && Array.Find(gpus, gpu => gpu.IsCuda) is { Info: var card })
                warn?.Invoke($"{card.Label} cannot be used: {card.Problem}. Continuing on {instead}.");
            return best;
        }
        catch (Exception error) when (DeviceFault.Is(error))
        {
            warn?.Invoke($"The GPU drivers could not be read: {DeviceFault.Reason(error)}. Continuing on the CPU.");
            return null;
        }
    }

    /// <summary>
    /// Opens and tests a device such as <c>opencl:1</c>. A bare <c>opencl</c> prefers the usable devices, and among
    /// those the GPUs.
    /// </summary>
    public static IComputeBackend OpenNamed(string name, DeviceCandidate[] devices, Processor host, int localRank)
    {
        bool Matches(DeviceCandidate device) =>
            device.Info.Id == name || device.Info.Id.StartsWith(name + ":", StringComparison.Ordinal);
        IEnumerable<DeviceCandidate> named = devices.Where(Matches);
        if (InTurnAmongBest(named, device => (device.IsUsable, device.IsGpu), localRank) is not { } chosen)
        {
            string choices = string.Join(", ", devices.Select(device => device.Info.Label).Prepend("cpu"));
            throw new InvalidInputException($"There is no device '{name}'. Choose auto or one of: {choices}.");
        }

        try
        {
            return chosen.OpenTested(host);
        }
        catch (Exception error) when (DeviceFault.Is(error))
        {
            throw new InvalidInputException(
                $"{chosen.Info.Label} cannot be used: {DeviceFault.Reason(error)}. Choose cpu or auto.",
                error
            );
        }
    }

    private static DeviceCandidate? InTurnAmongBest<TMerit>(
        IEnumerable<DeviceCandidate> devices,
        Func<DeviceCandidate, TMerit> merit,
        int localRank
    )
    {
        DeviceCandidate[]? best = devices.GroupBy(merit).MaxBy(group => group.Key)?.ToArray();
        return best?[localRank % best.Length];
    }
}
