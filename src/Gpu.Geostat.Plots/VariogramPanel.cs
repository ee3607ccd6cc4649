using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;
using ScottPlot;
using ScottPlot.Plottables;

namespace Gpu.Geostat.Plots;

/// <summary>Empirical variograms as dots with their numbers of pairs, beside the variance and a model.</summary>
/// <param name="curves">What is drawn.</param>
/// <param name="model">Drawn as a line for each direction.</param>
internal sealed class VariogramPanel(VariogramCurve[] curves, ModelGamma? model)
{
    /// <summary>
    /// The numbers of more directions would run into each other. One stands above its dots, and one below.
    /// </summary>
    public const int MostCountedDirections = 2;

    private const string VarianceLabel = "variance of the values";

    private const int ModelCurveSteps = 200;

    /// <summary>Of more lags than this, only some get their number.</summary>
    private const int MostCounts = 16;

    /// <summary>A model's curve starts this share of its length from the origin, and so at its nugget.</summary>
    private const double FirstStep = 1e-9;

    /// <summary>The azimuths over which a model is averaged when a curve has no direction.</summary>
    private static readonly double[] AllAzimuths = Arrays.From(12, step => 15.0 * step);

    /// <summary>Curves that are drawn in gray behind, for comparison.</summary>
    public IReadOnlyList<VariogramCurve> Behind { get; init; } = [];

    /// <summary>Their name in the legend.</summary>
    public string NameOfBehind { get; init; } = "";

    public bool HasLegend { get; init; } = true;

    private int Directions => curves.DistinctBy(curve => curve.Direction).Count();

    private long MostPairs => curves.SelectMany(curve => curve.Lags).Max(lag => lag.Pairs);

    /// <summary>What follows a curve's name in a legend.</summary>
    public static string SuffixOf(Direction? direction)
    {
        if (direction is null)
            return "";
        string azimuth = Invariant($", azimuth {direction.Azimuth:G4}");
        return direction.Dip == 0 ? azimuth : Invariant($"{azimuth}, dip {direction.Dip:G4}");
    }

    public static double ReachOf(IEnumerable<VariogramCurve> curves) =>
        curves.SelectMany(DistancesOf).DefaultIfEmpty(1).Max();

    /// <summary>A number of pairs in at most four characters.</summary>
    public static string Abridged(long pairs) =>
        pairs switch
        {
            < 1000 => Invariant($"{pairs}"),
            < 9950 => Invariant($"{pairs / 1e3:F1}k"),
            < 999_500 => Invariant($"{pairs / 1e3:F0}k"),
            < 9_950_000 => Invariant($"{pairs / 1e6:F1}M"),
            < 999_500_000 => Invariant($"{pairs / 1e6:F0}M"),
            _ => Invariant($"{pairs / 1e9:F1}G"),
        };

    public void Draw(Panel panel, string yLabel)
    {
        foreach ((int index, VariogramCurve other) in Behind.Index())
        {
            string label = index == 0 ? NameOfBehind : "";
            panel.Curve(DistancesOf(other), GammasOf(other), Colors.Gray.WithAlpha(0.3), width: 1, label);
        }
        foreach ((int index, VariogramCurve curve) in curves.Index().Where(each => each.Item.Lags.Count > 0))
            DrawCurve(panel, curve, index);
        double? variance = curves.FirstOrDefault()?.Variance;
        if (variance is { } level)
            panel.Add.HorizontalLine(level, width: 1.5f, Style.Ink, LinePattern.Dashed).LegendText = VarianceLabel;

        // Both axes start at zero, but a cross variogram may go below it.
        panel.Axes.AutoScale();
        AxisLimits limits = panel.Axes.GetLimits();
        bool isNegative = curves.SelectMany(GammasOf).Any(gamma => gamma < 0);
        double top = Math.Max(1.06 * (variance ?? 0), limits.Top);
        panel.Axes.SetLimits(
            0,
            1.05 * ReachOf([.. curves, .. Behind]),
            isNegative ? limits.Bottom : 0,
            Math.Max(0, top)
        );

        string ofPairs = Directions > MostCountedDirections ? "larger dots have more pairs" : "numbers count the pairs";
        panel.Labels($"{panel.Units.Distance()}; {ofPairs}", yLabel);
        if (HasLegend)
            panel.ShowLegend(FreerCorner(panel.Axes.GetLimits()));
        else
            panel.HideLegend();
    }

