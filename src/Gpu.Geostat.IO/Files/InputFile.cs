using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Gpu.Geostat.IO.Files;

/// <summary>Opens input files with errors that a user can act on.</summary>
internal static class InputFile
{
    public const int BufferSize = 1 << 16;

    private const string StandardInput = "-";

    /// <summary>
    /// This much of a file decides whether it is UTF-8, and this many characters whether it is UTF-16.
    /// </summary>
    private const int BytesToJudge = 1 << 20;
    private const int CharactersToJudge = 200;

    private const int WesternCodePage = 1252;

    /// <summary>Workbooks need the code pages too.</summary>
    static InputFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static string NameOf(string path) => path == StandardInput ? "standard input" : path;

    /// <summary>A seekable stream of a file that no output may then replace; <c>-</c> is standard input.</summary>
    public static Stream Open(string path)
    {
        Stream stream = OpenUnguarded(path);
        try
        {
            // Linux knows which file the shell has put on standard input.
            FileGuard.Reads(path == StandardInput ? "/dev/stdin" : path);
            return stream;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>As <see cref="Open"/>, to look into a file that is an output.</summary>
    public static Stream OpenUnguarded(string path)
    {
        try
        {
            // Sharing lets a file be read while a spreadsheet has it open.
            Stream stream =
                path == StandardInput
                    ? Console.OpenStandardInput()
                    : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return stream.CanSeek ? stream : ReadIntoMemory(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException($"Cannot read '{path}': {CauseAndRemedy(error, path)}", error);
        }
    }

    /// <summary>The first bytes, as many as there are up to a count. The stream is left at its start.</summary>
    public static byte[] Peek(Stream stream, int count)
    {
        var start = new byte[Math.Min(count, stream.Length)];
        int read = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return start[..read];
    }

    /// <summary>
    /// Text by its byte-order mark; without one, UTF-16 if every other byte is zero, UTF-8 if that is valid, and else
    /// Windows-1252.
    /// </summary>
    public static StreamReader OpenText(Stream stream)
    {
        Encoding withoutMark = GuessEncoding(Peek(stream, BytesToJudge));
        return new StreamReader(
            stream,
            withoutMark,
            detectEncodingFromByteOrderMarks: true,
            BufferSize,
            leaveOpen: true
        );
    }

    /// <summary>The first characters, as many as there are up to a count. The stream is left at its start.</summary>
    public static ReadOnlySpan<char> PeekText(Stream stream, int count)
    {
        var start = new char[count];
        int read;
        using (StreamReader text = OpenText(stream))
            read = text.ReadBlock(start);
        stream.Position = 0;
        return start.AsSpan(0, read);
    }

    /// <summary>Whether a stream starts without a zero character, as text does. It is left at its start.</summary>
    public static bool IsText(Stream stream) => !PeekText(stream, CharactersToJudge).Contains('\0');

    private static MemoryStream ReadIntoMemory(Stream pipe)
    {
        var copy = new MemoryStream();
        using (pipe)
            pipe.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    private static string CauseAndRemedy(Exception error, string path)
    {
        if (Directory.Exists(path))
            return "it is a folder. Check the path.";
        if (error is UnauthorizedAccessException)
            return "permission is denied. Make it and its folder readable, or ask their owner to.";
        return File.Exists(path) ? $"{error.Message.TrimEnd('.')}." : "there is no such file. Check the path.";
    }

    private static Encoding GuessEncoding(byte[] start)
    {
        // In UTF-16, digits and Latin letters have a zero for their high byte.
        int characters = Math.Min(CharactersToJudge, start.Length / 2);
        bool IsMostlyZero(int parity) =>
            Enumerable.Range(0, characters).Count(i => start[2 * i + parity] == 0) > characters / 2;
        if (IsMostlyZero(parity: 1))
            return Encoding.Unicode;
        if (IsMostlyZero(parity: 0))
            return Encoding.BigEndianUnicode;

        OperationStatus asUtf8 = Utf8.ToUtf16(
            start,
            new char[start.Length],
            out _,
            out _,
            replaceInvalidSequences: false,
            isFinalBlock: false
        );
        return asUtf8 == OperationStatus.InvalidData ? Encoding.GetEncoding(WesternCodePage) : Encoding.UTF8;
    }
}
