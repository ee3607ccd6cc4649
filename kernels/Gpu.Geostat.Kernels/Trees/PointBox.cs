using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>A cluster of scattered nodes.</summary>
internal sealed class PointBox(PointTree tree, int cluster) : TargetBox
{
    public PointTree Tree => tree;

    public Run Run => tree.Runs[cluster];

    public override int Count => Run.Count;

    public override BoundingBox Extent => tree.Boxes[cluster];

    public override Metric ToMetric => Metric.Identity;

    public override TargetBox[] Halves() => [new PointBox(tree, 2 * cluster), new PointBox(tree, 2 * cluster + 1)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe Axes Read(Room room)
    {
        var points = new Axes(room, Count, Count, Count);
        tree.Points.Read(Run.Start, Count, points.X);
        return points;
    }

    public override int NodeAt(int index) => tree.Order[Run.Start + index];
}
