using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Gpu.Geostat.IO.Tiffs;

/// <summary>How a TIFF stores one number.</summary>
internal readonly record struct SampleType(SampleFormat Format, int Bits)
{
    public bool IsFloat => Format == SampleFormat.IEEEFP;

    /// <summary>
    /// Whether samples are words with a byte order. Others are a run of bits, the most significant first.
    /// </summary>
    public bool IsWord => Bits is 8 or 16 or 32 or 64;

    public static SampleType Of(TiffImage image)
    {
        const string ToFloats = "gdal_translate -ot Float32";
        bool Varies(TiffTag tag) => image.Numbers(tag).Distinct().Count() > 1;
        if (Varies(TiffTag.BITSPERSAMPLE) || Varies(TiffTag.SAMPLEFORMAT))
            throw image.Unsupported("bands of different types (BitsPerSample, SampleFormat)", "another program");

        long bits = image.Whole(TiffTag.BITSPERSAMPLE, absent: 1);
        long format = image.Whole(TiffTag.SAMPLEFORMAT, (long)SampleFormat.UINT);
        if (format is (long)SampleFormat.COMPLEXINT or (long)SampleFormat.COMPLEXIEEEFP)
            throw image.Unsupported("complex numbers (SampleFormat)", ToFloats);

        // The specification has readers take an undefined format as unsigned. Programs disagree on the order of 24
        // bits.
        var known = format == (long)SampleFormat.VOID ? SampleFormat.UINT : (SampleFormat)format;
        bool isReadable = known switch
        {
            SampleFormat.UINT => bits is (>= 1 and <= 32 and not 24) or 64,
            SampleFormat.INT => bits is 8 or 16 or 32 or 64,
            SampleFormat.IEEEFP => bits is 16 or 32 or 64,
            _ => false,
        };
        if (!isReadable)
        {
            throw image.Unsupported(
                Invariant($"samples of {bits} bits (BitsPerSample) in SampleFormat {format}"),
                ToFloats
            );
        }

        return new SampleType(known, (int)bits);
    }

    /// <summary>The number as a sample would hold it.</summary>
    public double Rounded(double number) =>
        (IsFloat, Bits) switch
        {
            (true, 16) => (double)(Half)number,
            (true, 32) => (float)number,
            _ => number,
        };

    /// <summary>A sample of a row whose words are in this machine's order.</summary>
    public double Read(ReadOnlySpan<byte> row, int sample) =>
        (Format, Bits) switch
        {
            (SampleFormat.IEEEFP, 32) => MemoryMarshal.Cast<byte, float>(row)[sample],
            (SampleFormat.IEEEFP, 64) => MemoryMarshal.Cast<byte, double>(row)[sample],
            (SampleFormat.IEEEFP, _) => (double)MemoryMarshal.Cast<byte, Half>(row)[sample],
            (SampleFormat.INT, 8) => (sbyte)row[sample],
            (SampleFormat.INT, 16) => MemoryMarshal.Cast<byte, short>(row)[sample],
            (SampleFormat.INT, 32) => MemoryMarshal.Cast<byte, int>(row)[sample],
            (SampleFormat.INT, _) => MemoryMarshal.Cast<byte, long>(row)[sample],
            (_, 8) => row[sample],
            (_, 16) => MemoryMarshal.Cast<byte, ushort>(row)[sample],
            (_, 32) => MemoryMarshal.Cast<byte, uint>(row)[sample],
            (_, 64) => MemoryMarshal.Cast<byte, ulong>(row)[sample],
            _ => ReadBits(row, (long)sample * Bits),
        };

    private uint ReadBits(ReadOnlySpan<byte> row, long firstBit)
    {
        uint value = 0;
        for (long bit = firstBit; bit < firstBit + Bits; bit++)
        {
            int inByte = 7 - (int)(bit % 8);
            value = (value << 1) | (uint)((row[(int)(bit / 8)] >> inByte) & 1);
        }
        return value;
    }
}
