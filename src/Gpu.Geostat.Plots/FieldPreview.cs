using System.Numerics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using ScottPlot;
using Range = ScottPlot.Range;

namespace Gpu.Geostat.Plots;

/// <summary>
/// A sink that keeps enough of the first layers to draw them: at most 1,000 nodes a side, and the middle level of a
/// volume.
/// </summary>
public sealed class FieldPreview : ILayerSink
{
    private const int MostLayers = 6;
    private const int MostNodesPerSide = 1000;
    private const int MostNodesInOneRow = 20_000;

    private readonly Locations _targets;

    // By panel: its layer, and that one's name.
    private readonly int[] _kept;
    private readonly string[] _names;

    /// <summary>Each layer's kept nodes, as [row, column].</summary>
    private readonly double[][,] _layers;

    // Every so-many-th node is kept along x and y, at one level of z.
    private readonly int _stepX;
    private readonly int _stepY;
    private readonly int _level;

    /// <summary>Keeps the layers that are named, up to six.</summary>
    public FieldPreview(Locations targets, IEnumerable<string> layerNames)
        : this(targets, [.. layerNames.Take(MostLayers).Index()]) { }

    /// <summary>Keeps some layers, each for a panel of its own.</summary>
    internal FieldPreview(Locations targets, (int Layer, string Name)[] panels)
    {
        Tile whole = targets.Whole;
        _targets = targets;
        _kept = Array.ConvertAll(panels, panel => panel.Layer);
        _names = Array.ConvertAll(panels, panel => panel.Name);
        _stepX = DivideUp(whole.Nx, whole.Ny == 1 ? MostNodesInOneRow : MostNodesPerSide);
        _stepY = DivideUp(whole.Ny, MostNodesPerSide);
        _level = whole.Nz / 2;

        int rows = DivideUp(whole.Ny, _stepY);
        int columns = DivideUp(whole.Nx, _stepX);
        _layers = Array.ConvertAll(_names, _ => new double[rows, columns]);
    }

    /// <inheritdoc/>
    public bool TakesFloat64 => true;

    private bool IsProfile => _targets.Dimension == 1 || _targets is Grid { Whole.Ny: 1 };

    /// <summary>
    /// One sink that feeds both this preview and a file, if there is one. The file chooses the tiles.
    /// </summary>
    public ILayerSink Beside(ILayerSink? file) => file is null ? this : new FileWithPreview(file, this);

    /// <inheritdoc/>
    public bool Wants(Tile tile, int layer) => _kept.Contains(layer) && tile.Z <= _level && _level < tile.Z + tile.Nz;

    /// <inheritdoc/>
    public void Write(Tile tile, int layer, ReadOnlySpan<float> values) => Keep(tile, layer, values);

    /// <inheritdoc/>
    public void Write(Tile tile, int layer, ReadOnlySpan<double> values) => Keep(tile, layer, values);

    /// <summary>A map of each layer, or a profile in one dimension.</summary>
    /// <param name="quantity">The name of the values.</param>
    /// <param name="samples">Samples to mark.</param>
    /// <param name="sameScale">Whether the layers are realizations, which share one color scale.</param>
    public Figure Draw(string quantity, SampleSet? samples = null, bool sameScale = true)
    {
        int columns = _names.Length is 3 or > 4 ? 3 : 2;
        Figure figure = _names.Length == 1 ? new Figure(columns, 800, 680) : new Figure(columns, 600, 540);
        AddPanels(figure, .., quantity, samples, sameScale, prefix: "");
        return figure;
    }

    /// <summary>Adds some panels that are all of one quantity.</summary>
    internal void AddPanels(
        Figure figure,
        System.Range panels,
        string quantity,
        SampleSet? samples,
        bool sameScale,
        string prefix
    )
    {
        Range? sharedRange = sameScale ? Style.RangeOf(_layers[panels].SelectMany(ValuesOf)) : null;
        foreach (int panel in Arrays.From(_names.Length, index => index)[panels])
        {
            // Realizations, means and quantiles are in the samples' unit, and so can be compared with them.
            string name = _names[panel];
            bool isValue = sameScale || name is "mean" or ['q', ..];
            string label = isValue ? quantity : LabelOfStatistic(name, quantity);
            AddMap(
                figure,
                panel,
                prefix + name.Replace('_', ' '),
                label,
                sharedRange ?? Style.RangeOf(ValuesOf(_layers[panel])),
                samples,
                showsSampleValues: isValue
            );
        }
    }

    /// <summary>Adds one panel as a map, or as a profile in one dimension.</summary>
    internal void AddMap(
        Figure figure,
        int panel,
        string title,
        string label,
        Range range,
        SampleSet? samples,
        bool showsSampleValues
    )
    {
        if (IsProfile)
        {
            figure.Add(TitleOf(title), "x", label, plot =>
                DrawProfile(plot, _layers[panel], showsSampleValues ? samples : null)
            );
            return;
        }

        figure.Add(TitleOf(title), "x", "y", plot =>
        {
            DrawMap(plot, _layers[panel], range, label);
            if (samples is not null)
                MarkSamples(plot, samples, showsSampleValues ? range : null);
            plot.AsMap();
        });
    }

    /// <summary>Adds one panel that holds codes, with their legend.</summary>
    internal void AddClasses(Figure figure, int panel, IReadOnlyList<string> classes, SampleSet? samples) =>
        figure.Add(TitleOf(_names[panel].Replace('_', ' ')), "x", IsProfile ? "code" : "y", plot =>
        {
            DrawClasses(plot, _layers[panel], classes.Count);
            if (samples is not null)
                MarkClasses(plot, samples);
            plot.ClassLegend(classes);
            if (!IsProfile)
                plot.AsMap();
        });

