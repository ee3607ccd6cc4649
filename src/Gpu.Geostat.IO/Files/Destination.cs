namespace Gpu.Geostat.IO.Files;

/// <summary>Checks of the place where an output will go.</summary>
internal static class Destination
{
    private const UnixFileMode AnyoneWrites =
        UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    /// <summary>
    /// Checks that a file may be replaced or deleted, and gives its real path. A link stays, and its target gets the
    /// result.
    /// </summary>
    public static string Claim(string path)
    {
        string target = FileIdentity.RealPath(path);
        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
            throw new InvalidInputException($"Cannot write '{path}': it is a folder. Give a file name.");
        if (FileIdentity.IsSpecial(target))
        {
            throw new InvalidInputException(
                $"Cannot write '{path}': it is a device or a pipe. Give a file name, or use standard output."
            );
        }

        FileGuard.Writes(path);
        RequireWritable(target, path);
        return target;
    }

    /// <summary>
    /// A rename needs no right to the file that it replaces, and an administrator needs none at all. But whoever made a
    /// file read-only meant it to stay.
    /// </summary>
    public static void RequireWritable(string target, string shownPath)
    {
        if (!Path.Exists(target))
            return;
        bool isAllowed = Directory.Exists(target) || MayOpenToWrite(target);
        if (isAllowed && !IsMarkedReadOnly(target))
            return;
        throw new InvalidInputException(
            $"Cannot write '{shownPath}': it is read-only or not yours. Choose another name, or make it writable."
        );
    }

    /// <summary>Gives a new file or folder the permissions of the one that it will replace, if any.</summary>
    public static void KeepMode(string replaced, string replacement)
    {
        if (OperatingSystem.IsWindows() || !Path.Exists(replaced))
            return;

        // Some shared drives give all files one mode, and refuse to set it.
        UnixFileMode mode = File.GetUnixFileMode(replaced);
        if (File.GetUnixFileMode(replacement) != mode)
            File.SetUnixFileMode(replacement, mode);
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

    /// <summary>Windows sets this mark on folders for purposes of its own.</summary>
    private static bool IsMarkedReadOnly(string path)
    {
        if (OperatingSystem.IsWindows())
            return File.Exists(path) && new FileInfo(path).IsReadOnly;
        return (File.GetUnixFileMode(path) & AnyoneWrites) == 0;
    }

    private static bool MayOpenToWrite(string path)
    {
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
            return true;
        }
        catch (UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;
}
