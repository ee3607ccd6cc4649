using System.Globalization;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Variography;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of spatial structure.</summary>
public static class VariogramFigures
{
    /// <summary>Empirical variograms in one panel.</summary>
    /// <param name="curves">Drawn as dots.</param>
    /// <param name="model">Drawn as a line for each direction.</param>
    /// <param name="members">Single realizations, drawn in gray behind.</param>
    public static Figure Curves(IReadOnlyList<VariogramCurve> curves, CovarianceModel? model = null, IReadOnlyList<VariogramCurve>? members = null) => new Figure(1, 800, 560).Add("Variogram", "distance", "semivariance", plot =>
    {
        foreach (var (index, member) in (members?.Count > 1 ? members : []).Index())
            plot.Curve(member.Lags.Select(lag => lag.Distance), member.Lags.Select(lag => lag.Gamma), Colors.Gray.WithAlpha(0.3), 1, index == 0 ? "realizations" : "");
        double farthest = curves.SelectMany(curve => curve.Lags).Select(lag => lag.Distance).DefaultIfEmpty(1).Max();
        bool directional = curves.DistinctBy(curve => curve.Direction).Count() > 1;
        foreach (var (index, curve) in curves.Index().Where(curve => curve.Item.Lags.Count > 0))
        {
            double[] distances = [.. curve.Lags.Select(lag => lag.Distance)], gammas = [.. curve.Lags.Select(lag => lag.Gamma)];
            plot.Curve(distances, gammas, Style.Series(index).WithAlpha(model is null ? 0.6 : 0.2), 1);
            plot.Dots(distances, gammas, Style.Series(index), 8, $"{curve.Estimator.ToString().ToLowerInvariant()}{NameOf(curve.Direction)}");
            if (model is null || curve.Estimator != curves[0].Estimator)
                continue;
            double[] lags = [.. Enumerable.Range(0, 201).Select(i => Math.Max(1e-9, i / 200.0) * distances[^1])];
            plot.Curve(lags, lags.Select(h => ModelGamma(model, curve.Direction, h)), directional ? Style.Series(index) : Style.Ink, 2, index == 0 ? "model" : "");
        }
        plot.Axes.AutoScale();
        plot.Axes.SetLimits(0, 1.03 * farthest, 0, plot.Axes.GetLimits().Top);
        plot.ShowLegend(Alignment.LowerRight);
    });

    /// <summary>The semivariance by the lag's x and y.</summary>
    public static Figure Map(VariogramMap map) => new Figure(1, 720, 620).Add("Variogram map", "lag in x", "lag in y", plot =>
    {
        int half = (int)Math.Round(map.Cells.Max(cell => Math.Max(cell.Dx, cell.Dy)) / map.CellSize);
        var cells = Table(2 * half + 1, (_, _) => double.NaN);
        foreach (var (dx, dy, estimate) in map.Cells)
            cells[half + (int)Math.Round(dy / map.CellSize), half + (int)Math.Round(dx / map.CellSize)] = estimate.Gamma;
        double edge = (half + 0.5) * map.CellSize;
        plot.Cells(cells, new(-edge, edge, -edge, edge), Style.RangeOf(map.Cells.Select(cell => cell.Estimate.Gamma)), "semivariance");
        plot.AsMap();
    });

    /// <summary>Rank correlation and asymmetry by distance, and the copula densities of the first lag classes; with tests, the model's beneath them.</summary>
    public static Figure Dependence(IReadOnlyList<LagDependence> lags, IReadOnlyList<GoodnessOfFit>? tests = null)
    {
        var figure = new Figure(5, 370, 330);
        void Summary(string name, Func<LagDependence, double> observed, Func<GoodnessOfFit, double> expected) => figure.Add(name, "distance", "", plot =>
        {
            plot.Add.HorizontalLine(0, 1, Colors.Gray);
            foreach (var (index, own) in lags.Index().GroupBy(lag => lag.Item.Direction).Index())
            {
                double[] distances = [.. own.Select(lag => lag.Item.Distance)];
                plot.Dots(distances, [.. own.Select(lag => observed(lag.Item))], Style.Series(index), 7, own.Key is null && tests is null ? "" : "data" + NameOf(own.Key));
                if (tests is not null)
                    plot.Curve(distances, own.Select(lag => expected(tests[lag.Index])), Style.Series(index), 2, index == 0 ? "model" : "");
            }
            plot.ShowLegend(Alignment.UpperRight);
        });
        int shown = Math.Min(lags.Count, tests is null ? 8 : 4);
        var range = new ScottPlot.Range(0, Math.Max(2, Style.RangeOf(lags.Take(shown).SelectMany(lag => Table(lag.Classes, lag.Density).Cast<double>())).Max * 0.8));
        for (int i = 0; i < 8; i++)
        {
            if (i == 0)
                Summary("Rank correlation", lag => lag.Spearman, test => test.ModelSpearman);
            if (i == 4)
                Summary("Asymmetry", lag => lag.Asymmetry, test => test.ModelAsymmetry);
            var (index, isModel) = tests is null ? (i, false) : (i % 4, i >= 4);
            if (index >= shown)
            {
                figure.Skip();
                continue;
            }
            string title = isModel ? Invariant($"model, p = {tests![index].CramerVonMisesP:G2}") : Invariant($"data, lag {lags[index].Distance.ToString(lags[index].Distance < 1000 ? "G3" : "F0", CultureInfo.InvariantCulture)}{NameOf(lags[index].Direction)}");
            figure.Add(title, "rank", "rank", plot => plot.Cells(Table(lags[index].Classes, isModel ? tests![index].ModelDensity : lags[index].Density), new(0, 1, 0, 1), range, "density"));
        }
        return figure;
    }

    internal static double[,] Table(int size, Func<int, int, double> cell)
    {
        var table = new double[size, size];
        for (int i = 0; i < size * size; i++)
            table[i / size, i % size] = cell(i / size, i % size);
        return table;
    }

    private static string NameOf(Direction? direction) => direction is null ? "" : Invariant($", azimuth {direction.Azimuth:G4}") + (direction.Dip == 0 ? "" : Invariant($", dip {direction.Dip:G4}"));

    /// <summary>Along a direction, or averaged over the horizontal ones.</summary>
    private static double ModelGamma(CovarianceModel model, Direction? direction, double distance) =>
        (direction is null ? Enumerable.Range(0, 12).Select(i => 15.0 * i) : [direction.Azimuth]).Average(azimuth =>
        {
            var (up, level) = double.SinCosPi((direction?.Dip ?? 0) / 180);
            return model.Variogram(distance * level * double.SinPi(azimuth / 180), distance * level * double.CosPi(azimuth / 180), distance * up);
        });
}
