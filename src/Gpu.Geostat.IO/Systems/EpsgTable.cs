using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Gpu.Geostat.IO.Systems;

/// <summary>A system of the EPSG dataset.</summary>
/// <param name="Code">Its code.</param>
/// <param name="EsriDatum">Esri's name of its datum, which no other datum has; empty if there is none.</param>
/// <param name="Wkt">Its well-known text.</param>
internal sealed record EpsgEntry(int Code, string EsriDatum, WktNode Wkt);

/// <summary>
/// The coordinate systems of the EPSG dataset, as <c>make-epsg-table.py</c> lists them:
/// <code>code | Esri's name | Esri's name of the datum | well-known text</code>
/// The table is unpacked at its first use, and searched as it is: a run needs only a few of its 7,000 lines.
/// </summary>
internal static class EpsgTable
{
    private static readonly Lazy<byte[]> Lines = new(Unpack);

    public static EpsgEntry? Of(int? code) => code is null ? null : LineWith(Invariant($"\n{code}\t"));

    /// <summary>The system with this name, Esri's or EPSG's own.</summary>
    public static EpsgEntry? Named(string name)
    {
        if (name.Length == 0)
            return null;
        return LineWith($"\t{name}\t") ?? LineWith($"\tPROJCS[\"{name}\",") ?? LineWith($"\tGEOGCS[\"{name}\",");
    }

    /// <summary>The first system on the datum with this name, Esri's or that of version 1 of the text.</summary>
    public static EpsgEntry? OnDatum(string name)
    {
        if (name.Length == 0)
            return null;
        return LineWith($"\t{name}\t") ?? LineWith($",DATUM[\"{name}\",");
    }

    /// <summary>The first system on the datum with this code.</summary>
    public static EpsgEntry? OnDatum(int code) => LineWith(Invariant($"AUTHORITY[\"EPSG\",\"{code}\"]],PRIMEM["));

    private static EpsgEntry? LineWith(string part)
    {
        ReadOnlySpan<byte> lines = Lines.Value;
        int found = lines.IndexOf(Encoding.UTF8.GetBytes(part));
        if (found < 0)
            return null;

        // The table starts and ends with a line end.
        ReadOnlySpan<byte> rest = lines[(lines[..(found + 1)].LastIndexOf((byte)'\n') + 1)..];
        string[] cells = Encoding.UTF8.GetString(rest[..rest.IndexOf((byte)'\n')]).Split('\t');
        return new EpsgEntry(int.Parse(cells[0], CultureInfo.InvariantCulture), cells[2], WktNode.TryParse(cells[3])!);
    }

    private static byte[] Unpack()
    {
        using Stream packed = typeof(EpsgTable).Assembly.GetManifestResourceStream("epsg.tsv.gz")!;

        // A gzip file ends with the length of its content.
        Span<byte> length = stackalloc byte[sizeof(int)];
        packed.Position = packed.Length - length.Length;
        packed.ReadExactly(length);
        packed.Position = 0;

        var lines = new byte[BitConverter.ToInt32(length)];
        using var unpacking = new GZipStream(packed, CompressionMode.Decompress);
        unpacking.ReadExactly(lines);
        return lines;
    }
}
