namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>The places where one kernel call evaluates a field. Axes that a field lacks hold zeros.</summary>
internal abstract class Nodes
{
    public abstract int Count { get; }

    /// <summary>Copies the coordinates of consecutive nodes. Past the end the last node repeats, which pads SIMD lanes.</summary>
    public abstract void Read(int start, Span<double> x, Span<double> y, Span<double> z);

    public abstract (double Low, double High) Extent(int axis);

    public virtual PointCloud ToPoints()
    {
        var points = new PointCloud(new double[Count], new double[Count], new double[Count]);
        if (Count > 0)
            Read(0, points.X, points.Y, points.Z);
        return points;
    }
}

/// <summary>Scattered nodes.</summary>
internal sealed class PointCloud(double[] xs, double[] ys, double[] zs) : Nodes
{
    public double[] X => xs;

    public double[] Y => ys;

    public double[] Z => zs;

    public override int Count => xs.Length;

    public double[] this[int axis] => axis == 0 ? xs : axis == 1 ? ys : zs;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Read(int start, Span<double> x, Span<double> y, Span<double> z)
    {
        for (int i = 0; i < x.Length; i++)
        {
            int node = Math.Min(start + i, Count - 1);
            (x[i], y[i], z[i]) = (xs[node], ys[node], zs[node]);
        }
    }

    public override (double Low, double High) Extent(int axis) => Count == 0 ? (0, 0) : (this[axis].Min(), this[axis].Max());

    public override PointCloud ToPoints() => this;

    public PointCloud Select(int[] order) =>
        new(Array.ConvertAll(order, i => xs[i]), Array.ConvertAll(order, i => ys[i]), Array.ConvertAll(order, i => zs[i]));
}

/// <summary>Nodes <c>First</c> to <c>First + Count − 1</c> of an axis. Counting from the grid's own origin gives every tile the same coordinates.</summary>
internal readonly record struct LatticeAxis(double Origin, double Step, int First, int Count)
{
    public double this[int index] => Origin + ((double)First + index) * Step;
}

/// <summary>A box of regular nodes, x fastest.</summary>
internal sealed class Lattice(LatticeAxis alongX, LatticeAxis alongY, LatticeAxis alongZ) : Nodes
{
    public override int Count { get; } = checked(alongX.Count * alongY.Count * alongZ.Count);

    public LatticeAxis this[int axis] => axis == 0 ? alongX : axis == 1 ? alongY : alongZ;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Read(int start, Span<double> x, Span<double> y, Span<double> z)
    {
        int node = Math.Min(start, Count - 1);
        (int row, int i) = Math.DivRem(node, alongX.Count);
        (int k, int j) = Math.DivRem(row, alongY.Count);
        for (int n = 0; n < x.Length; n++)
        {
            (x[n], y[n], z[n]) = (alongX[i], alongY[j], alongZ[k]);
            if (++node >= Count || ++i < alongX.Count)
                continue;
            i = 0;
            if (++j == alongY.Count)
                (j, k) = (0, k + 1);
        }
    }

    public override (double Low, double High) Extent(int axis) => (this[axis][0], this[axis][this[axis].Count - 1]);
}
