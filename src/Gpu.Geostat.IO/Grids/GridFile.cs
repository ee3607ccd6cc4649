using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.IO.Grids;

/// <summary>
/// One quantity on a grid, from a GeoTIFF, an ESRI ASCII grid, a GSLIB grid, or a <c>.npy</c>, <c>.vti</c> or
/// <c>.zarr</c> result. It is a list of realizations, or of one map: x fastest, from the south, with NaN for no data.
/// </summary>
public sealed partial class GridFile : IReadOnlyList<double[]>
{
    private readonly string _path;
    private readonly Layers _layers;
    private readonly TableOptions _options;
    private readonly NoteList _notes = new();

    /// <summary>The numbers of the layers that make the list, and the values of the first.</summary>
    private readonly int[] _chosen;
    private readonly double[] _first;
    private readonly Lazy<Note[]> _suspects;

    private GridFile(string path, Layers layers, TableOptions options, string? layer, bool wantsClasses)
    {
        _path = path;
        _layers = layers;
        _options = options;
        _notes.Add(layers.Table?.TypedNotes ?? []);
        IReadOnlyList<string>? legend = (layers.Record ?? RunRecord.Beside(path))?.Legend;
        Classes = wantsClasses ? legend : null;
        _chosen = Choose(layer);
        bool holdsCodes = layers.AreRealizations || Name == FaciesModel.MostLikely;
        if (legend is not null && holdsCodes && !wantsClasses)
        {
            _notes.Warn(
                NoteKind.TableLayout,
                $"{path} holds the codes of classes, which are read here as numbers, though their order and size mean "
                    + $"nothing."
            );
        }
        _first = Read(_chosen[0]);
        _suspects = new(() => NoDataSuspects.OfRaster(path, _first));
        if (Array.TrueForAll(_first, double.IsNaN))
        {
            throw new InvalidInputException(
                $"{path} has no data in any cell. Check its mask and its code for no data."
            );
        }

        Grid = DegreeCheck.OnItsSurface(path, layers.System, layers.Grid, options, _notes);
    }

    /// <summary>The nodes, with no mask.</summary>
    public Grid Grid { get; }

    /// <summary>The name of the band, variable or statistic, or of the first realization.</summary>
    public string Name => _layers.Names[_chosen[0]];

    /// <summary>The coordinate system, if the file or its run record states one.</summary>
    public CoordinateSystem? CoordinateSystem => _layers.System;

    /// <summary>The covariance of the values, if their run record has it.</summary>
    public CovarianceModel? Covariance => _layers.Record?.CovarianceOfValues;

    /// <summary>The names of the codes, if the file was read as one of classes and its run record has them.</summary>
    public IReadOnlyList<string>? Classes { get; }

    /// <summary>Which layer was read, and what looks like degrees or like a code for no data.</summary>
    public IReadOnlyList<Note> TypedNotes => [.. _notes.ToArray(), .. _suspects.Value];

    /// <summary>The number of realizations; 1 for a map.</summary>
    public int Count => _chosen.Length;

    /// <summary>Reads one realization.</summary>
    public double[] this[int index] => index == 0 ? [.. _first] : Read(_chosen[index]);

    /// <summary>Whether a path names a grid, and not a table of points. Text is told by its header.</summary>
    public static bool Recognizes(string path)
    {
        string extension = ExtensionOf(path);
        if (extension is ".tif" or ".tiff" or ".npy" or ".vti" or ResultFormats.ZarrExtension)
            return true;

        // A pipe could not be read a second time.
        bool mayBeGrid = extension is ".asc" or ".sgems" || TableWriter.GslibExtensions.Contains(extension);
        if (!mayBeGrid || !File.Exists(path) || FileIdentity.IsSpecial(path))
            return false;
        using Stream stream = InputFile.Open(path);
        return GslibHeader.Of(stream, path)?.Grid is not null || AsciiGridReader.Recognizes(stream);
    }

    /// <summary>Reads a file.</summary>
    /// <param name="path">The file or the store.</param>
    /// <param name="options">Further codes for no data, and whether degrees may be taken as plane coordinates.</param>
    /// <param name="layer">
    /// A layer's name, or its number from 1, or one of several variables. The default is all realizations, or else the
    /// first layer.
    /// </param>
    /// <param name="cell">The spacing of a <c>.npy</c> grid. The default is its run record's, or 1.</param>
    public static GridFile Read(
        string path,
        TableOptions? options = null,
        string? layer = null,
        IReadOnlyList<double>? cell = null
    ) => Read(path, options ?? new TableOptions(), layer, cell, wantsClasses: false);

    /// <summary>
    /// Reads a file whose values are codes of classes: all its realizations, or the likeliest class of a prediction.
    /// </summary>
    public static GridFile ReadClasses(string path, TableOptions? options = null) =>
        Read(path, options ?? new TableOptions(), layer: null, cell: null, wantsClasses: true);

    private static GridFile Read(
        string path,
        TableOptions options,
        string? layer,
        IReadOnlyList<double>? cell,
        bool wantsClasses
    )
    {
        Layers? result = ExtensionOf(path) switch
        {
            ".npy" => StoredResults.OfNpy(path, cell),
            ".vti" => VtiReader.Open(path),
            ResultFormats.ZarrExtension => StoredResults.OfZarr(path),
            _ => null,
        };
        if (result is not null)
            return new GridFile(path, result, options, layer, wantsClasses);
        using Stream stream = InputFile.Open(path);
        return new GridFile(path, RasterFormats.Open(stream, path, options), options, layer, wantsClasses);
    }

