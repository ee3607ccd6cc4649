using CsCheck;
using Gpu.Geostat.Basics;
using Gpu.Geostat.Circular;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Tests.Library;

public class ResamplingTests
{
    [Test, Category("Reference")]
    public void BernsteinMatchesSciPy([Values("cpu-portable", "opencl:0")] string device)
    {
        var data = Thesis();
        foreach (var rows in Data.Shared("expected/bernstein.csv").GroupBy(row => (Degree: (int)row.Number("degree"), Periodic: row["periodic"] == "true")))
        {
            var copula = new BernsteinCopula(new(data.Azimuths, data.Lengths), [rows.Key.Degree], rows.Key.Periodic ? [0] : [], Backends.Compute(device));
            double[][] at = [rows.Column("u"), rows.Column("v")];
            double[] actual = [.. copula.Cdf(at), .. copula.Derivative([0], at), .. copula.Density(at)], expected = [.. rows.Column("cdf"), .. rows.Column("partial_u"), .. rows.Column("density")];
            Assert.That(actual, Is.EqualTo(expected).Within(device == "opencl:0" ? 1e-4 : 1e-9));
        }
    }

    [Test, Category("Reference")]
    public void TheThesisIsReproduced()
    {
        var data = Thesis();
        string[] names = ["length_median", "length_mean", "length_sd", "length_skewness", "azimuth_mean", "azimuth_sd", "circular_linear_correlation"];
        Assert.That(names.Select(NetworkSummary.Of(data).Named), Is.EqualTo(new[] { 20.389, 26.186, 20.894, 1.914, 89.728, 44.063, 0.635 }).Within(1e-3));
        Assert.That(RankCorrelation.TestIndependence(data.Azimuths, data.Lengths).P, Is.LessThan(0.01));
        double[][] rows = new TableModel([new("azimuth", data.Azimuths, Periodicity.Axial), new("length", data.Lengths)]).Sample(20000);
        Assert.That(RankCorrelation.CircularLinear(rows[0], rows[1], Periodicity.Axial), Is.GreaterThan(0.55));
    }

    [Test, Category("Reference")]
    public void PorosityAndPermeabilityKeepTheirRankCorrelation()
    {
        double[][] data = Table.Read(Needs.Shared("data/porosity-permeability.txt")).Numbers("1", "2"), rows = new TableModel([new("a", data[0]), new("b", data[1])]).Sample(20000);
        Assert.That(RankCorrelation.Spearman(rows[0], rows[1]), Is.EqualTo(RankCorrelation.Spearman(data[0], data[1])).Within(0.03));
    }

    [Test]
    public void MarginsAreUniformAndTheDensityPeriodicForAnyDegree() => Expect.Always(Gen.Select(Gen.Int[0, 4].Array[13].Array[3], Gen.Int[1, 40].Array[3], Gen.Double[0, 1]), each =>
    {
        var (columns, degrees, u) = each;
        var copula = new BernsteinCopula(new([.. columns.Select(c => Array.ConvertAll(c, v => (double)v))]), degrees, [0, 2]);
        Assert.That(copula.Cdf([u, 1, 1], [1, u, 1], [1, 1, u]), Is.All.EqualTo(u).Within(1e-12));
        double[] density = copula.Density([0, 1, u, u], [u, u, 0.4, 0.4], [0.3, 0.3, 0, 1]);
        Assert.That(density, Is.EqualTo(new[] { density[1], density[0], density[3], density[2] }).Within(1e-10).And.All.GreaterThanOrEqualTo(0));
    });

    [Test]
    public void BothSamplersFollowTheCdf([Values(7, 100)] int degree, [Values("cpu-portable", "opencl:0")] string device)
    {
        var (data, noise) = (PairCopula.Plackett(12).Sample(100), PairCopula.Plackett(1).Sample(8000, 1));
        var copula = new BernsteinCopula(new(data.U, data.V), [degree], [0], Backends.Compute(device));
        foreach (double[][] draws in new[] { copula.Sample(8000), [noise.U, copula.ConditionalInverse(noise.U, noise.V)] })
        {
            foreach (var (u, v) in new[] { (0.1, 0.5), (0.5, 0.5), (0.8, 0.3) })
                Expect.Mean(draws[0].Zip(draws[1], (a, b) => a <= u && b <= v ? 1.0 : 0), copula.Cdf([u], [v])[0]);
        }
    }

    [Test]
    public void MonotoneDataStayMonotone([Values(Coupling.Joint, Coupling.Vine, Coupling.Chain)] Coupling coupling)
    {
        double[] x = [.. Enumerable.Range(1, 300).Select(i => (double)i)];
        double[][] rows = new TableModel([new("a", x), new("b", [.. x.Select(v => -v * v)]), new("c", [.. x.Select(v => Math.Log(v))])], new() { Coupling = coupling }).Sample(2000);
        Assert.That(new[] { -RankCorrelation.Spearman(rows[0], rows[1]), RankCorrelation.Spearman(rows[0], rows[2]) }, Is.All.GreaterThan(0.97));
        Assert.That(new EmpiricalCopula(x, x).Cdf(0.3, 0.6), Is.EqualTo(0.3).Within(1e-12));
    }

