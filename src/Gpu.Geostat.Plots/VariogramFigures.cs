using Gpu.Geostat.Covariance;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of spatial structure.</summary>
public static class VariogramFigures
{
    private const int ModelCurveSteps = 200;

    /// <summary>A curve that is so many times shorter than the longest would be squeezed against the axis.</summary>
    private const int ShorterBy = 5;

    /// <summary>A model's curve starts this share of its length from the origin, and so at its nugget.</summary>
    private const double FirstStep = 1e-9;

    /// <summary>The azimuths over which a model is averaged when a curve has no direction.</summary>
    private static readonly double[] AllAzimuths = Arrays.From(12, step => 15.0 * step);

    /// <summary>
    /// Empirical variograms. Those far shorter than the others, as down holes, get a panel of their own.
    /// </summary>
    /// <param name="curves">Drawn as dots.</param>
    /// <param name="model">Drawn as a line for each direction.</param>
    /// <param name="members">Single realizations, drawn in gray behind.</param>
    public static Figure Curves(
        IReadOnlyList<VariogramCurve> curves,
        CovarianceModel? model = null,
        IReadOnlyList<VariogramCurve>? members = null
    )
    {
        void Draw(Plot plot, VariogramCurve[] shown)
        {
            if (members is { Count: > 1 })
                DrawMembers(plot, members);
            DrawPanel(plot, shown, model is null ? null : model.Variogram, hasLegend: true);
        }

        VariogramCurve[] shorter =
        [
            .. curves.Where(curve => curve.Lags.Count > 1 && ShorterBy * ReachOf([curve]) < ReachOf(curves)),
        ];
        VariogramCurve[] longer = [.. curves.Except(shorter)];
        if (shorter.Length == 0)
        {
            return new Figure(columns: 1, 800, 560).Add("Variogram", "distance", "semivariance", plot =>
                Draw(plot, longer)
            );
        }
        return new Figure(columns: 2, 640, 520)
            .Add("Short lags", "distance", "semivariance", plot => Draw(plot, shorter))
            .Add("Long lags", "distance", "semivariance", plot => Draw(plot, longer));
    }

    /// <summary>The semivariance by the lag's x and y.</summary>
    public static Figure Map(VariogramMap map) =>
        new Figure(columns: 1, 720, 620).Add("Variogram map", "lag in x", "lag in y", plot => DrawMap(plot, map));

    /// <summary>
    /// Rank correlation and asymmetry by distance, and the copula densities of the first lag classes; with tests, the
    /// model's beneath them.
    /// </summary>
    public static Figure Dependence(IReadOnlyList<LagDependence> lags, IReadOnlyList<GoodnessOfFit>? tests = null) =>
        new DependenceFigure(lags, tests).Compose();

    /// <summary>What follows a curve's name in a legend.</summary>
    internal static string SuffixOf(Direction? direction)
    {
        if (direction is null)
            return "";
        string azimuth = Invariant($", azimuth {direction.Azimuth:G4}");
        return direction.Dip == 0 ? azimuth : Invariant($"{azimuth}, dip {direction.Dip:G4}");
    }

    /// <summary>Curves as dots, and a model's semivariance at any lag as lines.</summary>
    internal static void DrawPanel(Plot plot, VariogramCurve[] curves, ModelGamma? model, bool hasLegend)
    {
        DrawCurves(plot, curves, model);

        // Both axes start at zero, but a cross variogram may go below it.
        plot.Axes.AutoScale();
        AxisLimits limits = plot.Axes.GetLimits();
        bool isNegative = curves.SelectMany(GammasOf).Any(gamma => gamma < 0);
        plot.Axes.SetLimits(0, 1.03 * ReachOf(curves), isNegative ? limits.Bottom : 0, Math.Max(0, limits.Top));
        if (hasLegend)
            plot.ShowLegend(Alignment.LowerRight);
        else
            plot.HideLegend();
    }

