namespace Gpu.Geostat.Geometry;

/// <summary>
/// The nodes of one row from <c>Start</c> on and before <c>End</c>, at every level. Points are all in row 0.
/// </summary>
internal readonly record struct NodeRun(int Row, int Start, int End)
{
    public int Length => End - Start;

    /// <summary>The same nodes, by row and then by column, with no two runs that touch.</summary>
    public static NodeRun[] Merged(IEnumerable<NodeRun> runs)
    {
        NodeRun[] sorted = [.. runs];
        long[] keys = Array.ConvertAll(sorted, run => ((long)run.Row << 32) + run.Start);
        if (!IsAscending(keys))
            Array.Sort(keys, sorted);

        List<NodeRun> merged = [];
        foreach (NodeRun run in sorted)
        {
            if (run.Length <= 0)
                continue;
            if (merged is [.., var last] && last.Row == run.Row && run.Start <= last.End)
                merged[^1] = last with { End = Math.Max(last.End, run.End) };
            else
                merged.Add(run);
        }
        return [.. merged];
    }

    /// <summary>Those of some merged runs that lie in a stretch of rows.</summary>
    public static ReadOnlySpan<NodeRun> InRows(ReadOnlySpan<NodeRun> merged, int firstRow, int rows) =>
        merged[CountBefore(merged, firstRow)..CountBefore(merged, firstRow + rows)];

    /// <summary>The part within a tile's columns. Its length is 0 or less if there is none.</summary>
    public NodeRun Within(Tile tile) => new(Row, Math.Max(Start, tile.X), Math.Min(End, tile.X + tile.Nx));

    /// <summary>Where it starts among the values of a tile that holds it, at one of the tile's levels.</summary>
    public int OffsetIn(Tile tile, int level) => (level * tile.Ny + Row - tile.Y) * tile.Nx + Start - tile.X;

    /// <summary>The parts that are in none of some merged runs.</summary>
    public List<NodeRun> Except(NodeRun[] merged)
    {
        List<NodeRun> parts = [];
        int from = Start;
        foreach (NodeRun other in InRows(merged, Row, rows: 1))
        {
            parts.Add(new NodeRun(Row, from, Math.Min(End, other.Start)));
            from = Math.Max(from, other.End);
        }
        parts.Add(new NodeRun(Row, from, End));
        return parts.FindAll(part => part.Length > 0);
    }

    /// <summary>The runs of one zone come in order, and a thousand zones would be a thousand sorts.</summary>
    private static bool IsAscending(long[] keys)
    {
        for (int i = 1; i < keys.Length; i++)
        {
            if (keys[i] < keys[i - 1])
                return false;
        }
        return true;
    }

    private static int CountBefore(ReadOnlySpan<NodeRun> merged, int row)
    {
        int low = 0;
        int high = merged.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (merged[middle].Row < row)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
}
