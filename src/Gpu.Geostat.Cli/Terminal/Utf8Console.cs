using System.Text;

namespace Gpu.Geostat.Cli.Terminal;

/// <summary>
/// Tables are written in UTF-8, and names in messages may have any letter. A console of Windows has an older code page
/// unless it is told otherwise.
/// </summary>
internal static class Utf8Console
{
    /// <summary>The code page belongs to the console and outlives the process, so it is set back at the end.</summary>
    public static void Use()
    {
        if (!OperatingSystem.IsWindows())
            return;
        Encoding before = Console.OutputEncoding;
        TrySet(new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
        AppDomain.CurrentDomain.ProcessExit += (_, _) => TrySet(before);
    }

    private static void TrySet(Encoding encoding)
    {
        try
        {
            Console.OutputEncoding = encoding;
        }
        catch (IOException)
        {
            // A process with no console has no code page to set.
        }
    }
}
