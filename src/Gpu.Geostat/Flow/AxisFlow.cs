using Gpu.Geostat.Fractures;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Flow;

/// <summary>
/// Steady flow from one side to the opposite one, under a mean pressure gradient of 1 and a viscosity of 1. A link of
/// aperture a and length l carries a³ / 12 · Δp / l for each unit of depth, and the rest of the boundary is closed.
/// </summary>
internal sealed class AxisFlow
{
    /// <summary>
    /// A link carries flow if it has more than this share of the total. Less is what the rounding of coordinates leaves
    /// in a link between two equal pressures.
    /// </summary>
    private const double LeastFlowShare = 1e-9;

    /// <summary>
    /// Corrections go on until no node's imbalance is above this share of the total. One is usually enough.
    /// </summary>
    private const double WantedImbalance = 1e-13;
    private const int MostCorrections = 8;

    /// <summary>The solver's number of a node that is in no cluster that spans.</summary>
    private const int Idle = -1;

    private readonly Link[] _links;
    private readonly double[] _conductances;

    /// <summary>For each node of the graph, the solver's.</summary>
    private readonly int[] _numbers;

    /// <param name="graph">The network.</param>
    /// <param name="transmissivities">For each trace, a³ / 12.</param>
    /// <param name="axis">0 for x, and 1 for y.</param>
    /// <param name="drop">The pressure at the inlet. That at the outlet is 0.</param>
    public AxisFlow(FlowGraph graph, double[] transmissivities, int axis, double drop)
    {
        _links = graph.Links;
        _conductances = Array.ConvertAll(_links, link => transmissivities[link.Trace] / link.Length);
        _numbers = NumberSpanningNodes(graph.Reached, axis, out int nodes);
        Flows = new double[_links.Length];
        int[] open = Arrays.IndicesWhere(_links.Length, IsOpen);
        if (open.Length == 0)
            return;

        // In a wide link the pressure falls by less than its own rounding. So the flows are corrected for what they
        // leave at each node, and are never again computed from the whole pressures.
        var solver = new Dissection(Array.ConvertAll(open, ConductorOf), nodes);
        var inflows = new double[nodes];
        for (int pass = 0; pass <= MostCorrections; pass++)
        {
            solver.Solve(inflows, atInlet: pass == 0 ? drop : 0, atOutlet: 0);
            inflows = AddFlows(open, pressures: inflows);
            Total = (inflows[Dissection.Outlet] - inflows[Dissection.Inlet]) / 2;
            double atNodes = inflows.Skip(Dissection.FirstFree).DefaultIfEmpty().Max(Math.Abs);
            double overall = Math.Abs(inflows[Dissection.Outlet] + inflows[Dissection.Inlet]);
            Imbalance = Math.Max(atNodes, overall) / Math.Abs(Total);
            if (pass > 0 && Imbalance <= WantedImbalance)
                break;
        }

        Sides ends = FlowSides.InletOf(axis) | FlowSides.OutletOf(axis);
        bool LiesBetween(Link link) => (graph.Reached[link.From] & graph.Reached[link.To] & ends) == Sides.None;
        double lengthBetween = _links.Where(LiesBetween).Sum(link => link.Length);
        FlowingShare = Math.Min(1, open.Where(CarriesFlow).Sum(link => _links[link].Length) / lengthBetween);
    }

    /// <summary>For each link, from its first node to its second.</summary>
    public double[] Flows { get; }

    /// <summary>From the inlet to the outlet.</summary>
    public double Total { get; }

    /// <summary>The most flow that any node, or the whole network, gains or loses, as a share of the total.</summary>
    public double Imbalance { get; }

    /// <summary>The share of the length between the two sides that carries flow.</summary>
    public double FlowingShare { get; }

    public bool CarriesFlow(int link) => Math.Abs(Flows[link]) > LeastFlowShare * Total;

    private bool IsOpen(int link)
    {
        int from = _numbers[_links[link].From];
        int to = _numbers[_links[link].To];
        return _conductances[link] > 0 && from != Idle && to != Idle && from != to;
    }

    /// <summary>Places are from the first link on, where float32 is enough to halve them.</summary>
    private Conductor ConductorOf(int index)
    {
        Link link = _links[index];
        (double x, double y) = link.Line.At(0.5);
        Segment first = _links[0].Line;
        return new Conductor(
            _numbers[link.From],
            _numbers[link.To],
            _conductances[index],
            (float)(x - first.X0),
            (float)(y - first.Y0)
        );
    }

    /// <summary>Only clusters that touch both sides take part. All their nodes on one side are the same node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] NumberSpanningNodes(Sides[] reached, int axis, out int count)
    {
        int[] parents = [.. Enumerable.Range(0, reached.Length)];
        for (int link = 0; link < _links.Length; link++)
        {
            if (_conductances[link] > 0)
                parents[Forest.RootOf(parents, _links[link].From)] = Forest.RootOf(parents, _links[link].To);
        }
        var ofCluster = new Sides[reached.Length];
        for (int node = 0; node < reached.Length; node++)
            ofCluster[Forest.RootOf(parents, node)] |= reached[node];

        Sides inlet = FlowSides.InletOf(axis);
        Sides outlet = FlowSides.OutletOf(axis);
        var numbers = new int[reached.Length];
        count = Dissection.FirstFree;
        for (int node = 0; node < reached.Length; node++)
        {
            if (reached[node].HasFlag(inlet | outlet))
            {
                throw new InvalidInputException(
                    "The snapping distance reaches from one side of the window to the other. Give a smaller one."
                );
            }

            if (!ofCluster[Forest.RootOf(parents, node)].HasFlag(inlet | outlet))
                numbers[node] = Idle;
            else if (reached[node].HasFlag(inlet))
                numbers[node] = Dissection.Inlet;
            else if (reached[node].HasFlag(outlet))
                numbers[node] = Dissection.Outlet;
            else
                numbers[node] = count++;
        }
        return numbers;
    }

    /// <summary>Adds the flows that some pressures drive, and returns the net flow into each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] AddFlows(int[] open, double[] pressures)
    {
        var inflows = new double[pressures.Length];
        foreach (int link in open)
        {
            int from = _numbers[_links[link].From];
            int to = _numbers[_links[link].To];
            Flows[link] += _conductances[link] * (pressures[from] - pressures[to]);
            inflows[from] -= Flows[link];
            inflows[to] += Flows[link];
        }
        return inflows;
    }
}
