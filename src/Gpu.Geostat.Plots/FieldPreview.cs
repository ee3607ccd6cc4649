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
    private readonly string[] _names;

    /// <summary>Each layer's kept nodes, as [row, column].</summary>
    private readonly double[][,] _layers;

    // Every so-many-th node is kept along x and y, at one level of z.
    private readonly int _stepX;
    private readonly int _stepY;
    private readonly int _level;

    /// <summary>Keeps the layers that are named, up to six.</summary>
    public FieldPreview(Locations targets, IEnumerable<string> layerNames)
    {
        Tile whole = targets.Whole;
        _targets = targets;
        _names = [.. layerNames.Take(MostLayers)];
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
    public bool Wants(Tile tile, int layer) => layer < _layers.Length && tile.Z <= _level && _level < tile.Z + tile.Nz;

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
        Range? sharedRange = sameScale ? Style.RangeOf(_layers.SelectMany(ValuesOf)) : null;

        foreach ((string name, double[,] layer) in _names.Zip(_layers))
        {
            // Realizations, means and quantiles are in the samples' unit, and so can be compared with them.
            bool isValue = sameScale || name is "mean" or ['q', ..];
            string label = isValue ? quantity : LabelOfStatistic(name, quantity);
            if (IsProfile)
            {
                figure.Add(TitleOf(name), "x", label, plot => DrawProfile(plot, layer, isValue ? samples : null));
                continue;
            }

            Range range = sharedRange ?? Style.RangeOf(ValuesOf(layer));
            figure.Add(TitleOf(name), "x", "y", plot =>
            {
                DrawMap(plot, layer, range, label);
                if (samples is not null)
                    MarkSamples(plot, samples, isValue ? range : null);
                plot.AsMap();
            });
        }
        return figure;
    }

    private static int DivideUp(int count, int size) => (count - 1) / size + 1;

    private static IEnumerable<double> ValuesOf(double[,] layer) => layer.Cast<double>();

    private static string LabelOfStatistic(string name, string quantity) =>
        name.StartsWith("p_", StringComparison.Ordinal) ? "probability" : $"{name} of {quantity}";

    /// <summary>
    /// The first multiple of a step that is not below a node. A long, since it may pass the last int.
    /// </summary>
    private static long FirstKept(long node, int step) => (node + step - 1) / step * step;

    private string TitleOf(string name)
    {
        string title = name.Replace('_', ' ');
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
        int firstRowOfLevel = (_level - tile.Z) * tile.Ny;
        for (long y = FirstKept(tile.Y, _stepY); y < tile.Y + tile.Ny; y += _stepY)
        {
            int rowInTile = firstRowOfLevel + (int)(y - tile.Y);
            ReadOnlySpan<T> row = values.Slice(rowInTile * tile.Nx, tile.Nx);
            for (long x = FirstKept(tile.X, _stepX); x < tile.X + tile.Nx; x += _stepX)
                _layers[layer][y / _stepY, x / _stepX] = double.CreateChecked(row[(int)(x - tile.X)]);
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

        // A kept node is the center of its cell, so the cell's lower edge lies half a step before it.
        double EdgeX(int column) => grid.Origin[0] + (column - 0.5) * _stepX * grid.Cell[0];
        double EdgeY(int row) => grid.Origin[1] + (row - 0.5) * _stepY * grid.Cell[1];
        var extent = new CoordinateRect(EdgeX(0), EdgeX(layer.GetLength(1)), EdgeY(0), EdgeY(layer.GetLength(0)));
        plot.Cells(layer, extent, range, label);
    }

    /// <summary>In the map's own colors if it has their range and they are few, and else as plain dots.</summary>
    private void MarkSamples(Plot plot, SampleSet samples, Range? range)
    {
        IReadOnlyList<double> x = samples.Points.Axis(0);
        IReadOnlyList<double> y = samples.Points.Axis(1);
        if (_targets is Grid { Surface: not Surface.Plane } grid)
            x = [.. x.Select(longitude => Earth.Near(longitude, grid.Origin[0] + grid.Shape[0] * grid.Cell[0] / 2))];
        Color contrast = _targets is Grid ? Colors.White : Colors.Red;
        bool areFew = samples.Count <= Marks.MostLargeDots;
        if (areFew && range is { } ofValues)
            plot.ColoredDots(x, y, samples.Values, ofValues, rim: contrast);
        else
            plot.Dots(x, y, contrast, size: areFew ? 3 : 1);
    }
}
