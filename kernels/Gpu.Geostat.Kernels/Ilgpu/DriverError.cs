using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>The errors that ILGPU passes on from a driver.</summary>
internal static class DriverError
{
    public static bool Is(Exception error) => error.GetBaseException() is AcceleratorException;

    /// <summary>
    /// OpenCL may give a buffer its memory only at first use, so this can come from a launch or a copy too. Its drivers
    /// differ in which of three codes they give.
    /// </summary>
    public static bool IsOutOfMemory(Exception error) =>
        error.GetBaseException()
            is CudaException { Error: nameof(CudaError.CUDA_ERROR_OUT_OF_MEMORY) }
                or CLException
                {
                    Error: CLError.CL_MEM_OBJECT_ALLOCATION_FAILURE
                        or CLError.CL_OUT_OF_RESOURCES
                        or CLError.CL_INVALID_BUFFER_SIZE
                };

    /// <summary>ILGPU's errors from OpenCL have a code, but no words.</summary>
    public static string MessageOf(Exception error)
    {
        Exception cause = error.GetBaseException();
        string words = cause is CLException openCl ? $"OpenCL reports {openCl.Error}" : cause.Message;
        return IsOutOfMemory(error) ? $"{words}. Close other programs that use its memory" : words;
    }
}
