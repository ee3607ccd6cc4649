using Gpu.Geostat.Covariance;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Variography;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of spatial structure.</summary>
public static class VariogramFigures
{
    /// <summary>A curve that is so many times shorter than the longest would be squeezed against the axis.</summary>
    private const int ShorterBy = 5;

    /// <summary>Up to this many directions get a panel each.</summary>
    private const int MostPanels = 9;

    /// <summary>
    /// Empirical variograms, with their numbers of pairs and the values' variance. Those far shorter than the others,
    /// as down holes, get a panel of their own, and so does each of more than two directions.
    /// </summary>
    /// <param name="curves">Drawn as dots.</param>
    /// <param name="model">Drawn as a line for each direction.</param>
    /// <param name="members">Single realizations, drawn in gray behind.</param>
    public static Figure Curves(
        IReadOnlyList<VariogramCurve> curves,
        CovarianceModel? model = null,
        IReadOnlyList<VariogramCurve>? members = null
    ) => CurvesOf(quantity: null, curves, model, members);

    /// <summary>As <see cref="Curves"/>, with the name of what was paired on the axis.</summary>
    public static Figure CurvesOf(
        string? quantity,
        IReadOnlyList<VariogramCurve> curves,
        CovarianceModel? model = null,
        IReadOnlyList<VariogramCurve>? members = null
    )
    {
        ModelGamma? gamma = model is null ? null : model.Variogram;
        VariogramPanel Together(VariogramCurve[] shown) =>
            new(shown, gamma) { Behind = members is { Count: > 1 } ? members : [], NameOfBehind = "realizations" };

        double reach = VariogramPanel.ReachOf(curves);
        VariogramCurve[] shorter =
        [
            .. curves.Where(curve => curve.Lags.Count > 1 && ShorterBy * VariogramPanel.ReachOf([curve]) < reach),
        ];
        VariogramCurve[] longer = [.. curves.Except(shorter)];
        IGrouping<Direction?, VariogramCurve>[] directions = [.. longer.GroupBy(curve => curve.Direction)];

        List<(string Title, VariogramPanel Panel)> panels = [];
        if (shorter.Length > 0)
            panels.Add(("Short lags", new VariogramPanel(shorter, gamma)));
        if (directions.Length is <= VariogramPanel.MostCountedDirections or > MostPanels)
        {
            panels.Add((shorter.Length > 0 ? "Long lags" : "Variogram", Together(longer)));
        }
        else
        {
            foreach (IGrouping<Direction?, VariogramCurve> own in directions)
            {
                VariogramCurve[] others =
                [
                    .. longer.Except(own).Where(curve => curve.Estimator == longer[0].Estimator),
                ];
                var panel = new VariogramPanel([.. own], gamma) { Behind = others, NameOfBehind = "other directions" };
                panels.Add(("Variogram" + VariogramPanel.SuffixOf(own.Key), panel));
            }
        }

        string LabelIn(Units units) =>
            quantity is null ? "semivariance" : units.Squared($"semivariance of {units.Bare(quantity)}", quantity);
        Figure figure =
            panels.Count == 1 ? new Figure(1, 720, 520) : new Figure(panels.Count is 2 or 4 ? 2 : 3, 600, 460);
        foreach ((string title, VariogramPanel own) in panels)
            figure.Add(title, panel => own.Draw(panel, LabelIn(panel.Units)));
        return figure;
    }

    /// <summary>The semivariance by the lag's x and y.</summary>
    public static Figure Map(VariogramMap map) =>
        new Figure(columns: 1, 760, 640).Add("Variogram map", panel => DrawMap(panel, map));

    /// <summary>
    /// Rank correlation and asymmetry by distance, and the copula densities of the first lag classes; with tests, the
    /// model's beneath them.
    /// </summary>
    public static Figure Dependence(IReadOnlyList<LagDependence> lags, IReadOnlyList<GoodnessOfFit>? tests = null) =>
        new DependenceFigure(lags, tests).Compose();

    private static void DrawMap(Panel panel, VariogramMap map)
    {
        int CellsFromCenter(double lag) => (int)Math.Round(lag / map.CellSize);

        int center = CellsFromCenter(map.Cells.Max(cell => Math.Max(cell.Dx, cell.Dy)));
        double[,] gammas = Marks.SquareOf(2 * center + 1, (_, _) => double.NaN);
        foreach (var (dx, dy, estimate) in map.Cells)
            gammas[center + CellsFromCenter(dy), center + CellsFromCenter(dx)] = estimate.Gamma;

        double edge = (center + 0.5) * map.CellSize;
        var scale = ColorScale.Of(map.Cells.Select(cell => cell.Estimate.Gamma));
        panel.Cells(gammas, new CoordinateRect(-edge, edge, -edge, edge), scale);
        scale.AddBar(panel, "semivariance");
        panel.Labels(panel.Units.Distance("lag in x"), panel.Units.Distance("lag in y"));
        panel.Aspect = 1;
    }
}
