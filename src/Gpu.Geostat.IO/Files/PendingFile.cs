using System.Collections.Concurrent;
using System.Text;

namespace Gpu.Geostat.IO.Files;

/// <summary>An output that is written under a temporary name and renamed when complete, so a failed run leaves an earlier result untouched.</summary>
public sealed class PendingFile : IDisposable
{
    private static readonly ConcurrentDictionary<string, bool> Unfinished = new();

    private readonly string _target, _temporary;
    private readonly FileStream _stream;

    /// <summary>Creates the temporary file, so that a missing or read-only folder or a lack of space shows before any work is done.</summary>
    public PendingFile(string path, long expectedBytes = 0)
    {
        Path = path;
        try
        {
            _target = File.Exists(path) && File.ResolveLinkTarget(path, returnFinalTarget: true) is { } link ? link.FullName : System.IO.Path.GetFullPath(path);
            if (Directory.Exists(_target))
                throw new InvalidInputException($"Cannot write '{path}': it is a folder. Give a file name.");
            string folder = System.IO.Path.GetDirectoryName(_target)!;
            RequireSpace(folder, expectedBytes, path);
            _temporary = System.IO.Path.Combine(folder, $".geostat-{Guid.NewGuid():N}.tmp");
            Unfinished[_temporary] = true;
            _stream = new(_temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CannotWrite(path, error);
        }
    }

    /// <summary>The name that the file will have.</summary>
    public string Path { get; }

    /// <summary>The content.</summary>
    public Stream Stream => _stream;

    /// <summary>Deletes every temporary file of this process, for a handler of Ctrl-C that is about to end it.</summary>
    public static void AbandonAll()
    {
        foreach (string temporary in Unfinished.Keys.Where(File.Exists))
            File.Delete(temporary);
    }

    /// <summary>Gives the file its name.</summary>
    public void Commit()
    {
        _stream.Dispose();
        File.Move(_temporary, _target, overwrite: true);
    }

    /// <summary>Deletes the file unless it was committed.</summary>
    public void Dispose()
    {
        _stream.Dispose();
        File.Delete(_temporary);
        Unfinished.TryRemove(_temporary, out _);
    }

    internal static InvalidInputException CannotWrite(string path, Exception error) => new(error switch
    {
        DirectoryNotFoundException => $"Cannot write '{path}': its folder does not exist. Create it first.",
        UnauthorizedAccessException => $"Cannot write '{path}': the folder is read-only or not yours. Choose another.",
        _ => $"Cannot write '{path}': {error.Message.Split(" : '")[0].TrimEnd('.')}. Choose another place.",
    }, error);

    internal static void RequireSpace(string folder, double bytes, string path)
    {
        if (bytes > 0 && Directory.Exists(folder) && new DriveInfo(folder) is { TotalSize: > 0, AvailableFreeSpace: var free } && free < bytes)
            throw new InvalidInputException(Invariant($"'{path}' needs about {bytes / 1e6:N0} MB, but its disk has {free / 1e6:N0} MB of free space. Free some, choose another disk, or ask for less."));
    }

    internal static StreamWriter TextOn(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };

    internal void WriteAt(long offset, ReadOnlySpan<byte> bytes) => RandomAccess.Write(_stream.SafeFileHandle, bytes, offset);

    internal void ReadAt(long offset, Span<byte> bytes)
    {
        _stream.Position = offset;
        _stream.ReadExactly(bytes);
    }

    internal PendingFile With(string text)
    {
        _stream.Write(Encoding.UTF8.GetBytes(text));
        return this;
    }
}
