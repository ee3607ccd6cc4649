namespace Gpu.Geostat.IO.Files;

/// <summary>
/// Until it is disposed, no output of this library may replace a file that was read, or another output. Side files and
/// derived names count too, and files are compared by identity, whatever links or letter case their paths have.
/// </summary>
/// <remarks>It holds for the code that made it and the tasks which that starts, as a transaction scope does.</remarks>
public sealed class FileGuard : IDisposable
{
    private static readonly AsyncLocal<FileGuard?> Current = new();

    private readonly FileGuard? _outer = Current.Value;
    private readonly Lock _gate = new();

    /// <summary>The files so far, each with its path as it was given.</summary>
    private readonly Dictionary<FileIdentity, string> _inputs = [];
    private readonly Dictionary<FileIdentity, string> _outputs = [];

    /// <summary>The outputs that are folders, and go with all that they hold.</summary>
    private readonly List<string> _replacedFolders = [];

    /// <summary>Starts to guard.</summary>
    public FileGuard() => Current.Value = this;

    /// <summary>Ends it.</summary>
    public void Dispose() => Current.Value = _outer;

    internal static void Reads(string path) => Current.Value?.AddInput(path);

    /// <summary>Claims a file that will be written or deleted.</summary>
    internal static void Writes(string path) => Current.Value?.AddOutput(path);

    /// <summary>Notes that a folder, which is an output, will be deleted.</summary>
    internal static void Empties(string folder) => Current.Value?.AddReplacedFolder(folder);

    private static InvalidInputException Conflict(string output, string other, string role)
    {
        string alias = output == other ? "" : $", as '{other}'";
        return new InvalidInputException(
            $"This command would write '{output}', which is already {role} of it{alias}. Choose another name."
        );
    }

    private static void RequireOutside(string path, string folder)
    {
        FileIdentity doomed = FileIdentity.Of(folder);
        string? parent = Path.GetDirectoryName(FileIdentity.RealPath(path));
        for (; parent is not null; parent = Path.GetDirectoryName(parent))
        {
            if (FileIdentity.Of(parent) == doomed)
            {
                throw new InvalidInputException(
                    $"Replacing '{folder}' would delete '{path}', which this command uses. Move it out first."
                );
            }
        }
    }

    private void AddInput(string path)
    {
        FileIdentity identity = FileIdentity.Of(path);
        lock (_gate)
        {
            if (_outputs.TryGetValue(identity, out string? output))
                throw Conflict(output, path, "an input");
            _replacedFolders.ForEach(folder => RequireOutside(path, folder));
            _inputs.TryAdd(identity, path);
        }
    }

    private void AddOutput(string path)
    {
        FileIdentity identity = FileIdentity.Of(path);
        lock (_gate)
        {
            if (_inputs.TryGetValue(identity, out string? input))
                throw Conflict(path, input, "an input");
            if (!_outputs.TryAdd(identity, path))
                throw Conflict(path, _outputs[identity], "another output");
            _replacedFolders.ForEach(folder => RequireOutside(path, folder));
        }
    }

    private void AddReplacedFolder(string folder)
    {
        lock (_gate)
        {
            foreach (string path in _inputs.Values.Concat(_outputs.Values))
                RequireOutside(path, folder);
            _replacedFolders.Add(folder);
        }
    }
}
