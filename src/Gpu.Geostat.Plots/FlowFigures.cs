using Gpu.Geostat.Flow;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Numerics;
using ScottPlot;
using Range = ScottPlot.Range;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of the flow through fracture networks.</summary>
public static class FlowFigures
{
    /// <summary>The colors span so many powers of ten below the total flow, in so many steps.</summary>
    private const int Decades = 3;
    private const int Steps = 12;

    /// <summary>More than these would blacken a map.</summary>
    private const int MostIdleLinks = 100_000;

    /// <summary>
    /// A map of the flow along x and one along y, with each segment's share of the total. With several realizations, a
    /// third panel has the distribution of their permeabilities.
    /// </summary>
    public static Figure Maps(NetworkFlow flow, FlowSummary? summary = null)
    {
        var figure = new Figure(columns: 3, 600, 520);
        figure.Add(TitleOf("x", flow.PermeabilityX), plot => DrawMap(plot, flow, flow.Axes[0]));
        figure.Add(TitleOf("y", flow.PermeabilityY), plot => DrawMap(plot, flow, flow.Axes[1]));
        if (summary is { Rows.Count: > 1 })
        {
            string title = Invariant($"{summary.Rows.Count} realizations, of which the maps show the first");
            figure.Add(title, "permeability", "share of realizations below", plot => DrawSpread(plot, summary));
        }
        return figure;
    }

    private static string TitleOf(string axis, double permeability) =>
        permeability > 0 ? Invariant($"Flow along {axis}: permeability {permeability:G3}") : $"No flow along {axis}";

    private static void DrawMap(Panel plot, NetworkFlow flow, AxisFlow along)
    {
        Link[] links = flow.Graph.Links;
        int StepOf(int link)
        {
            if (!along.CarriesFlow(link))
                return -1;
            double logShare = Math.Log10(Math.Abs(along.Flows[link]) / along.Total);
            return (int)Math.Clamp(Steps * (1 + logShare / Decades), 0, Steps - 1);
        }

        // The larger flows are drawn last, and wider.
        ILookup<int, Segment> byStep = Enumerable.Range(0, links.Length).ToLookup(StepOf, link => links[link].Line);
        plot.Pieces(Style.Thin(byStep[-1].ToArray(), MostIdleLinks), Colors.LightGray, width: 0.8f);
        for (int step = 0; step < Steps; step++)
        {
            double alongRamp = (step + 0.5) / Steps;
            plot.Pieces(byStep[step], Style.Ramp.GetColor(alongRamp), width: (float)(0.8 + 3 * alongRamp * alongRamp));
        }
        plot.Outline(flow.Network.Window);
        if (along.Total > 0)
        {
            var shares = new Range(Math.Pow(10, -Decades), 1);
            var scale = new ColorScale(shares) { Spacing = Spacing.Log, ClipsLow = true };
            scale.AddBar(plot, "share of the flow; gray has none");
        }
    }

    private static void DrawSpread(Plot plot, FlowSummary summary)
    {
        string[] names = ["along x", "along y"];
        foreach ((int axis, string name) in names.Index())
        {
            // Each value stands twice: at the share below it, and at that up to it.
            double[] sorted = summary.SortedColumn(axis);
            double[] values = Arrays.From(2 * sorted.Length, corner => sorted[corner / 2]);
            double[] shares = Arrays.From(values.Length, corner => (double)((corner + 1) / 2) / sorted.Length);
            plot.Curve(values, shares, Style.Series(axis), label: name);
        }
        foreach (double level in new[] { 0.1, 0.5, 0.9 })
            plot.Add.HorizontalLine(level, width: 1, Colors.Gray, LinePattern.Dotted);
        plot.Axes.Bottom.TickGenerator = Style.ShortTicks();
        plot.ShowLegend(Alignment.LowerRight);
    }
}
