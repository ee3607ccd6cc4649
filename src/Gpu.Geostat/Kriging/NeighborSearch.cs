using System.Numerics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Finds the nearest sites for a run of nearby targets. It asks the tree for twice as many as needed, and only re-sorts
/// them until the triangle inequality no longer proves that none is missing.
/// </summary>
internal sealed class NeighborSearch
{
    /// <summary>No site is excluded.</summary>
    public const int None = -1;

    /// <summary>With fewer candidates, small neighborhoods would ask the tree at almost every step.</summary>
    private const int FewestCandidates = 16;

    /// <summary>Hits hold distances in float32, so the covered radius is shrunk by some of its steps.</summary>
    private const double RoundingMargin = 1 - 1e-6;

    private const ulong Vacant = ulong.MaxValue;

    private readonly KdTree _tree;
    private readonly int _wanted;
    private readonly int? _perOctant;
    private readonly int _dimension;
    private readonly ulong[] _hits;
    private readonly KdPoint[] _candidates;

    /// <summary>Every site within the covered radius of the center is a candidate.</summary>
    private KdPoint _center;
    private double _coveredRadius = -1;

    public NeighborSearch(KdTree tree, int wanted, int? perOctant, int dimension, HoleQuota? perHole = null)
    {
        ByHole = perHole is null ? null : new HoleSearch(tree, perHole, wanted);
        _tree = tree;
        _wanted = wanted;
        _perOctant = perOctant;
        _dimension = dimension;

        int candidates = Math.Min(Math.Max(FewestCandidates, 2 * wanted), tree.Points.Length);
        _candidates = new KdPoint[candidates];
        _hits = new ulong[perOctant is { } quota ? Math.Min(quota, wanted) * Octants : candidates];
    }

    /// <summary>Null if holes have no quota.</summary>
    public HoleSearch? ByHole { get; }

    private int Octants => 1 << _dimension;

    /// <summary>The hits in ascending order, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<ulong> Find(KdPoint target, int excluded = None)
    {
        if (_perOctant is not null || ByHole is not null || excluded != None)
            return FindAfresh(target, excluded);

        ReadOnlySpan<ulong> nearest = _hits.AsSpan(0, Math.Min(_wanted, _hits.Length));
        double moved = Math.Sqrt(target.SquaredDistance(_center));
        if (moved < _coveredRadius / 2)
        {
            Resort(target);
            double reach = Math.Sqrt(Hit.SquaredDistance(nearest[^1]));
            if (reach + moved < _coveredRadius)
                return nearest;
        }
        GatherCandidates(target);
        return nearest;
    }

    /// <summary>Counts the distances below each, two vectors at a time. A comparison gives −1 where it holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountNearer(ReadOnlySpan<int> distances, int count, Span<int> nearer)
    {
        int lanes = Vector<int>.Count;
        for (int i = 0; i < distances.Length; i += 2 * lanes)
        {
            var first = new Vector<int>(distances[i..]);
            var second = new Vector<int>(distances[(i + lanes)..]);
            Vector<int> belowFirst = default;
            Vector<int> belowSecond = default;
            foreach (int distance in distances[..count])
            {
                var other = new Vector<int>(distance);
                belowFirst -= Vector.GreaterThan(first, other);
                belowSecond -= Vector.GreaterThan(second, other);
            }
            belowFirst.CopyTo(nearer[i..]);
            belowSecond.CopyTo(nearer[(i + lanes)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherCandidates(KdPoint target)
    {
        _center = target;
        _tree.Nearest(target, _hits);
        for (int i = 0; i < _hits.Length; i++)
            _candidates[i] = _tree.Points[Hit.Index(_hits[i])];

        bool hasAllSites = _hits.Length == _tree.Points.Length;
        _coveredRadius = hasAllSites ? double.MaxValue : Math.Sqrt(Hit.SquaredDistance(_hits[^1])) * RoundingMargin;
    }

    /// <summary>
    /// Counting the nearer candidates in SIMD gives each its place with no branch to mispredict. Only ties are left to
    /// sort.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resort(KdPoint target)
    {
        ulong[] hits = _hits;
        KdPoint[] candidates = _candidates;
        int twoVectors = 2 * Vector<int>.Count;
        int padded = (candidates.Length + twoVectors - 1) / twoVectors * twoVectors;
        Span<int> distances = stackalloc int[padded];
        Span<int> places = stackalloc int[padded];
        for (int i = 0; i < candidates.Length; i++)
            distances[i] = Hit.DistanceBits(target, candidates[i]);
        CountNearer(distances, candidates.Length, places);

        Array.Fill(hits, Vacant);
        for (int i = 0; i < candidates.Length; i++)
        {
            // Tied candidates claim the same place. The lower index keeps it, and the other moves on.
            ulong hit = Hit.Pack(distances[i], candidates[i].Index);
            int place = places[i];
            for (; hits[place] != Vacant; place++)
            {
                ulong occupant = hits[place];
                hits[place] = Math.Min(hit, occupant);
                hit = Math.Max(hit, occupant);
            }
            hits[place] = hit;
        }
    }

    private ReadOnlySpan<ulong> FindAfresh(KdPoint target, int excluded)
    {
        Predicate<int>? accept = excluded == None ? null : index => index != excluded;
        _coveredRadius = -1;
        int Nearest(Span<ulong> room, int octant) =>
            ByHole?.Nearest(target, room, octant, excluded) ?? _tree.Nearest(target, room, octant, accept);

        if (_perOctant is null)
        {
            Span<ulong> room = _hits.AsSpan(0, Math.Min(_wanted, _hits.Length));
            return room[..Nearest(room, octant: -1)];
        }

        // Along the axes that a field lacks, every site counts as lying above the target.
        int absentAxes = 0b111 & ~(Octants - 1);
        int quota = _hits.Length / Octants;
        int count = 0;
        for (int octant = 0; octant < Octants; octant++)
            count += Nearest(_hits.AsSpan(count, quota), octant | absentAxes);
        Array.Sort(_hits, 0, count);

        // A hole may pass through several octants.
        count = ByHole?.Thin(_hits.AsSpan(0, count)) ?? count;
        return _hits.AsSpan(0, Math.Min(count, _wanted));
    }
}
