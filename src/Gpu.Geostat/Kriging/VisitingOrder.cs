using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// An order of nodes in which each lies near the one before, so that successive targets share their neighbors.
/// </summary>
internal static class VisitingOrder
{
    /// <summary>Eight SIMD lanes then cover a patch of 2 × 4 nodes, not a line of 8.</summary>
    private const int StripRows = 4;

    /// <summary>
    /// Points follow the leaves of a tree. A lattice is walked in strips, up and down their columns:
    /// <code>
    /// 3  4  11 12
    /// 2  5  10 13
    /// 1  6  9  14
    /// 0  7  8  15 ...
    /// </code>
    /// </summary>
    public static int[] Of(Nodes nodes)
    {
        if (nodes is not Lattice lattice)
            return new KdTree(nodes.ToPoints(), Metric.Identity).SpatialOrder;

        int width = lattice[0].Count;
        var order = new int[nodes.Count];
        int next = 0;
        for (int stripStart = 0; stripStart < order.Length; stripStart += StripRows * width)
        {
            int rows = Math.Min(StripRows, (order.Length - stripStart) / width);
            for (int column = 0; column < width; column++)
            {
                for (int step = 0; step < rows; step++)
                {
                    int row = column % 2 == 0 ? step : rows - 1 - step;
                    order[next++] = stripStart + row * width + column;
                }
            }
        }
        return order;
    }
}
