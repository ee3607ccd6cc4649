using Gpu.Geostat.Geometry;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>A sink that keeps enough of the first layers to draw them: at most 1,000 nodes a side, and the middle level of a volume.</summary>
public sealed class FieldPreview : ILayerSink
{
    private readonly Locations _targets;
    private readonly string[] _names;
    private readonly double[][,] _layers;
    private readonly int _stepX, _stepY, _level;

    /// <summary>Keeps the layers that are named, up to six.</summary>
    public FieldPreview(Locations targets, IEnumerable<string> layerNames)
    {
        (_targets, _names) = (targets, [.. layerNames.Take(6)]);
        Tile whole = targets.Whole;
        (_stepX, _stepY, _level) = ((whole.Nx - 1) / (whole.Ny == 1 ? 20000 : 1000) + 1, (whole.Ny - 1) / 1000 + 1, whole.Nz / 2);
        _layers = Array.ConvertAll(_names, _ => new double[(whole.Ny - 1) / _stepY + 1, (whole.Nx - 1) / _stepX + 1]);
    }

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
        var figure = new Figure(_names.Length is 3 or > 4 ? 3 : 2, _names.Length == 1 ? 800 : 600, _names.Length == 1 ? 680 : 540);
        var shared = sameScale ? Style.RangeOf(_layers.SelectMany(layer => layer.Cast<double>())) : default;
        bool profile = _targets.Dimension == 1 || _targets is Grid { Whole.Ny: 1 };
        foreach (var (name, layer) in _names.Zip(_layers))
        {
            bool isValue = sameScale || name is "mean" or ['q', ..];
            string title = name.Replace('_', ' ') + (_targets is Grid { Dimension: 3 } volume ? Invariant($" at z = {volume.Origin[2] + _level * volume.Cell[2]:G6}") : "");
            string label = isValue ? quantity : name.StartsWith("p_", StringComparison.Ordinal) ? "probability" : $"{name} of {quantity}";
            figure.Add(title, "x", profile ? label : "y", plot =>
            {
                if (profile)
                    DrawProfile(plot, layer, isValue ? samples : null);
                else
                    DrawMap(plot, layer, sameScale ? shared : Style.RangeOf(layer.Cast<double>()), label, samples, isValue);
            });
        }
        return figure;
    }

    private void Keep<T>(Tile tile, int layer, ReadOnlySpan<T> values)
        where T : System.Numerics.INumber<T>
    {
        for (int j = (tile.Y + _stepY - 1) / _stepY; Wants(tile, layer) && (long)j * _stepY < tile.Y + tile.Ny; j++)
        {
            for (long i = ((long)tile.X + _stepX - 1) / _stepX; i * _stepX < tile.X + tile.Nx; i++)
                _layers[layer][j, i] = double.CreateChecked(values[((_level - tile.Z) * tile.Ny + j * _stepY - tile.Y) * tile.Nx + (int)(i * _stepX - tile.X)]);
        }
    }

    private double[] Along(int axis) => [.. Enumerable.Range(0, _layers[0].GetLength(1)).Select(i => _targets.Coordinate((long)i * _stepX, axis))];

    private void DrawProfile(Plot plot, double[,] layer, SampleSet? samples)
    {
        double[] x = Along(0), values = [.. layer.Cast<double>()];
        Array.Sort(x, values);
        plot.Curve(x, values, Style.Series(0), 1.5f);
        if (samples is { Points.Dimension: 1 })
            plot.Dots(samples.Points.Axis(0), samples.Values, Style.Series(1), 7, "samples");
    }

    private void DrawMap(Plot plot, double[,] layer, ScottPlot.Range range, string label, SampleSet? samples, bool isValue)
    {
        if (_targets is Grid grid)
        {
            double Edge(int axis, int nodes, int step) => grid.Origin[axis] + (nodes - 0.5) * step * grid.Cell[axis];
            plot.Cells(layer, new(Edge(0, 0, _stepX), Edge(0, layer.GetLength(1), _stepX), Edge(1, 0, _stepY), Edge(1, layer.GetLength(0), _stepY)), range, label);
        }
        else
        {
            plot.ColoredDots(Along(0), Along(1), [.. layer.Cast<double>()], range);
            plot.ColorBar(range, label);
        }
        if (samples is not null && isValue && samples.Count <= 2000)
            plot.ColoredDots(samples.Points.Axis(0), samples.Points.Axis(1), samples.Values, range, _targets is Grid ? Colors.White : Colors.Red);
        else if (samples is not null)
            plot.Dots(samples.Points.Axis(0), samples.Points.Axis(1), _targets is Grid ? Colors.White : Colors.Red, samples.Count <= 2000 ? 3 : 1);
        plot.AsMap();
    }
}
