using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Geometry;

/// <summary>
/// Nearest neighbors in an anisotropic metric (Friedman, Bentley and Finkel 1977). The tree is implicit: node 1 holds
/// all points, and node n splits its run of them between nodes 2n and 2n + 1.
/// </summary>
internal sealed class KdTree
{
    /// <summary>Below this many points, scanning them costs less than another split.</summary>
    private const int LeafSize = 16;

    /// <summary>Keeps the search bound above 0 when the farthest hit's distance has underflowed in float32.</summary>
    private const double SmallestBound = 1e-44;

    /// <summary>A pivot at the golden section of a run does not fall in step with the rows of gridded data.</summary>
    private const double PivotPlace = 0.381966;

    private readonly Metric _metric;

    /// <summary>Coordinates are taken from the first point, so that large ones lose no digits in the metric.</summary>
    private readonly (double X, double Y, double Z) _origin;

    /// <summary>The points, leaf by leaf.</summary>
    private readonly KdPoint[] _ordered;
    private readonly (int Axis, double At)[] _splits;

    public KdTree(PointCloud points, Metric metric)
    {
        _metric = metric;
        _origin = (points.X[0], points.Y[0], points.Z[0]);
        Points = new KdPoint[points.Count];
        for (int i = 0; i < Points.Length; i++)
            Points[i] = Locate(points, i) with { Index = i };
        _ordered = [.. Points];

        // A binary tree has fewer than twice as many nodes as leaves, and its last level may be half empty.
        int leaves = points.Count / LeafSize + 1;
        _splits = new (int, double)[4 * leaves];
        Build(node: 1, start: 0, end: points.Count);
    }

    /// <summary>The points in the metric's space, in their given order.</summary>
    public KdPoint[] Points { get; }

    /// <summary>Indices leaf by leaf, so that points close in this order are close in space.</summary>
    public int[] SpatialOrder => Array.ConvertAll(_ordered, point => point.Index);

    /// <summary>One of any points, in the metric's space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KdPoint Locate(PointCloud points, int index)
    {
        double dx = points.X[index] - _origin.X;
        double dy = points.Y[index] - _origin.Y;
        double dz = points.Z[index] - _origin.Z;
        (double x, double y, double z) = _metric.Apply(dx, dy, dz);
        return new KdPoint(x, y, z, Index: -1);
    }

    /// <summary>Fills the nearest <see cref="Hit"/>s in ascending order, and returns how many there are.</summary>
    /// <param name="target">From <see cref="Locate"/> or <see cref="Points"/>.</param>
    /// <param name="hits">As long as the number wanted.</param>
    /// <param name="octant">
    /// If not negative, bit a is set where a point must lie at or above the target along axis a.
    /// </param>
    /// <param name="accept">If given, only points that pass count.</param>
    public int Nearest(KdPoint target, Span<ulong> hits, int octant = -1, Predicate<int>? accept = null)
    {
        if (hits.IsEmpty)
            return 0;
        var search = new Search(target, hits, octant, accept);
        Visit(ref search, node: 1, start: 0, end: _ordered.Length, gapX: 0, gapY: 0, gapZ: 0);
        return search.Count;
    }

    /// <summary>The indices of at most a number of nearest points, the nearest first.</summary>
    public int[] NearestIndices(KdPoint target, int wanted, Predicate<int>? accept = null)
    {
        var hits = new ulong[wanted];
        int found = Nearest(target, hits, accept: accept);
        return Hit.Indices(hits.AsSpan(0, found));
    }

