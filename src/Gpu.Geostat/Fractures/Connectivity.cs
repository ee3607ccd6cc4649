namespace Gpu.Geostat.Fractures;

/// <summary>Which traces meet, by a uniform grid of buckets, and their clusters, by union–find. The cost is linear in the traces and their contacts.</summary>
internal sealed class Connectivity
{
    private readonly int[] _root;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Connectivity(FractureNetwork network, double snap)
    {
        var (window, pieces) = (network.Window, new Segment[network.Pieces.Count]);
        double width = window.East - window.West, height = window.North - window.South;
        double size = Math.Max(Math.Max(0.7 * network.Lengths.Sum() / pieces.Length, snap), Math.Max(Math.Sqrt(width * height / pieces.Length), (width + height) / pieces.Length));
        var walk = new CellWalk(window.West, window.South, size, size, (int)(width / size) + 1, (int)(height / size) + 1);

        // Traces are renumbered cell by cell, so that neighbors are close in memory.
        int[] order = [.. Enumerable.Range(0, network.Count)], owner = new int[pieces.Length], starts = new int[walk.Columns * walk.Rows + 1];
        Array.Sort(Array.ConvertAll(order, t => walk.CellOf(network.PiecesOf(t)[0].X0, network.PiecesOf(t)[0].Y0)), order);
        List<int> cells = [];
        for (int trace = 0, next = 0; trace < order.Length; trace++)
        {
            foreach (var piece in network.PiecesOf(order[trace]))
            {
                (pieces[next], owner[next++]) = (piece, trace);
                walk.Near(piece, snap, cells);
                foreach (int cell in cells)
                    starts[cell + 1]++;
            }
        }

        for (int cell = 1; cell < starts.Length; cell++)
            starts[cell] = checked(starts[cell] + starts[cell - 1]);
        int[] members = new int[starts[^1]], ends = [.. starts], lastMet = new int[order.Length];
        _root = [.. Enumerable.Range(0, order.Length)];
        for (int i = 0; i < pieces.Length; i++)
        {
            walk.Near(pieces[i], snap, cells);
            foreach (int cell in cells)
            {
                foreach (int j in members.AsSpan(starts[cell]..ends[cell]))
                {
                    if (!pieces[i].Meets(pieces[j], snap) || owner[j] == owner[i] || lastMet[owner[j]] == owner[i])
                        continue;
                    (lastMet[owner[j]], Intersections) = (owner[i], Intersections + 1);
                    _root[Find(owner[i])] = Find(owner[j]);
                }

                members[ends[cell]++] = i;
            }
        }

        int[] sizes = new int[order.Length], sides = new int[order.Length];
        double marginX = window.SpanMargin * width + 1e-9 * width + snap, marginY = window.SpanMargin * height + 1e-9 * height + snap;
        int Sides(double x, double y) => (x <= window.West + marginX ? 1 : 0) | (x >= window.East - marginX ? 2 : 0) | (y <= window.South + marginY ? 4 : 0) | (y >= window.North - marginY ? 8 : 0);
        for (int i = 0; i < pieces.Length; i++)
            sides[Find(owner[i])] |= Sides(pieces[i].X0, pieces[i].Y0) | Sides(pieces[i].X1, pieces[i].Y1);
        for (int trace = 0; trace < order.Length; trace++)
            sizes[Find(trace)]++;
        (Clusters, Largest, SpansX, SpansY) = (sizes.Count(n => n > 0), sizes.Max(), sides.Any(s => (s & 3) == 3), sides.Any(s => (s & 12) == 12));
    }

    /// <summary>The number of pairs of traces that meet.</summary>
    public long Intersections { get; }

    /// <summary>A lone trace counts as a cluster.</summary>
    public int Clusters { get; }

    public int Largest { get; }

    public bool SpansX { get; }

    public bool SpansY { get; }

    private int Find(int trace)
    {
        while (_root[trace] != trace)
            trace = _root[trace] = _root[_root[trace]];
        return trace;
    }
}
