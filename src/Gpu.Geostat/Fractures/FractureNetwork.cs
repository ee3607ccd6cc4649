using System.Runtime.InteropServices;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>The traces inside a window. One that leaves the window and returns counts as two.</summary>
public sealed class FractureNetwork
{
    /// <summary>The set of a trace that has none, in a network that has sets.</summary>
    internal const int NoSet = -1;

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
    private readonly List<byte> _cutEnds = [];
    private readonly List<int> _sets = [];
    private readonly List<double>[] _attributes;

    /// <summary>
    /// What was skipped, repaired or chosen. The notes on the boundary follow from the traces themselves.
    /// </summary>
    private readonly NoteList _notes = new();

    /// <summary>The clipped pieces of the trace that is being added. The list is kept for the next.</summary>
    private readonly List<Segment> _clipped = [];

    private MapEdge? _edge;

    /// <summary>
    /// Clips the traces to the window, which is their bounding box by default. Where traces run along each other, only
    /// the longer one is kept.
    /// </summary>
    public FractureNetwork(
        IEnumerable<FractureTrace> traces,
        Window? window = null,
        IReadOnlyList<string>? attributeNames = null
    )
        : this([.. traces], window, attributeNames ?? [], areMapped: true) { }

    /// <summary>An empty network.</summary>
    internal FractureNetwork(Window window, IReadOnlyList<string> attributeNames, IReadOnlyList<string> setNames)
    {
        Window = window;
        AttributeNames = [.. attributeNames];
        SetNames = setNames;
        _attributes = Arrays.From(attributeNames.Count, _ => new List<double>());
        EdgeTolerance = EdgeShare * Math.Sqrt(window.Area);
    }

