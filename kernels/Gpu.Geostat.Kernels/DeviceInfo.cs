namespace Gpu.Geostat;

/// <summary>A device that kernels can run on.</summary>
public sealed record DeviceInfo
{
    internal DeviceInfo(string id, string name, long memoryBytes, bool hasFloat64, string? problem)
    {
        Id = id;
        Name = name;
        MemoryBytes = memoryBytes;
        HasFloat64 = hasFloat64;
        Problem = problem;
    }

    /// <summary>What <see cref="ComputeBackend.Open"/> takes: <c>cpu</c>, <c>cuda:0</c>, <c>opencl:1</c>.</summary>
    public string Id { get; }

    /// <summary>The maker's name for it.</summary>
    public string Name { get; }

    /// <summary>Its memory.</summary>
    public long MemoryBytes { get; }

    /// <summary>Whether it has float64 arithmetic. No GPU kernel needs it.</summary>
    public bool HasFloat64 { get; }

    /// <summary>Why it cannot be used, or null if it can.</summary>
    public string? Problem { get; internal init; }

    /// <summary>How a message names it.</summary>
    internal string Label => $"{Id} ({Name})";
}
