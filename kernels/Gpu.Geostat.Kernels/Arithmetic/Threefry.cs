using System.Numerics;

namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>
/// Threefry-2x32-20 (Salmon, Moraes, Dror and Shaw 2011), a counter-based generator. It only adds, rotates and xors, so
/// the same bits come cheaply from a scalar core, a portable vector and a GPU. Each of five groups mixes two words four
/// times, with the paper's rotations, and then adds two of the three key words and the group's number.
/// </summary>
internal static class Threefry
{
    /// <summary>The third key word is this xor the other two.</summary>
    private const uint Parity = 0x1BD11BDA;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Bits(ulong key, ulong counter)
    {
        uint key0 = (uint)key;
        uint key1 = (uint)(key >> 32);
        uint key2 = key0 ^ key1 ^ Parity;
        uint low = (uint)counter + key0;
        uint high = (uint)(counter >> 32) + key1;
        Group(ref low, ref high, 13, 15, 26, 6, key1, key2 + 1);
        Group(ref low, ref high, 17, 29, 16, 24, key2, key0 + 2);
        Group(ref low, ref high, 13, 15, 26, 6, key0, key1 + 3);
        Group(ref low, ref high, 17, 29, 16, 24, key1, key2 + 4);
        Group(ref low, ref high, 13, 15, 26, 6, key2, key0 + 5);
        return ((ulong)high << 32) | low;
    }

    /// <summary>Replaces the low and high words of one counter per lane by their random bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Bits(ulong key, ref Vector<uint> low, ref Vector<uint> high)
    {
        uint key0 = (uint)key;
        uint key1 = (uint)(key >> 32);
        uint key2 = key0 ^ key1 ^ Parity;
        low += new Vector<uint>(key0);
        high += new Vector<uint>(key1);
        Group(ref low, ref high, 13, 15, 26, 6, key1, key2 + 1);
        Group(ref low, ref high, 17, 29, 16, 24, key2, key0 + 2);
        Group(ref low, ref high, 13, 15, 26, 6, key0, key1 + 3);
        Group(ref low, ref high, 17, 29, 16, 24, key1, key2 + 4);
        Group(ref low, ref high, 13, 15, 26, 6, key2, key0 + 5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Group(
        ref uint low,
        ref uint high,
        int first,
        int second,
        int third,
        int fourth,
        uint lowKey,
        uint highKey
    )
    {
        low += high;
        high = ((high << first) | (high >> (32 - first))) ^ low;
        low += high;
        high = ((high << second) | (high >> (32 - second))) ^ low;
        low += high;
        high = ((high << third) | (high >> (32 - third))) ^ low;
        low += high;
        high = ((high << fourth) | (high >> (32 - fourth))) ^ low;
        low += lowKey;
        high += highKey;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Group(
        ref Vector<uint> low,
        ref Vector<uint> high,
        int first,
        int second,
        int third,
        int fourth,
        uint lowKey,
        uint highKey
    )
    {
        low += high;
        high = ((high << first) | (high >> (32 - first))) ^ low;
        low += high;
        high = ((high << second) | (high >> (32 - second))) ^ low;
        low += high;
        high = ((high << third) | (high >> (32 - third))) ^ low;
        low += high;
        high = ((high << fourth) | (high >> (32 - fourth))) ^ low;
        low += new Vector<uint>(lowKey);
        high += new Vector<uint>(highKey);
    }
}
