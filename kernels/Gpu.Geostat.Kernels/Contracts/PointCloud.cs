namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>Scattered nodes.</summary>
internal sealed class PointCloud(double[] xs, double[] ys, double[] zs) : Nodes
{
    public double[] X => xs;

    public double[] Y => ys;

    public double[] Z => zs;

    public override int Count => xs.Length;

    public double[] this[int axis] =>
        axis switch
        {
            0 => xs,
            1 => ys,
            _ => zs,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Read(int start, Span<double> x, Span<double> y, Span<double> z)
    {
        for (int i = 0; i < x.Length; i++)
        {
            int node = Math.Min(start + i, Count - 1);
            x[i] = xs[node];
            y[i] = ys[node];
            z[i] = zs[node];
        }
    }

    public override (double Low, double High) Extent(int axis) =>
        Count == 0 ? (0, 0) : (this[axis].Min(), this[axis].Max());

    public override PointCloud ToPoints() => this;

    /// <summary>Point a less point b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Displacement Between(int a, int b) => Between(a, this, b);

    /// <summary>Point a of these less point b of some others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Displacement Between(int a, PointCloud others, int b) =>
        new(xs[a] - others.X[b], ys[a] - others.Y[b], zs[a] - others.Z[b]);

    /// <summary>The points at some indices, in the order of those.</summary>
    public PointCloud Select(int[] indices)
    {
        double[] Pick(double[] coordinates) => Array.ConvertAll(indices, index => coordinates[index]);
        return new PointCloud(Pick(xs), Pick(ys), Pick(zs));
    }
}
