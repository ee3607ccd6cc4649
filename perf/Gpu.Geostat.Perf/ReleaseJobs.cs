using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Resampling;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Perf;

/// <summary>
/// The headline jobs, and one that each kernel dominates. They use only what release 0.1.0 has made public, so this
/// very assembly runs them on either build's libraries.
/// </summary>
internal static class ReleaseJobs
{
    /// <summary>The argument that makes this program time jobs for another.</summary>
    public const string ServeArgument = "--serve";

    /// <summary>Quick jobs are repeated for this long, and the best call counts.</summary>
    private const double LeastSeconds = 0.15;

    /// <summary>Each job's name, and what sets it up.</summary>
    public static Dictionary<string, Func<Action>> All { get; } =
        new()
        {
            ["Each further realization on 1024²"] = () => Cases.NextRealization(Cases.Matern, new Grid(1024, 1024)),
            ["10 realizations on 500², 500 samples"] = () => Conditional(Cases.Spherical, side: 500),
            ["Kriging 500², 32 of 20,000 samples"] = () =>
                Cases.Kriging(Cases.Samples(20000, side: 500), neighbors: 32),
            ["Kriging 500², all of 500 samples"] = () => Cases.Kriging(Cases.Samples(500, side: 500)),
            ["Variogram, 20,000 points"] = () => Cases.TwentyLags(Cases.Samples(20000, side: 1000)),
            ["Wave sum, 128³"] = () => Cases.NextRealization(Cases.Exponential, new Grid([128, 128, 128])),
            ["Wave sum, 16,384 points"] = () =>
                Cases.NextRealization(Cases.Matern, Cases.Samples(16384, side: 1000).Points),
            ["Covariance sum, exponential"] = () => Conditional("exponential(range=100)", side: 256),
            ["Covariance sum, tabulated"] = () => Conditional("matern(range=100, nu=0.8)", side: 256),
            ["Cholesky, n = 2,500"] = Cholesky,
            ["Nugget, 1024²"] = () => Cases.NextRealization("nugget", new Grid(1024, 1024)),
            ["Value map, 1024²"] = ValueMap,
            ["Pair histograms, 10,000 points"] = PairHistograms,
            ["Bernstein tensor, 20,000 points"] = Bernstein,
        };

    /// <summary>Answers each job's name on standard input with its seconds.</summary>
    public static void Serve()
    {
        Dictionary<string, Action> ready = [];
        while (Console.ReadLine() is { } name)
        {
            if (!ready.TryGetValue(name, out Action? work))
            {
                work = All[name]();
                ready[name] = work;
            }

            List<double> calls = [];
            while (calls.Sum() < LeastSeconds)
                calls.Add(Measure.Once(work));
            Console.WriteLine(calls.Min());
        }
    }

    private static Action Conditional(string model, int side) =>
        Cases.TenConditional(
            new RandomField(CovarianceModel.Parse(model)),
            Cases.Samples(500, side),
            new Grid(side, side)
        );

    private static Action Cholesky()
    {
        var model = CovarianceModel.Parse("exponential(scale=15)");
        var options = new SimulationOptions { Method = SimulationMethod.Cholesky };
        return () => new RandomField(model, seed: 0, options).Evaluate(0, new Grid(50, 50));
    }

    private static Action ValueMap()
    {
        var model = new FieldModel(
            CovarianceModel.Parse("nugget"),
            Marginal.Parse("lognormal(mu=0, sigma=1)"),
            Copula.V(0)
        );
        return Cases.NextRealization(new RandomField(model), new Grid(1024, 1024));
    }

    private static Action PairHistograms()
    {
        SampleSet samples = Cases.Samples(10000, side: 1000);
        return () => LagDependence.Of(samples);
    }

    private static Action Bernstein()
    {
        TableColumn[] columns = Cases.Traces();
        var copula = new BernsteinCopula(new EmpiricalCopula(columns[0].Values, columns[1].Values));
        double[][] points = copula.Sample(20000);
        return () => copula.Density(points);
    }
}
