using Gpu.Geostat.Circular;
using Gpu.Geostat.Resampling;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of resampled tables and of angles.</summary>
public static class TableFigures
{
    /// <summary>A rose diagram, with sectors of 10° whose areas are in proportion to their counts.</summary>
    public static Figure Rose(IReadOnlyList<double> angles, Periodicity kind, string title = "Directions") => new Figure(1, 520, 520).Add(title, "", "", plot => plot.Rose(kind, (angles, 0, "")));

    /// <summary>
    /// Data beside simulated rows for up to five columns: each margin on the diagonal, values below it, and ranks above it
    /// over the pair's copula density.
    /// </summary>
    public static Figure ScatterMatrix(IReadOnlyList<TableColumn> data, IReadOnlyList<double[]> simulated)
    {
        int size = Math.Min(5, data.Count);
        var figure = new Figure(size, size > 3 ? 340 : 460, size > 3 ? 310 : 420);
        double[][] rows = [.. simulated.Select(column => Style.Thin(column, Math.Clamp(2 * data[0].Values.Count, 500, 3000)))];
        foreach (var (row, column) in from row in Enumerable.Range(0, size) from column in Enumerable.Range(0, size) select (row, column))
        {
            var (x, y) = (data[column], data[row]);
            if (row == column)
            {
                figure.Add(x.Name, "", x.Periodicity == Periodicity.Linear ? "share" : "", plot => Margin(plot, x, simulated[column]));
                continue;
            }

            figure.Add(row > column ? "values" : "ranks and copula density", x.Name, y.Name, plot =>
            {
                Func<IReadOnlyList<double>, IReadOnlyList<double>> scale = row > column ? values => values : Ranks;
                if (row < column)
                    Density(plot, x, y);
                plot.Dots(scale(rows[column]), scale(rows[row]), Style.Series(1).WithAlpha(0.6), 3);
                plot.Dots(scale(x.Values), scale(y.Values), Style.Series(0), 4);
            });
        }

        return figure;
    }

    internal static double[] Ranks(IReadOnlyList<double> values) => Array.ConvertAll(MathNet.Numerics.Statistics.Statistics.Ranks(values), rank => (rank - 0.5) / values.Count);

    internal static void Rose(this Plot plot, Periodicity kind, params (IReadOnlyList<double> Angles, int Series, string Label)[] sets)
    {
        double reach = 1.2;
        static Coordinates At(double degrees, double radius) => new(radius * double.SinPi(degrees / 180), radius * double.CosPi(degrees / 180));
        foreach (var (angles, series, label) in sets)
        {
            var counts = new double[36];
            foreach (double angle in angles.SelectMany(a => kind == Periodicity.Axial ? [a, a + 180] : new[] { a }))
                counts[((int)Math.Floor(angle / 10) % 36 + 36) % 36]++;
            double[] radii = Array.ConvertAll(counts, count => Math.Sqrt(36 * count / Math.Max(1, counts.Sum())));
            var petals = plot.Add.Polygon([.. radii.SelectMany((radius, i) => new[] { At(0, 0), At(10 * i, radius), At(10 * i + 10, radius) })]);
            (petals.FillColor, petals.LineColor, petals.LegendText) = (Style.Series(series).WithAlpha(0.35), Style.Series(series), label);
            reach = Math.Max(reach, 1.1 * radii.Max());
        }

        // The circle is the rose of evenly spread angles.
        plot.Add.Circle(0, 0, 1).LineColor = Colors.Gray;
        plot.Add.Text("N", 0, reach).LabelAlignment = Alignment.MiddleCenter;
        plot.Axes.SetLimits(-1.1 * reach, 1.1 * reach, -1.1 * reach, 1.1 * reach);
        plot.Axes.Left.IsVisible = plot.Axes.Bottom.IsVisible = plot.Axes.Right.IsVisible = false;
        plot.Axes.Top.FrameLineStyle.Width = 0;
        plot.HideGrid();
        plot.AsMap();
    }

    private static void Margin(Plot plot, TableColumn data, double[] simulated)
    {
        var span = (Math.Min(data.Values.Min(), simulated.Min()), Math.Max(data.Values.Max(), simulated.Max()));
        (IReadOnlyList<double> Values, int Series, string Label)[] sets = [(simulated, 1, "simulated"), (data.Values, 0, "data")];
        if (data.Periodicity == Periodicity.Linear)
            Array.ForEach(sets, set => plot.Histogram(set.Values, null, span, Style.Series(set.Series), set.Label));
        else
            plot.Rose(data.Periodicity, sets);
        plot.ShowLegend(Alignment.UpperRight);
    }

    /// <summary>At degree √n, since the eye needs a smoother density than sampling does.</summary>
    private static void Density(Plot plot, TableColumn x, TableColumn y)
    {
        const int Side = 60;
        double[] axis = [.. Enumerable.Range(0, Side).Select(i => (i + 0.5) / Side)];
        int[] periodic = [.. new[] { x, y }.Index().Where(c => c.Item.Periodicity != Periodicity.Linear).Select(c => c.Index)];
        double[] density = new BernsteinCopula(new(x.Values, y.Values), [Math.Min(100, (int)Math.Sqrt(x.Values.Count))], periodic).DensityOnLattice(axis, axis);
        var map = plot.Cells(VariogramFigures.Table(Side, (row, column) => density[row * Side + column]), new(0, 1, 0, 1), new(0, Math.Max(2, Style.RangeOf(density).Max)), null);
        map.Colormap = new ScottPlot.Colormaps.CustomInterpolated([Colors.White, Colors.Gray]);
    }
}
