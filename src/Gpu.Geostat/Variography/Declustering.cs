using System.Runtime.InteropServices;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// Cell declustering (Journel 1983): every occupied cell weighs the same, and its samples share that weight. Eight
/// origins are averaged.
/// </summary>
public sealed class Declustering
{
    /// <summary>The origins are spread along a cell's diagonal, so that no one set of borders decides.</summary>
    private const int Origins = 8;

    /// <summary>Weighs the points.</summary>
    /// <param name="points">The sample sites.</param>
    /// <param name="cellSize">
    /// The default is the spacing that the points would have if spread evenly over their bounding box. It ignores the
    /// values: choosing the size that minimizes the mean would bias data that are not clustered.
    /// </param>
    public Declustering(PointSet points, double? cellSize = null)
    {
        points = (PointSet)(Projection.For(points, needsDirections: false, new NoteList())?.Apply(points) ?? points);
        CellSize = cellSize is { } size ? Require.Positive(size, "The declustering cell") : EvenSpacing(points);
        var weights = new double[points.Count];
        var cellOfPoint = new int[points.Count];
        var pointsInCell = new int[points.Count];
        Dictionary<Place, int> numberOfCell = [];
        for (int origin = 0; origin < Origins; origin++)
        {
            double shift = (origin + 0.5) / Origins;
            Place[] cells = CellsOf(points, CellSize, [shift, shift, shift]);

            // A plain loop, since a query over structs would be compiled anew at every start. Each point is looked up
            // once, as that waits for memory.
            numberOfCell.Clear();
            Array.Clear(pointsInCell);
            for (int point = 0; point < weights.Length; point++)
            {
                ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    numberOfCell,
                    cells[point],
                    out bool isKnown
                );
                if (!isKnown)
                    number = numberOfCell.Count - 1;
                cellOfPoint[point] = number;
                pointsInCell[number]++;
            }

            double weightOfCell = 1.0 / Origins / numberOfCell.Count;
            for (int point = 0; point < weights.Length; point++)
                weights[point] += weightOfCell / pointsInCell[cellOfPoint[point]];
        }
        Weights = weights;
    }

    /// <summary>Weights of another method, beside the cell that the default would have.</summary>
    internal Declustering(double[] weights, double cellSize)
    {
        Weights = weights;
        CellSize = cellSize;
    }

    /// <summary>The side of a cell.</summary>
    public double CellSize { get; }

    /// <summary>One weight per point; they sum to 1.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>
    /// (volume / points)^(1 / axes). An axis shorter than the spacing holds one layer only, and is left out of the
    /// volume.
    /// </summary>
    internal static double EvenSpacing(PointSet points)
    {
        double spacing = 0;
        double volume = 1;
        int axes = 0;
        double[] longestFirst = points.Sides;
        Array.Sort(longestFirst);
        Array.Reverse(longestFirst);
        foreach (double side in longestFirst)
        {
            volume *= side;
            axes++;
            spacing = Math.Max(spacing, Math.Pow(volume / points.Count, 1.0 / axes));
        }
        return spacing > 0 ? spacing : 1;
    }

    /// <summary>
    /// Each point's cell. Along each axis the first cell starts some share of its size before the lowest point.
    /// </summary>
    internal static Place[] CellsOf(PointSet points, double size, double[] shifts)
    {
        PointCloud cloud = points.Cloud;
        double[] corner = Arrays.From(3, axis => cloud.Extent(axis).Low);
        long Along(int axis, int point) => (long)((cloud[axis][point] - corner[axis]) / size + shifts[axis]);

        return Arrays.From(cloud.Count, point => new Place(Along(0, point), Along(1, point), Along(2, point)));
    }
}
