using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Gpu.Geostat.IO.Tiffs;

/// <summary>Turns an unpacked row into words of this machine: it undoes the byte order and the predictor.</summary>
internal sealed class RowDecoder
{
    private readonly Predictor _predictor;
    private readonly bool _swapsBytes;
    private readonly int _wordBytes;

    /// <summary>The samples of a pixel. A difference is to the same band of the pixel before.</summary>
    private readonly int _stride;
    private byte[] _planes = [];

    public RowDecoder(TiffImage image, SampleType type, int stride, bool codecPredicts)
    {
        long predictor = codecPredicts ? image.Whole(TiffTag.PREDICTOR, absent: 1) : (long)Predictor.NONE;
        bool isKnown = predictor switch
        {
            (long)Predictor.NONE => true,
            (long)Predictor.HORIZONTAL => type.IsWord,
            (long)Predictor.FLOATINGPOINT => type.IsFloat,
            _ => false,
        };
        if (!isKnown)
            throw image.Unsupported(Invariant($"Predictor {predictor} on samples of {type.Bits} bits"));

        _predictor = (Predictor)predictor;
        _wordBytes = type.IsWord ? type.Bits / 8 : 1;
        _swapsBytes = image.IsBigEndian && _wordBytes > 1;
        _stride = stride;
    }

    public void Decode(Span<byte> row)
    {
        if (_predictor == Predictor.FLOATINGPOINT)
        {
            Accumulate(row);
            JoinPlanes(row);
            return;
        }

        if (_swapsBytes)
        {
            for (int start = 0; start < row.Length; start += _wordBytes)
                row.Slice(start, _wordBytes).Reverse();
        }

        // Floats too are differenced as whole numbers, which wrap around.
        switch (_predictor, _wordBytes)
        {
            case (Predictor.HORIZONTAL, 1):
                Accumulate(row);
                break;
            case (Predictor.HORIZONTAL, 2):
                Accumulate(MemoryMarshal.Cast<byte, ushort>(row));
                break;
            case (Predictor.HORIZONTAL, 4):
                Accumulate(MemoryMarshal.Cast<byte, uint>(row));
                break;
            case (Predictor.HORIZONTAL, 8):
                Accumulate(MemoryMarshal.Cast<byte, ulong>(row));
                break;
        }
    }

    private void Accumulate<T>(Span<T> differences)
        where T : IBinaryInteger<T>
    {
        for (int i = _stride; i < differences.Length; i++)
            differences[i] += differences[i - _stride];
    }

    /// <summary>
    /// The floating-point predictor stores the most significant bytes of all samples first, then the next ones, and so
    /// on, whatever the file's byte order.
    /// </summary>
    private void JoinPlanes(Span<byte> row)
    {
        Array.Resize(ref _planes, row.Length);
        row.CopyTo(_planes);
        int samples = row.Length / _wordBytes;
        for (int plane = 0; plane < _wordBytes; plane++)
        {
            int placeInWord = _wordBytes - 1 - plane;
            for (int sample = 0; sample < samples; sample++)
                row[sample * _wordBytes + placeInWord] = _planes[plane * samples + sample];
        }
    }
}
