using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>The nodes of one zone.</summary>
/// <param name="Inside">Those that no zone beside it has.</param>
/// <param name="OnBorder">Those on its border that a zone beside it may have too.</param>
internal sealed record ZoneNodes(List<NodeRun> Inside, List<NodeRun> OnBorder);

/// <summary>
/// Finds the nodes inside a zone by counting its edges' crossings with each row. Ties go as in GDAL's rasterization: a
/// node on an eastern or a northern edge is inside, and one on a western edge is not. GDAL also fills an edge that runs
/// along a row from east to west, which is the southern one of a clockwise ring.
/// </summary>
internal static class ZoneScan
{
    /// <summary>A point is on an edge if it lies within this share of the edge's length from it.</summary>
    private const double OnEdge = 1e-9;

    public static ZoneNodes[] Of(Area area, Locations locations)
    {
        if (locations is Grid grid)
            return [.. area.Zones.Select(zone => OnGrid(zone, grid))];

        var points = (PointSet)locations;
        int[] fromSouth = Ranking.Order(points.Cloud.Y);
        double[] ys = points.Cloud.Y.Pick(fromSouth);
        return [.. area.Zones.Select(zone => AtPoints(zone, points, fromSouth, ys))];
    }

    private static ZoneNodes OnGrid(Zone zone, Grid grid)
    {
        var nodes = new ZoneNodes([], []);
        double[] turns = grid.Surface == Surface.Plane ? [0] : [0, -Earth.FullTurn, Earth.FullTurn];
        foreach (double turn in turns)
            Scan(zone, grid, turn, nodes);
        return nodes;
    }

    /// <summary>
    /// In a raster's own coordinates: columns from the west, and lines from the north, with centers at halves.
    /// </summary>
    private static void Scan(Zone zone, Grid grid, double turn, ZoneNodes nodes)
    {
        int columns = grid.Shape[0];
        int lines = grid.Shape[1];
        double west = grid.Origin[0] - grid.Cell[0] / 2;
        double north = grid.Origin[1] + (lines - 0.5) * grid.Cell[1];

        // The steps are in the order of an inverse geotransform, so that ties round as they do there.
        double ColumnOf(double x) => -west / grid.Cell[0] + (x + turn) * (1 / grid.Cell[0]);
        double LineOf(double y) => north / grid.Cell[1] - y * (1 / grid.Cell[1]);
        int NodesWestOf(double column) => (int)Math.Clamp(Math.Floor(column + 0.5), 0, columns);
        int LinesAbove(double line) => (int)Math.Clamp(Math.Ceiling(line - 0.5), 0, lines);

        // A crossing is its row in the high half of a number, and the nodes to its west in the low half.
        List<long> crossings = [];
        foreach (((double X, double Y) from, (double X, double Y) to) in zone.Edges)
        {
            (double X, double Y) top = from.Y > to.Y ? from : to;
            (double X, double Y) bottom = from.Y > to.Y ? to : from;
            double topLine = LineOf(top.Y);
            double bottomLine = LineOf(bottom.Y);
            int first = LinesAbove(topLine);
            if (topLine == bottomLine && topLine == first + 0.5 && first < lines)
            {
                nodes.OnBorder.Add(
                    new NodeRun(lines - 1 - first, NodesWestOf(ColumnOf(to.X)), NodesWestOf(ColumnOf(from.X)))
                );
            }

            double across = ColumnOf(bottom.X) - ColumnOf(top.X);
            for (int line = first; line < LinesAbove(bottomLine); line++)
            {
                double column = (line + 0.5 - topLine) * across / (bottomLine - topLine) + ColumnOf(top.X);
                crossings.Add(((long)(lines - 1 - line) << 32) + NodesWestOf(column));
            }
        }

        // Each row has an even number of crossings, and is inside from each odd one to the next.
        crossings.Sort();
        for (int i = 0; i < crossings.Count; i += 2)
        {
            nodes.Inside.Add(
                new NodeRun(Row: (int)(crossings[i] >> 32), Start: (int)crossings[i], End: (int)crossings[i + 1])
            );
        }
    }

    /// <summary>Points on any edge belong to the zone, so that samples lie in their own hull.</summary>
    private static ZoneNodes AtPoints(Zone zone, PointSet points, int[] fromSouth, double[] ys)
    {
        (double south, double north) = zone.Extent(axis: 1);
        (double west, double east) = zone.Extent(axis: 0);
        int first = Sorted.CountBelow(ys, south);
        double[] xs = points.Cloud.X.Pick(fromSouth[first..Sorted.CountUpTo(ys, north)]);
        if (points.Surface != Surface.Plane)
            xs = Array.ConvertAll(xs, longitude => Earth.Near(longitude, (west + east) / 2));

        var isInside = new bool[xs.Length];
        var isOnBorder = new bool[xs.Length];
        foreach (((double X, double Y) from, (double X, double Y) to) in zone.Edges)
        {
            double squaredLength = Math.Pow(to.X - from.X, 2) + Math.Pow(to.Y - from.Y, 2);
            double low = Math.Min(from.Y, to.Y);
            int end = Sorted.CountUpTo(ys, Math.Max(from.Y, to.Y));
            for (int place = Sorted.CountBelow(ys, low); place < end; place++)
            {
                (double X, double Y) point = (xs[place - first], ys[place]);
                double turn = Polygons.Turn(from, to, point);
                bool isBetweenEnds = point.X >= Math.Min(from.X, to.X) && point.X <= Math.Max(from.X, to.X);
                isOnBorder[place - first] |= isBetweenEnds && Math.Abs(turn) <= OnEdge * squaredLength;

                // A ray from the point toward the east crosses an edge that passes on that side.
                bool passesOnEast = to.Y > from.Y ? turn >= 0 : turn <= 0;
                isInside[place - first] ^= point.Y > low && passesOnEast;
            }
        }

        NodeRun RunAt(int place) => new(Row: 0, fromSouth[first + place], fromSouth[first + place] + 1);
        List<NodeRun> RunsOf(bool[] marks) =>
            [.. Arrays.IndicesWhere(marks.Length, place => marks[place]).Select(RunAt)];
        return new ZoneNodes(RunsOf(isInside), RunsOf(isOnBorder));
    }
}
