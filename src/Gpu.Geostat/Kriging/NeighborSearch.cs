using System.Numerics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Finds the nearest sites for a run of nearby targets. It asks the tree for twice as many as needed, and only re-sorts
/// them until the triangle inequality no longer proves that none is missing.
/// </summary>
internal sealed class NeighborSearch(KdTree tree, int wanted, int? perOctant, int dimension)
{
    private readonly ulong[] _hits = new ulong[perOctant is { } quota ? Math.Min(quota, wanted) << dimension : Math.Min(Math.Max(16, 2 * wanted), tree.Points.Length)];
    private KdTree.Entry[] _candidates = [];
    private KdTree.Entry _center;
    private double _covered = -1;

    /// <summary>The hits in ascending order, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<ulong> Find(KdTree.Entry target, int excluded)
    {
        if (perOctant is not null || excluded >= 0)
            return FindAfresh(target, excluded);

        ulong[] hits = _hits;
        int count = Math.Min(wanted, hits.Length);
        double moved = Math.Sqrt(target.SquaredDistance(_center));
        if (moved < _covered / 2)
        {
            Resort(target);
            if (Math.Sqrt(KdTree.SquaredDistanceOf(hits[count - 1])) + moved < _covered)
                return hits.AsSpan(0, count);
        }

        tree.Nearest(_center = target, hits);
        Array.Resize(ref _candidates, hits.Length);
        for (int i = 0; i < hits.Length; i++)
            _candidates[i] = tree.Points[KdTree.IndexOf(hits[i])];
        _covered = hits.Length == tree.Points.Length ? double.MaxValue : Math.Sqrt(KdTree.SquaredDistanceOf(hits[^1])) * (1 - 1e-6);
        return hits.AsSpan(0, count);
    }

    /// <summary>Counting the nearer candidates in SIMD gives each its place with no branch to mispredict. Only ties are left to sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resort(KdTree.Entry target)
    {
        var (hits, candidates) = (_hits, _candidates);
        int lanes = Vector<int>.Count;
        Span<int> distances = stackalloc int[(hits.Length + 2 * lanes - 1) / (2 * lanes) * 2 * lanes];
        Span<int> places = stackalloc int[distances.Length];
        for (int i = 0; i < candidates.Length; i++)
            distances[i] = (int)(KdTree.Hit(target, candidates[i]) >> 32);
        for (int i = 0; i < distances.Length; i += 2 * lanes)
        {
            Vector<int> low = new(distances[i..]), high = new(distances[(i + lanes)..]), belowLow = default, belowHigh = default;
            foreach (int distance in distances[..candidates.Length])
            {
                var other = new Vector<int>(distance);
                belowLow -= Vector.GreaterThan(low, other);
                belowHigh -= Vector.GreaterThan(high, other);
            }

            belowLow.CopyTo(places[i..]);
            belowHigh.CopyTo(places[(i + lanes)..]);
        }

        Array.Fill(hits, ulong.MaxValue);
        for (int i = 0; i < candidates.Length; i++)
        {
            var (hit, place) = (((ulong)distances[i] << 32) | (uint)candidates[i].Index, places[i]);
            for (; hits[place] != ulong.MaxValue; place++)
                (hits[place], hit) = (Math.Min(hit, hits[place]), Math.Max(hit, hits[place]));
            hits[place] = hit;
        }
    }

    private ReadOnlySpan<ulong> FindAfresh(KdTree.Entry target, int excluded)
    {
        Predicate<int>? accept = excluded < 0 ? null : index => index != excluded;
        _covered = -1;
        if (perOctant is null)
            return _hits.AsSpan(0, tree.Nearest(target, _hits.AsSpan(0, Math.Min(wanted, _hits.Length)), accept: accept));

        // Along the axes that a field lacks, every site counts as lying above the target.
        int count = 0, absent = 7 & ~((1 << dimension) - 1);
        for (int octant = 0; octant < 1 << dimension; octant++)
            count += tree.Nearest(target, _hits.AsSpan(count, _hits.Length >> dimension), octant | absent, accept);
        Array.Sort(_hits, 0, count);
        return _hits.AsSpan(0, Math.Min(count, wanted));
    }
}
