using CsCheck;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Tests.Resampling;

public class BernsteinCopulaTests
{
    [Test, Category("Reference")]
    public void ItMatchesSciPy([Values(Backends.Portable, Backends.OpenCl)] string device)
    {
        FractureNetwork data = Data.Thesis();
        var ranks = new EmpiricalCopula(data.Azimuths, data.Lengths);
        double tolerance = Backends.IsCpu(device) ? 1e-9 : 1e-4;
        static (int Degree, bool Periodic) CaseOf(CsvRow row) => ((int)row.Number("degree"), row["periodic"] == "true");
        foreach (var rows in Csv.Shared("expected/bernstein.csv").GroupBy(CaseOf))
        {
            var copula = new BernsteinCopula(
                ranks,
                [rows.Key.Degree],
                rows.Key.Periodic ? [0] : [],
                Backends.Compute(device)
            );
            double[][] points = [rows.Column("u"), rows.Column("v")];
            Assert.That(copula.Cdf(points), Is.EqualTo(rows.Column("cdf")).Within(tolerance));
            Assert.That(copula.Derivative([0], points), Is.EqualTo(rows.Column("partial_u")).Within(tolerance));
            Assert.That(copula.Density(points), Is.EqualTo(rows.Column("density")).Within(tolerance));
        }
    }

    /// <summary>Of degree 2, it is uv (1 + (1 − u)(1 − v)) for data that rise together.</summary>
    [Test]
    public void OfDegreeTwoItIsTheFarlieGumbelMorgensternCopula()
    {
        const double U = 0.3;
        const double V = 0.8;
        var copula = new BernsteinCopula(new EmpiricalCopula([1, 2, 3, 4, 5, 6], [10, 20, 30, 40, 50, 60]), [2]);
        Assert.That(copula.Cdf([U], [V])[0], Is.EqualTo(U * V * (1 + (1 - U) * (1 - V))).Within(1e-12));
        Assert.That(copula.Density([U], [V])[0], Is.EqualTo(1 + (1 - 2 * U) * (1 - 2 * V)).Within(1e-12));
    }

    [Test]
    public void MarginsAreUniformAndTheDensityPeriodicForAnyDegree()
    {
        Gen<double[][]> tiedColumns = Gen.Int[0, 4].Select(value => (double)value).Array[13].Array[3];
        Expect.Always(Gen.Select(tiedColumns, Gen.Int[1, 40].Array[3], Gen.Double[0, 1]), each =>
        {
            (double[][] columns, int[] degrees, double u) = each;
            var copula = new BernsteinCopula(new EmpiricalCopula(columns), degrees, [0, 2]);
            Assert.That(copula.Cdf([u, 1, 1], [1, u, 1], [1, 1, u]), Is.All.EqualTo(u).Within(1e-12));

            double[] atEndsOfFirst = copula.Density([0, 1], [u, u], [0.3, 0.3]);
            double[] atEndsOfThird = copula.Density([u, u], [0.4, 0.4], [0, 1]);
            Assert.That(atEndsOfFirst[1], Is.EqualTo(atEndsOfFirst[0]).Within(1e-10));
            Assert.That(atEndsOfThird[1], Is.EqualTo(atEndsOfThird[0]).Within(1e-10));
            Assert.That(atEndsOfFirst.Concat(atEndsOfThird), Is.All.GreaterThanOrEqualTo(0));
        });
    }

    [Test]
    public void BothSamplersFollowTheCdf(
        [Values(7, 100)] int degree,
        [Values(Backends.Portable, Backends.OpenCl)] string device
    )
    {
        (double[] dataU, double[] dataV) = PairCopula.Plackett(12).Sample(100);
        (double[] u, double[] noise) = PairCopula.Plackett(1).Sample(8000, seed: 1);
        var copula = new BernsteinCopula(new EmpiricalCopula(dataU, dataV), [degree], [0], Backends.Compute(device));
        double[][] direct = copula.Sample(8000);
        double[] inverted = copula.ConditionalInverse(u, noise);

        foreach ((double U, double V) corner in new[] { (0.1, 0.5), (0.5, 0.5), (0.8, 0.3) })
        {
            double cdf = copula.Cdf([corner.U], [corner.V])[0];
            Expect.Mean(Empirical.Below(direct[0], direct[1], corner), cdf);
            Expect.Mean(Empirical.Below(u, inverted, corner), cdf);
        }
    }

    [Test]
    public void CrossValidationSmoothsIndependentDataMost()
    {
        static int DegreeFor(double oddsRatio)
        {
            (double[] u, double[] v) = PairCopula.Plackett(oddsRatio).Sample(500);
            return BernsteinCopula.CrossValidatedDegree(new EmpiricalCopula(u, v));
        }

        Assert.That(new[] { DegreeFor(1), DegreeFor(10), DegreeFor(300) }, Is.Ordered.And.Unique);
    }

    [Test]
    public void TheEmpiricalCopulaOfAColumnWithItselfIsTheMinimum()
    {
        double[] values = Data.Many(300, row => row + 1.0);
        Assert.That(new EmpiricalCopula(values, values).Cdf(0.3, 0.6), Is.EqualTo(0.3).Within(1e-12));
    }

    /// <summary>With seven rows and three cells, some ranks are shared between two cells.</summary>
    [Test]
    public void DrawsHaveUniformMarginsAtADegreeThatDoesNotDivideTheRows()
    {
        var copula = new BernsteinCopula(new EmpiricalCopula([1, 2, 3, 4, 5, 6, 7], [2, 7, 1, 8, 3, 9, 4]), [3]);
        foreach (double[] margin in copula.Sample(5000))
            Expect.Mean(margin, 0.5);
    }

    /// <summary>With uniform given ranks, the rows are draws from the copula itself.</summary>
    [Test]
    public void RowsDrawnGivenOneAxisFollowTheCdf([Values(0, 1)] int given, [Values(3, 7, 40)] int degree)
    {
        (double[] u, double[] v) = PairCopula.Plackett(15).Sample(40);
        var copula = new BernsteinCopula(new EmpiricalCopula(u, v), [degree], periodic: [0]);
        double[] uniform = PairCopula.Plackett(1).Sample(20000, seed: 3).U;
        double[][] rows = copula.Cells.Draw(Processor.Default, given, uniform, key: 1);
        foreach ((double U, double V) corner in new[] { (0.1, 0.3), (0.6, 0.5), (0.9, 0.15) })
            Expect.Mean(Empirical.Below(rows[0], rows[1], corner), copula.Cdf([corner.U], [corner.V])[0]);
    }
}
