using System.Buffers.Binary;
using System.Text;
using BitMiracle.LibTiff.Classic;

namespace Gpu.Geostat.IO.Tiffs;

/// <summary>
/// The tags of one image of a TIFF file. A word has four bytes, or eight in a BigTIFF:
/// <code>
/// | number of tags | tag | tag | ... | offset of the next image, or 0 |
/// a tag: | id, 2 bytes | type, 2 bytes | count, a word | the value if it fits a word, and else its offset |
/// </code>
/// Every count and offset is checked against the file's length before anything is allocated for it.
/// </summary>
internal sealed class TiffImage
{
    /// <summary>A map's mask follows it, at the latest after some twenty overviews.</summary>
    private const int MostImages = 64;

    private readonly Stream _stream;
    private readonly Dictionary<ushort, Field> _fields = [];
    private readonly int _wordBytes;
    private readonly double _next;

    private TiffImage(Stream stream, string path, int index, double offset)
    {
        _stream = stream;
        Path = path;
        Index = index;
        byte[] start = BytesAt(0, 4);
        IsBigEndian = start[0] == 'M';
        bool isBig = Unsigned(start.AsSpan(2)) == 43;
        _wordBytes = isBig ? 8 : 4;

        // The offset of the first image is the header's second word.
        if (index == 0)
            offset = Unsigned(BytesAt(_wordBytes, _wordBytes));
        int countBytes = isBig ? 8 : 2;
        int bytesPerTag = 4 + 2 * _wordBytes;
        double tags = Unsigned(BytesAt(offset, countBytes));
        byte[] entries = BytesAt(offset + countBytes, tags * bytesPerTag + _wordBytes);
        for (int tag = 0; tag < tags; tag++)
            AddField(entries.AsSpan(tag * bytesPerTag, bytesPerTag), offset + countBytes + tag * bytesPerTag);
        _next = Unsigned(entries.AsSpan(^_wordBytes));
    }

    public string Path { get; }

    /// <summary>Its number in the file, from 0.</summary>
    public int Index { get; }

    public bool IsBigEndian { get; }

    public Stream Stream => _stream;

    /// <summary>A byte order, II or MM, and then 42, or 43 for BigTIFF, in that order.</summary>
    public static bool Recognizes(ReadOnlySpan<byte> start) =>
        start is [0x49, 0x49, 42 or 43, 0] or [0x4D, 0x4D, 0, 42 or 43];

    public static TiffImage First(Stream stream, string path) => new(stream, path, index: 0, offset: 0);

    /// <summary>The images after this one.</summary>
    public IEnumerable<TiffImage> Later()
    {
        TiffImage image = this;
        while (image._next != 0 && image.Index + 1 < MostImages)
        {
            image = new TiffImage(_stream, Path, image.Index + 1, image._next);
            yield return image;
        }
    }

    public bool Has(TiffTag tag) => _fields.ContainsKey((ushort)tag);

    /// <summary>A tag's first value, which must be a whole number from 0 up.</summary>
    public long Whole(TiffTag tag, long absent = 0)
    {
        double value = Numbers((ushort)tag).FirstOrDefault(absent);
        if (!double.IsInteger(value) || value is < 0 or > uint.MaxValue)
            throw Damaged(Invariant($"its tag {tag} is {value}"));
        return (long)value;
    }

    public double[] Numbers(TiffTag tag) => Numbers((ushort)tag);

    /// <summary>Empty if the tag is absent.</summary>
    public double[] Numbers(ushort tag)
    {
        if (!_fields.TryGetValue(tag, out Field field))
            return [];
        int size = SizeOf(field.Type);
        byte[] bytes = BytesAt(field.Offset, field.Count * size);
        var numbers = new double[(int)field.Count];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = NumberOf(field.Type, bytes.AsSpan(i * size, size));
        return numbers;
    }

    public string Text(ushort tag, Encoding encoding) =>
        _fields.TryGetValue(tag, out Field field)
            ? encoding.GetString(BytesAt(field.Offset, field.Count)).TrimEnd('\0')
            : "";