    [Test]
    public void TheThreeVariableCase([Values(Coupling.Vine, Coupling.Chain)] Coupling coupling)
    {
        var (u, v) = PairCopula.Glue(PairCopula.Plackett(0.06), PairCopula.Plackett(20)).Sample(400, 2);
        var (directions, noise) = (VonMises.Parse("vonmises(mean=90, kappa=10) + vonmises(mean=180, kappa=10)", Periodicity.Axial), new Random(1));
        double[] azimuth = Array.ConvertAll(u, directions.Quantile), length = Array.ConvertAll(v, p => Math.Exp(p < 0.5 ? 2 + 0.6 * Gauss.Quantile(2 * p) : 4 + 0.4 * Gauss.Quantile(2 * p - 1)));
        double[][] data = [azimuth, length, Array.ConvertAll(length, l => Math.Sqrt(l) * (1 + 0.3 * noise.NextDouble()))];
        double[][] rows = new TableModel([new("azimuth", data[0], Periodicity.Axial), new("length", data[1]), new("aperture", data[2])], new() { Coupling = coupling }).Sample(8000);
        static double[] Dependence(double[][] c) => [RankCorrelation.CircularLinear(c[0], c[1], Periodicity.Axial), RankCorrelation.CircularLinear(c[0], c[2], Periodicity.Axial), RankCorrelation.Spearman(c[1], c[2])];

        // The data's own sampling error is about 1 / √400.
        Assert.That(Dependence(rows), Is.EqualTo(Dependence(data)).Within(0.05));
        Assert.That(data.Zip(rows, Data.Kolmogorov), Is.All.LessThan(0.05));
    }

    [Test]
    public void GivenColumnsSteerTheOthers([Values(Coupling.Joint, Coupling.Vine)] Coupling coupling, [Values("a", "b", "c")] string given)
    {
        // Three normal columns with all correlations ½: given that one is 1, the others have mean ½.
        var random = new RandomStream(1);
        double[] common = random.Normals(3000);
        TableColumn[] columns = [.. "abc".Select(name => new TableColumn(name.ToString(), Array.ConvertAll(common, g => (g + random.NextNormal()) / Math.Sqrt(2))))];
        double[][] rows = new TableModel(columns, new() { Coupling = coupling, Degrees = [100] }).SampleGiven(new Dictionary<string, double[]> { [given] = [.. Enumerable.Repeat(1.0, 3000)] });

        // At this degree about 400 rows of the data decide the answer.
        Assert.That(rows.Select(column => column.Average()), Is.EqualTo(columns.Select(c => c.Name == given ? 1 : 0.5)).Within(3.5 * Math.Sqrt(0.75 / 400)));
    }

    [Test]
    public void CrossValidationSmoothsIndependentDataMost()
    {
        int Degree(double theta) => PairCopula.Plackett(theta).Sample(500) is var (u, v) ? BernsteinCopula.CrossValidatedDegree(new(u, v)) : 0;
        Assert.That(new[] { Degree(1), Degree(10), Degree(300) }, Is.Ordered.And.Unique);
    }

    [Test]
    public void KantorovichByHand()
    {
        // The midpoints are 0.5, 2 and 4, with binomial weights ¼, ½ and ¼.
        var margin = new KantorovichQuantile([3, 1], min: 0, max: 5);
        Assert.That(new[] { margin.Quantile(0.5), margin.Cdf(2.125), margin.Quantile(0) }, Is.EqualTo(new[] { 2.125, 0.5, 0.5 }).Within(1e-12));
        Assert.That(margin.Tabulate(Processor.Default)(0.3), Is.EqualTo(margin.Quantile(0.3)).Within(2e-5));
    }

    [Test]
    public void BadColumnsAreNamedAndAnglesWrap()
    {
        Expect.Refused(() => _ = new TableModel([new("depth", [1, 1, 1, 1, 1])]), "'depth' are constant");
        Expect.Refused(() => _ = new TableModel([new("depth", [1, 2])]), "at least 5");
        Assert.That(new TableModel([new("strike", [1, 2, 3, 0.5, 6], Periodicity.Axial)]).Notes, Has.Some.Contain("Degrees are expected"));
        Assert.That(new TableModel([new("strike", [-10, 190, 360, 20, 30], Periodicity.Axial)]).Columns[0].Values, Is.EqualTo(new[] { 170, 10, 0, 20, 30 }));
    }

    internal static FractureNetwork Thesis() => new(TraceFile.Read(Needs.Shared("data/fractures-400.txt")).Realizations[0]);
}
