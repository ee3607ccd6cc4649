using System.Security;
using BitMiracle.LibTiff.Classic;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Systems;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// The directory of an uncompressed GeoTIFF with one band after another. It is built here because TIFF libraries take
/// whole strips in order, while tiles arrive in any order and from the south.
/// </summary>
internal static class GeoTiffHeader
{
    /// <summary>
    /// Offsets of 32 bits reach 4.29 GB. This leaves room for the strips' offsets, beside the allowance for each band's
    /// tags.
    /// </summary>
    private const double LargestClassicFile = 4e9;
    private const int TagBytesPerBand = 256;

    /// <summary>A reader fetches a whole strip at a time.</summary>
    private const int BytesPerStrip = 1 << 20;

    public static RawFormat Of(ResultLayout layout, bool forceBig = false)
    {
        Grid grid = layout.RequirePlaneGrid("A GeoTIFF");
        if (layout.Layers.Count > ushort.MaxValue)
            throw new InvalidInputException("A GeoTIFF holds at most 65,535 bands. Write .npy or .zarr.");
        double bytes = ((double)layout.BytesPerValue * grid.Count + TagBytesPerBand) * layout.Layers.Count;
        bool isBig = forceBig || bytes > LargestClassicFile;

        // The strips start after the header, whose length does not depend on where that is.
        int headerLength = Build(layout, grid, isBig, dataStart: 0).Length;
        return new RawFormat(Build(layout, grid, isBig, headerLength))
        {
            IsNorthFirst = true,
            Metadata = Legend.ForGdal(layout, Enumerable.Range(0, layout.Layers.Count)),
        };
    }

    private static byte[] Build(ResultLayout layout, Grid grid, bool isBig, long dataStart)
    {
        var directory = new TiffDirectory(isBig);
        AddImage(directory, grid, layout.Layers.Count, layout.BytesPerValue, dataStart);
        AddGeoreferencing(directory, grid, layout.CoordinateSystem);
        directory.AddText(
            GeoTags.GdalMetadata,
            $"<GDALMetadata>{string.Concat(layout.Layers.Select(BandDescription))}</GDALMetadata>"
        );
        directory.AddText(GeoTags.GdalNoData, "nan");
        return directory.ToBytes();
    }

    private static void AddImage(TiffDirectory directory, Grid grid, int bands, int bytesPerValue, long dataStart)
    {
        int height = grid.Shape[1];
        long rowBytes = (long)bytesPerValue * grid.Shape[0];
        int rowsPerStrip = (int)Math.Clamp(BytesPerStrip / rowBytes, 1, height);
        List<long> starts = [];
        List<long> lengths = [];
        for (int band = 0; band < bands; band++)
        {
            for (long row = 0; row < height; row += rowsPerStrip)
            {
                starts.Add(dataStart + ((long)band * height + row) * rowBytes);
                lengths.Add(Math.Min(rowsPerStrip, height - row) * rowBytes);
            }
        }

        void AddShorts(TiffTag tag, int value, int count = 1) =>
            directory.AddShorts((ushort)tag, Arrays.Filled(count, (ushort)value));
        directory.AddLong((ushort)TiffTag.IMAGEWIDTH, grid.Shape[0]);
        directory.AddLong((ushort)TiffTag.IMAGELENGTH, height);
        AddShorts(TiffTag.BITSPERSAMPLE, 8 * bytesPerValue, bands);
        AddShorts(TiffTag.COMPRESSION, (int)Compression.NONE);
        AddShorts(TiffTag.PHOTOMETRIC, (int)Photometric.MINISBLACK);
        directory.AddWords((ushort)TiffTag.STRIPOFFSETS, starts);
        AddShorts(TiffTag.SAMPLESPERPIXEL, bands);
        directory.AddLong((ushort)TiffTag.ROWSPERSTRIP, rowsPerStrip);
        directory.AddWords((ushort)TiffTag.STRIPBYTECOUNTS, lengths);
        AddShorts(TiffTag.PLANARCONFIG, (int)PlanarConfig.SEPARATE);
        AddShorts(TiffTag.EXTRASAMPLES, (int)ExtraSample.UNSPECIFIED, bands - 1);
        AddShorts(TiffTag.SAMPLEFORMAT, (int)SampleFormat.IEEEFP, bands);
    }

    /// <summary>
    /// The tie point joins the pixel (0, 0, 0) to the grid's north-west corner, half a cell beyond its nodes.
    /// </summary>
    private static void AddGeoreferencing(TiffDirectory directory, Grid grid, CoordinateSystem? system)
    {
        double west = grid.Origin[0] - grid.Cell[0] / 2;
        double north = grid.Origin[1] + (grid.Shape[1] - 0.5) * grid.Cell[1];
        directory.AddDoubles(GeoTags.PixelScale, grid.Cell[0], grid.Cell[1], 0);
        directory.AddDoubles(GeoTags.TiePoint, 0, 0, 0, west, north, 0);

        GeoKeys keys = system?.ToKeys() ?? GeoKeys.None;
        directory.AddShorts(GeoTags.KeyDirectory, keys.Directory);
        directory.AddDoubles(GeoTags.KeyNumbers, keys.Numbers);
        directory.AddText(GeoTags.KeyText, keys.Text);
    }

    /// <summary>GDAL unescapes this text twice.</summary>
    private static string BandDescription(string name, int band)
    {
        string escaped = SecurityElement.Escape(Legend.InXml(name));
        return Invariant($"""<Item name="DESCRIPTION" sample="{band}" role="description">{escaped}</Item>""");
    }
}
