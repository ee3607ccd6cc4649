using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.IO.Files;

/// <summary>Opens input files with errors that a user can act on.</summary>
internal static class InputFile
{
    static InputFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static string NameOf(string path) => path == "-" ? "standard input" : path;

    /// <summary>A seekable stream; <c>-</c> is standard input.</summary>
    public static Stream Open(string path)
    {
        try
        {
            Stream stream = path == "-" ? Console.OpenStandardInput() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (stream.CanSeek)
                return stream;
            var copy = new MemoryStream();
            using (stream)
                stream.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "it is a folder" : File.Exists(path) ? error.Message.TrimEnd('.') : "there is no such file";
            throw new InvalidInputException($"Cannot read '{path}': {cause}. Check the path.", error);
        }
    }

    public static byte[] Peek(Stream stream, int count)
    {
        var start = new byte[count];
        count = stream.ReadAtLeast(start, count, throwOnEndOfStream: false);
        stream.Position = 0;
        return start[..count];
    }

    /// <summary>Text by its byte-order mark; without one, UTF-16 if every other byte is zero, UTF-8 if that is valid, and else Windows-1252.</summary>
    public static StreamReader OpenText(Stream stream)
    {
        byte[] start = Peek(stream, 1 << 20);
        int Zeros(int parity) => Enumerable.Range(0, Math.Min(200, start.Length / 2)).Count(i => start[2 * i + parity] == 0);
        int half = Math.Min(200, start.Length / 2) / 2;
        bool utf8 = System.Text.Unicode.Utf8.ToUtf16(start, new char[start.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false) != System.Buffers.OperationStatus.InvalidData;
        var encoding = Zeros(1) > half ? Encoding.Unicode : Zeros(0) > half ? Encoding.BigEndianUnicode : utf8 ? Encoding.UTF8 : Encoding.GetEncoding(1252);
        return new(stream, encoding, detectEncodingFromByteOrderMarks: true, 1 << 16, leaveOpen: true);
    }

    public static bool LooksLikeJson(Stream stream)
    {
        var start = new char[256];
        using (var text = OpenText(stream))
            text.ReadBlock(start);
        stream.Position = 0;
        return start.AsSpan().TrimStart() is ['{', ..] || start.AsSpan().TrimStart() is ['/', '/', ..] && start.AsSpan().Contains("\n{", StringComparison.Ordinal);
    }

    /// <summary>Reads a JSON document, and turns any surprise in its structure into an error that names the file.</summary>
    public static T ReadJson<T>(Stream stream, string name, string kind, Func<JsonElement, T> read)
    {
        try
        {
            using var text = OpenText(stream);
            using var document = JsonDocument.Parse(WithoutNaN(text.ReadToEnd()), new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return read(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException or IndexOutOfRangeException or ArgumentException)
        {
            throw new InvalidInputException($"{name} is not {kind}: {error.Message}", error);
        }
    }

    /// <summary>Python and GDAL write a missing number as a bare NaN, which JSON forbids.</summary>
    private static string WithoutNaN(string json) =>
        json.Contains("NaN", StringComparison.Ordinal) ? Regex.Replace(json, @"""(?:[^""\\]|\\.)*""|(-?NaN)", match => match.Groups[1].Success ? "null" : match.Value) : json;
}
