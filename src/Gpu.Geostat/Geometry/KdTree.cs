using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Geometry;

/// <summary>
/// Nearest neighbors in an anisotropic metric. A hit is one sortable number: the squared distance as float32 above the
/// point's index. Ties therefore survive a shift of all coordinates, and go to the lower index.
/// </summary>
internal sealed class KdTree
{
    private const int LeafSize = 16;

    private readonly Metric _metric;
    private readonly (double X, double Y, double Z) _origin;
    private readonly Entry[] _entries;
    private readonly (int Axis, double At)[] _splits;

    public KdTree(PointCloud points, Metric metric)
    {
        (_metric, _origin) = (metric, (points.X[0], points.Y[0], points.Z[0]));
        Points = new Entry[points.Count];
        for (int i = 0; i < Points.Length; i++)
            Points[i] = Locate(points.X[i], points.Y[i], points.Z[i]) with { Index = i };
        _entries = [.. Points];
        _splits = new (int, double)[4 * (points.Count / LeafSize + 1)];
        Build(1, 0, points.Count);
    }

    /// <summary>The points in the metric's space.</summary>
    public Entry[] Points { get; }

    /// <summary>Indices leaf by leaf, so that points close in this order are close in space.</summary>
    public int[] SpatialOrder => Array.ConvertAll(_entries, entry => entry.Index);

    public static int IndexOf(ulong hit) => (int)hit;

    public static double SquaredDistanceOf(ulong hit) => BitConverter.UInt32BitsToSingle((uint)(hit >> 32));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hit(in Entry from, in Entry to) => ((ulong)BitConverter.SingleToUInt32Bits(Lanes.Narrow(from.SquaredDistance(to))) << 32) | (uint)to.Index;

    public Entry Locate(double x, double y, double z) => _metric.Apply(x - _origin.X, y - _origin.Y, z - _origin.Z) is var (u, v, w) ? new(u, v, w, -1) : default;

    /// <summary>Fills the nearest hits in ascending order, and returns how many there are.</summary>
    /// <param name="target">From <see cref="Locate"/>.</param>
    /// <param name="hits">As long as the number wanted.</param>
    /// <param name="octant">If not negative, bit a says on which side of the target a point must lie along axis a.</param>
    /// <param name="accept">If given, only points that pass count.</param>
    public int Nearest(Entry target, Span<ulong> hits, int octant = -1, Predicate<int>? accept = null)
    {
        var search = new Search { Target = target, Hits = hits, Octant = octant, Accept = accept, Bound = double.MaxValue };
        if (!hits.IsEmpty)
            Visit(ref search, 1, 0, _entries.Length, 0, 0, 0);
        return search.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(ref Search search, int node, int start, int end, double gapX, double gapY, double gapZ)
    {
        if (end - start <= LeafSize)
        {
            foreach (ref readonly Entry entry in _entries.AsSpan(start, end - start))
            {
                if (search.Target.SquaredDistance(entry) <= search.Bound)
                    search.Offer(entry);
            }
            return;
        }

        var (axis, at) = _splits[node];
        int middle = Middle(start, end);
        double gap = search.Target[axis] - at;
        bool upper = gap >= 0;
        Visit(ref search, 2 * node + (upper ? 1 : 0), upper ? middle : start, upper ? end : middle, gapX, gapY, gapZ);
        (gapX, gapY, gapZ) = (axis == 0 ? gap : gapX, axis == 1 ? gap : gapY, axis == 2 ? gap : gapZ);
        bool wrongSide = search.Octant >= 0 && gap != 0 && ((search.Octant >> axis & 1) == 1) == upper;
        if (!wrongSide && gapX * gapX + gapY * gapY + gapZ * gapZ <= search.Bound)
            Visit(ref search, 2 * node + (upper ? 0 : 1), upper ? start : middle, upper ? middle : end, gapX, gapY, gapZ);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Build(int node, int start, int end)
    {
        if (end - start <= LeafSize)
            return;
        var entries = _entries.AsSpan(start, end - start);
        Entry low = entries[0], high = low;
        foreach (ref readonly Entry e in entries)
        {
            low = new(double.MinNative(low.X, e.X), double.MinNative(low.Y, e.Y), double.MinNative(low.Z, e.Z), 0);
            high = new(double.MaxNative(high.X, e.X), double.MaxNative(high.Y, e.Y), double.MaxNative(high.Z, e.Z), 0);
        }
        int axis = high.Y - low.Y > high.X - low.X ? 1 : 0;
        axis = high.Z - low.Z > high[axis] - low[axis] ? 2 : axis;
        int middle = Middle(start, end);
        Select(entries, middle - start, axis);
        _splits[node] = (axis, _entries[middle][axis]);
        Build(2 * node, start, middle);
        Build(2 * node + 1, middle, end);
    }

    /// <summary>Splitting at a power of two makes every aligned run of the spatial order a compact box, which the pair kernels rely on.</summary>
    private static int Middle(int start, int end) => start + (1 << int.Log2(end - start - 1));

    /// <summary>Hoare's selection.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Select(Span<Entry> entries, int rank, int axis)
    {
        for (int low = 0, high = entries.Length - 1; low < high;)
        {
            double pivot = entries[low + (int)((high - low) * 0.381966)][axis];
            int i = low, j = high;
            while (i <= j)
            {
                while (entries[i][axis] < pivot)
                    i++;
                while (entries[j][axis] > pivot)
                    j--;
                if (i > j)
                    break;
                (entries[i], entries[j]) = (entries[j], entries[i]);
                (i, j) = (i + 1, j - 1);
            }
            (low, high) = (j < rank ? i : low, rank < i ? j : high);
        }
    }

    internal readonly record struct Entry(double X, double Y, double Z, int Index)
    {
        public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double SquaredDistance(in Entry other) => (X - other.X) * (X - other.X) + (Y - other.Y) * (Y - other.Y) + (Z - other.Z) * (Z - other.Z);
    }

    private ref struct Search
    {
        public Entry Target;
        public Span<ulong> Hits;
        public Predicate<int>? Accept;
        public int Count, Octant;
        public double Bound;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offer(in Entry entry)
        {
            ulong hit = Hit(Target, entry);
            if (Count == Hits.Length && hit > Hits[^1] || Accept?.Invoke(entry.Index) == false)
                return;
            if (Octant >= 0 && Octant != (entry.X >= Target.X ? 1 : 0) + (entry.Y >= Target.Y ? 2 : 0) + (entry.Z >= Target.Z ? 4 : 0))
                return;
            int i = Count < Hits.Length ? Count++ : Count - 1;
            for (; i > 0 && Hits[i - 1] > hit; i--)
                Hits[i] = Hits[i - 1];
            Hits[i] = hit;
            if (Count == Hits.Length)
                Bound = SquaredDistanceOf(Hits[^1]) * (1 + 2e-7) + 1e-44;
        }
    }
}
