namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// Nodes <c>First</c> to <c>First + Count − 1</c> of an axis. Counting from the grid's own origin gives every tile the
/// same coordinates.
/// </summary>
internal readonly record struct LatticeAxis(double Origin, double Step, int First, int Count)
{
    public double this[int index] => Origin + ((double)First + index) * Step;
}

/// <summary>A box of regular nodes, x fastest.</summary>
internal sealed class Lattice(LatticeAxis alongX, LatticeAxis alongY, LatticeAxis alongZ) : Nodes
{
    public override int Count { get; } = checked(alongX.Count * alongY.Count * alongZ.Count);

    public LatticeAxis this[int axis] =>
        axis switch
        {
            0 => alongX,
            1 => alongY,
            _ => alongZ,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Read(int start, Span<double> x, Span<double> y, Span<double> z)
    {
        int node = Math.Min(start, Count - 1);
        (int rowsBefore, int column) = Math.DivRem(node, alongX.Count);
        (int level, int row) = Math.DivRem(rowsBefore, alongY.Count);
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = alongX[column];
            y[i] = alongY[row];
            z[i] = alongZ[level];
            if (node == Count - 1)
                continue;

            // The indices count on like an odometer, which spares two divisions per node.
            node++;
            column++;
            if (column < alongX.Count)
                continue;
            column = 0;
            row++;
            if (row < alongY.Count)
                continue;
            row = 0;
            level++;
        }
    }

    public override (double Low, double High) Extent(int axis)
    {
        LatticeAxis line = this[axis];
        return (line[0], line[line.Count - 1]);
    }

    public override Nodes Shifted(Displacement offset) =>
        new Lattice(
            alongX with
            {
                Origin = alongX.Origin + offset.X,
            },
            alongY with
            {
                Origin = alongY.Origin + offset.Y,
            },
            alongZ with
            {
                Origin = alongZ.Origin + offset.Z,
            }
        );

    public override PointCloud ToPoints()
    {
        var points = new PointCloud(new double[Count], new double[Count], new double[Count]);
        if (Count > 0)
            Read(0, points.X, points.Y, points.Z);
        return points;
    }
}
