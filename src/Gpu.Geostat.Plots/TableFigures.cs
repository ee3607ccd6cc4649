using Gpu.Geostat.Circular;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Resampling;
using ScottPlot;
using ScottPlot.Colormaps;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of resampled tables and of angles.</summary>
public static class TableFigures
{
    private const int MostColumns = 5;

    // Twice as many simulated rows are drawn as there are data, within these limits.
    private const int FewestSimulatedDots = 500;
    private const int MostSimulatedDots = 3000;

    private const int DensityCellsPerSide = 60;
    private const int HighestDensityDegree = 100;

    /// <summary>A rose diagram, with sectors of 10° whose areas are in proportion to their counts.</summary>
    public static Figure Rose(IReadOnlyList<double> angles, Periodicity kind, string title = "Directions")
    {
        var set = new LabelledValues(angles, Style.Series(0), Label: "");
        return new Figure(columns: 1, 520, 520).Add(title, "", "", plot => plot.Rose(kind, set));
    }

    /// <summary>
    /// Data beside simulated rows for up to five columns: each margin on the diagonal, values below it, and ranks above
    /// it over the pair's copula density.
    /// </summary>
    public static Figure ScatterMatrix(IReadOnlyList<TableColumn> data, IReadOnlyList<double[]> simulated)
    {
        int size = Math.Min(MostColumns, data.Count);
        Figure figure = size > 3 ? new Figure(size, 340, 310) : new Figure(size, 460, 420);
        int dots = Math.Clamp(2 * data[0].Values.Count, FewestSimulatedDots, MostSimulatedDots);
        double[][] thinned = [.. simulated.Select(values => Style.Thin(values, dots))];

        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                var pair = new ColumnPair(data[column], data[row], thinned[column], thinned[row]);
                if (row == column)
                    AddMargin(figure, data[column], simulated[column]);
                else if (row > column)
                    figure.Add("values", pair.X.Name, pair.Y.Name, pair.DrawValues);
                else
                    figure.Add("ranks and copula density", pair.X.Name, pair.Y.Name, pair.DrawRanks);
            }
        }
        return figure;
    }

    /// <summary>(rank − ½) / n, where tied values share their mean rank.</summary>
    internal static double[] UnitRanks(IReadOnlyList<double> values)
    {
        double[] ranks = MathNet.Numerics.Statistics.Statistics.Ranks(values);
        return Array.ConvertAll(ranks, rank => (rank - 0.5) / values.Count);
    }

    private static void AddMargin(Figure figure, TableColumn data, double[] simulated)
    {
        bool isAngle = data.Periodicity != Periodicity.Linear;
        LabelledValues[] sets =
        [
            new(simulated, Style.Series(1), "simulated"),
            new(data.Values, Style.Series(0), "data"),
        ];
        figure.Add(data.Name, "", isAngle ? "" : "share", plot =>
        {
            if (isAngle)
                plot.Rose(data.Periodicity, sets);
            else
                DrawHistograms(plot, sets);
            plot.ShowLegend(Alignment.UpperRight);
        });
    }

    private static void DrawHistograms(Plot plot, LabelledValues[] sets)
    {
        double low = sets.Min(set => set.Values.Min());
        double high = sets.Max(set => set.Values.Max());
        foreach (LabelledValues set in sets)
            plot.Histogram(set.Values, weights: null, (low, high), set.Color, set.Label);
    }

    /// <summary>Two columns of the data, and the simulated rows of the same two.</summary>
    private sealed record ColumnPair(TableColumn X, TableColumn Y, double[] SimulatedX, double[] SimulatedY)
    {
        public void DrawValues(Plot plot) => DrawDots(plot, values => values);

        public void DrawRanks(Plot plot)
        {
            DrawDensity(plot);
            DrawDots(plot, UnitRanks);
        }

        private void DrawDots(Plot plot, Func<IReadOnlyList<double>, IReadOnlyList<double>> scale)
        {
            plot.Dots(scale(SimulatedX), scale(SimulatedY), Style.Series(1).WithAlpha(0.6), size: 3);
            plot.Dots(scale(X.Values), scale(Y.Values), Style.Series(0), size: 4);
        }

        /// <summary>At degree √n, since the eye needs a smoother density than sampling does.</summary>
        private void DrawDensity(Plot plot)
        {
            const int Side = DensityCellsPerSide;
            TableColumn[] columns = [X, Y];
            int[] periodic = Arrays.IndicesWhere(columns.Length, axis =>
                columns[axis].Periodicity != Periodicity.Linear
            );
            int degree = Math.Min(HighestDensityDegree, (int)Math.Sqrt(X.Values.Count));
            var copula = new BernsteinCopula(new EmpiricalCopula(X.Values, Y.Values), [degree], periodic);

            double[] centers = Arrays.From(Side, cell => (cell + 0.5) / Side);
            double[] density = copula.DensityOnLattice(centers, centers);
            double[,] cells = Marks.SquareOf(Side, (row, column) => density[row * Side + column]);

            // The scale reaches at least 2, so that independence is pale.
            var range = new ScottPlot.Range(0, Math.Max(2, Style.RangeOf(density).Max));
            var grays = new CustomInterpolated([Colors.White, Colors.Gray]);
            plot.Cells(cells, new CoordinateRect(0, 1, 0, 1), new ColorScale(range) { Ramp = grays });
        }
    }
}
