using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Flow;

/// <summary>
/// Steady flow through a network by the cubic law, with rock that carries none. It is solved once from west to east and
/// once from south to north, each time with the rest of the boundary closed.
/// </summary>
/// <remarks>
/// A permeability is that of the uniform rock which would carry the same flow, in the unit of the coordinates squared.
/// For parallel plates of aperture a at a spacing s, it is a³ / 12s.
/// </remarks>
public sealed class NetworkFlow
{
    /// <summary>An imbalance above this share of the flow gets a warning.</summary>
    private const double MostImbalance = 1e-10;

    private readonly NoteList _notes = new();
    private readonly double[] _apertures;
    private readonly double[] _permeabilities;

    /// <summary>Solves both flows.</summary>
    /// <param name="network">The fractures.</param>
    /// <param name="options">Their apertures.</param>
    /// <param name="seed">The seed of apertures that are drawn.</param>
    /// <param name="realization">The number of their realization.</param>
    /// <param name="backend">Its threads are used.</param>
    public NetworkFlow(
        FractureNetwork network,
        FlowOptions? options = null,
        long seed = 0,
        int realization = 0,
        ComputeBackend? backend = null
    )
    {
        options ??= new FlowOptions();
        Network = network;
        _apertures = options.AperturesOf(network, seed, realization, _notes);
        double[] transmissivities = Array.ConvertAll(_apertures, aperture => aperture * aperture * aperture / 12);

        Window window = network.Window;
        var sides = new FlowSides(window, isCutByWindow: window.IsBoundingBox && network.Edge.Cuts);
        Graph = new FlowGraph(network, sides, NetworkSummary.SnapOf(network, options.Snap));
        Processor processor = ComputeBackend.ProcessorOf(backend, CancellationToken.None);
        Axes = processor.Map(2, block: 1, axis => new AxisFlow(
            Graph,
            transmissivities,
            axis,
            sides.DistanceAlong(axis)
        ));
        _permeabilities = Arrays.From(2, axis => Axes[axis].Total / CrossSection.Of(window, sides, axis));

        if (sides.AreInside)
        {
            string shape = window.IsBoundingBox ? "the traces' bounding box" : "no rectangle";
            _notes.Inform(
                NoteKind.ModelChoice,
                $"The window is {shape}, so the pressures are fixed 5 % inside its extremes."
            );
        }
        if (!(Imbalance <= MostImbalance))
        {
            _notes.Warn(
                NoteKind.Precision,
                $"the flow balances only to {Imbalance:G2} of its total, since the apertures differ so much. Take "
                    + $"the narrowest as closed."
            );
        }
    }

    /// <summary>The attributes of the <see cref="Segments"/>.</summary>
    public static IReadOnlyList<string> SegmentAttributes { get; } =
    ["trace", "node0", "node1", "aperture", "flow_x", "flow_y"];

    /// <summary>Along x. It is 0 if no cluster spans the window that way.</summary>
    public double PermeabilityX => _permeabilities[0];

    /// <summary>Along y.</summary>
    public double PermeabilityY => _permeabilities[1];

    /// <summary>The share of the trace length that carries more than 1e-9 of the flow along x.</summary>
    public double FlowingShareX => Axes[0].FlowingShare;

    /// <summary>The same along y.</summary>
    public double FlowingShareY => Axes[1].FlowingShare;

    /// <summary>The most that any node, or the whole network, gains or loses, as a share of the total flow.</summary>
    public double Imbalance => Math.Max(Axes[0].Imbalance, Axes[1].Imbalance);

    /// <summary>What was assumed or found doubtful.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    internal FractureNetwork Network { get; }

    internal FlowGraph Graph { get; }

    /// <summary>Along x, and along y.</summary>
    internal AxisFlow[] Axes { get; }

    /// <summary>
    /// The traces, cut at every node. Each segment has its trace's index, the numbers of the nodes at its two ends, its
    /// aperture in the unit of the coordinates, and its two flows from the first end to the second. Those are for a
    /// unit of depth, a viscosity of 1 and a mean pressure gradient of 1, under which a lone plate carries a³ / 12.
    /// </summary>
    public FractureNetwork Segments()
    {
        var segments = new FractureNetwork(Network.Window, SegmentAttributes, setNames: []);
        foreach ((int index, Link link) in Graph.Links.Index())
        {
            // What is left in a dead end is rounding, some twenty digits below the total.
            const double Rounding = 1e-18;
            double FlowAlong(AxisFlow axis) =>
                Math.Abs(axis.Flows[index]) > Rounding * axis.Total ? axis.Flows[index] : 0;
            double[] attributes =
            [
                link.Trace,
                link.From,
                link.To,
                _apertures[link.Trace],
                FlowAlong(Axes[0]),
                FlowAlong(Axes[1]),
            ];
            segments.AddInside([link.Line], attributes, FractureNetwork.NoSet);
        }
        return segments;
    }
}
