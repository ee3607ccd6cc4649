using BitMiracle.LibTiff.Classic;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tiffs;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>
/// Images that are 0 where a raster has no data. They apply to its values in the order in which those are stored.
/// </summary>
internal static class Masks
{
    /// <summary>Empties the cells where a band is 0, as it is in a block that a sparse file leaves out.</summary>
    public static void Apply(TiffPixels mask, int band, double[] values)
    {
        void Empty(int firstCell, ReadOnlySpan<double> opacities)
        {
            for (int i = 0; i < opacities.Length; i++)
            {
                if (opacities[i] == 0)
                    values[firstCell + i] = double.NaN;
            }
        }

        mask.Read(band, filling: 0, Empty);
    }

    /// <summary>Applies the later image of the same file that is a mask and no overview, if there is one.</summary>
    public static void ApplyInner(TiffImage image, int band, double[] values, long width)
    {
        if (image.Later().FirstOrDefault(later => later.Whole(TiffTag.SUBFILETYPE) == (long)FileType.MASK) is { } mask)
            ApplyImage(mask, band, values, width);
    }

    /// <summary>Applies the <c>.msk</c> file beside a raster of any format, if there is one.</summary>
    public static void ApplyBeside(string rasterPath, int band, double[] values, long width)
    {
        if (SideFiles.WithSuffix(rasterPath, SideFiles.MaskSuffix) is not { } path)
            return;
        using Stream stream = InputFile.Open(path);
        if (!TiffImage.Recognizes(InputFile.Peek(stream, 4)))
        {
            throw new InvalidInputException(
                $"{path} is named as the mask of {rasterPath}, but is no TIFF. Move it away."
            );
        }

        ApplyImage(TiffImage.First(stream, path), band, values, width);
    }

    private static void ApplyImage(TiffImage image, int band, double[] values, long width)
    {
        var mask = new TiffPixels(image);
        if (mask.Width != width || mask.Height != values.Length / width)
        {
            throw new InvalidInputException(
                $"The mask in {image.Path} has another size than its raster. Remove it, or export the raster again."
            );
        }

        // However tightly it is packed, it may be as large as its raster. It has one band for all, or one for each.
        mask.RequireSoundSize(image.Stream.Length + values.Length);
        Apply(mask, Math.Min(band, mask.Bands - 1), values);
    }
}