    /// <summary>
    /// Splitting at a power of two makes every aligned run of the spatial order a compact box, which the pair kernels
    /// rely on.
    /// </summary>
    private static int Middle(int start, int end) => start + (1 << int.Log2(end - start - 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int WidestAxis(ReadOnlySpan<KdPoint> points)
    {
        Span<double> low = [points[0].X, points[0].Y, points[0].Z];
        Span<double> high = [points[0].X, points[0].Y, points[0].Z];
        foreach (ref readonly KdPoint point in points)
        {
            low[0] = double.MinNative(low[0], point.X);
            low[1] = double.MinNative(low[1], point.Y);
            low[2] = double.MinNative(low[2], point.Z);
            high[0] = double.MaxNative(high[0], point.X);
            high[1] = double.MaxNative(high[1], point.Y);
            high[2] = double.MaxNative(high[2], point.Z);
        }

        int widest = 0;
        for (int axis = 1; axis < 3; axis++)
        {
            if (high[axis] - low[axis] > high[widest] - low[widest])
                widest = axis;
        }
        return widest;
    }

    /// <summary>Hoare's selection: moves the point of a rank to its place, with the lower ones before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Partition(Span<KdPoint> points, int rank, int axis)
    {
        int low = 0;
        int high = points.Length - 1;
        while (low < high)
        {
            double pivot = points[low + (int)((high - low) * PivotPlace)][axis];
            int up = low;
            int down = high;
            while (up <= down)
            {
                while (points[up][axis] < pivot)
                    up++;
                while (points[down][axis] > pivot)
                    down--;
                if (up > down)
                    break;
                (points[up], points[down]) = (points[down], points[up]);
                up++;
                down--;
            }

            // Go on in the part that holds the rank.
            if (down < rank)
                low = up;
            if (rank < up)
                high = down;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Build(int node, int start, int end)
    {
        if (end - start <= LeafSize)
            return;
        Span<KdPoint> points = _ordered.AsSpan(start, end - start);
        int axis = WidestAxis(points);
        int middle = Middle(start, end);
        Partition(points, middle - start, axis);
        _splits[node] = (axis, _ordered[middle][axis]);
        Build(2 * node, start, middle);
        Build(2 * node + 1, middle, end);
    }

    /// <summary>The gaps are the distances from the target to the node's box, along each axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(ref Search search, int node, int start, int end, double gapX, double gapY, double gapZ)
    {
        if (end - start <= LeafSize)
        {
            foreach (ref readonly KdPoint point in _ordered.AsSpan(start, end - start))
            {
                if (search.Target.SquaredDistance(point) <= search.Bound)
                    search.Offer(point);
            }
            return;
        }

        // The target's own side comes first, since its hits shrink the bound for the other.
        (int axis, double at) = _splits[node];
        int middle = Middle(start, end);
        double gap = search.Target[axis] - at;
        bool targetIsAbove = gap >= 0;
        if (targetIsAbove)
            Visit(ref search, 2 * node + 1, middle, end, gapX, gapY, gapZ);
        else
            Visit(ref search, 2 * node, start, middle, gapX, gapY, gapZ);

        gapX = axis == 0 ? gap : gapX;
        gapY = axis == 1 ? gap : gapY;
        gapZ = axis == 2 ? gap : gapZ;
        bool isWithinBound = gapX * gapX + gapY * gapY + gapZ * gapZ <= search.Bound;
        bool isOutsideOctant = search.Octant >= 0 && gap != 0 && search.WantsAbove(axis) == targetIsAbove;
        if (!isWithinBound || isOutsideOctant)
            return;
        if (targetIsAbove)
            Visit(ref search, 2 * node, start, middle, gapX, gapY, gapZ);
        else
            Visit(ref search, 2 * node + 1, middle, end, gapX, gapY, gapZ);
    }

    /// <summary>One query, and its best hits so far.</summary>
    private ref struct Search(KdPoint target, Span<ulong> hits, int octant, Predicate<int>? accept)
    {
        public readonly KdPoint Target = target;
        public readonly int Octant = octant;
        public int Count;

        /// <summary>No point beyond this squared distance can still be a hit.</summary>
        public double Bound = double.MaxValue;

        private readonly Span<ulong> _hits = hits;

        public readonly bool WantsAbove(int axis) => ((Octant >> axis) & 1) == 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offer(in KdPoint point)
        {
            ulong hit = Hit.Between(Target, point);
            if (Count == _hits.Length && hit > _hits[^1])
                return;
            if (accept is not null && !accept(point.Index))
                return;
            if (Octant >= 0 && Octant != OctantOf(point))
                return;

            // Insertion sort; when the list is full, the farthest hit drops out.
            if (Count < _hits.Length)
                Count++;
            int place = Count - 1;
            for (; place > 0 && _hits[place - 1] > hit; place--)
                _hits[place] = _hits[place - 1];
            _hits[place] = hit;
            if (Count == _hits.Length)
                Bound = Hit.SquaredDistance(_hits[^1]) * Hit.RoundingMargin + SmallestBound;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly int OctantOf(in KdPoint point)
        {
            int east = point.X >= Target.X ? 1 : 0;
            int north = point.Y >= Target.Y ? 2 : 0;
            int up = point.Z >= Target.Z ? 4 : 0;
            return east + north + up;
        }
    }
}
