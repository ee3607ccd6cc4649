using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Threading;
using static Gpu.Geostat.Perf.Measure;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>
/// Each CPU kernel's useful arithmetic over the measured peak of fused multiply–adds. A float64 operation counts as two
/// in float32.
/// </summary>
internal static class KernelStudy
{
    private const int Waves = WaveSampling.DefaultWaves;

    private static readonly CpuBackend Cpu = new(Processor.Default);

    public static IEnumerable<string> Run()
    {
        double peak = PeakRate.OperationsPerSecond();
        yield return Header("Kernel", "Operations counted", "Time", $"Share of {peak / 1e9:F0} GFLOP/s");
        foreach (Timed kernel in WaveSums().Concat(CovarianceSums()).Concat(Others()))
        {
            double share = kernel.Operations / kernel.Seconds / peak;
            yield return Row(kernel.Name, kernel.Counted, Time(kernel.Seconds), $"{100 * share:F0} %");
        }
    }

    /// <summary>The waves of a model's first realization, and nothing else.</summary>
    public static FieldTerms WavesOf(CovarianceModel model, int dimension)
    {
        WaveSet waves = new RandomField(model).Sources.Spectral(dimension).WavesOf(0);
        return new FieldTerms(Means: [0]) { Waves = [waves] };
    }

    public static double FieldSeconds(FieldTerms terms, Nodes nodes)
    {
        var values = new float[nodes.Count];
        return Seconds(() => Cpu.Start(terms, nodes, CancellationToken.None).Finish(values));
    }

    /// <summary>Filling the matrix is counted too.</summary>
    public static double CholeskySeconds(int size)
    {
        var factor = CholeskyFactor.Create(Processor.Default, size);
        PointCloud sites = Synthetic.Points(size);
        var model = CovarianceModel.Parse("exponential(scale=300)");
        return Seconds(() =>
        {
            factor.Fill(Processor.Default, model.Kernel, sites, _ => 0.1);
            factor.Factor(Processor.Default, smallestPivot: 0);
        });
    }

    /// <summary>The usual count for a real transform.</summary>
    private static double FftOperations(double nodes) => 2.5 * nodes * Math.Log2(nodes);

    private static IEnumerable<Timed> WaveSums()
    {
        FieldTerms waves = WavesOf(CovarianceModel.Parse(Cases.Matern), dimension: 3);

        const int Points = 16384;
        double atPoints = FieldSeconds(waves, Synthetic.Points(Points));
        yield return new Timed("Wave sum, 16,384 points", "21 per wave and point", 21.0 * Waves * Points, atPoints);

        double inPlane = FieldSeconds(waves, Synthetic.Grid(1024, 1024));
        double planeOperations = FftOperations(1440 * 1440) + 256.0 * Waves;
        yield return new Timed(
            "Wave sum, 1024²",
            "2.5 N log₂ N for N = 1440², and 256 per wave",
            planeOperations,
            inPlane
        );

        double inVolume = FieldSeconds(waves, Synthetic.Grid(128, 128, 128));
        double volumeOperations = FftOperations(192 * 192 * 192) + 2048.0 * Waves;
        yield return new Timed(
            "Wave sum, 128³",
            "the same for N = 192³, and 2,048 per wave",
            volumeOperations,
            inVolume
        );
    }

    private static IEnumerable<Timed> CovarianceSums()
    {
        const int Sites = 500;
        const double Pairs = 256 * 256 * Sites;
        CovarianceSum residual = Synthetic.Residual(Sites, realizations: 1);
        double SecondsWith(CovarianceTerm term)
        {
            var terms = new FieldTerms(Means: [0]) { Residual = residual with { Covariance = [term] } };
            return FieldSeconds(terms, Synthetic.Grid(256, 256));
        }

        yield return new Timed(
            "Covariance sum, exponential, 256² × 500",
            "100 per pair",
            100 * Pairs,
            SecondsWith(residual.Covariance[0])
        );
        yield return new Timed(
            "Covariance sum, tabulated, 256² × 500",
            "66 per pair",
            66 * Pairs,
            SecondsWith(residual.Covariance[1])
        );
    }

    private static IEnumerable<Timed> Others()
    {
        const int Size = 2500;
        yield return new Timed("Cholesky, n = 2,500", "2 n³ / 3", 2 * Math.Pow(Size, 3) / 3, CholeskySeconds(Size));

        var nugget = new FieldTerms(Means: [0]) { Noise = new WhiteNoise(1, new PositionCode(1e-6), [1]) };
        double noise = FieldSeconds(nugget, Synthetic.Grid(1024, 1024));
        yield return new Timed("Nugget, 1024²", "150 per node, mostly integer", 150.0 * 1024 * 1024, noise);

        const int Points = 20000;
        SampleSet samples = Cases.Samples(Points, side: 1000);
        double pairs = Cases.PairsWithin(samples, cutoff: 500);
        yield return new Timed(
            "Pair binning, 20,000 points",
            "34 per pair inside the cutoff",
            34 * pairs,
            Seconds(Cases.TwentyLags(samples))
        );

        BernsteinQuery query = Synthetic.Bernstein([400, 400], entries: 400, Points);
        double tensor = Seconds(() => Cpu.EvaluateBernstein(query, CancellationToken.None));
        yield return new Timed(
            "Bernstein tensor, degree 400, 20,000 points",
            "22 per entry in a band of 170",
            22.0 * 170 * Points,
            tensor
        );
    }

    /// <summary>A kernel, how its operations are counted, their number, and its time.</summary>
    private sealed record Timed(string Name, string Counted, double Operations, double Seconds);
}
