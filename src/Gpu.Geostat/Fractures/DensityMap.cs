using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>The trace length per unit area (P21) in each cell of a window, averaged over realizations.</summary>
public sealed class DensityMap
{
    private const int DefaultCellsAlongLongerSide = 50;

    private readonly Window _window;
    private readonly int _realizations;
    private readonly double[] _mean;

    /// <summary>An empty map.</summary>
    /// <param name="window">The area.</param>
    /// <param name="realizations">How many networks will be added.</param>
    /// <param name="cell">The side of a cell. The default is a fiftieth of the window.</param>
    public DensityMap(Window window, int realizations = 1, double? cell = null)
    {
        double longerSide = Math.Max(window.Bounds.Width, window.Bounds.Height);
        Grid = window.Cover(cell ?? longerSide / DefaultCellsAlongLongerSide);
        _window = window;
        _realizations = Require.Between(realizations, 1, int.MaxValue, "The number of realizations");
        _mean = new double[Grid.Count];
    }

    /// <summary>The cells.</summary>
    public Grid Grid { get; }

    /// <summary>Adds one realization's share of the mean.</summary>
    public void Add(FractureNetwork network)
    {
        double[] density = network.Density(Grid);
        for (int cell = 0; cell < _mean.Length; cell++)
            _mean[cell] += density[cell] / _realizations;
    }

    /// <summary>
    /// Writes the map as one layer. A cell is NaN if it has no trace and its center lies outside the window.
    /// </summary>
    public void WriteTo(ILayerSink sink)
    {
        if (sink.Begin(Grid.Whole) != Grid.Whole)
            throw new InvalidInputException("This density raster is too large for one Zarr chunk. Write a GeoTIFF.");

        bool IsMapped(int cell) =>
            _mean[cell] > 0 || _window.Contains(Grid.Coordinate(cell, 0), Grid.Coordinate(cell, 1));
        double[] values = Arrays.From(_mean.Length, cell => IsMapped(cell) ? _mean[cell] : double.NaN);
        sink.Write(Grid.Whole, layer: 0, values);
    }
}
