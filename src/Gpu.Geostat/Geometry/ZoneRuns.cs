namespace Gpu.Geostat.Geometry;

/// <summary>
/// The nodes inside an area, as runs along rows. Their memory grows with the zones' outlines and not with their size,
/// so a grid of any size can have them.
/// </summary>
internal sealed class ZoneRuns
{
    /// <summary>The nodes in any zone.</summary>
    private readonly NodeRun[] _all;

    public ZoneRuns(Area area, Locations locations)
    {
        if (locations.Dimension < 2)
        {
            throw new InvalidInputException(
                "An area lies in x and y, but these locations have only one coordinate. Drop the area."
            );
        }
        area.RequireUnitOf(locations.Surface);
        Area = area;

        ZoneNodes[] zones = ZoneScan.Of(area, locations);
        NodeRun[] inside = NodeRun.Merged(zones.SelectMany(zone => zone.Inside));
        ByZone = WithBordersShared(zones, inside);
        _all = NodeRun.Merged(inside.Concat(zones.SelectMany(zone => zone.OnBorder)));
        if (_all.Length == 0)
            throw Missed(area, locations);
    }

    public Area Area { get; }

    /// <summary>Each zone's nodes, as merged runs.</summary>
    public NodeRun[][] ByZone { get; }

    public IReadOnlyList<NodeRun> All => _all;

    /// <summary>The smallest box that holds a tile's nodes inside the area; null if it has none.</summary>
    public Tile? Crop(Tile tile)
    {
        int west = int.MaxValue;
        int east = 0;
        int south = int.MaxValue;
        int north = 0;
        foreach (NodeRun run in NodeRun.InRows(_all, tile.Y, tile.Ny))
        {
            NodeRun part = run.Within(tile);
            if (part.Length <= 0)
                continue;
            west = Math.Min(west, part.Start);
            east = Math.Max(east, part.End);
            south = Math.Min(south, part.Row);
            north = part.Row + 1;
        }
        return east == 0 ? null : tile with { X = west, Y = south, Nx = east - west, Ny = north - south };
    }

    public void ClearOutside<T>(Tile tile, Span<T> values, T none)
    {
        ReadOnlySpan<NodeRun> runs = NodeRun.InRows(_all, tile.Y, tile.Ny);
        int done = 0;
        for (int level = 0; level < tile.Nz; level++)
        {
            foreach (NodeRun run in runs)
            {
                NodeRun part = run.Within(tile);
                if (part.Length <= 0)
                    continue;
                int start = part.OffsetIn(tile, level);
                values[done..start].Fill(none);
                done = start + part.Length;
            }
        }
        values[done..(int)tile.Count].Fill(none);
    }

    /// <summary>
    /// A node on a border counts for one zone, so that their sizes add up: for one that has it inside, or else for the
    /// first.
    /// </summary>
    private static NodeRun[][] WithBordersShared(ZoneNodes[] zones, NodeRun[] inside)
    {
        NodeRun[] given = [];
        var byZone = new NodeRun[zones.Length][];
        foreach ((int index, ZoneNodes zone) in zones.Index())
        {
            IEnumerable<NodeRun> outside = zone.OnBorder.SelectMany(run => run.Except(inside));
            NodeRun[] border = [.. outside.SelectMany(run => run.Except(given))];
            if (border.Length > 0)
                given = NodeRun.Merged([.. given, .. border]);
            byZone[index] = NodeRun.Merged(zone.Inside.Concat(border));
        }
        return byZone;
    }

    private static InvalidInputException Missed(Area area, Locations locations)
    {
        static string Bounds(Func<int, (double Low, double High)> extent) =>
            Invariant(
                $"x from {extent(0).Low:G8} to {extent(0).High:G8} and y from {extent(1).Low:G8} to {extent(1).High:G8}"
            );

        bool Overlap(int axis) =>
            area.Extent(axis).Low <= locations.Extent(axis).High
            && locations.Extent(axis).Low <= area.Extent(axis).High;

        string remedy =
            Overlap(0) && Overlap(1)
                ? "Use smaller cells, or targets that reach into it."
                : "Check that both are in the same coordinate system, with x before y, and where the grid starts.";
        string targets = locations is Grid ? "grid" : "points";
        return new InvalidInputException(
            $"The area misses the {targets}: no node lies inside it. It has {Bounds(area.Extent)}, and the nodes "
                + $"have {Bounds(locations.Extent)}. {remedy}"
        );
    }
}
