using Gpu.Geostat.Inference;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Two rows of panels: a statistic by distance, and then four copula densities.</summary>
/// <remarks>
/// <code>
/// rank correlation | the data's lag classes 0 to 3
/// asymmetry        | the model's for the same classes, or without one the data's 4 to 7
/// </code>
/// </remarks>
internal sealed class DependenceFigure(IReadOnlyList<LagDependence> lags, IReadOnlyList<GoodnessOfFit>? tests)
{
    private const int DensitiesPerRow = 4;

    /// <summary>
    /// The corners of a copula density are far higher than the rest, so the colors stop short of them.
    /// </summary>
    private const double ShareOfPeak = 0.8;

    private readonly Figure _figure = new(columns: 1 + DensitiesPerRow, 420, 340);

    public Figure Compose()
    {
        int shown = tests is null ? 2 * DensitiesPerRow : DensitiesPerRow;
        DensityPanel[] ofData = [.. lags.Take(shown).Select(PanelOf)];
        IEnumerable<DensityPanel> secondRow = tests is null
            ? ofData.Skip(DensitiesPerRow)
            : tests.Take(shown).Select(PanelOf);

        double peak = Style.RangeOf(ofData.SelectMany(panel => panel.Cells.Cast<double>())).Max;
        var range = new ScottPlot.Range(0, Math.Max(2, peak * ShareOfPeak));

        AddStatistic("Rank correlation", lag => lag.Spearman, test => test.ModelSpearman);
        AddDensities(ofData, range);
        AddStatistic("Asymmetry", lag => lag.Asymmetry, test => test.ModelAsymmetry);
        AddDensities([.. secondRow], range);
        return _figure;
    }

    private static DensityPanel PanelOf(LagDependence lag)
    {
        // Three digits, but no exponent.
        string distance = lag.Distance < 1000 ? Invariant($"{lag.Distance:G3}") : Invariant($"{lag.Distance:F0}");
        return new DensityPanel(
            $"data, lag {distance}{VariogramPanel.SuffixOf(lag.Direction)}",
            Marks.SquareOf(lag.Classes, lag.Density)
        );
    }

    private static DensityPanel PanelOf(GoodnessOfFit test) =>
        new(
            Invariant($"model, p = {test.CramerVonMisesP:G2}; asymmetry, p = {test.AsymmetryP:G2}"),
            Marks.SquareOf(test.Observed.Classes, test.ModelDensity)
        );

    private void AddDensities(DensityPanel[] panels, ScottPlot.Range range)
    {
        void Draw(Plot plot, double[,] cells)
        {
            ColorScale scale = new ColorScale(range).Showing([.. cells.Cast<double>()]);
            plot.Cells(cells, new CoordinateRect(0, 1, 0, 1), scale);
            scale.AddBar(plot, "density");
        }

        for (int place = 0; place < DensitiesPerRow; place++)
        {
            if (panels.ElementAtOrDefault(place) is { } panel)
                _figure.Add(panel.Title, "rank", "rank", plot => Draw(plot, panel.Cells));
            else
                _figure.Skip();
        }
    }

    private void AddStatistic(string name, Func<LagDependence, double> ofData, Func<GoodnessOfFit, double> ofModel)
    {
        void Draw(Panel plot)
        {
            plot.XLabel(plot.Units.Distance());
            plot.Add.HorizontalLine(0, width: 1, Colors.Gray);
            foreach ((int series, Direction? direction) in lags.Select(lag => lag.Direction).Distinct().Index())
            {
                int[] own = Arrays.IndicesWhere(lags.Count, lag => lags[lag].Direction == direction);
                double[] distances = Array.ConvertAll(own, lag => lags[lag].Distance);
                bool isAlone = direction is null && tests is null;
                string label = isAlone ? "" : "data" + VariogramPanel.SuffixOf(direction);
                plot.Dots(distances, [.. lags.Pick(own).Select(ofData)], Style.Series(series), size: 7, label);
                if (tests is not null)
                {
                    plot.Curve(
                        distances,
                        tests.Pick(own).Select(ofModel),
                        Style.Series(series),
                        width: 2,
                        series == 0 ? "model" : ""
                    );
                }
            }

            // Room above the dots for the legend.
            plot.Axes.Margins(bottom: 0.05, top: 0.35);
            plot.ShowLegend(Alignment.UpperRight);
        }

        _figure.Add(name, Draw);
    }

    private sealed record DensityPanel(string Title, double[,] Cells);
}
