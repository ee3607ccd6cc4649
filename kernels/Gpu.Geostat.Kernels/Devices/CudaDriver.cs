using System.Runtime.InteropServices;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>A card as NVIDIA's driver lists it.</summary>
/// <param name="Name">The maker's name for it.</param>
/// <param name="MemoryBytes">All of its memory.</param>
internal sealed record CudaCard(string Name, long MemoryBytes);

/// <summary>
/// Asks NVIDIA's driver directly. ILGPU swallows its errors, and leaves out the cards that it cannot read, so this is
/// the only way to tell a user what is wrong.
/// </summary>
internal sealed unsafe class CudaDriver
{
    // The driver's result codes.
    private const int Success = 0;
    private const int StubLibrary = 34;
    private const int NoDevice = 100;
    private const int SystemDriverMismatch = 803;
    private const int CompatibilityMismatch = 804;

    private const int LongestName = 256;

    private readonly nint _library;
    private readonly int _startResult;

    public CudaDriver(nint library)
    {
        _library = library;
        var start = (delegate* unmanaged<uint, int>)Function("cuInit");
        _startResult = start(0);
    }

    /// <summary>The driver is sound, but the machine has no card or hides it.</summary>
    public bool FindsNoCard => _startResult == NoDevice;

    /// <summary>The newest CUDA that it runs, such as 12.4.</summary>
    public string Version
    {
        get
        {
            var getVersion = (delegate* unmanaged<int*, int>)Function("cuDriverGetVersion");
            int version = 0;
            return getVersion(&version) == Success ? Invariant($"{version / 1000}.{version % 1000 / 10}") : "unknown";
        }
    }

    /// <summary>Why the driver did not start, with the remedy; null if it did.</summary>
    public string? Problem =>
        _startResult switch
        {
            Success => null,
            NoDevice => "it finds no card. If there is one, check CUDA_VISIBLE_DEVICES, or give the container the GPU",
            SystemDriverMismatch or CompatibilityMismatch => Invariant(
                $"its library and its kernel module are of different versions (CUDA error {_startResult}). "
            ) + "Restart the machine, and if that does not help, reinstall the NVIDIA driver",
            StubLibrary => Invariant($"the CUDA toolkit's stub was loaded in its place (CUDA error {_startResult}). ")
                + "Take the stubs folder out of LD_LIBRARY_PATH",
            _ => Invariant($"it does not start (CUDA error {_startResult}{WordsFor(_startResult)}). ")
                + "Check that nvidia-smi runs, and if not, restart the machine or reinstall the NVIDIA driver",
        };

    /// <summary>In the driver's order, which gives them their numbers.</summary>
    public CudaCard[] Cards()
    {
        var getCount = (delegate* unmanaged<int*, int>)Function("cuDeviceGetCount");
        int count = 0;
        return getCount(&count) == Success ? [.. Enumerable.Range(0, count).Select(CardAt)] : [];
    }

    /// <summary>A card that does not answer is still listed, with no name and no memory.</summary>
    private CudaCard CardAt(int ordinal)
    {
        var getCard = (delegate* unmanaged<int*, int, int>)Function("cuDeviceGet");
        var getName = (delegate* unmanaged<byte*, int, int, int>)Function("cuDeviceGetName");
        var getMemory = (delegate* unmanaged<long*, int, int>)Function("cuDeviceTotalMem_v2");

        int card = 0;
        long memory = 0;
        byte* name = stackalloc byte[LongestName];
        if (getCard(&card, ordinal) != Success || getName(name, LongestName, card) != Success)
            return new CudaCard("unknown", MemoryBytes: 0);
        bool hasMemory = getMemory(&memory, card) == Success;
        return new CudaCard(Marshal.PtrToStringUTF8((nint)name)!.Trim(), hasMemory ? memory : 0);
    }

    private string WordsFor(int result)
    {
        var getWords = (delegate* unmanaged<int, nint*, int>)Function("cuGetErrorString");
        nint words = 0;
        return getWords(result, &words) == Success ? ": " + Marshal.PtrToStringUTF8(words) : "";
    }

    private nint Function(string name) => NativeLibrary.GetExport(_library, name);
}
