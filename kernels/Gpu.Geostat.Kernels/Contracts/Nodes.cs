namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>The places where one kernel call evaluates a field. Axes that a field lacks hold zeros.</summary>
internal abstract class Nodes
{
    public abstract int Count { get; }

    /// <summary>
    /// Copies the coordinates of consecutive nodes. Past the end the last node repeats, which pads SIMD lanes.
    /// </summary>
    public abstract void Read(int start, Span<double> x, Span<double> y, Span<double> z);

    /// <summary>The same into one buffer: the x of a number of nodes, then their y, then their z.</summary>
    public unsafe void Read(int start, int count, double* xyz) =>
        Read(
            start,
            new Span<double>(xyz, count),
            new Span<double>(xyz + count, count),
            new Span<double>(xyz + 2 * count, count)
        );

    public abstract (double Low, double High) Extent(int axis);

    /// <summary>The length of the bounding box along an axis.</summary>
    public double Side(int axis)
    {
        (double low, double high) = Extent(axis);
        return high - low;
    }

    /// <summary>The middle of the bounding box along an axis.</summary>
    public double Middle(int axis)
    {
        (double low, double high) = Extent(axis);
        return (low + high) / 2;
    }

    public abstract PointCloud ToPoints();

    /// <summary>The nodes in order, cut into runs of at most a number. A lattice's runs are lattices.</summary>
    public abstract IEnumerable<Nodes> Runs(int mostNodes);

    /// <summary>The same nodes, each moved by an offset.</summary>
    public abstract Nodes Shifted(Displacement offset);
}
