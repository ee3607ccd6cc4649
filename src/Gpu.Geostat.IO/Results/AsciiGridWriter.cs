using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;

namespace Gpu.Geostat.IO.Results;

/// <summary>An ESRI ASCII grid holds one layer, so several become several files, named after their layers.</summary>
internal sealed class AsciiGridWriter(string path, ResultLayout layout) : SpooledWriter(path, Checked(layout))
{
    private readonly string _path = path;
    private readonly List<PendingFile> _files = [];

    public override void Commit()
    {
        var grid = Layout.RequireGrid("", plane: true);
        foreach (var (layer, name) in Layout.Layers.Index())
        {
            string own = Layout.Layers.Count == 1 ? _path : $"{Path.ChangeExtension(_path, null)}_{name}{Path.GetExtension(_path)}";
            _files.Add(new(own));
            AsciiGrid.Write(_files[^1].Stream, grid, IsFloat32, (y, row) => Read(layer, (long)y * row.Length, row));
            _files[^1].Stream.Dispose();
            if (Layout.CoordinateSystem?.Wkt is { } wkt)
                _files.Add(new PendingFile(Path.ChangeExtension(own, ".prj")).With(wkt));
            _files[^1].Stream.Dispose();
        }
        _files.Add(Layout.Record.WriteBeside(_path));
        _files.ForEach(file => file.Commit());
    }

    private protected override void Discard()
    {
        _files.ForEach(file => file.Dispose());
        base.Discard();
    }

    private static ResultLayout Checked(ResultLayout layout) => layout.RequireGrid("An ESRI ASCII grid", plane: true) is var grid && Math.Abs(grid.Cell[0] / grid.Cell[1] - 1) < 1e-12
        ? layout : throw new InvalidInputException("An ESRI ASCII grid needs square cells. Write a GeoTIFF instead.");
}