    /// <summary>A panel that has only the legend of some curves.</summary>
    internal static void DrawLegend(Plot plot, VariogramCurve[] curves)
    {
        foreach ((int index, VariogramCurve curve) in curves.Index())
            plot.Legend.ManualItems.Add(new LegendItem { LabelText = LabelOf(curve), FillColor = Style.Series(index) });
        plot.HideAxesAndGrid();
        plot.ShowLegend(Alignment.MiddleCenter);
    }

    private static string LabelOf(VariogramCurve curve) =>
        curve.Estimator.ToString().ToLowerInvariant() + SuffixOf(curve.Direction);

    private static double ReachOf(IEnumerable<VariogramCurve> curves) =>
        curves.SelectMany(DistancesOf).DefaultIfEmpty(1).Max();

    private static double[] DistancesOf(VariogramCurve curve) => [.. curve.Lags.Select(lag => lag.Distance)];

    private static double[] GammasOf(VariogramCurve curve) => [.. curve.Lags.Select(lag => lag.Gamma)];

    private static void DrawMembers(Plot plot, IReadOnlyList<VariogramCurve> members)
    {
        foreach ((int index, VariogramCurve member) in members.Index())
        {
            string label = index == 0 ? "realizations" : "";
            plot.Curve(DistancesOf(member), GammasOf(member), Colors.Gray.WithAlpha(0.3), width: 1, label);
        }
    }

    private static void DrawCurves(Plot plot, VariogramCurve[] curves, ModelGamma? model)
    {
        bool hasDirections = curves.DistinctBy(curve => curve.Direction).Count() > 1;
        foreach ((int index, VariogramCurve curve) in curves.Index())
        {
            if (curve.Lags.Count == 0)
                continue;
            Color color = Style.Series(index);
            double[] distances = DistancesOf(curve);
            double[] gammas = GammasOf(curve);

            plot.Curve(distances, gammas, color.WithAlpha(model is null ? 0.6 : 0.2), width: 1);
            plot.Dots(distances, gammas, color, size: 8, LabelOf(curve));

            // The model is drawn once for each direction, however many estimators there are.
            if (model is null || curve.Estimator != curves[0].Estimator)
                continue;
            double[] lags = StepsUpTo(distances[^1]);
            double[] modelGammas = Array.ConvertAll(lags, lag => GammaAlong(model, curve.Direction, lag));
            plot.Curve(lags, modelGammas, hasDirections ? color : Style.Ink, width: 2, index == 0 ? "model" : "");
        }
    }

    private static double[] StepsUpTo(double distance) =>
        Arrays.From(ModelCurveSteps + 1, step => Math.Max(FirstStep, (double)step / ModelCurveSteps) * distance);

    /// <summary>Along a direction, or averaged over the horizontal ones.</summary>
    private static double GammaAlong(ModelGamma model, Direction? direction, double distance)
    {
        (double sinDip, double cosDip) = double.SinCosPi((direction?.Dip ?? 0) / 180);
        double horizontal = distance * cosDip;
        double Toward(double azimuth)
        {
            double east = horizontal * double.SinPi(azimuth / 180);
            double north = horizontal * double.CosPi(azimuth / 180);
            return model(east, north, distance * sinDip);
        }

        return direction is null ? AllAzimuths.Average(Toward) : Toward(direction.Azimuth);
    }

    private static void DrawMap(Plot plot, VariogramMap map)
    {
        int CellsFromCenter(double lag) => (int)Math.Round(lag / map.CellSize);

        int center = CellsFromCenter(map.Cells.Max(cell => Math.Max(cell.Dx, cell.Dy)));
        double[,] gammas = Marks.SquareOf(2 * center + 1, (_, _) => double.NaN);
        foreach (var (dx, dy, estimate) in map.Cells)
            gammas[center + CellsFromCenter(dy), center + CellsFromCenter(dx)] = estimate.Gamma;

        double edge = (center + 0.5) * map.CellSize;
        ScottPlot.Range range = Style.RangeOf(map.Cells.Select(cell => cell.Estimate.Gamma));
        plot.Cells(gammas, new CoordinateRect(-edge, edge, -edge, edge), range, "semivariance");
        plot.AsMap();
    }
}
