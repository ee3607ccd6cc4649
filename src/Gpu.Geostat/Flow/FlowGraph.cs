using System.Runtime.InteropServices;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Flow;

/// <summary>A straight stretch of one trace between two neighboring nodes.</summary>
internal readonly record struct Link(int Trace, Segment Line, double Length, int From, int To);

/// <summary>
/// A network as a graph. Its nodes are the ends and bends of traces, the places where traces meet, and those where they
/// pass one of the four sides. Two traces that come within the snapping distance share a node.
/// </summary>
internal sealed class FlowGraph
{
    /// <summary>
    /// Pieces at a smaller angle than this, in radians, have no crossing that rounding would leave in place.
    /// </summary>
    private const double LeastSine = 1e-9;

    private readonly Segment[] _pieces;
    private readonly FlowSides _sides;
    private readonly double _snap;

    /// <summary>The places along pieces that are nodes. Piece p's own ends are the nodes 2p and 2p + 1.</summary>
    private readonly List<Stop> _stops = [];
    private int _nodes;

    public FlowGraph(FractureNetwork network, FlowSides sides, double snap)
    {
        _pieces = [.. network.Pieces];
        _sides = sides;
        _snap = Math.Max(snap, sides.Rounding);
        _nodes = 2 * _pieces.Length;
        for (int piece = 0; piece < _pieces.Length; piece++)
            AddOwnStops(piece);
        if (_pieces.Length > 0)
            new Contacts(network.Window.Bounds, _pieces.Length, network.Lengths.Sum(), _snap).ForEach(_pieces, Join);

        int[] traceOf =
        [
            .. Enumerable
                .Range(0, network.Count)
                .SelectMany(trace => Enumerable.Repeat(trace, network.PiecesOf(trace).Length)),
        ];
        Stop[] stops = InOrder(_stops, _pieces.Length);
        int[] numbers = NumberNodes(stops, out int count);
        Reached = SidesOfNodes(stops, numbers, count);
        Links = LinksBetween(stops, numbers, traceOf);
    }

    /// <summary>Trace by trace, and along each in order.</summary>
    public Link[] Links { get; }

    /// <summary>For each node, the sides that it lies on or beyond.</summary>
    public Sides[] Reached { get; }

    /// <summary>By piece, and then along each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Stop[] InOrder(List<Stop> stops, int pieces)
    {
        int[] pieceOf = Arrays.From(stops.Count, stop => stops[stop].Piece);
        int[] starts = CountingSort.StartsOf(pieceOf, pieces);
        Stop[] sorted = stops.Pick(CountingSort.OrderOf(pieceOf, starts));
        double[] shares = Array.ConvertAll(sorted, stop => stop.Share);
        for (int piece = 0; piece < pieces; piece++)
            Array.Sort(shares, sorted, starts[piece], starts[piece + 1] - starts[piece]);
        return sorted;
    }

    private void AddOwnStops(int piece)
    {
        _stops.Add(new Stop(piece, Share: 0, Node: 2 * piece));
        _stops.Add(new Stop(piece, Share: 1, Node: 2 * piece + 1));
        foreach (double share in _sides.CrossingsOf(_pieces[piece]))
            _stops.Add(new Stop(piece, share, _nodes++));
    }

    /// <summary>
    /// Two pieces meet where an end touches the other, or else where they cross, or else where an end is near.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(int first, int second)
    {
        if (JoinEnds(first, second, _sides.Rounding))
            return;

        ref readonly Segment a = ref _pieces[first];
        ref readonly Segment b = ref _pieces[second];
        double alongFirst = a.Crossing(b);
        bool areAtAnAngle = Math.Abs(a.Dx * b.Dy - a.Dy * b.Dx) > LeastSine * a.Length * b.Length;
        if (!areAtAnAngle || double.IsNaN(alongFirst))
        {
            JoinEnds(first, second, _snap);
            return;
        }

        (double x, double y) = a.At(alongFirst);
        _stops.Add(new Stop(first, alongFirst, _nodes));
        _stops.Add(new Stop(second, b.NearestShare(x, y), _nodes));
        _nodes++;
    }

    /// <summary>
    /// Makes each end that is near the other piece a node of that too, and says whether there was any.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool JoinEnds(int first, int second, double distance)
    {
        int before = _stops.Count;
        void Try(int piece, int end, int other)
        {
            (double x, double y) = _pieces[piece].At(end);
            if (_pieces[other].SquaredGap(x, y) <= distance * distance)
                _stops.Add(new Stop(other, _pieces[other].NearestShare(x, y), Node: 2 * piece + end));
        }

        for (int end = 0; end <= 1; end++)
        {
            Try(first, end, second);
            Try(second, end, first);
        }
        return _stops.Count > before;
    }

    private double LengthBetween(in Stop from, in Stop to) => (to.Share - from.Share) * _pieces[from.Piece].Length;

    /// <summary>
    /// Stops that differ only by rounding are one node. The nodes are numbered as the stops come to them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] NumberNodes(Stop[] stops, out int count)
    {
        int[] parents = [.. Enumerable.Range(0, _nodes)];
        for (int i = 1; i < stops.Length; i++)
        {
            if (stops[i].Piece == stops[i - 1].Piece && LengthBetween(stops[i - 1], stops[i]) <= _sides.Rounding)
                parents[Forest.RootOf(parents, stops[i].Node)] = Forest.RootOf(parents, stops[i - 1].Node);
        }

        int[] numbers = Arrays.Filled(_nodes, -1);
        count = 0;
        foreach (Stop stop in stops)
        {
            int root = Forest.RootOf(parents, stop.Node);
            if (numbers[root] < 0)
                numbers[root] = count++;
            numbers[stop.Node] = numbers[root];
        }
        return numbers;
    }

    /// <summary>An end reaches a side from within the snapping distance, as it does another trace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sides[] SidesOfNodes(Stop[] stops, int[] numbers, int count)
    {
        var reached = new Sides[count];
        foreach (Stop stop in stops)
        {
            (double x, double y) = _pieces[stop.Piece].At(stop.Share);
            reached[numbers[stop.Node]] |= _sides.At(x, y, within: stop.Share is 0 or 1 ? _snap : _sides.Rounding);
        }
        return reached;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Link[] LinksBetween(Stop[] stops, int[] numbers, int[] traceOf)
    {
        bool StartsLink(int stop) =>
            stops[stop].Piece == stops[stop + 1].Piece && LengthBetween(stops[stop], stops[stop + 1]) > _sides.Rounding;
        Link LinkFrom(int stop)
        {
            Stop from = stops[stop];
            Stop to = stops[stop + 1];
            Segment line = _pieces[from.Piece].Part(from.Share, to.Share);
            return new Link(traceOf[from.Piece], line, LengthBetween(from, to), numbers[from.Node], numbers[to.Node]);
        }

        return Array.ConvertAll(Arrays.IndicesWhere(Math.Max(0, stops.Length - 1), StartsLink), LinkFrom);
    }

    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Stop(int Piece, double Share, int Node);
}
