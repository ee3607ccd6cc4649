using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// The area of the part of a convex polygon that is nearest to each of some distinct sites. A site's cell starts as a
/// box, and is cut by the bisectors toward its nearest neighbors. A corner that is still nearer to another site, or
/// lies outside the polygon, names the next cut. The cell is convex, so it is right once all its corners are.
/// </summary>
internal sealed class VoronoiAreas
{
    /// <summary>A cell has six neighbors on average, which are nearly always among this many of the nearest.</summary>
    private const int FirstNeighbors = 12;

    private const int SitesPerWorkItem = 2048;

    private readonly KdTree _tree;

    /// <summary>
    /// Counterclockwise in the tree's space, in ascending order of their angles about the inner point.
    /// </summary>
    private readonly (double X, double Y)[] _hull;
    private readonly double[] _angles;
    private readonly (double X, double Y) _inner;

    /// <summary>Of the largest circle about the inner point that lies in the polygon.</summary>
    private readonly double _squaredInnerRadius;

    /// <summary>A box of this half side around any site holds the whole polygon.</summary>
    private readonly double _reach;

    private VoronoiAreas(PointCloud sites, (double X, double Y)[] hull)
    {
        _tree = new KdTree(sites, Metric.Identity);
        _hull = Array.ConvertAll(hull, vertex => (vertex.X - sites.X[0], vertex.Y - sites.Y[0]));
        _inner = (_hull.Average(vertex => vertex.X), _hull.Average(vertex => vertex.Y));
        _angles = Array.ConvertAll(_hull, vertex => AngleOf(vertex.X, vertex.Y));
        Array.Sort(_angles, _hull);
        _squaredInnerRadius = Enumerable.Range(0, _hull.Length).Min(SquaredDistanceToEdge);
        _reach = 2 * Math.Max(sites.Side(0), sites.Side(1));
    }

    public static double[] Of(PointCloud sites, (double X, double Y)[] hull, Processor processor)
    {
        var diagram = new VoronoiAreas(sites, hull);
        int[] order = diagram._tree.SpatialOrder;
        var areas = new double[sites.Count];

        void Measure(int start, int count)
        {
            var cell = new Cell(diagram);
            foreach (int site in order.AsSpan(start, count))
                areas[site] = cell.AreaAround(diagram._tree.Points[site]);
        }

        processor.ForBlocks(order.Length, SitesPerWorkItem, Measure);
        return areas;
    }

    private double AngleOf(double x, double y) => Math.Atan2(y - _inner.Y, x - _inner.X);

    /// <summary>The edge that the ray from the inner point through a place crosses, by its first vertex.</summary>
    private int EdgeToward(double x, double y) =>
        (Sorted.CountUpTo(_angles, AngleOf(x, y)) + _hull.Length - 1) % _hull.Length;

    private double SquaredDistanceToEdge(int edge)
    {
        (double X, double Y) from = _hull[edge];
        (double X, double Y) to = _hull[(edge + 1) % _hull.Length];
        double squaredLength = Math.Pow(to.X - from.X, 2) + Math.Pow(to.Y - from.Y, 2);
        return Math.Pow(Polygons.Turn(from, to, _inner), 2) / squaredLength;
    }

    /// <summary>A corner of a cell, from the cell's site.</summary>
    /// <param name="X">Eastward.</param>
    /// <param name="Y">Northward.</param>
    /// <param name="Beyond">The site across the edge to the next corner; negative if there is none.</param>
    /// <param name="IsChecked">Whether it is known to stay.</param>
    private readonly record struct Corner(double X, double Y, int Beyond = -1, bool IsChecked = false);

    /// <summary>One cell after another, for one thread.</summary>
    private sealed class Cell(VoronoiAreas diagram)
    {
        private readonly ulong[] _hits = new ulong[FirstNeighbors + 1];

        /// <summary>
        /// The sites that have cut it, and the complements of the edges that have. Rounding cannot bring one back.
        /// </summary>
        private readonly List<int> _cuts = [];
        private readonly List<int> _earlierNeighbors = [];
        private List<Corner> _corners = [];
        private List<Corner> _spare = [];
        private KdPoint _site;

