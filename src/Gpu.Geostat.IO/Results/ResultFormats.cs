using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// The formats that one process writes to one file. A Zarr store differs, since it can be shared and resumed.
/// </summary>
internal static class ResultFormats
{
    public const string ZarrExtension = ".zarr";

    private static readonly Format[] All =
    [
        new([".npy"], Raw(NpyHeader.Of)),
        new([".csv"], TextTableWriter.Open),
        new([".tsv", ".txt"], TextTableWriter.Open),
        new([".tif", ".tiff"], Raw(layout => GeoTiffHeader.Of(layout))),
        new([".asc"], AsciiGridWriter.Open),
        new([".vti"], Raw(VtiHeader.Of)),
        new(TableWriter.GslibExtensions, TextTableWriter.Open),
    ];

    private delegate ResultFile Opener(string path, ResultLayout layout);

    public static ResultFile Open(string path, ResultLayout layout)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (Array.Find(All, format => format.Extensions.Contains(extension)) is { } found)
            return found.Open(path, layout);

        string usual = string.Join(", ", All.Select(format => format.Extensions[0]));
        throw new InvalidInputException($"Cannot tell the format of '{path}'. Name it {usual} or {ZarrExtension}.");
    }

    private static Opener Raw(Func<ResultLayout, RawFormat> formatOf) =>
        (path, layout) => new RawWriter(path, layout, formatOf(layout));

    /// <summary>A format's extensions, the usual one first, and what opens its writer.</summary>
    private sealed record Format(string[] Extensions, Opener Open);
}
