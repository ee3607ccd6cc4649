using System.Numerics;

namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>
/// Threefry-2x32-20 (Salmon, Moraes, Dror and Shaw 2011), a counter-based generator. It only adds, rotates and
/// xors, so the same bits come cheaply from a scalar core, a portable vector and a GPU.
/// </summary>
internal static class Threefry
{
    private const uint Parity = 0x1BD11BDA;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Bits(ulong key, ulong counter)
    {
        uint k0 = (uint)key, k1 = (uint)(key >> 32), k2 = k0 ^ k1 ^ Parity;
        uint a = (uint)counter + k0, b = (uint)(counter >> 32) + k1;
        Rounds(ref a, ref b, 13, 15, 26, 6, k1, k2 + 1);
        Rounds(ref a, ref b, 17, 29, 16, 24, k2, k0 + 2);
        Rounds(ref a, ref b, 13, 15, 26, 6, k0, k1 + 3);
        Rounds(ref a, ref b, 17, 29, 16, 24, k1, k2 + 4);
        Rounds(ref a, ref b, 13, 15, 26, 6, k2, k0 + 5);
        return ((ulong)b << 32) | a;
    }

    /// <summary>Replaces the low and high words of one counter per lane by their random bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Bits(ulong key, ref Vector<uint> low, ref Vector<uint> high)
    {
        uint k0 = (uint)key, k1 = (uint)(key >> 32), k2 = k0 ^ k1 ^ Parity;
        Vector<uint> a = low + new Vector<uint>(k0), b = high + new Vector<uint>(k1);
        Rounds(ref a, ref b, 13, 15, 26, 6, k1, k2 + 1);
        Rounds(ref a, ref b, 17, 29, 16, 24, k2, k0 + 2);
        Rounds(ref a, ref b, 13, 15, 26, 6, k0, k1 + 3);
        Rounds(ref a, ref b, 17, 29, 16, 24, k1, k2 + 4);
        Rounds(ref a, ref b, 13, 15, 26, 6, k2, k0 + 5);
        (low, high) = (a, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rounds(ref uint a, ref uint b, int r0, int r1, int r2, int r3, uint keyA, uint keyB)
    {
        b = ((b << r0) | (b >> (32 - r0))) ^ (a += b);
        b = ((b << r1) | (b >> (32 - r1))) ^ (a += b);
        b = ((b << r2) | (b >> (32 - r2))) ^ (a += b);
        b = ((b << r3) | (b >> (32 - r3))) ^ (a += b);
        a += keyA;
        b += keyB;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rounds(ref Vector<uint> a, ref Vector<uint> b, int r0, int r1, int r2, int r3, uint keyA, uint keyB)
    {
        b = ((b << r0) | (b >> (32 - r0))) ^ (a += b);
        b = ((b << r1) | (b >> (32 - r1))) ^ (a += b);
        b = ((b << r2) | (b >> (32 - r2))) ^ (a += b);
        b = ((b << r3) | (b >> (32 - r3))) ^ (a += b);
        a += new Vector<uint>(keyA);
        b += new Vector<uint>(keyB);
    }
}
