using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Resampling;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using static Gpu.Geostat.Perf.Measure;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>Costs against our own other methods, and against fixed times.</summary>
internal static class BaselineStudy
{
    public static IEnumerable<string> Run()
    {
        yield return Header("Work", "Measured", "Target");
        yield return CopulaOverGaussian();
        yield return SpectralAgainstSequential();
        yield return CopulaFit();

        TableColumn[] columns = Cases.Traces();
        double million = Seconds(() => new TableModel(columns).Sample(1_000_000));
        yield return Row(
            "A million bivariate rows at degree 400, margins included",
            Time(million),
            Target("1 s", million < 1)
        );

        double gain = SecondsPerDenseRow(columns) * 1e6 / million;
        yield return Row(
            "Their rate over that of a dense tensor sum inside a root finder",
            $"{Round(gain)}×",
            Target("1,000×", gain >= 1000)
        );
        yield return DeviceSearch();
    }

    private static FieldModel LognormalV(string covariance) =>
        new(CovarianceModel.Parse(covariance), Marginal.Parse("lognormal(mu=0, sigma=1)"), Copula.V(0));

    private static string CopulaOverGaussian()
    {
        var grid = new Grid(1024, 1024);
        double gaussian = Seconds(Cases.NextRealization(Cases.Matern, grid));
        double folded = Seconds(Cases.NextRealization(new RandomField(LognormalV(Cases.Matern)), grid));
        double ratio = folded / gaussian;
        return Row(
            "V copula with a lognormal marginal, 1024², over a plain Gaussian field",
            $"{ratio:F2}×",
            Target("at most 1.5×", ratio <= 1.5)
        );
    }

    private static string SpectralAgainstSequential()
    {
        FieldModel model = LognormalV("exponential(range=40)");
        SampleSet samples = Cases.Samples(150, 256, model);
        double SecondsBy(SimulationMethod method)
        {
            var field = new RandomField(model, seed: 0, new SimulationOptions { Method = method });
            return Seconds(Cases.TenConditional(field, samples, new Grid(256, 256)));
        }

        double spectral = SecondsBy(SimulationMethod.Spectral);
        double sequential = SecondsBy(SimulationMethod.Sequential);
        double gain = sequential / spectral;
        string measured = $"{Time(spectral)} against {Time(sequential)}: {Round(gain)}×";
        return Row(
            "10 V-copula realizations, 150 samples, 256², against our sequential method",
            measured,
            Target("50×", gain >= 50)
        );
    }

    private static string CopulaFit()
    {
        SampleSet samples = Cases.Samples(200, 256, LognormalV("exponential(range=40)"));
        var options = new FitOptions
        {
            Covariance = "nugget + exponential",
            Marginal = "lognormal",
            Copula = "v",
        };
        double seconds = Seconds(() => ModelFit.Fit(samples, options));
        return Row("V-copula fit to 200 samples", Time(seconds), Target("seconds", seconds < 10));
    }

    private static string DeviceSearch()
    {
        string command = $"{Shell.Geostat} simulate --model '{Cases.Matern}' --grid 512x512 --out f.npy";
        double SecondsOn(string device) => Once(() => Shell.Run($"{command} --device {device}"));

        double extra = Median(Enumerable.Range(0, 21).Select(_ => SecondsOn("auto") - SecondsOn("cpu")));
        return Row(
            "`--device auto` over `cpu` with no GPU, 512², as a whole command",
            Math.Abs(extra) < 1e-3 ? "under 1 ms" : $"{1e3 * extra:F0} ms",
            Target("30 ms", extra < 0.03)
        );
    }

    /// <summary>
    /// The classical method on all cores: v solves ∂C/∂u = p, and each evaluation sums the whole table of the empirical
    /// copula.
    /// </summary>
    private static double SecondsPerDenseRow(TableColumn[] columns)
    {
        const int Rows = 16;
        double[][] table = DifferencesAlongU(new EmpiricalCopula(columns[0].Values, columns[1].Values));
        int degree = table.Length;
        KantorovichQuantile[] margins = Array.ConvertAll(columns, column => new KantorovichQuantile(column.Values));

        void DrawRow(int row)
        {
            var random = new RandomStream((ulong)row);
            double u = random.NextDouble();
            double p = random.NextDouble();
            double[] massesOfU = BinomialMasses(degree - 1, u);
            double ConditionalCdf(double v)
            {
                double[] massesOfV = BinomialMasses(degree, v);
                return table.Select((line, i) => massesOfU[i] * Vectors.Dot(line, massesOfV)).Sum();
            }

            double root = Brent.FindRoot(v => ConditionalCdf(v) - p, 0, 1, accuracy: 1e-6);
            _ = margins[0].Quantile(u) + margins[1].Quantile(root);
        }

        return Seconds(() => Processor.Default.For(Rows, DrawRow)) / Rows;
    }

    /// <summary>Entry [i][j] is 1 if the row whose first rank is i has a second rank below j.</summary>
    private static double[][] DifferencesAlongU(EmpiricalCopula copula)
    {
        var table = new double[copula.Count][];
        foreach ((int first, int second) in copula.Ranks[0].Zip(copula.Ranks[1]))
            table[first] = Arrays.From(copula.Count + 1, j => second < j ? 1.0 : 0);
        return table;
    }

    private static double[] BinomialMasses(int trials, double p) =>
        Arrays.From(trials + 1, successes => Binomial.PMF(p, trials, successes));
}
