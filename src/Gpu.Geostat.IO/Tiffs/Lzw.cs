namespace Gpu.Geostat.IO.Tiffs;

/// <summary>
/// The LZW of section 13 of TIFF 6.0. A code stands for a byte, or for an earlier output and the byte that followed it.
/// Such a string is already in the output, so the table holds only where it starts and how long it is.
/// </summary>
internal sealed class Lzw
{
    private const int Clear = 256;
    private const int End = 257;
    private const int FirstString = 258;
    private const int NarrowestCode = 9;
    private const int WidestCode = 12;

    private readonly int[] _starts = new int[1 << WidestCode];
    private readonly int[] _lengths = new int[1 << WidestCode];

    /// <summary>Fills as much of the output as the codes give, and returns how much that is.</summary>
    public int Unpack(ReadOnlySpan<byte> packed, Span<byte> output)
    {
        int written = 0;
        int nextCode = FirstString;
        int previousLength = 0;
        long bit = 0;
        while (written < output.Length)
        {
            // Codes widen one entry before the table needs it.
            int width = Math.Clamp(int.Log2(nextCode + 1) + 1, NarrowestCode, WidestCode);
            int code = CodeAt(packed, bit, width);
            bit += width;
            if (code == End)
                break;
            if (code == Clear)
            {
                nextCode = FirstString;
                previousLength = 0;
                continue;
            }

            // The new entry ends with the first byte of this code's string, which may be that very entry.
            if (previousLength > 0 && nextCode < _starts.Length)
            {
                _starts[nextCode] = written - previousLength;
                _lengths[nextCode] = previousLength + 1;
                nextCode++;
            }
            if (code >= nextCode)
                throw new InvalidDataException("An LZW code is not in its table.");

            previousLength = Write(code, output, written);
            written += previousLength;
        }
        return written;
    }

    /// <summary>Codes are packed with their most significant bit first, and lie within three bytes.</summary>
    private static int CodeAt(ReadOnlySpan<byte> packed, long bit, int width)
    {
        if (bit + width > 8L * packed.Length)
            return End;
        int first = (int)(bit / 8);
        int third = first + 2 < packed.Length ? packed[first + 2] : 0;
        int window = (packed[first] << 16) | (packed[first + 1] << 8) | third;
        int bitsAfter = 24 - (int)(bit % 8) - width;
        return (window >> bitsAfter) & ((1 << width) - 1);
    }

    private int Write(int code, Span<byte> output, int at)
    {
        if (code < Clear)
        {
            output[at] = (byte)code;
            return 1;
        }

        // Byte by byte, since a string may end where its copy starts.
        int length = Math.Min(_lengths[code], output.Length - at);
        int start = _starts[code];
        for (int i = 0; i < length; i++)
            output[at + i] = output[start + i];
        return length;
    }
}
