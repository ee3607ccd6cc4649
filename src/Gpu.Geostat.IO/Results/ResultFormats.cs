using Gpu.Geostat.IO.Files;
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
        new([".tif", ".tiff"], Raw(layout => GeoTiffHeader.Of(layout)), system => system.ToKeys() is not null),
        new([".asc"], AsciiGridWriter.Open, system => system.ProjectionText is not null),
        new([".vti"], Raw(VtiHeader.Of)),
        new(TableWriter.GslibExtensions, TextTableWriter.Open),
    ];

    private delegate ResultFile Opener(string path, ResultLayout layout);

    public static ResultFile Open(string path, ResultLayout layout)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (Array.Find(All, each => each.Extensions.Contains(extension)) is not { } format)
        {
            string usual = string.Join(", ", All.Select(each => each.Extensions[0]));
            throw new InvalidInputException($"Cannot tell the format of '{path}'. Name it {usual} or {ZarrExtension}.");
        }

        ResultFile file = format.Open(path, layout);
        if (format.Holds is null)
            file.NoteList.TellOfSystemInRecord(path, layout.CoordinateSystem);
        else if (layout.CoordinateSystem is { } system && !format.Holds(system))
            file.NoteList.WarnOfLostSystem(path, system);
        return file;
    }

    private static Opener Raw(Func<ResultLayout, RawFormat> formatOf) =>
        (path, layout) => new RawWriter(path, layout, formatOf(layout));

    /// <summary>A format of results.</summary>
    /// <param name="Extensions">Its extensions, the usual one first.</param>
    /// <param name="Open">What opens its writer.</param>
    /// <param name="Holds">Whether it can hold a coordinate system; null if it has no place for any.</param>
    private sealed record Format(string[] Extensions, Opener Open, Func<CoordinateSystem, bool>? Holds = null);
}