        public double AreaAround(KdPoint site)
        {
            _earlierNeighbors.Clear();
            foreach (Corner corner in _corners)
                _earlierNeighbors.Add(corner.Beyond);

            _site = site;
            double reach = diagram._reach;
            _corners.Clear();
            _corners.AddRange([new(-reach, -reach), new(reach, -reach), new(reach, reach), new(-reach, reach)]);
            _cuts.Clear();
            _cuts.Add(site.Index);

            int found = diagram._tree.Nearest(site, _hits);
            foreach (ulong hit in _hits.AsSpan(0, found))
                CutToward(Hit.Index(hit));

            // On a survey line the nearest are all of that line. Those across it are much the same as the last cell's.
            foreach (int neighbor in _earlierNeighbors)
            {
                if (neighbor >= 0)
                    CutToward(neighbor);
            }

            // No site beyond the last of those can be nearer to a corner within half of its distance.
            double squaredSafeRadius = Hit.SquaredDistance(_hits[found - 1]) / 4;
            for (int next = FirstUnchecked(); next >= 0; next = FirstUnchecked())
            {
                Corner corner = _corners[next];
                _corners[next] = corner with { IsChecked = true };
                if (!CutByHull(corner) && corner.X * corner.X + corner.Y * corner.Y > squaredSafeRadius)
                    CutByNearest(corner);
            }

            double twiceArea = 0;
            for (int i = 0; i < _corners.Count; i++)
            {
                Corner following = _corners[(i + 1) % _corners.Count];
                twiceArea += _corners[i].X * following.Y - _corners[i].Y * following.X;
            }
            return Math.Max(0, twiceArea / 2);
        }

        private int FirstUnchecked() => _corners.FindIndex(corner => !corner.IsChecked);

        /// <summary>Whether the corner was outside, and is gone.</summary>
        private bool CutByHull(Corner corner)
        {
            double east = _site.X + corner.X - diagram._inner.X;
            double north = _site.Y + corner.Y - diagram._inner.Y;
            if (east * east + north * north < diagram._squaredInnerRadius)
                return false;

            int edge = diagram.EdgeToward(_site.X + corner.X, _site.Y + corner.Y);
            (double X, double Y) from = diagram._hull[edge];
            (double X, double Y) to = diagram._hull[(edge + 1) % diagram._hull.Length];
            double outwardX = to.Y - from.Y;
            double outwardY = from.X - to.X;
            double limit = outwardX * (from.X - _site.X) + outwardY * (from.Y - _site.Y);
            if (outwardX * corner.X + outwardY * corner.Y <= limit || _cuts.Contains(~edge))
                return false;
            _cuts.Add(~edge);
            Keep(outwardX, outwardY, limit, beyond: -1);
            return true;
        }

        private void CutByNearest(Corner corner)
        {
            var place = new KdPoint(_site.X + corner.X, _site.Y + corner.Y, _site.Z, Index: -1);
            diagram._tree.Nearest(place, _hits.AsSpan(0, 1));
            CutToward(Hit.Index(_hits[0]));
        }

        /// <summary>The places p that are nearer to the site than to another at d have p · d ≤ |d|² / 2.</summary>
        private void CutToward(int other)
        {
            if (_cuts.Contains(other))
                return;
            _cuts.Add(other);
            double dx = diagram._tree.Points[other].X - _site.X;
            double dy = diagram._tree.Points[other].Y - _site.Y;
            Keep(dx, dy, (dx * dx + dy * dy) / 2, other);
        }

        /// <summary>Keeps the part where normal · p ≤ limit (Sutherland and Hodgman 1974).</summary>
        private void Keep(double normalX, double normalY, double limit, int beyond)
        {
            bool losesCorner = false;
            foreach (Corner corner in _corners)
                losesCorner |= normalX * corner.X + normalY * corner.Y > limit;
            if (!losesCorner)
                return;

            _spare.Clear();
            for (int i = 0; i < _corners.Count; i++)
            {
                Corner from = _corners[i];
                Corner to = _corners[i + 1 == _corners.Count ? 0 : i + 1];
                double fromExcess = normalX * from.X + normalY * from.Y - limit;
                double toExcess = normalX * to.X + normalY * to.Y - limit;
                if (fromExcess <= 0)
                    _spare.Add(from);
                if (fromExcess <= 0 == toExcess <= 0)
                    continue;
                double share = fromExcess / (fromExcess - toExcess);
                int next = fromExcess <= 0 ? beyond : from.Beyond;
                _spare.Add(new Corner(from.X + share * (to.X - from.X), from.Y + share * (to.Y - from.Y), next));
            }
            (_corners, _spare) = (_spare, _corners);
        }
    }
}
