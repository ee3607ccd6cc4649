using System.Numerics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>The nodes that a preview keeps of one plane through the targets' middle. Points count as one row.</summary>
internal sealed class Section
{
    private const int MostNodesPerSide = 1000;
    private const int MostNodesInOneRow = 20_000;

    private readonly Locations _targets;

    /// <summary>The plane's node along the axis that it is seen along.</summary>
    private readonly int _level;

    // Every so-many-th node is kept.
    private readonly int _stepAcross;
    private readonly int _stepUp;

    public Section(Locations targets, MapView view, int layers)
    {
        int[] sizes = SizesOf(targets.Whole);
        _targets = targets;
        _level = sizes[view.Depth] / 2;
        _stepAcross = DivideUp(sizes[view.Across], sizes[view.Up] == 1 ? MostNodesInOneRow : MostNodesPerSide);
        _stepUp = DivideUp(sizes[view.Up], MostNodesPerSide);

        View = view;
        int rows = DivideUp(sizes[view.Up], _stepUp);
        int columns = DivideUp(sizes[view.Across], _stepAcross);
        Layers = Arrays.From(layers, _ => new double[rows, columns]);
    }

    public MapView View { get; }

    /// <summary>Each layer's kept nodes, as [row, column].</summary>
    public double[][,] Layers { get; }

    /// <summary>A grid's kept nodes are the centers of their cells, whose edges lie half a step from them.</summary>
    public CoordinateRect Extent
    {
        get
        {
            var grid = (Grid)_targets;
            double Edge(int axis, int step, int cell) => grid.Origin[axis] + (cell - 0.5) * step * grid.Cell[axis];
            return new CoordinateRect(
                Edge(View.Across, _stepAcross, cell: 0),
                Edge(View.Across, _stepAcross, Layers[0].GetLength(1)),
                Edge(View.Up, _stepUp, cell: 0),
                Edge(View.Up, _stepUp, Layers[0].GetLength(0))
            );
        }
    }

    /// <summary>
    /// Every plane of a grid that has several nodes both ways. A line of nodes, or points, give one row.
    /// </summary>
    public static Section[] Through(Locations targets, int layers)
    {
        int[] sizes = SizesOf(targets.Whole);
        MapView[] planes = Array.FindAll(MapView.Of(targets), view => sizes[view.Across] > 1 && sizes[view.Up] > 1);
        if (planes.Length > 0)
            return Array.ConvertAll(planes, view => new Section(targets, view, layers));

        int longest = Array.IndexOf(sizes, sizes.Max());
        return [new Section(targets, new MapView(longest, Up: (longest + 1) % 3, targets.Surface), layers)];
    }

    public bool Meets(Tile tile)
    {
        int start = StartsOf(tile)[View.Depth];
        return start <= _level && _level - start < SizesOf(tile)[View.Depth];
    }

    public void Keep<T>(Tile tile, int layer, ReadOnlySpan<T> values)
        where T : INumber<T>
    {
        int[] starts = StartsOf(tile);
        int[] sizes = SizesOf(tile);
        long[] strides = [1, tile.Nx, (long)tile.Nx * tile.Ny];
        long Offset(int axis, long node) => (node - starts[axis]) * strides[axis];
        long End(int axis) => (long)starts[axis] + sizes[axis];

        (int across, int up, _) = View;
        for (long row = FirstKept(starts[up], _stepUp); row < End(up); row += _stepUp)
        {
            long startOfRow = Offset(View.Depth, _level) + Offset(up, row);
            for (long column = FirstKept(starts[across], _stepAcross); column < End(across); column += _stepAcross)
            {
                T value = values[(int)(startOfRow + Offset(across, column))];
                Layers[layer][row / _stepUp, column / _stepAcross] = double.CreateChecked(value);
            }
        }
    }

    public double[] ValuesOf(int layer)
    {
        var values = new double[Layers[layer].Length];
        Buffer.BlockCopy(Layers[layer], 0, values, 0, sizeof(double) * values.Length);
        return values;
    }

    /// <summary>One coordinate of the kept targets, where they are a single row.</summary>
    public double[] Along(int axis) =>
        Arrays.From(Layers[0].GetLength(1), column => _targets.Coordinate((long)column * _stepAcross, axis));

    /// <summary>In a volume, a title says where the plane lies.</summary>
    public string TitleOf(string title)
    {
        if (_targets is not Grid { Dimension: 3 } volume)
            return title;
        double place = volume.Origin[View.Depth] + _level * volume.Cell[View.Depth];
        return $"{title} at {"xyz"[View.Depth]} = {Style.ToThreeDigitsOf(volume.Cell[View.Depth], place)}";
    }

    /// <summary>In a volume, only the samples in the plane's own cells.</summary>
    public int[] SamplesShown(PointSet samples)
    {
        bool IsShown(int sample)
        {
            if (_targets is not Grid { Dimension: 3 } volume)
                return true;
            double fromOrigin = samples.Coordinate(sample, View.Depth) - volume.Origin[View.Depth];
            return Math.Round(fromOrigin / volume.Cell[View.Depth]) == _level;
        }
        return Arrays.IndicesWhere((int)samples.Count, IsShown);
    }

    private static int[] StartsOf(Tile tile) => [tile.X, tile.Y, tile.Z];

    private static int[] SizesOf(Tile tile) => [tile.Nx, tile.Ny, tile.Nz];

    private static int DivideUp(int count, int size) => (count - 1) / size + 1;

    /// <summary>
    /// The first multiple of a step that is not below a node. A long, since it may pass the last int.
    /// </summary>
    private static long FirstKept(long node, int step) => (node + step - 1) / step * step;
}
