namespace Gpu.Geostat.IO.Files;

/// <summary>
/// How much memory a packed file may ask for. A file that asks for more is refused before any is taken.
/// </summary>
internal static class Expansion
{
    /// <summary>Any file may take this much: a map of 5,800² cells.</summary>
    private const double Always = 256 << 20;

    /// <summary>
    /// Up to a gigabyte, a file may be packed as tightly as Deflate packs a mask: 1,024 cells, of 8 bytes each when
    /// read, to a byte.
    /// </summary>
    private const double ForMasks = 1 << 30;
    private const double TightestRatio = 8 * 1024;

    /// <summary>Beyond that it must hold data: half a bit for each cell.</summary>
    private const double RatioOfData = 128;

    /// <summary>Refuses a file of one length whose content would take so many bytes.</summary>
    public static void Require(double bytes, long fileLength, string path, string remedy)
    {
        const double Megabyte = 1e6;
        double asMask = Math.Clamp(TightestRatio * fileLength, Always, ForMasks);
        if (bytes > Math.Max(asMask, RatioOfData * fileLength))
        {
            throw InvalidInputException.Because(
                $"{path} has {fileLength:N0} bytes, but would unpack to {bytes / Megabyte:N0} MB, which is beyond "
                    + $"the limit for a file of its size. {remedy}"
            );
        }

        long available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > available)
        {
            throw InvalidInputException.Because(
                $"{path} would take {bytes / Megabyte:N0} MB, but this process has {available / Megabyte:N0} "
                    + $"MB. Cut out the part that you need."
            );
        }
    }
}
