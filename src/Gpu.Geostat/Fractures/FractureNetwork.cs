using System.Runtime.InteropServices;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>The traces inside a window. One that leaves the window and returns counts as two.</summary>
public sealed class FractureNetwork
{
    /// <summary>
    /// An end within this share of the window's size from its boundary counts as cut: mapped traces stop a little short
    /// of it.
    /// </summary>
    private const double EdgeShare = 1e-4;

    /// <summary>The densities then take 2 GB.</summary>
    private const int MostDensityCells = 1 << 28;

    /// <summary>Where each trace starts among the pieces, and then their number.</summary>
    private readonly List<int> _starts = [0];
    private readonly List<double> _azimuths = [];
    private readonly List<double> _lengths = [];
    private readonly List<double> _fullLengths = [];
    private readonly List<double>[] _attributes;
    private readonly NoteList _notes = new();
    private readonly double _edgeTolerance;

    /// <summary>The clipped pieces of the trace that is being added. The list is kept for the next.</summary>
    private readonly List<Segment> _clipped = [];

    /// <summary>Clips the traces to the window, which is their bounding box by default.</summary>
    public FractureNetwork(
        IEnumerable<FractureTrace> traces,
        Window? window = null,
        IReadOnlyList<string>? attributeNames = null
    )
        : this([.. traces], window, attributeNames ?? [], reportsCuts: window is not null) { }

    /// <summary>An empty network.</summary>
    internal FractureNetwork(Window window, IReadOnlyList<string> attributeNames)
    {
        Window = window;
        AttributeNames = [.. attributeNames];
        _attributes = Arrays.From(attributeNames.Count, _ => new List<double>());
        _edgeTolerance = EdgeShare * Math.Sqrt(window.Area);
    }

    private FractureNetwork(
        FractureTrace[] traces,
        Window? window,
        IReadOnlyList<string> attributeNames,
        bool reportsCuts
    )
        : this(window ?? Window.Around(traces), attributeNames)
    {
        int empty = 0;
        int outside = 0;
        foreach (FractureTrace trace in traces)
        {
            Require.Between(
                trace.Attributes.Count,
                attributeNames.Count,
                attributeNames.Count,
                "The number of a trace's attributes"
            );
            Segment[] pieces = trace.Pieces();
            int countBefore = Count;
            Add(pieces, [.. trace.Attributes]);
            if (pieces.Length == 0)
                empty++;
            else if (Count == countBefore)
                outside++;
        }

        if (empty > 0)
            _notes.Warn(NoteKind.SkippedInput, $"skipped {empty} trace(s) of zero length.");
        if (outside > 0)
            _notes.Inform(NoteKind.SkippedInput, $"{outside} trace(s) lie outside the area, and were left out.");
        if (reportsCuts && CutCount > 0)
        {
            _notes.Warn(
                NoteKind.CutTraces,
                $"the boundary cuts {CutCount} of {Count} traces, so their lengths are too short."
            );
        }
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
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>The lengths with any mapped part outside the window, which are nearer the truth.</summary>
    internal IReadOnlyList<double> FullLengths => _fullLengths;

    /// <summary>The straight pieces of all traces, trace by trace.</summary>
    internal List<Segment> Pieces { get; } = [];

    /// <summary>The trace length per unit area.</summary>
    internal double P21 => _lengths.Sum() / Window.Area;

    /// <summary>The straight pieces of one trace, in order.</summary>
    public ReadOnlySpan<Segment> PiecesOf(int trace) =>
        CollectionsMarshal.AsSpan(Pieces)[_starts[trace].._starts[trace + 1]];

    /// <summary>
    /// The trace length per unit area that a simulation must add to known traces, if there are any, to reach that of
    /// this network.
    /// </summary>
    public double P21Beyond(FractureNetwork? known) => Math.Max(0, P21 - (known?.P21 ?? 0));

    /// <summary>The trace length per unit area (P21) in each cell of a plane grid, x fastest.</summary>
    public double[] Density(Grid grid)
    {
        Require.Between(grid.Dimension, 2, 2, "The grid's dimension");
        Require.Between(grid.Count, 1, MostDensityCells, "The number of cells");
        var walk = CellWalk.Of(grid);
        double cellArea = grid.Cell[0] * grid.Cell[1];
        var density = new double[grid.Count];
        List<int> cells = [];
        foreach (Segment piece in Pieces)
        {
            walk.ListNear(piece, margin: 0, cells);
            foreach (int cell in cells)
                density[cell] += walk.ShareIn(cell, piece) * piece.Length / cellArea;
        }
        return density;
    }

    /// <summary>Clips a line to the window, and adds a trace for each stretch of it that lies inside.</summary>
    internal void Add(ReadOnlySpan<Segment> pieces, ReadOnlySpan<double> attributes)
    {
        _clipped.Clear();
        double fullLength = 0;
        foreach (Segment piece in pieces)
        {
            Window.Clip(piece, _clipped);
            fullLength += piece.Length;
        }

        double length = 0;
        for (int i = 0; i < _clipped.Count; i++)
        {
            Pieces.Add(_clipped[i]);
            length += _clipped[i].Length;
            bool goesOn = i + 1 < _clipped.Count && _clipped[i].LeadsInto(_clipped[i + 1]);
            if (goesOn)
                continue;
            EndTrace(length, fullLength, attributes);
            length = 0;
        }
    }

    /// <summary>Makes a trace of the pieces since the last one.</summary>
    private void EndTrace(double length, double fullLength, ReadOnlySpan<double> attributes)
    {
        Segment first = Pieces[_starts[^1]];
        Segment last = Pieces[^1];
        var chord = new Segment(first.X0, first.Y0, last.X1, last.Y1);
        bool IsOnBoundary(double x, double y) => Window.IsNearEdge(x, y, _edgeTolerance);
        if (IsOnBoundary(chord.X0, chord.Y0) || IsOnBoundary(chord.X1, chord.Y1))
            CutCount++;

        _starts.Add(Pieces.Count);
        _azimuths.Add(chord.Azimuth);
        _lengths.Add(length);
        _fullLengths.Add(fullLength);
        for (int attribute = 0; attribute < _attributes.Length; attribute++)
            _attributes[attribute].Add(attributes[attribute]);
    }
}
