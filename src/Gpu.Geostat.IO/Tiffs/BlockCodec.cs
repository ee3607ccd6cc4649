using System.IO.Compression;
using BitMiracle.LibTiff.Classic;
using ZstdSharp;

namespace Gpu.Geostat.IO.Tiffs;

/// <summary>
/// Unpacks a strip or a tile. No more is unpacked than the block can hold, whatever its data would give.
/// </summary>
internal sealed class BlockCodec : IDisposable
{
    private readonly TiffImage _image;
    private readonly Scheme _scheme;

    /// <summary>Whether each stored byte has its lowest bit first.</summary>
    private readonly bool _reversesBits;
    private Lzw? _lzw;
    private Decompressor? _zstd;
    private PictureCodec? _pictures;

    public BlockCodec(TiffImage image)
    {
        _image = image;
        _scheme = (Scheme)image.Whole(TiffTag.COMPRESSION, (long)Scheme.None);
        _reversesBits = image.Whole(TiffTag.FILLORDER) == (long)FillOrder.LSB2MSB;
        if (!Enum.IsDefined(_scheme))
            throw image.Unsupported($"the compression {NameOfOther((long)_scheme)}");
    }

    /// <summary>The values of the tag Compression that can be read.</summary>
    private enum Scheme : long
    {
        None = 1,
        FaxRuns = 2,
        Fax3 = 3,
        Fax4 = 4,
        Lzw = 5,
        Jpeg = 7,
        Deflate = 8,
        PackBits = 32773,
        OldDeflate = 32946,
        Zstd = 50000,
    }

    public bool IsPlain => _scheme == Scheme.None;

    public bool IsJpeg => _scheme == Scheme.Jpeg;

    /// <summary>Whether the tag Predictor counts. With other schemes, writers ignore it.</summary>
    public bool Predicts => _scheme is Scheme.Lzw or Scheme.Deflate or Scheme.OldDeflate or Scheme.Zstd;

    /// <summary>Returns how many bytes the block gave.</summary>
    public int Unpack(int index, byte[] packed, byte[] block)
    {
        if (_reversesBits)
            Tiff.ReverseBits(packed, packed.Length);
        try
        {
            switch (_scheme)
            {
                case Scheme.None:
                    return Fill(block, new MemoryStream(packed));
                case Scheme.Deflate or Scheme.OldDeflate:
                    return Fill(block, new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress));
                case Scheme.Zstd:
                    return UnpackZstd(packed, block);
                case Scheme.Lzw:
                    _lzw ??= new Lzw();
                    return _lzw.Unpack(packed, block);
                case Scheme.PackBits:
                    return UnpackRuns(packed, block);
                default:
                    _pictures ??= new PictureCodec(_image);
                    return _pictures.Unpack(index, block);
            }
        }
        catch (Exception error) when (error is InvalidDataException or ZstdException or IOException)
        {
            throw _image.Damaged(Invariant($"its block {index} cannot be unpacked as {_scheme}"));
        }
    }

    public void Dispose()
    {
        _zstd?.Dispose();
        _pictures?.Dispose();
    }

    private static string NameOfOther(long scheme) =>
        scheme switch
        {
            6 => "old-style JPEG",
            34712 => "JPEG 2000",
            34887 => "LERC",
            34925 => "LZMA",
            50001 => "WEBP",
            50002 or 52546 => "JPEG XL",
            _ => Invariant($"number {scheme}"),
        };

    private static int Fill(byte[] block, Stream source)
    {
        using (source)
        {
            int count = source.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);

            // Reading on reaches the checksum.
            source.ReadByte();
            return count;
        }
    }

    /// <summary>
    /// PackBits: a signed byte n is followed by n + 1 bytes, or if negative by one that stands 1 − n times.
    /// </summary>
    private static int UnpackRuns(ReadOnlySpan<byte> packed, Span<byte> block)
    {
        int written = 0;
        while (packed.Length > 1 && written < block.Length)
        {
            int head = (sbyte)packed[0];
            packed = packed[1..];
            if (head == sbyte.MinValue)
                continue;

            int taken = head < 0 ? 1 : Math.Min(head + 1, packed.Length);
            int length = Math.Min(head < 0 ? 1 - head : taken, block.Length - written);
            if (head < 0)
                block.Slice(written, length).Fill(packed[0]);
            else
                packed[..length].CopyTo(block[written..]);
            written += length;
            packed = packed[taken..];
        }
        return written;
    }

    private int UnpackZstd(byte[] packed, byte[] block)
    {
        _zstd ??= new Decompressor();
        return _zstd.Unwrap(packed, block.AsSpan());
    }
}
