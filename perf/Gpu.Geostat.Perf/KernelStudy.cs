using System.Numerics;
using System.Runtime.CompilerServices;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Variography;
using static Gpu.Geostat.Perf.Measure;

namespace Gpu.Geostat.Perf;

/// <summary>Each CPU kernel's useful arithmetic over the measured peak of fused multiply–adds. A float64 operation counts as two in float32.</summary>
internal static class KernelStudy
{
    private static readonly CpuBackend Cpu = new(Processor.Default);

    public static IEnumerable<string> Run()
    {
        const int Rounds = 5_000_000, Million = 1 << 20;
        double peak = 2.0 * 12 * Vector<float>.Count * Rounds * Environment.ProcessorCount / Enumerable.Range(0, 8).Min(_ => Seconds(() => Processor.Default.For(Environment.ProcessorCount, _ => MultiplyAdds(Rounds))));
        string Share(string kernel, string count, double operations, double seconds) => Row(kernel, count, Time(seconds), $"{100 * operations / seconds / peak:F0} %");
        var waves = new FieldTerms([0]) { Waves = [new RandomField(CovarianceModel.Parse(Cases.Matern)).Spectral(3).WavesOf(0)] };
        var residual = Synthetic.Residual(500, 1);
        yield return Header("Kernel", "Operations counted", "Time", $"Share of {peak / 1e9:F0} GFLOP/s");
        yield return Share("Wave sum, 16,384 points", "21 per wave and point", 21.0 * 16384 * 16384, Field(waves, Synthetic.Points(16384)));
        yield return Share("Wave sum, 1024²", "2.5 N log₂ N for N = 1440², and 256 per wave", 2.5 * 1440 * 1440 * 21 + 256.0 * 16384, Field(waves, Synthetic.Grid(1024, 1024)));
        yield return Share("Wave sum, 128³", "the same for N = 192³, and 2,048 per wave", 2.5 * Math.Pow(192, 3) * 22.8 + 2048.0 * 16384, Field(waves, Synthetic.Grid(128, 128, 128)));
        yield return Share("Covariance sum, exponential, 256² × 500", "100 per pair", 100.0 * 65536 * 500, Field(new([0]) { Residual = residual with { Covariance = residual.Covariance[..1] } }, Synthetic.Grid(256, 256)));
        yield return Share("Covariance sum, tabulated, 256² × 500", "66 per pair", 66.0 * 65536 * 500, Field(new([0]) { Residual = residual with { Covariance = residual.Covariance[1..] } }, Synthetic.Grid(256, 256)));
        yield return Share("Cholesky, n = 2,500", "2 n³ / 3", 2 * Math.Pow(2500, 3) / 3, Cholesky(2500));
        yield return Share("Nugget, 1024²", "150 per node, mostly integer", 150.0 * Million, Field(new([0]) { Noise = new(1, new(1e-6), [1]) }, Synthetic.Grid(1024, 1024)));

        var samples = Cases.Samples(20000, 1000);
        double pairs = Variogram.Of(samples, new() { Cutoff = 500 }).Curves[0].Lags.Sum(lag => lag.Pairs);
        yield return Share("Pair binning, 20,000 points", "34 per pair inside the cutoff", 34 * pairs, Seconds(() => Variogram.Of(samples, new() { Width = 25, Cutoff = 500 })));
        var query = Synthetic.Bernstein([400, 400], 400, 20000);
        yield return Share("Bernstein tensor, degree 400, 20,000 points", "22 per entry in a band of 170", 22.0 * 170 * 20000, Seconds(() => Cpu.EvaluateBernstein(query, default)));
    }

    public static double Field(FieldTerms terms, Nodes nodes)
    {
        var values = new float[nodes.Count];
        return Seconds(() => Cpu.Start(terms, nodes, default).Finish(values));
    }

    /// <summary>Filling the matrix is counted too.</summary>
    public static double Cholesky(int size)
    {
        var (factor, sites, model) = (CholeskyFactor.Create(Processor.Default, size), Synthetic.Points(size), CovarianceModel.Parse("exponential(scale=300)"));
        return Seconds(() =>
        {
            factor.Fill(Processor.Default, model.Kernel, sites, _ => 0.1);
            factor.Factor(Processor.Default, 0);
        });
    }

    /// <summary>Twelve independent chains hide the latency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Vector<float> MultiplyAdds(int rounds)
    {
        Vector<float> x = new(1f / rounds), a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x, g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        Vector<float> Step(Vector<float> sum, Vector<float> by) => Vector.MultiplyAddEstimate(by, by, sum);
        for (int round = 0; round < rounds; round++)
        {
            (a, b, c, d) = (Step(a, x), Step(b, x), Step(c, x), Step(d, x));
            (e, f, g, h) = (Step(e, x), Step(f, x), Step(g, x), Step(h, x));
            (i, j, k, l) = (Step(i, x), Step(j, x), Step(k, x), Step(l, x));
        }

        return a + b + c + d + e + f + g + h + i + j + k + l;
    }
}
