using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>The first band of a GeoTIFF, an ESRI ASCII grid or a GSLIB grid, held in memory.</summary>
public sealed class Raster
{
    /// <summary>The raster's outer edges belong to it, to this share of a cell.</summary>
    private const double EdgeRounding = 1e-9;

    private readonly double[] _values;
    private readonly Lazy<Note[]> _suspects;

    internal Raster(Grid grid, double[] values, CoordinateSystem? system, string name)
    {
        _values = values;
        Grid = grid.WithMask(values);
        CoordinateSystem = system;

        _suspects = new(() => NoDataSuspects.OfRaster(name, values));
    }

    /// <summary>The cell centers, masked where the raster has no data.</summary>
    public Grid Grid { get; }

    /// <summary>The values, x fastest and from the south; NaN where there are no data.</summary>
    public IReadOnlyList<double> Values => _values;

    /// <summary>The coordinate system, if the file states one.</summary>
    public CoordinateSystem? CoordinateSystem { get; }

    /// <summary>Warnings of values that look like a code for no data, which the file does not declare.</summary>
    public IReadOnlyList<Note> TypedNotes => _suspects.Value;

    /// <summary>Whether a file's name is that of a raster.</summary>
    public static bool HasRasterExtension(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".tif" or ".tiff" or ".asc";

    /// <summary>Reads a file, whose kind is told from its content.</summary>
    public static Raster Read(string path)
    {
        using Stream stream = InputFile.Open(path);
        Layers layers = RasterFormats.Open(stream, path, new TableOptions());
        return new Raster(GridOf(layers, path), layers.Read(0), layers.System, path);
    }

    /// <summary>
    /// In degrees if its system says so. One whose numbers cannot be degrees is read as it stands, since <see
    /// cref="Read"/> has no option that could settle it.
    /// </summary>
    private static Grid GridOf(Layers layers, string path)
    {
        try
        {
            return DegreeCheck.OnItsSurface(path, layers.System, layers.Grid, new TableOptions(), new NoteList());
        }
        catch (InvalidInputException)
        {
            return layers.Grid;
        }
    }

    /// <summary>The value of the cell that each location lies in; NaN outside the raster.</summary>
    public double[] At(Locations locations)
    {
        if (locations.Dimension < Grid.Dimension || locations.Count > Array.MaxLength)
        {
            throw InvalidInputException.Because(
                $"This raster can be read only at locations that have {Grid.Dimension} coordinates, and at no "
                    + $"more than two billion."
            );
        }

        var values = new double[locations.Count];
        for (int i = 0; i < values.Length; i++)
        {
            int? cell = 0;
            for (int axis = Grid.Dimension - 1; axis >= 0; axis--)
                cell = cell * Grid.Shape[axis] + CellAlong(axis, locations.Coordinate(i, axis));
            values[i] = cell.HasValue ? _values[cell.Value] : double.NaN;
        }
        return values;
    }

    /// <summary>Null outside the raster.</summary>
    private int? CellAlong(int axis, double coordinate)
    {
        int cells = Grid.Shape[axis];
        if (axis == 0 && Grid.Surface != Surface.Plane)
            coordinate = Earth.Near(coordinate, Grid.Origin[0] + (cells - 1) * Grid.Cell[0] / 2);
        double fromEdge = (coordinate - Grid.Origin[axis]) / Grid.Cell[axis] + 0.5;
        bool isInside = fromEdge > -EdgeRounding && fromEdge < cells + EdgeRounding;
        return isInside ? Math.Min((int)fromEdge, cells - 1) : null;
    }
}