    /// <summary>Checks the tags that we never read too, before a library reads them.</summary>
    public void RequireSoundTags()
    {
        foreach (Field field in _fields.Values)
            RequireWithinFile(field.Offset, field.Count * SizeOf(field.Type));
    }

    public void RequireWithinFile(double offset, double count)
    {
        if (!(offset >= 0 && count >= 0 && offset + count <= _stream.Length && count <= Array.MaxLength))
            throw Damaged("it is shorter than its header says");
    }

    public byte[] BytesAt(double offset, double count)
    {
        RequireWithinFile(offset, count);
        var bytes = new byte[(int)count];
        _stream.Position = (long)offset;
        _stream.ReadExactly(bytes);
        return bytes;
    }

    public InvalidInputException Damaged(string fault) => new($"{Path} is damaged: {fault}. Copy or export it again.");

    /// <summary>The refusal of a feature that would change the values.</summary>
    public InvalidInputException Unsupported(
        string feature,
        string conversion = "gdal_translate -co COMPRESS=DEFLATE"
    ) => new($"{Path} has {feature}, which cannot be read. Convert it with {conversion}.");

    /// <summary>0 for a type that the specification does not know, and asks readers to skip.</summary>
    private static int SizeOf(TiffType type) =>
        type switch
        {
            TiffType.BYTE or TiffType.SBYTE or TiffType.ASCII or TiffType.UNDEFINED => 1,
            TiffType.SHORT or TiffType.SSHORT => 2,
            TiffType.LONG or TiffType.SLONG or TiffType.FLOAT or TiffType.IFD => 4,
            TiffType.DOUBLE or TiffType.RATIONAL or TiffType.SRATIONAL => 8,
            TiffType.LONG8 or TiffType.SLONG8 or TiffType.IFD8 => 8,
            _ => 0,
        };

    private void AddField(ReadOnlySpan<byte> entry, double entryOffset)
    {
        var id = (ushort)Unsigned(entry[..2]);
        var type = (TiffType)Unsigned(entry[2..4]);
        double count = Unsigned(entry.Slice(4, _wordBytes));
        bool fitsWord = count * SizeOf(type) <= _wordBytes;
        double offset = fitsWord ? entryOffset + 4 + _wordBytes : Unsigned(entry[^_wordBytes..]);
        if (SizeOf(type) > 0)
            _fields.TryAdd(id, new Field(type, count, offset));
    }

    private double NumberOf(TiffType type, ReadOnlySpan<byte> bytes) =>
        type switch
        {
            TiffType.DOUBLE => BitConverter.UInt64BitsToDouble(Unsigned(bytes)),
            TiffType.FLOAT => BitConverter.UInt32BitsToSingle((uint)Unsigned(bytes)),
            TiffType.RATIONAL => (double)Unsigned(bytes[..4]) / Unsigned(bytes[4..]),
            TiffType.SRATIONAL => (double)Signed(bytes[..4]) / Signed(bytes[4..]),
            TiffType.SBYTE or TiffType.SSHORT or TiffType.SLONG or TiffType.SLONG8 => Signed(bytes),
            _ => Unsigned(bytes),
        };

    private ulong Unsigned(ReadOnlySpan<byte> bytes)
    {
        Span<byte> word = stackalloc byte[sizeof(ulong)];
        bytes.CopyTo(word);
        if (IsBigEndian)
            word[..bytes.Length].Reverse();
        return BinaryPrimitives.ReadUInt64LittleEndian(word);
    }

    private long Signed(ReadOnlySpan<byte> bytes)
    {
        int unusedBits = 8 * (sizeof(long) - bytes.Length);
        return (long)Unsigned(bytes) << unusedBits >> unusedBits;
    }

    /// <summary>The count and the offset are doubles, so that no sum of them overflows.</summary>
    private readonly record struct Field(TiffType Type, double Count, double Offset);
}
