using System.Diagnostics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Tests.Support;
using ScottPlot;
using static Gpu.Geostat.Perf.Measure;

namespace Gpu.Geostat.Perf;

/// <summary>The simulation methods against each other, and the number of waves against accuracy.</summary>
internal static class MethodStudy
{
    public static IEnumerable<string> AgainstCholesky()
    {
        string[] methods = ["Cholesky", "Cholesky, factor reused", "Direct sum", "Grid path"];
        int[] sides = [2, 5, 10, 15, 20, 30, 50, 75, 100, 150];
        double[][] times = Array.ConvertAll(sides, side =>
        {
            var (model, grid) = (CovarianceModel.Parse($"matern(scale={side / 20.0}, nu=1.5)"), new Grid(side, side));
            RandomField exact = null!;
            void Factor() => (exact = new(model, 0, new() { Method = SimulationMethod.Cholesky })).Evaluate(0, grid);
            var watch = Stopwatch.StartNew();
            Factor();
            double whole = side < 100 ? Seconds(Factor) : watch.Elapsed.TotalSeconds;
            var terms = new FieldTerms([0]) { Waves = [new RandomField(model).Spectral(2).WavesOf(0)] };
            return new[] { whole, Cases.Realization(exact, grid), KernelStudy.Field(terms with { Path = WaveSumPath.Direct }, grid.NodesOf(grid.Whole)), KernelStudy.Field(terms with { Path = WaveSumPath.Transform }, grid.NodesOf(grid.Whole)) };
        });
        yield return Header(["√n", .. methods]);
        foreach (var (side, row) in sides.Zip(times))
            yield return Row([side, .. row.Select(Time)]);
        double[] logNodes = Array.ConvertAll(sides, side => 2 * Math.Log10(side));
        yield return Row(["Slope in n, from √n = 50", .. methods.Select((_, m) => $"{MathNet.Numerics.Fit.Line(logNodes[6..], [.. times[6..].Select(row => Math.Log10(row[m]))]).B:F2}")]);
        yield return Row(["Slower than the grid path from √n =", .. methods[..3].Select((_, m) => $"{sides[Math.Min(sides.Length - 1, Array.FindLastIndex(times, row => row[m] < row[3]) + 1)]}"), ""]);
        Save("cholesky", new Figure(1, 760, 520).Add("One realization of n nodes", "log10 n", "log10 seconds", plot =>
        {
            foreach (var (m, method) in methods.Index())
                plot.Curve(logNodes, times.Select(row => Math.Log10(row[m])), Style.Series(m), 2, method);
            plot.ShowLegend(Alignment.UpperLeft);
        }));
    }

    public static IEnumerable<string> Waves()
    {
        var (model, grid) = (CovarianceModel.Parse("exponential(scale=100)"), new Grid(512, 512));
        int[] counts = [100, 1024, 4096, 16384, 65536, 262144];
        double[][] rows = Array.ConvertAll(counts, waves =>
        {
            (double Error, double Stripes) Quality(WaveSampling sampling)
            {
                float[][] fields = [.. Enumerable.Range(0, 8).Select(r => new RandomField(model, 0, new() { Waves = sampling }).Evaluate(r, grid))];
                double Error(float[] f) => Enumerable.Range(512, f.Length - 512).Average(i => Math.Pow(f[i] - f[i - 512], 2) / 2) / model.Variogram(1) - 1;
                return (100 * Math.Sqrt(fields.Average(f => Math.Pow(Error(f), 2))), fields.Average(f => Stripes.Index(f, 512, model)));
            }

            var (stratified, plain) = (Quality(WaveSampling.Stratified(waves)), Quality(WaveSampling.Plain(waves)));
            return new[] { stratified.Error, stratified.Stripes, plain.Error, plain.Stripes, Cases.Realization(new RandomField(model, 0, new() { Waves = WaveSampling.Stratified(waves) }), grid) };
        });
        yield return Header("Waves", "RMS error of γ(1)", "Stripe index", "Plain sampler: error", "Plain: stripe index", "Time");
        foreach (var (waves, r) in counts.Zip(rows))
            yield return Row($"{waves:N0}", $"{r[0]:F1} %", $"{r[1]:F4}", $"{r[2]:F1} %", $"{r[3]:F4}", Time(r[4]));
        Save("waves", new Figure(1, 760, 520).Add("Stripes against the number of waves", "log10 waves", "log10 stripe index", plot =>
        {
            plot.Curve(counts.Select(n => Math.Log10(n)), rows.Select(r => Math.Log10(r[1])), Style.Series(0), 2, "stratified");
            plot.Curve(counts.Select(n => Math.Log10(n)), rows.Select(r => Math.Log10(r[3])), Style.Series(1), 2, "plain");
            plot.Add.HorizontalLine(Math.Log10(0.015), 1, Colors.Gray).LegendText = "limit, 0.015";
            plot.ShowLegend(Alignment.UpperRight);
        }));
    }

    private static void Save(string name, Figure figure)
    {
        using var file = File.Create($"docs/images/{name}.png");
        figure.SavePng(file);
    }
}
