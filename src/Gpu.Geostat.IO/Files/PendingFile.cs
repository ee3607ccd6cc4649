using System.Collections.Concurrent;
using System.Text;

namespace Gpu.Geostat.IO.Files;

/// <summary>
/// An output that is written under a temporary name and renamed when complete, so a failed run leaves an earlier result
/// untouched. A read-only file is not replaced, and any other keeps its permissions.
/// </summary>
public sealed class PendingFile : IDisposable
{
    /// <summary>The temporary files of this process, as a set.</summary>
    private static readonly ConcurrentDictionary<string, bool> Unfinished = new();

    private readonly string _target;

    /// <summary>The side files that get their names with this one, and the earlier ones that then go.</summary>
    private readonly List<PendingFile> _sideFiles = [];
    private readonly List<string> _staleFiles = [];

    private FileStream _file;

    /// <summary>
    /// Creates the temporary file, so that a missing or read-only folder or a lack of space shows before any work is
    /// done.
    /// </summary>
    public PendingFile(string path, long expectedBytes = 0)
        : this(path, expectedBytes, Destination.Claim) { }

    private PendingFile(string path, long expectedBytes, Func<string, string> targetOf)
    {
        Path = path;
        try
        {
            _target = targetOf(path);
            Destination.RequireSpace(_target, expectedBytes, path);
            Temporary = Destination.TemporaryBeside(_target);
            Unfinished[Temporary] = true;
            _file = Open(FileMode.CreateNew);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw WriteFailure.AtOpening(path, error);
        }
        Stream = new OutputStream(_file, path);

        // At once, so that others never see the new content of a private file.
        if (File.Exists(_target))
            Prepared(_ => WriteFailure.Translate(path, () => Destination.KeepMode(_target, Temporary)));
    }

    /// <summary>The name that the file will have.</summary>
    public string Path { get; }

    /// <summary>The content.</summary>
    public Stream Stream { get; private set; }

    /// <summary>The name that it has until then.</summary>
    internal string Temporary { get; }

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
        WriteFailure.Translate(Path, () => File.Move(Temporary, _target, overwrite: true));
        foreach (string stale in _staleFiles)
            WriteFailure.Translate(stale, () => File.Delete(stale));
        _sideFiles.ForEach(side => side.Commit());
    }

    /// <summary>Deletes the file unless it was committed.</summary>
    public void Dispose()
    {
        Close();
        File.Delete(Temporary);
        Unfinished.TryRemove(Temporary, out _);
        _sideFiles.ForEach(side => side.Dispose());
    }

    /// <summary>
    /// Room for intermediate data on the disk of an output, in whose name it fails. It is never committed.
    /// </summary>
    internal static PendingFile Scratch(string beside, long expectedBytes = 0) =>
        new(beside, expectedBytes, FileIdentity.RealPath);

    /// <summary>A file that is already complete, and waits for its name.</summary>
    internal static PendingFile OfText(string path, string text) =>
        new PendingFile(path).Prepared(file =>
        {
            file.Stream.Write(Encoding.UTF8.GetBytes(text));
            file.Close();
        });

    /// <summary>UTF-8 with no byte-order mark, and the same line ends on every system.</summary>
    internal static StreamWriter TextOn(Stream stream) =>
        new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), InputFile.BufferSize, leaveOpen: true)
        {
            NewLine = "\n",
        };

    /// <summary>Takes the first steps on a new file, which nobody else could discard if they fail.</summary>
    internal PendingFile Prepared(Action<PendingFile> steps)
    {
        try
        {
            steps(this);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// Sets the text of a side file. With none, an earlier file of that name goes when this one is committed.
    /// </summary>
    internal void SetSideFile(string path, string? text)
    {
        if (text is not null)
        {
            _sideFiles.Add(OfText(path, text));
        }
        else if (File.Exists(path))
        {
            Destination.Claim(path);
            _staleFiles.Add(path);
        }
    }

    /// <summary>Gives the handle back, of which a process has few, and keeps the file.</summary>
    internal void Close() => _file.Dispose();

    internal void Reopen()
    {
        WriteFailure.Translate(Path, () => _file = Open(FileMode.Open));
        Stream = new OutputStream(_file, Path);
    }

    internal void WriteAt(long offset, ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(_file.SafeFileHandle, bytes, offset);
        }
        catch (Exception error) when (WriteFailure.IsSuch(error))
        {
            throw WriteFailure.Later(Path, error);
        }
    }

    internal void ReadAt(long offset, Span<byte> bytes)
    {
        _file.Position = offset;
        _file.ReadExactly(bytes);
    }

    /// <summary>The file may be deleted while it is open, by AbandonAll. Its writers do their own buffering.</summary>
    private FileStream Open(FileMode mode) =>
        new(Temporary, mode, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
}
