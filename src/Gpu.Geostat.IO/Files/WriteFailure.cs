namespace Gpu.Geostat.IO.Files;

/// <summary>
/// What the system refuses of an output, told with the user's own path and what they can do about it.
/// </summary>
internal static class WriteFailure
{
    public const string FullDisk = "its disk is full. Free some space, or choose another disk.";

    // An exception's HResult is the errno on Unix, and the error code in a wrapper on Windows.
    private const int TooManyOpenFiles = 24;
    private const int NoSpace = 28;
    private const int ReadOnlyFileSystem = 30;
    private const int OverQuotaOnLinux = 122;
    private const int OverQuotaOnMac = 69;
    private const int NoSpaceOnWindows = unchecked((int)0x80070070);

    /// <summary>.NET reports a file that passes a limit on its size as an argument out of range.</summary>
    public static bool IsSuch(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>A failure before any work was done: the place was a wrong one to give.</summary>
    public static InvalidInputException AtOpening(string path, Exception error) =>
        new($"Cannot write '{path}': {CauseAndRemedy(error)}", error);

    /// <summary>A failure in the course of the work.</summary>
    public static IOException Later(string path, Exception error) =>
        new($"Cannot write '{path}': {CauseAndRemedy(error)}", error) { HResult = error.HResult };

    /// <summary>Runs a step that writes to the output of this name.</summary>
    public static void Translate(string path, Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (IsSuch(error))
        {
            throw Later(path, error);
        }
    }

    private static string CauseAndRemedy(Exception error) =>
        error switch
        {
            DirectoryNotFoundException => "its folder does not exist. Create it first.",
            PathTooLongException => "its name is too long for the file system. Choose a shorter one.",
            UnauthorizedAccessException =>
                "permission is denied, as its folder is read-only or not yours. Choose another folder.",
            ArgumentOutOfRangeException =>
                "it would pass the limit on the size of a file, of this process (ulimit -f) or of the file system. "
                    + "Raise the limit, or ask for less.",
            { HResult: NoSpace or NoSpaceOnWindows } => FullDisk,
            { HResult: OverQuotaOnLinux or OverQuotaOnMac } =>
                "your disk quota is used up. Free some space, or choose another disk.",
            { HResult: ReadOnlyFileSystem } => "its file system is read-only. Choose another place.",
            { HResult: TooManyOpenFiles } => "this process may open no more files. Raise its limit (ulimit -n).",

            // The system's message ends with the temporary name, which would only puzzle.
            _ => $"{error.Message.Split(" : '")[0].TrimEnd('.')}. Choose another place.",
        };
}
