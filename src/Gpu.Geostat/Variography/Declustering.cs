using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Variography;

/// <summary>Cell declustering: every occupied cell weighs the same, and its samples share that weight. Eight origins are averaged.</summary>
public sealed class Declustering
{
    private const int Origins = 8;

    /// <summary>Weighs the points.</summary>
    /// <param name="points">The sample sites.</param>
    /// <param name="cellSize">
    /// The default is the spacing that the points would have if spread evenly over their bounding box. It ignores the
    /// values: choosing the size that minimizes the mean would bias data that are not clustered.
    /// </param>
    public Declustering(PointSet points, double? cellSize = null)
    {
        CellSize = cellSize is { } size ? Require.Positive(size, "The declustering cell") : EvenSpacing(points);
        var weights = new double[points.Count];
        double[] corner = [.. Enumerable.Range(0, 3).Select(axis => points.Cloud.Extent(axis).Low)];
        for (int origin = 0; origin < Origins; origin++)
        {
            long Cell(int i, int axis) => (long)((points.Cloud[axis][i] - corner[axis]) / CellSize + (origin + 0.5) / Origins);
            (long, long, long)[] cells = [.. weights.Select((_, i) => (Cell(i, 0), Cell(i, 1), Cell(i, 2)))];
            var counts = cells.CountBy(cell => cell).ToDictionary();
            for (int i = 0; i < weights.Length; i++)
                weights[i] += 1.0 / Origins / counts.Count / counts[cells[i]];
        }
        Weights = weights;
    }

    /// <summary>The side of a cell.</summary>
    public double CellSize { get; }

    /// <summary>One weight per point; they sum to 1.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>An axis shorter than the spacing holds one layer only, and is left out of the volume.</summary>
    internal static double EvenSpacing(PointSet points)
    {
        double[] sides = [.. Enumerable.Range(0, points.Dimension).Select(points.Cloud.Extent).Select(e => e.High - e.Low).OrderDescending()];
        double spacing = Enumerable.Range(1, sides.Length).Max(axes => Math.Pow(sides.Take(axes).Aggregate((a, b) => a * b) / points.Count, 1.0 / axes));
        return spacing > 0 ? spacing : 1;
    }
}
