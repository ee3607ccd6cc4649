namespace Gpu.Geostat.IO.Files;

/// <summary>Checks of the place where an output will go.</summary>
internal static class Destination
{
    /// <summary>The full name of the file to replace. A link stays, and its target gets the result.</summary>
    public static string Resolve(string path)
    {
        FileSystemInfo? linked = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) : null;
        string target = linked?.FullName ?? Path.GetFullPath(path);
        if (Directory.Exists(target))
            throw new InvalidInputException($"Cannot write '{path}': it is a folder. Give a file name.");
        return target;
    }

    /// <summary>A new hidden name in the same folder, from where a rename is atomic.</summary>
    public static string TemporaryBeside(string path) =>
        Path.Combine(FolderOf(path), $".geostat-{Guid.NewGuid():N}.tmp");

    /// <summary><paramref name="shownPath"/> is the name that the user gave.</summary>
    public static void RequireSpace(string path, double bytes, string shownPath)
    {
        const double Megabyte = 1e6;
        string folder = FolderOf(path);
        if (bytes <= 0 || !Directory.Exists(folder))
            return;

        // Some network and virtual file systems report no size at all.
        var disk = new DriveInfo(folder);
        if (disk.TotalSize > 0 && disk.AvailableFreeSpace < bytes)
        {
            throw InvalidInputException.Because(
                $"'{shownPath}' needs about {bytes / Megabyte:N0} MB, but its disk has "
                    + $"{disk.AvailableFreeSpace / Megabyte:N0} MB of free space. "
                    + $"Free some, choose another disk, or ask for less."
            );
        }
    }

    /// <summary>A size that may be beyond any disk, as a number that does not overflow.</summary>
    public static long Bytes(double size) => double.ConvertToInteger<long>(Math.Min(size, 9e18));

    public static InvalidInputException CannotWrite(string path, Exception error)
    {
        // The system's message ends with the temporary name, which would only puzzle.
        string causeAndRemedy = error switch
        {
            DirectoryNotFoundException => "its folder does not exist. Create it first.",
            UnauthorizedAccessException => "the folder is read-only or not yours. Choose another.",
            _ => $"{error.Message.Split(" : '")[0].TrimEnd('.')}. Choose another place.",
        };
        return new InvalidInputException($"Cannot write '{path}': {causeAndRemedy}", error);
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;
}
