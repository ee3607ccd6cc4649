using System.Numerics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>Consecutive points of a <see cref="PointTree"/>, or consecutive sources.</summary>
internal readonly record struct Run(int Start, int Count)
{
    public int End => Start + Count;
}

/// <summary>
/// Points in a metric's space, halved again and again across the longest side of their box. Cluster 1 holds them all,
/// and cluster n is split into 2n and 2n + 1.
/// </summary>
internal sealed class PointTree
{
    /// <summary>Splits fall on multiples of this, the widest vector, and a cluster of no more is not split.</summary>
    public const int Grain = 8;

    public const int Root = 1;

    /// <summary>The clusters from this number on, with all below them, are a work item each.</summary>
    private const int FirstWorkItem = 16;

    /// <summary>A pivot at the golden section of a run does not fall in step with the rows of gridded data.</summary>
    private const double PivotPlace = 0.381966;

    /// <param name="processor">The threads.</param>
    /// <param name="points">At least one.</param>
    /// <param name="origin">Taken from all coordinates first, so that large ones lose no digits in the metric.</param>
    /// <param name="metric">The metric.</param>
    public PointTree(Processor processor, PointCloud points, Displacement origin, Metric metric)
    {
        int count = points.Count;
        Points = points.In(metric, origin);
        Order = [.. Enumerable.Range(0, count)];

        int leaves = (int)BitOperations.RoundUpToPowerOf2((uint)Multiples.Groups(count, Grain));
        Runs = new Run[2 * Math.Max(leaves, FirstWorkItem)];
        Boxes = new BoundingBox[Runs.Length];
        Runs[Root] = new Run(0, count);
        for (int cluster = Root; cluster < FirstWorkItem; cluster++)
            Split(cluster);
        processor.For(FirstWorkItem, item => SplitAll(FirstWorkItem + item));
    }

    /// <summary>The points in the metric's space, cluster by cluster.</summary>
    public PointCloud Points { get; }

    /// <summary>The given index of each of the <see cref="Points"/>.</summary>
    public int[] Order { get; }

    /// <summary>By cluster. Numbers that no cluster has hold an empty run.</summary>
    public Run[] Runs { get; }

    public BoundingBox[] Boxes { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSplit(int cluster) => Runs[cluster].Count > Grain;

    private void SplitAll(int cluster)
    {
        Split(cluster);
        if (!IsSplit(cluster))
            return;
        SplitAll(2 * cluster);
        SplitAll(2 * cluster + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int cluster)
    {
        Run run = Runs[cluster];
        (double lowX, double highX) = ExtentOf(Points.X.AsSpan(run.Start, run.Count));
        (double lowY, double highY) = ExtentOf(Points.Y.AsSpan(run.Start, run.Count));
        (double lowZ, double highZ) = ExtentOf(Points.Z.AsSpan(run.Start, run.Count));
        Boxes[cluster] = new BoundingBox(lowX, highX, lowY, highY, lowZ, highZ);
        if (!IsSplit(cluster))
            return;

        int lower = Multiples.Groups(run.Count, Grain) / 2 * Grain;
        Partition(run, run.Start + lower, Points[Boxes[cluster].Halves.LargestAxis]);
        Runs[2 * cluster] = new Run(run.Start, lower);
        Runs[2 * cluster + 1] = new Run(run.Start + lower, run.Count - lower);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Low, double High) ExtentOf(ReadOnlySpan<double> coordinates)
    {
        double low = double.MaxValue;
        double high = double.MinValue;
        foreach (double coordinate in coordinates)
        {
            low = double.MinNative(low, coordinate);
            high = double.MaxNative(high, coordinate);
        }
        return (low, high);
    }

    /// <summary>
    /// Hoare's selection: moves the point of a rank to its place, with those of lower keys before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Partition(Run run, int rank, double[] keys)
    {
        int low = run.Start;
        int high = run.End - 1;
        while (low < high)
        {
            double pivot = keys[low + (int)((high - low) * PivotPlace)];
            int up = low;
            int down = high;
            while (up <= down)
            {
                while (keys[up] < pivot)
                    up++;
                while (keys[down] > pivot)
                    down--;
                if (up <= down)
                    Swap(up++, down--);
            }

            if (down < rank)
                low = up;
            if (rank < up)
                high = down;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Swap(int a, int b)
    {
        (Points.X[a], Points.X[b]) = (Points.X[b], Points.X[a]);
        (Points.Y[a], Points.Y[b]) = (Points.Y[b], Points.Y[a]);
        (Points.Z[a], Points.Z[b]) = (Points.Z[b], Points.Z[a]);
        (Order[a], Order[b]) = (Order[b], Order[a]);
    }
}