    private static int DivideUp(int count, int size) => (count - 1) / size + 1;

    private static IEnumerable<double> ValuesOf(double[,] layer) => layer.Cast<double>();

    private static string LabelOfStatistic(string name, string quantity) =>
        name.StartsWith("p_", StringComparison.Ordinal) ? "probability" : $"{name} of {quantity}";

    /// <summary>
    /// The first multiple of a step that is not below a node. A long, since it may pass the last int.
    /// </summary>
    private static long FirstKept(long node, int step) => (node + step - 1) / step * step;

    private string TitleOf(string title)
    {
        if (_targets is not Grid { Dimension: 3 } volume)
            return title;
        double z = volume.Origin[2] + _level * volume.Cell[2];
        return Invariant($"{title} at z = {z:G6}");
    }

    private void Keep<T>(Tile tile, int layer, ReadOnlySpan<T> values)
        where T : INumber<T>
    {
        if (!Wants(tile, layer))
            return;
        double[,] kept = _layers[Array.IndexOf(_kept, layer)];
        int firstRowOfLevel = (_level - tile.Z) * tile.Ny;
        for (long y = FirstKept(tile.Y, _stepY); y < tile.Y + tile.Ny; y += _stepY)
        {
            int rowInTile = firstRowOfLevel + (int)(y - tile.Y);
            ReadOnlySpan<T> row = values.Slice(rowInTile * tile.Nx, tile.Nx);
            for (long x = FirstKept(tile.X, _stepX); x < tile.X + tile.Nx; x += _stepX)
                kept[y / _stepY, x / _stepX] = double.CreateChecked(row[(int)(x - tile.X)]);
        }
    }

    /// <summary>One coordinate of the kept targets, which are a single row.</summary>
    private double[] Along(int axis) =>
        Arrays.From(_layers[0].GetLength(1), column => _targets.Coordinate((long)column * _stepX, axis));

    private void DrawProfile(Plot plot, double[,] layer, SampleSet? samples)
    {
        double[] x = Along(0);
        double[] values = [.. ValuesOf(layer)];
        Array.Sort(x, values);
        plot.Curve(x, values, Style.Series(0), width: 1.5f);
        if (samples is { Points.Dimension: 1 })
            plot.Dots(samples.Points.Axis(0), samples.Values, Style.Series(1), size: 7, "samples");
    }

    private void DrawMap(Plot plot, double[,] layer, Range range, string label)
    {
        if (_targets is not Grid grid)
        {
            plot.ColoredDots(Along(0), Along(1), [.. ValuesOf(layer)], range);
            plot.ColorBar(range, label);
            return;
        }

        plot.Cells(layer, ExtentOf(grid, layer), range, label);
    }

    private CoordinateRect ExtentOf(Grid grid, double[,] layer)
    {
        // A kept node is the center of its cell, so the cell's lower edge lies half a step before it.
        double EdgeX(int column) => grid.Origin[0] + (column - 0.5) * _stepX * grid.Cell[0];
        double EdgeY(int row) => grid.Origin[1] + (row - 0.5) * _stepY * grid.Cell[1];
        return new CoordinateRect(EdgeX(0), EdgeX(layer.GetLength(1)), EdgeY(0), EdgeY(layer.GetLength(0)));
    }

    private void DrawClasses(Plot plot, double[,] layer, int classes)
    {
        double[] codes = [.. ValuesOf(layer)];
        if (_targets is Grid grid && !IsProfile)
        {
            plot.Cells(layer, ExtentOf(grid, layer), ClassMarks.RangeOf(classes), barLabel: null).Colormap =
                new ClassMarks.Steps(classes);
        }
        else
        {
            plot.ClassDots(Along(0), IsProfile ? codes : Along(1), codes, hasRim: false);
        }
    }

    /// <summary>In a volume, only the samples in the cells of the level that is drawn.</summary>
    private void MarkClasses(Plot plot, SampleSet samples)
    {
        bool IsShown(int sample) =>
            _targets is not Grid { Dimension: 3 } volume
            || Math.Round((samples.Points.Coordinate(sample, axis: 2) - volume.Origin[2]) / volume.Cell[2]) == _level;
        double[] codes = Arrays.From(samples.Count, sample => IsShown(sample) ? samples.Data[sample] : double.NaN);
        plot.ClassDots(XOf(samples), IsProfile ? codes : samples.Points.Axis(1), codes, hasRim: true);
    }

    /// <summary>Longitudes are drawn within half a turn of the grid's middle.</summary>
    private IReadOnlyList<double> XOf(SampleSet samples)
    {
        if (_targets is not Grid { Surface: not Surface.Plane } grid)
            return samples.Points.Axis(0);
        return
        [
            .. samples
                .Points.Axis(0)
                .Select(longitude => Earth.Near(longitude, grid.Origin[0] + grid.Shape[0] * grid.Cell[0] / 2)),
        ];
    }

    /// <summary>In the map's own colors if it has their range and they are few, and else as plain dots.</summary>
    private void MarkSamples(Plot plot, SampleSet samples, Range? range)
    {
        IReadOnlyList<double> x = XOf(samples);
        IReadOnlyList<double> y = samples.Points.Axis(1);

        Color contrast = _targets is Grid ? Colors.White : Colors.Red;
        bool areFew = samples.Count <= Marks.MostLargeDots;
        if (areFew && range is { } ofValues)
            plot.ColoredDots(x, y, samples.Values, ofValues, rim: contrast);
        else
            plot.Dots(x, y, contrast, size: areFew ? 3 : 1);
    }
}
