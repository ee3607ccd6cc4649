using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>
/// Where an image lies. With columns and rows counted from the outer corner of its first pixel,
/// <code>
/// x = X + XPerColumn · column + XPerRow · row
/// y = Y + YPerColumn · column + YPerRow · row
/// </code>
/// This is GDAL's order of the six numbers. An image with north up has a negative <c>YPerRow</c>.
/// </summary>
internal sealed record Placement(
    double X,
    double XPerColumn,
    double XPerRow,
    double Y,
    double YPerColumn,
    double YPerRow
)
{
    /// <summary>A rotation that moves no pixel by more than this share of its side is only rounding.</summary>
    private const double NegligibleShift = 1e-6;

    /// <summary>The usual order of an image, wherever it lies.</summary>
    public static Placement NorthUp { get; } = new(X: 0, XPerColumn: 1, XPerRow: 0, Y: 0, YPerColumn: 0, YPerRow: -1);

    /// <summary>The column and the row of the first pixel's center.</summary>
    private double FirstCenter { get; init; } = 0.5;

    /// <summary>A world file has a number on each of six lines, and ties the first pixel's center.</summary>
    public static Placement? OfWorldFile(string imagePath)
    {
        IEnumerable<string?> candidates = SideFiles.WorldExtensions.Select(extension =>
            SideFiles.WithExtension(imagePath, extension)
        );
        if (candidates.FirstOrDefault(File.Exists) is not { } path)
            return null;
        string[] words = SideFiles.ReadText(path).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        double[] numbers = Array.ConvertAll(words, word => Cell.Parse(word).Value);
        if (numbers is not [var xPerColumn, var yPerColumn, var xPerRow, var yPerRow, var x, var y, ..])
            throw new InvalidInputException($"{path} is not a world file, which has six numbers. Correct it.");
        return new Placement(x, xPerColumn, xPerRow, y, yPerColumn, yPerRow).FromPixelCenter();
    }

    /// <summary>These numbers as they are meant where they count from the first pixel's center.</summary>
    public Placement FromPixelCenter() => this with { FirstCenter = 0 };

    /// <summary>The pixels' centers, from the south-west.</summary>
    public Grid GridOf(int width, int height, string path)
    {
        double[] all = [X, XPerColumn, XPerRow, Y, YPerColumn, YPerRow];
        if (!all.All(double.IsFinite))
            throw new InvalidInputException($"{path} is placed by something that is not a number. Export it again.");
        bool isUpright =
            Math.Abs(XPerRow) * height <= NegligibleShift * Math.Abs(XPerColumn)
            && Math.Abs(YPerColumn) * width <= NegligibleShift * Math.Abs(YPerRow);
        if (!isUpright)
            throw new InvalidInputException($"{path} is rotated, which a grid cannot be. Resample it with gdalwarp.");

        double westernColumn = XPerColumn > 0 ? FirstCenter : width - 1 + FirstCenter;
        double southernRow = YPerRow > 0 ? FirstCenter : height - 1 + FirstCenter;
        double[] origin = [X + westernColumn * XPerColumn, Y + southernRow * YPerRow];
        return new Grid([width, height], [Math.Abs(XPerColumn), Math.Abs(YPerRow)], origin);
    }

    /// <summary>Turns an image's values over in place, into the order of its grid.</summary>
    public void Orient(double[] values, int width)
    {
        // Reversing all values turns both axes over. Reversing each row then turns x back.
        bool turnsRows = YPerRow < 0;
        bool turnsColumns = XPerColumn < 0;
        if (turnsRows)
            Array.Reverse(values);
        if (turnsRows == turnsColumns)
            return;
        for (int start = 0; start < values.Length; start += width)
            Array.Reverse(values, start, width);
    }
}
