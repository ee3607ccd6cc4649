using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>The first band of a GeoTIFF or an ESRI ASCII grid, held in memory.</summary>
public sealed class Raster
{
    private readonly double[] _values;

    /// <summary><paramref name="values"/> come row by row from the north.</summary>
    internal Raster(Grid grid, double[] values, CoordinateSystem? system)
    {
        var row = new double[grid.Shape[0]];
        for (int top = 0, bottom = values.Length - row.Length; top < bottom; top += row.Length, bottom -= row.Length)
        {
            Array.Copy(values, top, row, 0, row.Length);
            Array.Copy(values, bottom, values, top, row.Length);
            row.CopyTo(values, bottom);
        }
        (Grid, _values, CoordinateSystem) = (values.Any(double.IsNaN) ? grid.WithMask(values) : grid, values, system);
    }

    /// <summary>The cell centers, masked where the raster has no data.</summary>
    public Grid Grid { get; }

    /// <summary>The values, x fastest and from the south; NaN where there are no data.</summary>
    public IReadOnlyList<double> Values => _values;

    /// <summary>The coordinate system, if the file states one.</summary>
    public CoordinateSystem? CoordinateSystem { get; }

    /// <summary>Whether a file's name is that of a raster.</summary>
    public static bool HasRasterExtension(string path) => Path.GetExtension(path).ToLowerInvariant() is ".tif" or ".tiff" or ".asc";

    /// <summary>Reads a file, whose kind is told from its content.</summary>
    public static Raster Read(string path)
    {
        using var stream = InputFile.Open(path);
        return InputFile.Peek(stream, 4) is [0x49, 0x49, 42 or 43, 0] or [0x4D, 0x4D, 0, 42 or 43] ? GeoTiffReader.Read(stream, path) : AsciiGrid.Read(stream, path);
    }

    /// <summary>The value of the cell that each location lies in; NaN outside the raster.</summary>
    public double[] At(Locations locations)
    {
        if (locations.Dimension < 2 || locations.Count > Array.MaxLength)
            throw new InvalidInputException("A raster can be read only at locations that have x and y, and at no more than two billion.");
        var values = new double[locations.Count];
        for (int i = 0; i < values.Length; i++)
        {
            // The raster's outer edges belong to it.
            int Cell(int axis) => ((locations.Coordinate(i, axis) - Grid.Origin[axis]) / Grid.Cell[axis] + 0.5) is var at && at > -1e-9 && at < Grid.Shape[axis] + 1e-9 ? Math.Min((int)at, Grid.Shape[axis] - 1) : -1;
            values[i] = (Cell(0), Cell(1)) is ( >= 0 and var x, >= 0 and var y) ? _values[y * Grid.Shape[0] + x] : double.NaN;
        }
        return values;
    }

    internal static double[] Allocate(double columns, double rows, string path) => columns >= 1 && rows >= 1 && columns * rows <= 1 << 29
        ? new double[(int)columns * (int)rows]
        : throw new InvalidInputException(Invariant($"{path} has {columns} x {rows} cells; a raster that is read must have from 1 to {1 << 29:N0}. Cut or coarsen it."));
}
