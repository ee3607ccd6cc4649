using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Gpu.Geostat.Kernels.Simd;

/// <summary>Turns rows of floats into columns, four by four.</summary>
internal static unsafe class Transpose
{
    /// <summary>
    /// Writes element k of the four rows side by side at destination + k · stride, for k below count (a multiple of 4).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FourRows(float* a, float* b, float* c, float* d, int count, float* destination, nint stride)
    {
        for (nint k = 0; k < count; k += 4)
        {
            Vector128<float> ofA = Vector128.Load(a + k);
            Vector128<float> ofB = Vector128.Load(b + k);
            Vector128<float> ofC = Vector128.Load(c + k);
            Vector128<float> ofD = Vector128.Load(d + k);

            // Zipping (a₀ c₀ a₁ c₁) with (b₀ d₀ b₁ d₁) gives (a₀ b₀ c₀ d₀) and (a₁ b₁ c₁ d₁).
            Vector128<float> lowAC = ZipLow(ofA, ofC);
            Vector128<float> lowBD = ZipLow(ofB, ofD);
            Vector128<float> highAC = ZipHigh(ofA, ofC);
            Vector128<float> highBD = ZipHigh(ofB, ofD);
            ZipLow(lowAC, lowBD).Store(destination);
            ZipHigh(lowAC, lowBD).Store(destination + stride);
            ZipLow(highAC, highBD).Store(destination + 2 * stride);
            ZipHigh(highAC, highBD).Store(destination + 3 * stride);
            destination += 4 * stride;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> ZipLow(Vector128<float> a, Vector128<float> b)
    {
        if (Sse.IsSupported)
            return Sse.UnpackLow(a, b);
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.ZipLow(a, b);
        return Vector128.Create(a[0], b[0], a[1], b[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> ZipHigh(Vector128<float> a, Vector128<float> b)
    {
        if (Sse.IsSupported)
            return Sse.UnpackHigh(a, b);
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.ZipHigh(a, b);
        return Vector128.Create(a[2], b[2], a[3], b[3]);
    }
}
