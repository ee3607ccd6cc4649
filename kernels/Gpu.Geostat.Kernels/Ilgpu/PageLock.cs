using Gpu.Geostat.Kernels.Contracts;
using ILGPU.Runtime.Cuda;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Keeps a buffer's pages in physical memory, if the system allows it. Without that, copies are slower but still right.
/// </summary>
/// <remarks>
/// ILGPU's own lock does nothing on OpenCL, and on CUDA it unlocks in the end even what it has failed to lock.
/// </remarks>
internal sealed class PageLock : IDisposable
{
    private readonly CudaAccelerator _card;
    private readonly nint _address;
    private bool _isHeld;

    public PageLock(CudaAccelerator card, DownloadBuffer buffer)
    {
        _card = card;
        _address = buffer.Address;
        nint bytes = (nint)buffer.Values.Length * sizeof(float);
        card.Bind();
        CudaError result = CudaAPI.CurrentAPI.MemHostRegister(
            _address,
            bytes,
            MemHostRegisterFlags.CU_MEMHOSTREGISTER_PORTABLE
        );
        _isHeld = result == CudaError.CUDA_SUCCESS;
    }

    /// <summary>It can fail only with the card's context, whose end releases the pages too.</summary>
    public void Dispose()
    {
        if (!_isHeld)
            return;
        _isHeld = false;
        _card.Bind();
        _ = CudaAPI.CurrentAPI.MemHostUnregister(_address);
    }
}
