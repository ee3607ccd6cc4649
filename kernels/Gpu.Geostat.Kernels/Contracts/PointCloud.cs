namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>Scattered nodes.</summary>
internal sealed class PointCloud(double[] xs, double[] ys, double[] zs) : Nodes
{
    public double[] X => xs;

    public double[] Y => ys;

    public double[] Z => zs;

    public override int Count => xs.Length;

    public Displacement First => new(xs[0], ys[0], zs[0]);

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

    public override IEnumerable<Nodes> Runs(int mostNodes)
    {
        for (int start = 0; start < Count; start += mostNodes)
        {
            Range run = start..(start + Math.Min(mostNodes, Count - start));
            yield return new PointCloud(xs[run], ys[run], zs[run]);
        }
    }

    public override Nodes Shifted(Displacement offset) => In(Metric.Identity, origin: offset.Times(-1));

    /// <summary>Point a less point b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Displacement Between(int a, int b) => Between(a, this, b);

    /// <summary>Point a of these less point b of some others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Displacement Between(int a, PointCloud others, int b) =>
        new(xs[a] - others.X[b], ys[a] - others.Y[b], zs[a] - others.Z[b]);

    /// <summary>
    /// The points in a metric's space. An origin is taken first, so that large coordinates lose no digits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PointCloud In(Metric metric, Displacement origin)
    {
        var mapped = new PointCloud(new double[Count], new double[Count], new double[Count]);
        for (int i = 0; i < xs.Length; i++)
        {
            (mapped.X[i], mapped.Y[i], mapped.Z[i]) = metric.Apply(
                xs[i] - origin.X,
                ys[i] - origin.Y,
                zs[i] - origin.Z
            );
        }

        return mapped;
    }

    /// <summary>The points at some indices, in the order of those.</summary>
    public PointCloud Select(int[] indices)
    {
        double[] Pick(double[] coordinates) => Array.ConvertAll(indices, index => coordinates[index]);
        return new PointCloud(Pick(xs), Pick(ys), Pick(zs));
    }
}
