namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// Nodes <c>First</c> to <c>First + Count − 1</c> of an axis. Counting from the grid's own origin gives every tile the
/// same coordinates.
/// </summary>
internal readonly record struct LatticeAxis(double Origin, double Step, int First, int Count)
{
    public double this[int index] => Origin + ((double)First + index) * Step;

    /// <summary>The axis in parts of a length. The last may be shorter.</summary>
    public IEnumerable<LatticeAxis> Parts(int length)
    {
        for (int start = 0; start < Count; start += length)
            yield return new LatticeAxis(Origin, Step, First + start, Math.Min(length, Count - start));
    }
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

    /// <summary>Whole levels if one fits, or else whole rows of a level, or else parts of a row.</summary>
    public override IEnumerable<Nodes> Runs(int mostNodes)
    {
        int columns = Math.Min(mostNodes, alongX.Count);
        int rows = Math.Clamp(mostNodes / alongX.Count, 1, alongY.Count);
        int levels = Math.Max(1, mostNodes / (alongX.Count * alongY.Count));
        return Blocks(columns, rows, levels);
    }

    /// <summary>The lattice in blocks of at most some size, x fastest.</summary>
    public IEnumerable<Lattice> Blocks(int columns, int rows, int levels) =>
        from partOfZ in alongZ.Parts(levels)
        from partOfY in alongY.Parts(rows)
        from partOfX in alongX.Parts(columns)
        select new Lattice(partOfX, partOfY, partOfZ);

    /// <summary>How far apart two neighbors along an axis are in the order of the nodes.</summary>
    public int Stride(int axis) => axis == 0 ? 1 : Stride(axis - 1) * this[axis - 1].Count;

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
