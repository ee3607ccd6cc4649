using Gpu.Geostat.Fractures;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Flow;

/// <summary>
/// The flow that a window would carry if it were uniform rock of permeability 1. A network's flow over that is its
/// equivalent permeability. In a rectangle it is the width across the flow.
/// </summary>
internal static class CrossSection
{
    /// <summary>In a polygon, a lattice of so many plates each way stands for the rock, to about 0.5 %.</summary>
    private const int Plates = 200;

    /// <summary>All realizations have the same window.</summary>
    private static readonly ConditionalWeakTable<Window, double[]> OfPolygons = [];

    public static double Of(Window window, FlowSides sides, int axis)
    {
        if (sides.IsRectangle)
            return axis == 0 ? window.Bounds.Height : window.Bounds.Width;
        return OfPolygons.GetValue(window, _ => OfLattice(window, sides))[axis];
    }

    private static double[] OfLattice(Window window, FlowSides sides)
    {
        // A plate stands for a strip of rock, so its transmissivity is that strip's width.
        Box bounds = window.Bounds;
        var lattice = new FractureNetwork(window, attributeNames: ["transmissivity"], setNames: []);
        for (int plate = 0; plate < Plates; plate++)
        {
            double x = bounds.West + bounds.Width * (plate + 0.5) / Plates;
            double y = bounds.South + bounds.Height * (plate + 0.5) / Plates;
            lattice.Add(
                [new Segment(x, window.South, x, window.North)],
                [bounds.Width / Plates],
                FractureNetwork.NoSet
            );
            lattice.Add([new Segment(window.West, y, window.East, y)], [bounds.Height / Plates], FractureNetwork.NoSet);
        }

        var graph = new FlowGraph(lattice, sides, snap: 0);
        double Along(int axis)
        {
            double total = new AxisFlow(graph, [.. lattice.Attributes[0]], axis, sides.DistanceAlong(axis)).Total;

            // Where a neck is too narrow for the lattice, the window's mean width serves.
            return total > 0 ? total : window.Area / (axis == 0 ? bounds.Width : bounds.Height);
        }
        return Arrays.From(2, Along);
    }
}
