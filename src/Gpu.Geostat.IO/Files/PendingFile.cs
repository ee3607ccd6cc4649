using System.Collections.Concurrent;
using System.Text;

namespace Gpu.Geostat.IO.Files;

/// <summary>
/// An output that is written under a temporary name and renamed when complete, so a failed run leaves an earlier result
/// untouched.
/// </summary>
public sealed class PendingFile : IDisposable
{
    /// <summary>The temporary files of this process, as a set.</summary>
    private static readonly ConcurrentDictionary<string, bool> Unfinished = new();

    private readonly string _target;
    private readonly string _temporary;
    private readonly FileStream _stream;

    /// <summary>
    /// Creates the temporary file, so that a missing or read-only folder or a lack of space shows before any work is
    /// done.
    /// </summary>
    public PendingFile(string path, long expectedBytes = 0)
    {
        Path = path;
        try
        {
            _target = Destination.Resolve(path);
            Destination.RequireSpace(_target, expectedBytes, path);
            _temporary = Destination.TemporaryBeside(_target);
            Unfinished[_temporary] = true;

            // The file may be deleted while it is open, by AbandonAll. Its writers do their own buffering.
            _stream = new FileStream(
                _temporary,
                FileMode.CreateNew,
                FileAccess.ReadWrite,
                FileShare.Delete,
                bufferSize: 0
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Destination.CannotWrite(path, error);
        }
    }

    /// <summary>The name that the file will have.</summary>
    public string Path { get; }

    /// <summary>The content.</summary>
    public Stream Stream => _stream;

    /// <summary>
    /// Deletes every temporary file of this process, for a handler of Ctrl-C that is about to end it.
    /// </summary>
    public static void AbandonAll()
    {
        foreach (string temporary in Unfinished.Keys.Where(File.Exists))
            File.Delete(temporary);
    }

    /// <summary>Gives the file its name.</summary>
    public void Commit()
    {
        Close();
        File.Move(_temporary, _target, overwrite: true);
    }

    /// <summary>Deletes the file unless it was committed.</summary>
    public void Dispose()
    {
        Close();
        File.Delete(_temporary);
        Unfinished.TryRemove(_temporary, out _);
    }

    /// <summary>A file that is already complete, and waits for its name.</summary>
    internal static PendingFile OfText(string path, string text)
    {
        var file = new PendingFile(path);
        file._stream.Write(Encoding.UTF8.GetBytes(text));
        file.Close();
        return file;
    }

    /// <summary>UTF-8 with no byte-order mark, and the same line ends on every system.</summary>
    internal static StreamWriter TextOn(Stream stream) =>
        new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), InputFile.BufferSize, leaveOpen: true)
        {
            NewLine = "\n",
        };

    /// <summary>Gives the handle back, of which a process has few, and keeps the file.</summary>
    internal void Close() => _stream.Dispose();

    internal void WriteAt(long offset, ReadOnlySpan<byte> bytes) =>
        RandomAccess.Write(_stream.SafeFileHandle, bytes, offset);

    internal void ReadAt(long offset, Span<byte> bytes)
    {
        _stream.Position = offset;
        _stream.ReadExactly(bytes);
    }
}
