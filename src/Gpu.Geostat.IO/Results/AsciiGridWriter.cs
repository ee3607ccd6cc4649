using System.Globalization;
using System.Text.RegularExpressions;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>An ESRI ASCII grid holds one layer, so several become several files, named after their layers.</summary>
internal sealed partial class AsciiGridWriter : SpooledWriter
{
    /// <summary>The lowest float32, which ArcGIS uses too, and no result comes near.</summary>
    private const string NoData = "-3.4028235E+38";

    /// <summary>Cells whose sides differ by less than this share are square but for rounding.</summary>
    private const double SquareTolerance = 1e-12;

    private readonly string _path;
    private readonly Grid _grid;
    private readonly IReadOnlyList<string> _names;

    /// <summary>A file for each layer, and after several layers their common record.</summary>
    private readonly List<PendingFile> _files = [];

    private AsciiGridWriter(string path, ResultLayout layout, Grid grid)
        : base(path, layout)
    {
        _path = path;
        _grid = grid;
        _names = layout.FileNames;
        try
        {
            ReserveFiles();
        }
        catch
        {
            Discard();
            throw;
        }
        WarnOfEarlierLayers();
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
            PendingFile file = _files[layer];
            file.Reopen();
            WriteLayer(file.Stream, layer);
            file.Close();
        }

        _files.ForEach(file => file.Commit());
    }

    private protected override void Discard()
    {
        _files.ForEach(file => file.Dispose());
        base.Discard();
    }

    /// <summary>The end of a file's name, if it is that of a layer.</summary>
    [GeneratedRegex(@"^((_.+)?_(realization_[0-9]+|mean|variance|sd|q[0-9][-0-9.E]*|p_.+|most_likely))?$")]
    private static partial Regex LayerEnding();

    /// <summary>Every name is claimed before the work, which may be long.</summary>
    private void ReserveFiles()
    {
        bool isSingle = Layout.Layers.Count == 1;
        for (int layer = 0; layer < Layout.Layers.Count; layer++)
        {
            PendingFile file = SideFiles.OpenResult(
                PathOf(layer),
                isSingle ? Layout.Record : null,
                metadata: Legend.ForGdal(Layout, [layer])
            );
            _files.Add(file);
            file.Close();
            SideFiles.SetProjection(file, Layout.CoordinateSystem);
        }
        if (isSingle)
            return;

        // The record is named after this path, and would be taken for that of an input there.
        FileGuard.Writes(_path);
        _files.Add(Layout.Record.WriteBeside(_path));
    }

    /// <summary>Layers of an earlier run are results, and stay. But they look like part of the new ones.</summary>
    private void WarnOfEarlierLayers()
    {
        if (!File.Exists(_path + SideFiles.RunRecordSuffix))
            return;
        string stem = Path.GetFileNameWithoutExtension(_path);
        bool IsLayer(string name) =>
            name.StartsWith(stem, StringComparison.Ordinal)
            && LayerEnding().IsMatch(Path.GetFileNameWithoutExtension(name)[stem.Length..]);

        var folder = new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(_path))!);
        IEnumerable<string> layers = folder
            .EnumerateFiles($"{stem}*{Path.GetExtension(_path)}")
            .Select(file => file.Name)
            .Where(IsLayer);
        string[] earlier =
        [
            .. layers.Except(_files.Select(file => Path.GetFileName(file.Path))).Order(StringComparer.Ordinal),
        ];
        if (earlier is [var first, ..])
        {
            NoteList.Warn(
                NoteKind.EarlierResults,
                $"{earlier.Length} file(s) of an earlier run, such as {first}, stay beside the new ones. The "
                    + $"run record no longer describes them."
            );
        }
    }

    private string PathOf(int layer)
    {
        if (Layout.Layers.Count == 1)
            return _path;
        return $"{Path.ChangeExtension(_path, null)}_{_names[layer]}{Path.GetExtension(_path)}";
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
