using System.Runtime.InteropServices;

namespace Gpu.Geostat.IO.Files;

/// <summary>Little-endian floats of either width, as NumPy, VTK and Zarr store them.</summary>
internal static class RawFloats
{
    /// <summary>A span of bytes cannot pass 2 GB, so values are read in blocks.</summary>
    private const int ValuesPerRead = 1 << 20;

    /// <summary>Fills the values from the stream's position on.</summary>
    public static void Read(Stream stream, bool areFloat64, Span<double> values)
    {
        var narrow = new float[areFloat64 ? 0 : Math.Min(ValuesPerRead, values.Length)];
        for (int first = 0; first < values.Length; first += ValuesPerRead)
        {
            Span<double> block = values.Slice(first, Math.Min(ValuesPerRead, values.Length - first));
            if (areFloat64)
            {
                stream.ReadExactly(MemoryMarshal.AsBytes(block));
                continue;
            }

            stream.ReadExactly(MemoryMarshal.AsBytes(narrow.AsSpan(0, block.Length)));
            for (int i = 0; i < block.Length; i++)
                block[i] = narrow[i];
        }
    }

    /// <summary>The same, where an infinity is no data.</summary>
    public static void ReadFinite(Stream stream, bool areFloat64, Span<double> values)
    {
        Read(stream, areFloat64, values);
        values.Replace(double.PositiveInfinity, double.NaN);
        values.Replace(double.NegativeInfinity, double.NaN);
    }
}
