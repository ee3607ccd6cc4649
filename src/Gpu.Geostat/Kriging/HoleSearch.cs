using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Kriging;

/// <summary>Finds the nearest sites within a <see cref="HoleQuota"/>, for one thread.</summary>
internal sealed class HoleSearch(KdTree tree, HoleQuota quota, int wanted)
{
    private readonly ulong[] _round = new ulong[wanted];

    /// <summary>By hole: the sites met so far, the nearest of them, and the first beyond the quota.</summary>
    private readonly int[] _met = new int[quota.HoleCount];
    private readonly int[] _nearest = new int[quota.HoleCount];
    private readonly int[] _leftOut = new int[quota.HoleCount];
    private readonly List<int> _touched = [];

    /// <summary>
    /// As <see cref="KdTree.Nearest"/>. Each round takes the nearest sites not yet met, from the holes that are still
    /// open, so a round that does not fill the hits closes a hole at least.
    /// </summary>
    public int Nearest(KdPoint target, Span<ulong> hits, int octant, int excluded)
    {
        Forget();
        int count = 0;
        ulong? last = null;
        bool IsOpen(int site) =>
            _met[quota.Holes[site]] <= quota.Most
            && site != excluded
            && !(Hit.Between(target, tree.Points[site]) <= last);

        int found = _round.Length;
        while (count < hits.Length && found == _round.Length)
        {
            found = tree.Nearest(target, _round, octant, IsOpen);
            for (int i = 0; i < found && count < hits.Length; i++)
            {
                last = _round[i];
                if (Admits(Hit.Index(_round[i])))
                    hits[count++] = _round[i];
            }
        }
        return count;
    }

    /// <summary>Keeps those of some hits in ascending order that the quota admits, and returns their number.</summary>
    public int Thin(Span<ulong> hits)
    {
        Forget();
        int count = 0;
        foreach (ulong hit in hits)
        {
            if (Admits(Hit.Index(hit)))
                hits[count++] = hit;
        }
        return count;
    }

    /// <summary>
    /// How far along its hole a site of the last search lies, from 0 at the hole's nearest to 1 where the quota or the
    /// neighborhood ends. Squared distances differ by the squares of the offsets along the hole.
    /// </summary>
    public double ShareAlongHole(in KdPoint target, int site, double squaredRadius)
    {
        int hole = quota.Holes[site];
        double nearest = target.SquaredDistance(tree.Points[_nearest[hole]]);
        double end =
            _met[hole] > quota.Most
                ? Math.Min(squaredRadius, target.SquaredDistance(tree.Points[_leftOut[hole]]))
                : squaredRadius;
        double own = target.SquaredDistance(tree.Points[site]);
        return own > nearest ? Math.Sqrt((own - nearest) / Math.Max(own - nearest, end - nearest)) : 0;
    }

    private bool Admits(int site)
    {
        int hole = quota.Holes[site];
        if (_met[hole] == 0)
        {
            _touched.Add(hole);
            _nearest[hole] = site;
        }
        if (_met[hole] == quota.Most)
            _leftOut[hole] = site;
        _met[hole]++;
        return _met[hole] <= quota.Most;
    }

    private void Forget()
    {
        foreach (int hole in _touched)
            _met[hole] = 0;
        _touched.Clear();
    }
}