    /// <summary>The map, or the first realization.</summary>
    public Raster ToRaster() => new(Grid, _first, CoordinateSystem, _path);

    /// <summary>
    /// The same as a table, with a row for each node that has data: its value under <see cref="Name"/>, and its
    /// coordinates.
    /// </summary>
    public Table ToTable()
    {
        if (_layers is { Table: { } own, AreRealizations: false })
        {
            own.NoteList.Add(_notes.ToArray());
            return own;
        }

        int[] nodes = Arrays.IndicesWhere(_first.Length, node => !double.IsNaN(_first[node]));
        Column[] columns = [Column.OfNumbers(Name, _first.Pick(nodes), _options)];

        // Degrees were seen to when the file was read.
        var table = new Table(
            _path,
            columns,
            [.. nodes.Select(node => node + 1)],
            _options with
            {
                Planar = Grid.Surface == Surface.Plane,
                Surface = Grid.Surface,
            }
        )
        {
            CoordinateSystem = CoordinateSystem,
        };
        table.AddAxes(Grid, row => nodes[row]);

        table.NoteList.Add(_notes.ToArray());
        if (Count > 1)
            table.NoteList.Warn(NoteKind.SkippedInput, $"{_path} holds {Count} realizations; the first is used.");
        return table;
    }

    /// <inheritdoc/>
    public IEnumerator<double[]> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A shell completes the name of a store with a slash.</summary>
    private static string ExtensionOf(string path) =>
        Path.GetExtension(Path.TrimEndingDirectorySeparator(path)).ToLowerInvariant();

    private int[] Choose(string? layer)
    {
        IReadOnlyList<string> names = _layers.Names;
        if (RealizationsOfVariable(layer) is { Length: > 0 } ofVariable)
            return ofVariable;
        if (Classes is not null)
        {
            return Find(FaciesModel.MostLikely, mayBeAbsent: true) is { } likeliest
                ? [likeliest]
                : [.. Enumerable.Range(0, names.Count)];
        }
        if (layer is not null && Find(layer) is { } found)
            return [found];
        if (_layers.AreRealizations || names.Count == 1)
            return [.. Enumerable.Range(0, names.Count)];

        const int MostListed = 10;
        string list = string.Join(", ", names.Take(MostListed)) + (names.Count > MostListed ? ", ..." : "");
        if (layer is null)
        {
            _notes.Inform(NoteKind.TableLayout, $"Read the first of the {names.Count} layers of {_path}: {list}.");
        }
        else
        {
            _notes.Warn(
                NoteKind.TableLayout,
                $"{_path} has no layer '{layer}', so the first is read. Its layers are: {list}."
            );
        }

        return [0];
    }

    /// <summary>
    /// Empty unless the file holds realizations of several variables, and no single layer is asked for.
    /// </summary>
    private int[] RealizationsOfVariable(string? wanted)
    {
        string[] variableOf =
        [
            .. _layers.Names.Select(name => RealizationOfVariable().Match(name).Groups["variable"].Value),
        ];
        string[] variables = [.. variableOf.Distinct()];
        if (
            variables.Contains("")
            || (wanted is not null && _layers.Names.Contains(wanted, StringComparer.OrdinalIgnoreCase))
        )
        {
            return [];
        }

        string? chosen = wanted is null
            ? variables[0]
            : Array.Find(variables, name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (chosen is null)
            throw Spelling.Unknown($"{_path} has no variable", wanted!, variables);
        if (wanted is null)
        {
            _notes.Inform(
                NoteKind.TableLayout,
                $"Read the first of the variables of {_path}: {string.Join(", ", variables)}. Name the ones to read."
            );
        }
        return Arrays.IndicesWhere(variableOf.Length, layer => variableOf[layer] == chosen);
    }

    [GeneratedRegex(@"^(?<variable>.+)_realization_[0-9]+$", RegexOptions.Singleline)]
    private static partial Regex RealizationOfVariable();

    private int? Find(string layer, bool mayBeAbsent = false)
    {
        // A GSLIB file's variables are found as any table's columns are, and a wrong name is refused.
        if (_layers is { Table: { } table, AreRealizations: false } && (!mayBeAbsent || table.Has(layer)))
        {
            int column = table.IndexOf(layer);
            if (column >= _layers.Names.Count)
            {
                throw new InvalidInputException(
                    $"'{layer}' is a coordinate of the grid in {_path}. Choose a variable."
                );
            }

            return column;
        }

        int[] named = Arrays.IndicesWhere(_layers.Names.Count, index =>
            _layers.Names[index].Equals(layer, StringComparison.OrdinalIgnoreCase)
        );
        if (named is [var first, ..])
            return first;
        bool isNumber = int.TryParse(layer, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return isNumber && number >= 1 && number <= _layers.Names.Count ? number - 1 : null;
    }

    private double[] Read(int layer)
    {
        double[] values = _layers.Read(layer);
        foreach (string text in _options.NoData)
        {
            // The user types a code in decimals, and the file may hold it in float32.
            double code = Cell.Parse(text).Value;
            values.AsSpan().Replace(code, double.NaN);
            values.AsSpan().Replace((float)code, double.NaN);
        }
        return values;
    }
}