    /// <summary>
    /// Only mapped traces lose their overlaps, and get a warning for being alone in their set. In simulated ones, both
    /// happen by chance.
    /// </summary>
    internal FractureNetwork(
        FractureTrace[] traces,
        Window? window,
        IReadOnlyList<string> attributeNames,
        bool areMapped
    )
        : this(window ?? Window.Around(traces), attributeNames, NamedSets.NamesOf(traces))
    {
        Segment[][] lines = Array.ConvertAll(traces, trace => trace.Pieces());
        Segment[][][] stretches = areMapped
            ? Overlaps.Remove(lines, _notes)
            : Array.ConvertAll(lines, line => new[] { line });
        Dictionary<string, int> setNumbers = SetNames.Index().ToDictionary(set => set.Item, set => set.Index);
        int outside = 0;
        foreach ((FractureTrace trace, Segment[][] ofTrace) in traces.Zip(stretches))
        {
            int attributes = attributeNames.Count;
            Require.Between(trace.Attributes.Count, attributes, attributes, "The number of a trace's attributes");
            int set = trace.Set is null ? NoSet : setNumbers[trace.Set];
            int countBefore = Count;
            foreach (Segment[] stretch in ofTrace)
                Add(stretch, [.. trace.Attributes], set);
            bool hasLength = Array.Exists(ofTrace, stretch => stretch.Length > 0);
            if (hasLength && Count == countBefore)
                outside++;
        }

        LookAlikes.WarnOf(SetNames, "sets", _notes);
        if (areMapped)
            NamedSets.WarnOfLoneTraces(traces, _notes);

        int empty = lines.Count(line => line.Length == 0);
        if (empty > 0)
            _notes.Warn(NoteKind.SkippedInput, $"skipped {empty} trace(s) of zero length.");
        if (outside > 0)
            _notes.Inform(NoteKind.SkippedInput, $"{outside} trace(s) lie outside the area, and were left out.");
        IsMap = true;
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

    /// <summary>The names of the sets; none if the traces are not in sets.</summary>
    public IReadOnlyList<string> SetNames { get; }

    /// <summary>
    /// Each trace's index among the <see cref="SetNames"/>, or −1 for a known trace; none without sets.
    /// </summary>
    public IReadOnlyList<int> Sets => _sets;

    /// <summary>The visible length below which traces were not mapped.</summary>
    internal double MinimumLength { get; private init; }

    /// <summary>What was skipped, repaired or cut.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes
    {
        get
        {
            var notes = new NoteList();
            notes.Add(_notes.ToArray());
            if (IsMap && Count > 0)
            {
                Edge.Tell(this, notes);
                Apertures.WarnOfClosed(this, notes);
            }
            return notes.ToArray();
        }
    }

    /// <summary>An end this near the boundary lies on it.</summary>
    internal double EdgeTolerance { get; }

    /// <summary>How many of each trace's two ends lie on the boundary.</summary>
    internal IReadOnlyList<byte> CutEnds => _cutEnds;

    /// <summary>It is judged at first use, when all traces have been added.</summary>
    internal MapEdge Edge => _edge ??= new MapEdge(this);

    /// <summary>The traces as evidence of their fractures. It too is made at first use.</summary>
    internal TraceSample Sample => field ??= new TraceSample(this);

    /// <summary>The straight pieces of all traces, trace by trace.</summary>
    internal List<Segment> Pieces { get; } = [];

    /// <summary>The trace length per unit area.</summary>
    internal double P21 => _lengths.Sum() / Window.Area;

    /// <summary>Whether its traces were given, and not simulated here.</summary>
    internal bool IsMap { get; private init; }

    /// <summary>The straight pieces of one trace, in order.</summary>
    public ReadOnlySpan<Segment> PiecesOf(int trace) =>
        CollectionsMarshal.AsSpan(Pieces)[_starts[trace].._starts[trace + 1]];

    /// <summary>
    /// The trace length per unit area that a simulation must add to known traces, if there are any, to reach that of
    /// this network. With a minimum length, that includes the stubs of longer fractures at the boundary.
    /// </summary>
    public double P21Beyond(FractureNetwork? known)
    {
        double own = MinimumLength > 0 ? Sample.P21 : P21;
        return Math.Max(0, own - (known?.P21 ?? 0));
    }

    /// <summary>
    /// The map of a survey that left out traces with a visible length below a minimum. Any such are dropped. Corrected
    /// statistics and simulations are then those of the fractures that are at least that long.
    /// </summary>
    public FractureNetwork WithMinimumLength(double minimum)
    {
        Require.NonNegative(minimum, "The minimum mapped length");

        // A trace of just that length may be a little shorter between its rounded ends.
        const double LengthRounding = 1e-6;
        int[] kept = Arrays.IndicesWhere(Count, trace => _lengths[trace] >= (1 - LengthRounding) * minimum);
        FractureNetwork longer = Subset(kept, Math.Max(minimum, MinimumLength), SetNames, _sets);
        if (kept.Length < Count)
        {
            longer._notes.Inform(
                NoteKind.SkippedInput,
                $"{Count - kept.Length} trace(s) are shorter than the minimum mapped length, and were left out."
            );
        }
        return longer;
    }

    /// <summary>
    /// The same traces in sets 1, 2 and so on: the components of a von Mises mixture of their azimuths, in the order of
    /// their means. Without a count, the Bayesian information criterion chooses up to six.
    /// </summary>
    public FractureNetwork WithSets(int? count = null)
    {
        var notes = new NoteList();
        (int[] sets, int found) = FractureSets.Find(_azimuths, count, notes);
        string[] names = Arrays.From(found, set => Invariant($"{set + 1}"));
        FractureNetwork inSets = Subset([.. Enumerable.Range(0, Count)], MinimumLength, names, sets);
        inSets._notes.Add(notes.ToArray());
        return inSets;
    }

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

    /// <summary>From a trace's first end to its last.</summary>
    internal Segment ChordOf(int trace) => Segment.Between(PiecesOf(trace)[0].At(0), PiecesOf(trace)[^1].At(1));

    internal double[] AttributesOf(int trace) => Array.ConvertAll(_attributes, values => values[trace]);

    /// <summary>The traces of one set. What the boundary does to them is judged on the whole map.</summary>
    internal FractureNetwork OfSet(int set)
    {
        int[] members = Arrays.IndicesWhere(Count, trace => _sets[trace] == set);
        FractureNetwork ofSet = Subset(members, MinimumLength, setNames: [], _sets);
        ofSet._edge = Edge;
        return ofSet;
    }

    /// <summary>Clips a line to the window, and adds a trace for each stretch of it that lies inside.</summary>
    internal void Add(ReadOnlySpan<Segment> pieces, ReadOnlySpan<double> attributes, int set)
    {
        _clipped.Clear();
        foreach (Segment piece in pieces)
            Window.Clip(piece, _clipped);

        int first = 0;
        for (int end = 1; end <= _clipped.Count; end++)
        {
            if (end < _clipped.Count && _clipped[end - 1].LeadsInto(_clipped[end]))
                continue;
            AddInside(CollectionsMarshal.AsSpan(_clipped)[first..end], attributes, set);
            first = end;
        }
    }

    /// <summary>Adds a trace that needs no clipping.</summary>
    internal void AddInside(ReadOnlySpan<Segment> pieces, ReadOnlySpan<double> attributes, int set)
    {
        double length = 0;
        foreach (Segment piece in pieces)
        {
            Pieces.Add(piece);
            length += piece.Length;
        }

        var chord = new Segment(pieces[0].X0, pieces[0].Y0, pieces[^1].X1, pieces[^1].Y1);
        int CutAt(double x, double y) => Window.IsNearEdge(x, y, EdgeTolerance) ? 1 : 0;
        int cutEnds = CutAt(chord.X0, chord.Y0) + CutAt(chord.X1, chord.Y1);
        CutCount += Math.Min(1, cutEnds);

        _starts.Add(Pieces.Count);
        _azimuths.Add(chord.Azimuth);
        _lengths.Add(length);
        _cutEnds.Add((byte)cutEnds);
        if (SetNames.Count > 0)
            _sets.Add(set);
        for (int attribute = 0; attribute < _attributes.Length; attribute++)
            _attributes[attribute].Add(attributes[attribute]);
    }

    /// <summary>
    /// Some of the traces, with this network's notes. <paramref name="sets"/> has an entry for each of all.
    /// </summary>
    private FractureNetwork Subset(
        int[] traces,
        double minimum,
        IReadOnlyList<string> setNames,
        IReadOnlyList<int> sets
    )
    {
        var subset = new FractureNetwork(Window, AttributeNames, setNames) { MinimumLength = minimum, IsMap = IsMap };
        subset._notes.Add(_notes.ToArray());
        foreach (int trace in traces)
            subset.AddInside(PiecesOf(trace), AttributesOf(trace), setNames.Count > 0 ? sets[trace] : NoSet);
        return subset;
    }
}
