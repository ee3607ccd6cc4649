using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Neighborhoods that no line, hole or cluster can fill from one side. They hold the nearest sites, and then the
/// nearest of ever thinner subsets: however densely a line is sampled, some subset has so few of its sites that the
/// next lines are among the nearest. Where sites lie unevenly, the neighborhood is larger and has the nearest of each
/// octant too.
/// </summary>
internal sealed class SurroundingSites
{
    // Whole panels of a factor.
    public const int Most = 10 * Panel.Height;
    private const int AmongEvenSites = 5 * Panel.Height;

    private const int Nearest = 56;
    private const int FromOctants = 80;
    private const int Subsets = 6;

    /// <summary>So few that its nearest come from all over the survey.</summary>
    private const int ThinnestSubset = 32;

    /// <summary>
    /// Among even sites, the ball of the nearest has four times the volume of that of a quarter of them, and by chance
    /// seldom this many times more or less. Along a line it has far more, and beside a cluster or an edge far less.
    /// </summary>
    private const double EvenWithin = 1.8;

    private readonly int _dimension;
    private readonly Subset _all;
    private readonly Subset[] _subsets;

    /// <param name="sites">More than <see cref="Most"/>.</param>
    /// <param name="metric">What counts as near.</param>
    /// <param name="dimension">From 1 to 3.</param>
    public SurroundingSites(PointCloud sites, Metric metric, int dimension)
    {
        _dimension = dimension;
        _all = new Subset(new KdTree(sites, metric), [.. Enumerable.Range(0, sites.Count)]);
        int[] order = Tree.SpatialOrder;

        // All trees start at the first site, and so share a space.
        Subset Thinned(int level)
        {
            int count = (int)(sites.Count * Math.Pow((double)ThinnestSubset / sites.Count, (level + 1.0) / Subsets));
            int[] picked = Arrays.From(count, i => order[(int)((i + 0.5) * sites.Count / count)]);
            int[] members = [0, .. picked.Where(site => site != 0)];
            return new Subset(new KdTree(sites.Select(members), metric), members);
        }

        _subsets = Arrays.From(Subsets, Thinned);
    }

    public KdTree Tree => _all.Tree;

    /// <summary>
    /// The neighborhood of a place, or null if that would not hold all sites within a distance of it.
    /// </summary>
    public int[]? Around(KdPoint place, double distance)
    {
        var hits = new ulong[Most];
        Tree.Nearest(place, hits.AsSpan(0, Nearest));
        double squaredReach = Hit.SquaredDistance(hits[Nearest - 1]);
        if (squaredReach < distance * distance)
            return null;

        double growth = Math.Pow(squaredReach / Hit.SquaredDistance(hits[Nearest / 4 - 1]), _dimension / 2.0) / 4;
        bool isEven = growth is > 1 / EvenWithin and < EvenWithin;
        var sites = new int[isEven ? AmongEvenSites : Most];
        Hit.Indices(hits.AsSpan(0, Nearest)).CopyTo(sites, 0);

        int count = Nearest;
        void Take(Subset from, int wanted, int octant = -1)
        {
            bool IsNew(int member) => !sites.AsSpan(0, count).Contains(from.Sites[member]);
            int found = from.Tree.Nearest(place, hits.AsSpan(0, wanted), octant, IsNew);
            for (int j = 0; j < found; j++)
                sites[count++] = from.Sites[Hit.Index(hits[j])];
        }

        // Along the axes that a field lacks, every site counts as lying above the place.
        int octants = isEven ? 0 : 1 << _dimension;
        for (int octant = 0; octant < octants; octant++)
            Take(_all, FromOctants / octants, octant | (0b111 & ~(octants - 1)));

        // What an octant or a thin subset lacks goes to the next one.
        for (int level = Subsets - 1; level >= 0; level--)
            Take(_subsets[level], (sites.Length - count) / (level + 1));
        Take(_all, sites.Length - count);
        return sites;
    }

    /// <summary>Some of the sites, and which they are.</summary>
    private sealed record Subset(KdTree Tree, int[] Sites);
}
