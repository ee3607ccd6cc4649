using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Gpu.Geostat.Kernels.Cpu;

internal static unsafe class Transpose
{
    /// <summary>Writes element k of the four rows side by side at destination + k · stride, for k below count (a multiple of 4).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FourRows(float* a, float* b, float* c, float* d, int count, float* destination, nint stride)
    {
        for (nint k = 0; k < count; k += 4, destination += 4 * stride)
        {
            Vector128<float> r0 = Vector128.Load(a + k), r1 = Vector128.Load(b + k), r2 = Vector128.Load(c + k), r3 = Vector128.Load(d + k);
            Vector128<float> t0 = ZipLow(r0, r2), t1 = ZipLow(r1, r3), t2 = ZipHigh(r0, r2), t3 = ZipHigh(r1, r3);
            ZipLow(t0, t1).Store(destination);
            ZipHigh(t0, t1).Store(destination + stride);
            ZipLow(t2, t3).Store(destination + 2 * stride);
            ZipHigh(t2, t3).Store(destination + 3 * stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> ZipLow(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackLow(a, b) : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a, b) : Vector128.Create(a[0], b[0], a[1], b[1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> ZipHigh(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackHigh(a, b) : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a, b) : Vector128.Create(a[2], b[2], a[3], b[3]);
}
