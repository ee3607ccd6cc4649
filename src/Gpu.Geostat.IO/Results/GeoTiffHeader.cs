using System.Runtime.InteropServices;
using System.Security;
using System.Text;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// The directory of an uncompressed GeoTIFF with one band after another. It is built here because TIFF libraries take
/// whole strips in order, while tiles arrive in any order and from the south.
/// </summary>
internal static class GeoTiffHeader
{
    private const ushort Ascii = 2, Short = 3, Long = 4, Double = 12, Long8 = 16;

    public static RawFormat Of(ResultLayout layout, bool forceBig = false)
    {
        var grid = layout.RequireGrid("A GeoTIFF", plane: true);
        if (layout.Layers.Count > ushort.MaxValue)
            throw new InvalidInputException("A GeoTIFF holds at most 65,535 bands. Write .npy or .zarr.");
        bool big = forceBig || (4.0 * grid.Count + 256) * layout.Layers.Count > 4e9;
        return new(Build(layout, big, Build(layout, big, 0).Length)) { NorthFirst = true };
    }

    private static byte[] Build(ResultLayout layout, bool big, long dataStart)
    {
        var tags = Tags(layout, big, dataStart).Where(tag => tag.Bytes.Length > 0).ToArray();
        int word = big ? 8 : 4;
        byte[] Word(long value) => BitConverter.GetBytes(value)[..word];
        List<byte> head = big ? [.. "II+\0"u8, 8, 0, 0, 0, .. Word(16), .. Word(tags.Length)] : [.. "II*\0"u8, .. Word(8), .. Word(tags.Length)[..2]], values = [];
        int valuesStart = head.Count + tags.Length * (4 + 2 * word) + word;
        foreach (var (id, type, bytes) in tags)
        {
            head.AddRange([.. BitConverter.GetBytes(id), .. BitConverter.GetBytes(type), .. Word(bytes.Length / (type switch { Ascii => 1, Short => 2, Long => 4, _ => 8 }))]);
            head.AddRange(bytes.Length <= word ? [.. bytes, .. new byte[word - bytes.Length]] : Word(valuesStart + values.Count));
            if (bytes.Length > word)
                values.AddRange([.. bytes, .. new byte[bytes.Length % 2]]);
        }
        return [.. head, .. Word(0), .. values];
    }

    private static (ushort Id, ushort Type, byte[] Bytes)[] Tags(ResultLayout layout, bool big, long dataStart)
    {
        var (grid, keys, bands) = (layout.RequireGrid("A GeoTIFF", plane: true), GeoKeys.For(layout.CoordinateSystem), layout.Layers.Count);
        long rowBytes = 4L * grid.Shape[0];
        int height = grid.Shape[1], stripRows = (int)Math.Clamp((1 << 20) / rowBytes, 1, height);
        var strips = (from band in Enumerable.Range(0, bands)
                      from strip in Enumerable.Range(0, (height - 1) / stripRows + 1)
                      select (Start: dataStart + ((long)band * height + strip * stripRows) * rowBytes, Length: Math.Min(stripRows, height - strip * stripRows) * rowBytes)).ToArray();

        static byte[] Bytes<T>(params IEnumerable<T> values)
            where T : struct => MemoryMarshal.AsBytes<T>([.. values]).ToArray();
        static (ushort, ushort, byte[]) Shorts(ushort id, int value, int count = 1) => (id, Short, Bytes(Enumerable.Repeat((ushort)value, count)));
        static (ushort, ushort, byte[]) Text(ushort id, string text) => (id, Ascii, text.Length == 0 ? [] : Encoding.UTF8.GetBytes(text + "\0"));
        (ushort, ushort, byte[]) Offsets(ushort id, IEnumerable<long> values) => big ? (id, Long8, Bytes(values)) : (id, Long, Bytes(values.Select(v => (uint)v)));
        string names = string.Concat(layout.Layers.Select((name, band) => Invariant($"""<Item name="DESCRIPTION" sample="{band}" role="description">{SecurityElement.Escape(SecurityElement.Escape(name))}</Item>""")));
        return
        [
            (256, Long, Bytes(grid.Shape[0])), (257, Long, Bytes(height)),
            Shorts(258, 32, bands), // bits per sample
            Shorts(259, 1), // no compression
            Shorts(262, 1), // gray scale
            Offsets(273, strips.Select(strip => strip.Start)), Shorts(277, bands), (278, Long, Bytes(stripRows)), Offsets(279, strips.Select(strip => strip.Length)),
            Shorts(284, 2), // bands apart
            Shorts(338, 0, bands - 1), // the further bands are not colors
            Shorts(339, 3, bands), // floating point
            (33550, Double, Bytes(grid.Cell[0], grid.Cell[1], 0)),
            (33922, Double, Bytes(0, 0, 0, grid.Origin[0] - grid.Cell[0] / 2, grid.Origin[1] + (height - 0.5) * grid.Cell[1], 0)),
            (34735, Short, Bytes(keys.Directory)), (34736, Double, Bytes(keys.Numbers)), Text(34737, keys.Text),
            Text(42112, $"<GDALMetadata>{names}</GDALMetadata>"), Text(42113, "nan"),
        ];
    }
}
