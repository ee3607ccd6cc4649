using System.Runtime.InteropServices;
using System.Text;

namespace Gpu.Geostat.IO.Files;

/// <summary>
/// A file as the system knows it, so that two spellings of one file are equal: through links, in another letter case,
/// or on another mount.
/// </summary>
/// <param name="Device">The device of the file, or of its folder if it does not exist yet; 0 if unknown.</param>
/// <param name="Inode">Its number on that device.</param>
/// <param name="Name">What those leave open: nothing, the name in that folder, or the whole real path.</param>
internal sealed record FileIdentity(ulong Device, ulong Inode, string Name)
{
    /// <summary>As in Linux, a longer chain of links is a loop.</summary>
    private const int MostLinks = 40;

    /// <summary>The usual file systems of Windows and macOS do not tell letter cases apart.</summary>
    private static bool IgnoresCase => OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();

    public static FileIdentity Of(string path)
    {
        if (Status.Of(Path.GetFullPath(path)) is { } file)
            return new FileIdentity(file.Device, file.Inode, Name: "");

        string real = RealPath(path);
        if (Path.GetDirectoryName(real) is { } parent && Status.Of(parent) is { } folder)
            return new FileIdentity(folder.Device, folder.Inode, Path.GetFileName(real));
        return new FileIdentity(Device: 0, Inode: 0, IgnoresCase ? real.Normalize().ToUpperInvariant() : real);
    }

    /// <summary>Whether a path names a device, a pipe or a socket, which a rename would destroy.</summary>
    public static bool IsSpecial(string path) => Status.Of(path) is { IsSpecial: true };

    /// <summary>The full path with every link in it followed, also one that points at nothing yet.</summary>
    public static string RealPath(string path) => RealPath(Path.GetFullPath(path), MostLinks);

    private static string RealPath(string fullPath, int linksLeft)
    {
        fullPath = Path.TrimEndingDirectorySeparator(fullPath);
        if (Path.GetDirectoryName(fullPath) is not { } parent)
            return fullPath;

        // A relative link starts from the real folder, and not from the way that led there.
        string folder = RealPath(parent, linksLeft);
        string entry = Path.Combine(folder, Path.GetFileName(fullPath));
        if (new FileInfo(entry).LinkTarget is not { } target)
            return entry;
        if (linksLeft == 0)
            throw new IOException("its links form a loop");
        return RealPath(Path.GetFullPath(target, folder), linksLeft - 1);
    }

    /// <summary>
    /// The fields that we need of Linux's <c>struct statx</c>, whose layout is the same on all processors.
    /// </summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private readonly struct Status
    {
        private const int CurrentFolder = -100;
        private const uint TypeAndInode = 0x101;

        private const int TypeBits = 0xF000;
        private const int RegularFile = 0x8000;
        private const int Folder = 0x4000;

        [FieldOffset(28)]
        private readonly ushort _mode;

        [FieldOffset(32)]
        private readonly ulong _inode;

        /// <summary>Its major and its minor number.</summary>
        [FieldOffset(136)]
        private readonly ulong _device;

        public ulong Device => _device;

        public ulong Inode => _inode;

        public bool IsSpecial => (_mode & TypeBits) is not (RegularFile or Folder);

        /// <summary>Null if there is no such file, or the system cannot say.</summary>
        public static Status? Of(string path)
        {
            if (!OperatingSystem.IsLinux())
                return null;
            try
            {
                byte[] name = Encoding.UTF8.GetBytes(path + '\0');
                bool isFound = Statx(CurrentFolder, name, flags: 0, TypeAndInode, out Status status) == 0;
                return isFound && status._inode != 0 ? status : null;
            }
            catch (Exception error) when (error is EntryPointNotFoundException or DllNotFoundException)
            {
                // An old C library. Real paths then decide.
                return null;
            }
        }

        [DllImport("libc", EntryPoint = "statx")]
        private static extern int Statx(int folder, byte[] path, int flags, uint mask, out Status status);
    }
}
