using System.Runtime.Intrinsics;

namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>
/// Conversions between float32 and float64 for hot loops. On x64 a plain cast keeps part of its target register, which
/// chains each turn of a loop to the one before; that was measured to cost tenfold.
/// </summary>
internal static class Precision
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Widen(float value) => Vector128.WidenLower(Vector128.Create(value)).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Narrow(double value) => Vector128.Narrow(Vector128.Create(value), default).ToScalar();
}
