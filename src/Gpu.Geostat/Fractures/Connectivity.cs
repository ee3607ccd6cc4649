using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// Which traces meet, by a uniform grid of buckets, and their clusters, by union–find. The cost is linear in the traces
/// and their contacts.
/// </summary>
internal sealed class Connectivity
{
    /// <summary>
    /// Buckets of this share of a piece's mean length balance the cells that it visits against the pieces in each.
    /// </summary>
    private const double BucketPerLength = 0.7;

    /// <summary>A clipped end lies on the boundary to this share of the window.</summary>
    private const double ClipRounding = 1e-9;

    private readonly double _snap;
    private readonly CellWalk _buckets;

    /// <summary>
    /// All pieces and the trace of each. Traces are renumbered bucket by bucket, so that neighbors are close in memory.
    /// </summary>
    private readonly Segment[] _pieces;
    private readonly int[] _traceOf;

    /// <summary>Clusters as a forest, in which each trace points toward its cluster's root.</summary>
    private readonly int[] _parent;

    public Connectivity(FractureNetwork network, double snap)
    {
        _snap = snap;
        _buckets = BucketsFor(network, snap);
        _pieces = new Segment[network.Pieces.Count];
        _traceOf = new int[_pieces.Length];
        _parent = [.. Enumerable.Range(0, network.Count)];
        SortPieces(network);
        Intersections = JoinMeetingTraces();

        var sizeOfCluster = new int[network.Count];
        for (int trace = 0; trace < network.Count; trace++)
            sizeOfCluster[RootOf(trace)]++;
        Clusters = sizeOfCluster.Count(size => size > 0);
        Largest = sizeOfCluster.Max();

        Sides[] reached = SidesOfClusters(network.Window);
        SpansX = reached.Any(sides => sides.HasFlag(Sides.West | Sides.East));
        SpansY = reached.Any(sides => sides.HasFlag(Sides.South | Sides.North));
    }

    [Flags]
    private enum Sides
    {
        None = 0,
        West = 1,
        East = 2,
        South = 4,
        North = 8,
    }

    /// <summary>The number of pairs of traces that meet.</summary>
    public long Intersections { get; }

    /// <summary>A lone trace counts as a cluster.</summary>
    public int Clusters { get; }

    /// <summary>The number of traces in the largest cluster.</summary>
    public int Largest { get; }

    /// <summary>Whether one cluster reaches both the west and the east side.</summary>
    public bool SpansX { get; }

    /// <summary>Whether one cluster reaches both the south and the north side.</summary>
    public bool SpansY { get; }

    private static CellWalk BucketsFor(FractureNetwork network, double snap)
    {
        Box bounds = network.Window.Bounds;
        int pieces = network.Pieces.Count;
        double byLength = BucketPerLength * network.Lengths.Sum() / pieces;

        // There are hardly more buckets than pieces, even in a long and narrow window.
        double byNumber = Math.Max(Math.Sqrt(bounds.Area / pieces), (bounds.Width + bounds.Height) / pieces);
        double size = Math.Max(Math.Max(byLength, snap), byNumber);
        return new CellWalk(
            bounds.West,
            bounds.South,
            size,
            size,
            (int)(bounds.Width / size) + 1,
            (int)(bounds.Height / size) + 1
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortPieces(FractureNetwork network)
    {
        int BucketOf(int trace)
        {
            Segment first = network.PiecesOf(trace)[0];
            return _buckets.CellOf(first.X0, first.Y0);
        }

        int[] order = [.. Enumerable.Range(0, network.Count)];
        Array.Sort(Array.ConvertAll(order, BucketOf), order);
        int next = 0;
        for (int trace = 0; trace < order.Length; trace++)
        {
            foreach (Segment piece in network.PiecesOf(order[trace]))
            {
                _pieces[next] = piece;
                _traceOf[next] = trace;
                next++;
            }
        }
    }

    /// <summary>Where each bucket starts in one array of all their members, and then that array's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] BucketStarts()
    {
        var starts = new int[_buckets.Count + 1];
        List<int> near = [];
        foreach (Segment piece in _pieces)
        {
            _buckets.ListNear(piece, _snap, near);
            foreach (int bucket in near)
                starts[bucket + 1]++;
        }
        for (int bucket = 1; bucket < starts.Length; bucket++)
            starts[bucket] = checked(starts[bucket] + starts[bucket - 1]);
        return starts;
    }

    /// <summary>
    /// Tests each piece against the earlier ones in its buckets, and returns how many pairs of traces meet.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long JoinMeetingTraces()
    {
        int[] starts = BucketStarts();
        int[] ends = [.. starts];
        var members = new int[starts[^1]];

        // A pair counts once, however often it meets: each trace remembers the last later one that met it.
        var lastMetBy = new int[_parent.Length];
        long pairs = 0;
        List<int> near = [];
        Segment[] pieces = _pieces;
        double snap = _snap;
        for (int piece = 0; piece < pieces.Length; piece++)
        {
            int trace = _traceOf[piece];
            _buckets.ListNear(pieces[piece], snap, near);
            foreach (int bucket in near)
            {
                foreach (int earlier in members.AsSpan(starts[bucket]..ends[bucket]))
                {
                    if (!pieces[piece].Meets(pieces[earlier], snap))
                        continue;
                    int other = _traceOf[earlier];
                    if (other == trace || lastMetBy[other] == trace)
                        continue;
                    lastMetBy[other] = trace;
                    pairs++;
                    _parent[RootOf(trace)] = RootOf(other);
                }
                members[ends[bucket]++] = piece;
            }
        }
        return pairs;
    }

    /// <summary>By root, the sides of the window's bounding box that its cluster reaches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sides[] SidesOfClusters(Window window)
    {
        double Margin(double length) => window.SpanMargin * length + ClipRounding * length + _snap;
        double marginX = Margin(window.Bounds.Width);
        double marginY = Margin(window.Bounds.Height);
        Sides SidesAt(double x, double y)
        {
            Sides west = x <= window.West + marginX ? Sides.West : Sides.None;
            Sides east = x >= window.East - marginX ? Sides.East : Sides.None;
            Sides south = y <= window.South + marginY ? Sides.South : Sides.None;
            Sides north = y >= window.North - marginY ? Sides.North : Sides.None;
            return west | east | south | north;
        }

        var reached = new Sides[_parent.Length];
        for (int i = 0; i < _pieces.Length; i++)
        {
            Segment piece = _pieces[i];
            reached[RootOf(_traceOf[i])] |= SidesAt(piece.X0, piece.Y0) | SidesAt(piece.X1, piece.Y1);
        }
        return reached;
    }

    private int RootOf(int trace) => Forest.RootOf(_parent, trace);
}
