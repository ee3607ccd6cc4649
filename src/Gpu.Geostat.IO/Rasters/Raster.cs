using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>The first band of a GeoTIFF or an ESRI ASCII grid, held in memory.</summary>
public sealed class Raster
{
    /// <summary>The values then take 4 GB.</summary>
    private const int MostCells = 1 << 29;

    /// <summary>The raster's outer edges belong to it, to this share of a cell.</summary>
    private const double EdgeRounding = 1e-9;

    private readonly double[] _values;

    /// <summary><paramref name="values"/> come row by row from the north, and are turned over in place.</summary>
    internal Raster(Grid grid, double[] values, CoordinateSystem? system)
    {
        // Reversing all values and then each row leaves the rows in reverse order.
        int width = grid.Shape[0];
        Array.Reverse(values);
        for (int start = 0; start < values.Length; start += width)
            Array.Reverse(values, start, width);

        _values = values;
        Grid = grid.WithMask(values);
        CoordinateSystem = system;
    }

    /// <summary>The cell centers, masked where the raster has no data.</summary>
    public Grid Grid { get; }

    /// <summary>The values, x fastest and from the south; NaN where there are no data.</summary>
    public IReadOnlyList<double> Values => _values;

    /// <summary>The coordinate system, if the file states one.</summary>
    public CoordinateSystem? CoordinateSystem { get; }

    /// <summary>Whether a file's name is that of a raster.</summary>
    public static bool HasRasterExtension(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".tif" or ".tiff" or ".asc";

    /// <summary>Reads a file, whose kind is told from its content.</summary>
    public static Raster Read(string path)
    {
        using Stream stream = InputFile.Open(path);
        bool isTiff = GeoTiffReader.Recognizes(InputFile.Peek(stream, 4));
        return isTiff ? GeoTiffReader.Read(stream, path) : AsciiGridReader.Read(stream, path);
    }

    /// <summary>The value of the cell that each location lies in; NaN outside the raster.</summary>
    public double[] At(Locations locations)
    {
        if (locations.Dimension < 2 || locations.Count > Array.MaxLength)
        {
            throw new InvalidInputException(
                "A raster can be read only at locations that have x and y, and at no more than two billion."
            );
        }

        var values = new double[locations.Count];
        for (int i = 0; i < values.Length; i++)
        {
            int? column = CellAlong(0, locations.Coordinate(i, 0));
            int? row = CellAlong(1, locations.Coordinate(i, 1));
            int? cell = row * Grid.Shape[0] + column;
            values[i] = cell.HasValue ? _values[cell.Value] : double.NaN;
        }
        return values;
    }

    internal static double[] Allocate(double columns, double rows, string path)
    {
        if (!(columns >= 1 && rows >= 1 && columns * rows <= MostCells))
        {
            throw InvalidInputException.Because(
                $"{path} has {columns} x {rows} cells; a raster that is read must have from 1 to {MostCells:N0}. "
                    + $"Cut or coarsen it."
            );
        }

        return new double[(int)columns * (int)rows];
    }

    /// <summary>Null outside the raster.</summary>
    private int? CellAlong(int axis, double coordinate)
    {
        int cells = Grid.Shape[axis];
        double fromEdge = (coordinate - Grid.Origin[axis]) / Grid.Cell[axis] + 0.5;
        bool isInside = fromEdge > -EdgeRounding && fromEdge < cells + EdgeRounding;
        return isInside ? Math.Min((int)fromEdge, cells - 1) : null;
    }
}
