using System.Runtime.InteropServices;
using System.Text;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// The start of a little-endian TIFF with one image. A word has four bytes, or eight in a BigTIFF:
/// <code>
/// | header | number of tags | tag | tag | ... | 0, for no next image | the values that are longer than a word |
/// a tag:   | id, 2 bytes | type, 2 bytes | count, a word | the value if it fits a word, and else its offset |
/// </code>
/// </summary>
internal sealed class TiffDirectory(bool isBig)
{
    private readonly List<Tag> _tags = [];

    private enum FieldType : ushort
    {
        Ascii = 2,
        Short = 3,
        Long = 4,
        Double = 12,
        Long8 = 16,
    }

    private int WordBytes => isBig ? 8 : 4;

    public void AddShorts(ushort id, params ushort[] values) => Add(id, FieldType.Short, values);

    public void AddLong(ushort id, int value) => Add(id, FieldType.Long, [value]);

    public void AddDoubles(ushort id, params double[] values) => Add(id, FieldType.Double, values);

    public void AddText(ushort id, string text) =>
        Add(id, FieldType.Ascii, text.Length == 0 ? [] : Encoding.UTF8.GetBytes(text + "\0"));

    /// <summary>Offsets or sizes, each a word long.</summary>
    public void AddWords(ushort id, IEnumerable<long> values)
    {
        if (isBig)
            Add(id, FieldType.Long8, values.ToArray());
        else
            Add(id, FieldType.Long, values.Select(value => (uint)value).ToArray());
    }

    /// <summary>The tags must have been added in ascending order of their ids.</summary>
    public byte[] ToBytes()
    {
        List<byte> directory = [.. Header()];
        int bytesPerTag = 2 * sizeof(ushort) + 2 * WordBytes;
        int valuesStart = directory.Count + _tags.Count * bytesPerTag + WordBytes;
        List<byte> values = [];
        foreach (Tag tag in _tags)
        {
            directory.AddRange(BitConverter.GetBytes(tag.Id));
            directory.AddRange(BitConverter.GetBytes((ushort)tag.Type));
            directory.AddRange(Word(tag.Count));
            if (tag.Bytes.Length <= WordBytes)
            {
                directory.AddRange([.. tag.Bytes, .. new byte[WordBytes - tag.Bytes.Length]]);
                continue;
            }

            // Values must start at even offsets.
            directory.AddRange(Word(valuesStart + values.Count));
            values.AddRange([.. tag.Bytes, .. new byte[tag.Bytes.Length % 2]]);
        }
        return [.. directory, .. Word(0), .. values];
    }

    /// <summary>
    /// The byte order and version, the offset of the directory, which follows at once, and its number of tags.
    /// </summary>
    private byte[] Header()
    {
        if (!isBig)
            return [.. "II*\0"u8, .. Word(8), .. BitConverter.GetBytes((ushort)_tags.Count)];
        byte[] sizeOfOffsets = [8, 0, 0, 0];
        return [.. "II+\0"u8, .. sizeOfOffsets, .. Word(16), .. Word(_tags.Count)];
    }

    private byte[] Word(long value) => BitConverter.GetBytes(value)[..WordBytes];

    /// <summary>A tag with no values is left out.</summary>
    private void Add<T>(ushort id, FieldType type, T[] values)
        where T : struct
    {
        if (values.Length > 0)
            _tags.Add(new Tag(id, type, values.Length, MemoryMarshal.AsBytes(values.AsSpan()).ToArray()));
    }

    private sealed record Tag(ushort Id, FieldType Type, int Count, byte[] Bytes);
}
