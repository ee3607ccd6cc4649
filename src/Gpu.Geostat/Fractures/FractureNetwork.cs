using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Fractures;

/// <summary>A mapped fracture: a line through two or more points, and its attributes, such as aperture.</summary>
/// <param name="Vertices">The points in order.</param>
/// <param name="Attributes">One value for each of the network's attribute names.</param>
public sealed record FractureTrace(IReadOnlyList<(double X, double Y)> Vertices, params IReadOnlyList<double> Attributes);

/// <summary>The traces inside a window. One that leaves the window and returns counts as two.</summary>
public sealed class FractureNetwork
{
    private readonly List<int> _starts = [0];
    private readonly List<double> _azimuths = [], _lengths = [], _fullLengths = [];
    private readonly List<double>[] _attributes;
    private readonly List<Segment> _parts = [];
    private readonly NoteList _notes = new();
    private readonly double _edgeTolerance;

    /// <summary>Clips the traces to the window, which is their bounding box by default.</summary>
    public FractureNetwork(IEnumerable<FractureTrace> traces, Window? window = null, IReadOnlyList<string>? attributeNames = null)
        : this([.. traces], window, attributeNames ?? [], reportCuts: window is not null)
    {
    }

    internal FractureNetwork(Window window, IReadOnlyList<string> attributeNames)
    {
        (Window, AttributeNames, _attributes) = (window, [.. attributeNames], [.. attributeNames.Select(_ => new List<double>())]);
        _edgeTolerance = 1e-4 * Math.Sqrt(window.Area);
    }

    private FractureNetwork(FractureTrace[] traces, Window? window, IReadOnlyList<string> attributeNames, bool reportCuts)
        : this(window ?? BoundsOf(traces), attributeNames)
    {
        var (empty, outside) = (0, 0);
        foreach (var trace in traces)
        {
            Require.Between(trace.Attributes.Count, attributeNames.Count, attributeNames.Count, "The number of a trace's attributes");
            Segment[] pieces = [.. trace.Vertices.Zip(trace.Vertices.Skip(1), (a, b) => new Segment(a.X, a.Y, b.X, b.Y)).Where(piece => Require.Finite(piece.Length, "A trace's length") > 0)];
            int before = Count;
            Add(pieces, [.. trace.Attributes]);
            (empty, outside) = (empty + (pieces.Length == 0 ? 1 : 0), outside + (pieces.Length > 0 && Count == before ? 1 : 0));
        }

        if (empty > 0)
            _notes.Add($"Warning: skipped {empty} trace(s) of zero length.");
        if (outside > 0)
            _notes.Add($"{outside} trace(s) lie outside the area, and were left out.");
        if (reportCuts && CutCount > 0)
            _notes.Add($"Warning: the boundary cuts {CutCount} of {Count} traces, so their lengths are too short.");
    }

    /// <summary>The area.</summary>
    public Window Window { get; }

    /// <summary>The number of traces.</summary>
    public int Count => _lengths.Count;

    /// <summary>How many traces end on the boundary.</summary>
    public int CutCount { get; private set; }

    /// <summary>Each trace's axis from end to end, in degrees from 0 up to 180.</summary>
    public IReadOnlyList<double> Azimuths => _azimuths;

    /// <summary>Each trace's length along its bends, inside the window.</summary>
    public IReadOnlyList<double> Lengths => _lengths;

    /// <summary>The names of the further attributes.</summary>
    public IReadOnlyList<string> AttributeNames { get; }

    /// <summary>Each attribute's value for each trace.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Attributes => _attributes;

    /// <summary>What was skipped or cut.</summary>
    public IReadOnlyList<string> Notes => _notes.ToArray();

    /// <summary>The lengths with any mapped part outside the window, which are nearer the truth.</summary>
    internal IReadOnlyList<double> FullLengths => _fullLengths;

    internal List<Segment> Pieces { get; } = [];

    /// <summary>The straight pieces of one trace, in order.</summary>
    public ReadOnlySpan<Segment> PiecesOf(int trace) => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(Pieces)[_starts[trace].._starts[trace + 1]];

    /// <summary>The trace length per unit area (P21) in each cell of a plane grid, x fastest.</summary>
    public double[] Density(Grid grid)
    {
        Require.Between(grid.Dimension, 2, 2, "The grid's dimension");
        var cells = CellWalk.Of(grid);
        var density = new double[(int)Require.Between(grid.Count, 1, 1 << 28, "The number of cells")];
        Pieces.ForEach(piece => cells.Split(piece, (cell, share) => density[cell] += share * piece.Length / (grid.Cell[0] * grid.Cell[1])));
        return density;
    }

    internal void Add(ReadOnlySpan<Segment> pieces, ReadOnlySpan<double> attributes)
    {
        _parts.Clear();
        double full = 0, length = 0;
        foreach (var piece in pieces)
        {
            Window.Clip(piece, _parts);
            full += piece.Length;
        }

        for (int i = 0; i < _parts.Count; i++)
        {
            Segment part = _parts[i];
            Pieces.Add(part);
            length += part.Length;
            if (i + 1 < _parts.Count && (_parts[i + 1].X0, _parts[i + 1].Y0) == (part.X1, part.Y1))
                continue;
            var chord = Pieces[_starts[^1]] with { X1 = part.X1, Y1 = part.Y1 };
            CutCount += Window.IsNearEdge(chord.X0, chord.Y0, _edgeTolerance) || Window.IsNearEdge(chord.X1, chord.Y1, _edgeTolerance) ? 1 : 0;
            _starts.Add(Pieces.Count);
            _azimuths.Add(chord.Azimuth);
            _lengths.Add(length);
            _fullLengths.Add(full);
            for (int a = 0; a < _attributes.Length; a++)
                _attributes[a].Add(attributes[a]);
            length = 0;
        }
    }

    private static Window BoundsOf(FractureTrace[] traces) => traces.Where(trace => trace.Vertices.Any(v => v != trace.Vertices[0])).SelectMany(trace => trace.Vertices).ToArray() is [_, ..] points
        ? Window.Around(points)
        : throw new InvalidInputException("There are no traces with a length. Give lines with two different end points.");
}