    /// <summary>A panel that has only the legend.</summary>
    public void DrawLegend(Panel panel)
    {
        List<LegendItem> items = panel.Legend.ManualItems;
        foreach ((int index, VariogramCurve curve) in curves.Index())
            items.Add(new LegendItem { LabelText = LabelOf(curve), FillColor = Style.Series(index) });
        if (model is not null)
        {
            items.Add(
                new LegendItem
                {
                    LabelText = "model",
                    LineColor = Style.Ink,
                    LineWidth = 2,
                }
            );
        }
        items.Add(
            new LegendItem
            {
                LabelText = VarianceLabel,
                LineColor = Style.Ink,
                LineWidth = 1.5f,
                LinePattern = LinePattern.Dashed,
            }
        );
        panel.HideAxesAndGrid();
        panel.ShowLegend(Alignment.MiddleCenter);
    }

    private static string LabelOf(VariogramCurve curve) =>
        curve.Estimator.ToString().ToLowerInvariant() + SuffixOf(curve.Direction);

    private static double[] DistancesOf(VariogramCurve curve) => [.. curve.Lags.Select(lag => lag.Distance)];

    private static double[] GammasOf(VariogramCurve curve) => [.. curve.Lags.Select(lag => lag.Gamma)];

    private static double[] StepsUpTo(double distance) =>
        Arrays.From(ModelCurveSteps + 1, step => Math.Max(FirstStep, (double)step / ModelCurveSteps) * distance);

    private static void WriteCounts(Panel panel, VariogramCurve curve, Color color, bool isAbove)
    {
        int step = (curve.Lags.Count - 1) / MostCounts + 1;
        for (int index = 0; index < curve.Lags.Count; index += step)
        {
            Semivariance lag = curve.Lags[index];
            Text count = panel.Add.Text(Abridged(lag.Pairs), lag.Distance, lag.Gamma);
            count.LabelFontSize = 10;
            count.LabelFontColor = color;
            count.LabelAlignment = isAbove ? Alignment.LowerCenter : Alignment.UpperCenter;
            count.OffsetY = isAbove ? -6 : 6;
        }
    }

    /// <summary>A variogram rises, so it leaves the lower right corner free, or else the upper left.</summary>
    private Alignment FreerCorner(AxisLimits limits)
    {
        const double LegendHeight = 0.3;
        double middle = limits.HorizontalCenter;
        double height = LegendHeight * limits.VerticalSpan;
        Semivariance[] lags = [.. curves.SelectMany(curve => curve.Lags)];
        int inLowerRight = lags.Count(lag => lag.Distance > middle && lag.Gamma < limits.Bottom + height);
        int inUpperLeft = lags.Count(lag => lag.Distance < middle && lag.Gamma > limits.Top - height);
        return inLowerRight <= inUpperLeft ? Alignment.LowerRight : Alignment.UpperLeft;
    }

    private void DrawCurve(Panel panel, VariogramCurve curve, int index)
    {
        const float SmallestDot = 3;
        const float UsualDot = 8;

        Color color = Style.Series(index);
        double[] distances = DistancesOf(curve);
        bool areCounted = Directions <= MostCountedDirections;
        panel.Curve(distances, GammasOf(curve), color.WithAlpha(model is null ? 0.6 : 0.2), width: 1);
        panel.Dots(distances, GammasOf(curve), color, areCounted ? UsualDot : SmallestDot, LabelOf(curve));

        // The pairs and the model are those of a direction, however many estimators there are.
        if (curve.Estimator != curves[0].Estimator)
            return;
        if (areCounted)
        {
            WriteCounts(panel, curve, color, isAbove: index == 0);
        }
        else
        {
            foreach (Semivariance lag in curve.Lags)
            {
                float size = SmallestDot + UsualDot * MathF.Sqrt((float)lag.Pairs / MostPairs);
                panel.Add.Marker(lag.Distance, lag.Gamma, MarkerShape.FilledCircle, size, color);
            }
        }

        if (model is null)
            return;
        double[] lags = StepsUpTo(distances[^1]);
        double[] gammas = Array.ConvertAll(lags, lag => GammaAlong(curve.Direction, lag));
        panel.Curve(lags, gammas, Directions > 1 ? color : Style.Ink, width: 2, index == 0 ? "model" : "");
    }

    /// <summary>Along a direction, or averaged over the horizontal ones.</summary>
    private double GammaAlong(Direction? direction, double distance)
    {
        (double sinDip, double cosDip) = double.SinCosPi((direction?.Dip ?? 0) / 180);
        double horizontal = distance * cosDip;
        double Toward(double azimuth)
        {
            double east = horizontal * double.SinPi(azimuth / 180);
            double north = horizontal * double.CosPi(azimuth / 180);
            return model!(east, north, distance * sinDip);
        }

        return direction is null ? AllAzimuths.Average(Toward) : Toward(direction.Azimuth);
    }
}
