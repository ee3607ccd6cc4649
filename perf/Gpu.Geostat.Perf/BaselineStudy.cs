using System.Diagnostics;
using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Resampling;
using static Gpu.Geostat.Perf.Measure;

namespace Gpu.Geostat.Perf;

/// <summary>Costs against our own other methods, and against fixed times.</summary>
internal static class BaselineStudy
{
    public static IEnumerable<string> Run()
    {
        yield return Header("Work", "Measured", "Target");
        var v = new FieldModel(CovarianceModel.Parse(Cases.Matern), Marginal.Parse("lognormal(mu=0, sigma=1)"), Copula.V(0));
        double gaussian = Cases.Realization(Cases.Matern, new Grid(1024, 1024)), ratio = Cases.Realization(new RandomField(v), new Grid(1024, 1024)) / gaussian;
        yield return Row("V copula with a lognormal marginal, 1024², over a plain Gaussian field", $"{ratio:F2}×", $"at most 1.5×, {Verdict(ratio <= 1.5)}");

        v = new(CovarianceModel.Parse("exponential(range=40)"), v.Marginal, v.Copula);
        var (samples, grid) = (Cases.Samples(150, 256, v), new Grid(256, 256));
        double Conditional(SimulationMethod method) => Seconds(() => new RandomField(v, 0, new() { Method = method }).ConditionOn(samples).Simulate(grid, new(10) { Realizations = new Discard() }));
        var (spectral, sequential) = (Conditional(SimulationMethod.Spectral), Conditional(SimulationMethod.Sequential));
        yield return Row("10 V-copula realizations, 150 samples, 256², against our sequential method", $"{Time(spectral)} against {Time(sequential)}: {Round(sequential / spectral)}×", $"50×, {Verdict(sequential >= 50 * spectral)}");

        samples = Cases.Samples(200, 256, v);
        double fit = Seconds(() => ModelFit.Fit(samples, new() { Covariance = "nugget + exponential", Marginal = "lognormal", Copula = "v" }));
        yield return Row("V-copula fit to 200 samples", Time(fit), $"seconds, {Verdict(fit < 10)}");

        var columns = Cases.Traces();
        double million = Seconds(() => new TableModel(columns).Sample(1_000_000)), dense = DenseRow(columns);
        yield return Row("A million bivariate rows at degree 400, margins included", Time(million), $"1 s, {Verdict(million < 1)}");
        yield return Row("Their rate over that of a dense tensor sum inside a root finder", $"{Round(dense * 1e6 / million)}×", $"1,000×, {Verdict(dense * 1e6 / million >= 1000)}");

        double search = 1e-3 * Enumerable.Range(0, 21).Select(_ => Milliseconds("auto") - Milliseconds("cpu")).Order().ElementAt(10);
        yield return Row("`--device auto` over `cpu` with no GPU, 512², whole process", $"{1e3 * search:F0} ms", $"30 ms, {Verdict(search < 0.03)}");
    }

    private static double Milliseconds(string device)
    {
        var (command, watch) = ($"{Command} simulate --model '{Cases.Matern}' --grid 512x512 --device {device} --out f.npy", Stopwatch.StartNew());
        Shell(command);
        return watch.Elapsed.TotalMilliseconds;
    }

    /// <summary>The seconds per row of the classical method on all cores: v solves ∂C/∂u = p, and each evaluation sums the whole table of the empirical copula.</summary>
    private static double DenseRow(TableColumn[] columns)
    {
        var ranks = new EmpiricalCopula(columns[0].Values, columns[1].Values);
        var (k, margins) = (ranks.Count, Array.ConvertAll(columns, column => new KantorovichQuantile(column.Values)));
        double[][] table = [.. Enumerable.Range(0, k).Select(i => Enumerable.Range(0, k + 1).Select(j => ranks.Ranks[1][Array.IndexOf(ranks.Ranks[0], i)] < j ? 1.0 : 0).ToArray())];
        static double[] Masses(int trials, double p) => [.. Enumerable.Range(0, trials + 1).Select(i => MathNet.Numerics.Distributions.Binomial.PMF(p, trials, i))];
        return Seconds(() => Processor.Default.For(16, row =>
        {
            var random = new RandomStream((ulong)row);
            var (u, p) = (random.NextDouble(), random.NextDouble());
            double[] across = Masses(k - 1, u);
            double v = MathNet.Numerics.RootFinding.Brent.FindRoot(t => Masses(k, t) is var along ? table.Select((line, i) => across[i] * Sample.Dot(line, along)).Sum() - p : 0, 0, 1, 1e-6);
            _ = margins[0].Quantile(u) + margins[1].Quantile(v);
        })) / 16;
    }
}
