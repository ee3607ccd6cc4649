using System.Globalization;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>An ESRI ASCII grid holds one layer, so several become several files, named after their layers.</summary>
internal sealed class AsciiGridWriter : SpooledWriter
{
    /// <summary>The lowest float32, which ArcGIS uses too, and no result comes near.</summary>
    private const string NoData = "-3.4028235E+38";

    /// <summary>Cells whose sides differ by less than this share are square but for rounding.</summary>
    private const double SquareTolerance = 1e-12;

    private readonly string _path;
    private readonly Grid _grid;
    private readonly List<PendingFile> _files = [];

    private AsciiGridWriter(string path, ResultLayout layout, Grid grid)
        : base(path, layout)
    {
        _path = path;
        _grid = grid;
        if (layout.CoordinateSystem?.Epsg is not null)
        {
            NoteList.Inform(
                NoteKind.Units,
                $"An ESRI ASCII grid cannot hold an EPSG code; {layout.CoordinateSystem} is in the run record. "
                    + $"A GeoTIFF carries it."
            );
        }
    }

    public static AsciiGridWriter Open(string path, ResultLayout layout)
    {
        Grid grid = layout.RequirePlaneGrid("An ESRI ASCII grid");
        if (!(Math.Abs(grid.Cell[0] / grid.Cell[1] - 1) < SquareTolerance))
            throw new InvalidInputException("An ESRI ASCII grid needs square cells. Write a GeoTIFF instead.");
        return new AsciiGridWriter(path, layout, grid);
    }

    /// <summary>No file gets its name before all are complete.</summary>
    public override void Commit()
    {
        for (int layer = 0; layer < Layout.Layers.Count; layer++)
        {
            var file = new PendingFile(PathOf(layer));
            _files.Add(file);
            WriteLayer(file.Stream, layer);
            file.Close();
            if (Layout.CoordinateSystem?.Wkt is { } wkt)
                _files.Add(PendingFile.OfText(Path.ChangeExtension(file.Path, ".prj"), wkt));
        }
        _files.Add(Layout.Record.WriteBeside(_path));
        _files.ForEach(file => file.Commit());
    }

    private protected override void Discard()
    {
        _files.ForEach(file => file.Dispose());
        base.Discard();
    }

    private string PathOf(int layer)
    {
        if (Layout.Layers.Count == 1)
            return _path;
        return $"{Path.ChangeExtension(_path, null)}_{Layout.Layers[layer]}{Path.GetExtension(_path)}";
    }

    private void WriteLayer(Stream stream, int layer)
    {
        using StreamWriter text = PendingFile.TextOn(stream);
        text.WriteLine(Invariant($"ncols {_grid.Shape[0]}"));
        text.WriteLine(Invariant($"nrows {_grid.Shape[1]}"));
        text.WriteLine(Invariant($"xllcorner {_grid.Origin[0] - _grid.Cell[0] / 2}"));
        text.WriteLine(Invariant($"yllcorner {_grid.Origin[1] - _grid.Cell[1] / 2}"));
        text.WriteLine(Invariant($"cellsize {_grid.Cell[0]}"));
        text.WriteLine($"NODATA_value {NoData}");

        // Rows run from the north.
        var values = new double[_grid.Shape[0]];
        for (int row = _grid.Shape[1] - 1; row >= 0; row--)
        {
            Read(layer, firstNode: (long)row * values.Length, values);
            text.WriteLine(string.Join(' ', values.Select(TextOf)));
        }
    }

    private string TextOf(double value)
    {
        if (double.IsNaN(value))
            return NoData;
        return IsFloat32(value)
            ? ((float)value).ToString(CultureInfo.InvariantCulture)
            : value.ToString(CultureInfo.InvariantCulture);
    }
}
