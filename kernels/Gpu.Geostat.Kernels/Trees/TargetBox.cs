using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>
/// Some nearby nodes, which can be halved. Their own coordinates are those along which polynomials run: the lattice's
/// axes, or for scattered points those of a metric.
/// </summary>
internal abstract class TargetBox
{
    public abstract int Count { get; }

    /// <summary>In its own coordinates.</summary>
    public abstract BoundingBox Extent { get; }

    /// <summary>From its own coordinates to the space of the metric for which it was made.</summary>
    public abstract Metric ToMetric { get; }

    /// <summary>All nodes, with their coordinates taken from an origin.</summary>
    public static TargetBox Of(Processor processor, Nodes nodes, Displacement origin, Metric metric)
    {
        if (nodes is Lattice lattice)
            return new LatticeBox(lattice, origin, metric);
        return new PointBox(new PointTree(processor, nodes.ToPoints(), origin, metric), PointTree.Root);
    }

    /// <summary>Across its longest edge. It must have more nodes than <see cref="PointTree.Grain"/>.</summary>
    public abstract TargetBox[] Halves();

    /// <summary>The nodes' own coordinates.</summary>
    public abstract Axes Read(Room room);

    /// <summary>The number among all nodes of one of this box's.</summary>
    public abstract int NodeAt(int index);
}
