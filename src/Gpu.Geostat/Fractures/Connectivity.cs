using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>Which traces meet, and their clusters, by union–find.</summary>
internal sealed class Connectivity
{
    /// <summary>A clipped end lies on the boundary to this share of the window.</summary>
    private const double ClipRounding = 1e-9;

    private readonly double _snap;
    private readonly Contacts _contacts;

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
        _contacts = new Contacts(network.Window.Bounds, network.Pieces.Count, network.Lengths.Sum(), snap);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortPieces(FractureNetwork network)
    {
        int BucketOf(int trace)
        {
            Segment first = network.PiecesOf(trace)[0];
            return _contacts.Buckets.CellOf(first.X0, first.Y0);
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

    /// <summary>Returns how many pairs of traces meet.</summary>
    private long JoinMeetingTraces()
    {
        // A pair counts once, however often it meets: each trace remembers the last later one that met it.
        var lastMetBy = new int[_parent.Length];
        long pairs = 0;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Join(int piece, int earlier)
        {
            int trace = _traceOf[piece];
            int other = _traceOf[earlier];
            if (other == trace || lastMetBy[other] == trace)
                return;
            lastMetBy[other] = trace;
            pairs++;
            _parent[RootOf(trace)] = RootOf(other);
        }

        _contacts.ForEach(_pieces, Join);
        return pairs;
    }

    /// <summary>By root, the sides of the window's bounding box that its cluster reaches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sides[] SidesOfClusters(Window window)
    {
        double Margin(double length) => window.SpanMargin * length + ClipRounding * length + _snap;
        Box inner = window.Bounds.Shrunk(Margin(window.Bounds.Width), Margin(window.Bounds.Height));

        var reached = new Sides[_parent.Length];
        for (int i = 0; i < _pieces.Length; i++)
        {
            Segment piece = _pieces[i];
            reached[RootOf(_traceOf[i])] |= inner.SidesAt(piece.X0, piece.Y0) | inner.SidesAt(piece.X1, piece.Y1);
        }
        return reached;
    }

    private int RootOf(int trace) => Forest.RootOf(_parent, trace);
}
