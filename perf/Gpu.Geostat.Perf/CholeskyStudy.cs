using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Plots;
using ScottPlot;
using static Gpu.Geostat.Perf.Measure;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>The time of one realization by each method, against the size of a square grid.</summary>
internal static class CholeskyStudy
{
    /// <summary>From this side on, one factorization takes too long to repeat.</summary>
    private const int SideOfSingleRuns = 100;

    /// <summary>From this side on, fixed costs no longer hide how the time grows.</summary>
    private const int SideOfSlope = 50;

    private static readonly string[] Methods = ["Cholesky", "Cholesky, factor reused", "Direct sum", "Grid path"];
    private static readonly int[] Sides = [2, 5, 10, 15, 20, 30, 50, 75, 100, 150];
    private static readonly double[] LogNodes = Array.ConvertAll(Sides, side => 2 * Math.Log10(side));

    public static IEnumerable<string> Run()
    {
        yield return Header(["√n", .. Methods]);
        double[][] bySide = Array.ConvertAll(Sides, SecondsOfMethods);
        foreach ((int side, double[] seconds) in Sides.Zip(bySide))
            yield return Row([side, .. seconds.Select(Time)]);

        double[][] byMethod = Arrays.From(Methods.Length, method =>
            Array.ConvertAll(bySide, seconds => seconds[method])
        );
        yield return Row([$"Slope in n, from √n = {SideOfSlope}", .. byMethod.Select(SlopeOf)]);

        IEnumerable<string> crossings = byMethod[..^1].Select(seconds => CrossingOf(seconds, gridPath: byMethod[^1]));
        yield return Row(["Slower than the grid path from √n =", .. crossings, ""]);

        var figure = new Figure(columns: 1, 760, 520);
        Save(
            "cholesky",
            figure.Add("One realization of n nodes", "log10 n", "log10 seconds", plot => Draw(plot, byMethod))
        );
    }

    private static double[] SecondsOfMethods(int side)
    {
        var model = CovarianceModel.Parse($"matern(scale={side / 20.0}, nu=1.5)");
        var grid = new Grid(side, side);
        RandomField NewExactField() =>
            new(model, seed: 0, new SimulationOptions { Method = SimulationMethod.Cholesky });

        // A field keeps its factor after its first realization.
        RandomField exact = NewExactField();
        double withFactoring = Once(() => exact.Evaluate(0, grid));
        if (side < SideOfSingleRuns)
            withFactoring = Seconds(() => NewExactField().Evaluate(0, grid));
        double reused = Seconds(Cases.NextRealization(exact, grid));

        FieldTerms waves = KernelStudy.WavesOf(model, dimension: 2);
        double SecondsBy(WaveSumPath path) =>
            KernelStudy.FieldSeconds(waves with { Path = path }, grid.NodesOf(grid.Whole));
        return [withFactoring, reused, SecondsBy(WaveSumPath.Direct), SecondsBy(WaveSumPath.Transform)];
    }

    private static string SlopeOf(double[] seconds)
    {
        int first = Array.IndexOf(Sides, SideOfSlope);
        double[] logSeconds = Array.ConvertAll(seconds, Math.Log10);
        (_, double slope) = MathNet.Numerics.Fit.Line(LogNodes[first..], logSeconds[first..]);
        return $"{slope:F2}";
    }

    /// <summary>The side after the last one at which a method beats the grid path.</summary>
    private static string CrossingOf(double[] seconds, double[] gridPath)
    {
        int lastWin = Enumerable.Range(0, Sides.Length).LastOrDefault(i => seconds[i] < gridPath[i], defaultValue: -1);
        return $"{Sides[Math.Min(Sides.Length - 1, lastWin + 1)]}";
    }

    private static void Draw(Plot plot, double[][] byMethod)
    {
        foreach ((int method, string name) in Methods.Index())
            plot.Curve(LogNodes, byMethod[method].Select(Math.Log10), Style.Series(method), width: 2, name);
        plot.ShowLegend(Alignment.UpperLeft);
    }
}
