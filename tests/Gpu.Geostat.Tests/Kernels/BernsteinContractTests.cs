using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Kernels;

/// <summary>The Bernstein tensor kernel of every back end against the float64 reference.</summary>
[TestFixtureSource(typeof(Backends), nameof(Backends.Names))]
public class BernsteinContractTests(string backend)
{
    [TestCase(new[] { 7, 5 }, 11, 0)]
    [TestCase(new[] { 1, 1 }, 1, 1, Category = "Small")]
    [TestCase(new[] { 7, 5 }, 11, 129, Category = "Small")]
    [TestCase(new[] { 31, 400, 2 }, 211, 131)]
    [TestCase(new[] { 300, 400 }, 6000, 131)]
    [TestCase(new[] { 5000, 5000 }, 5000, 37)]
    public void TheCdfAndItsDerivativesAreAccurateAtPoints(int[] degrees, int entries, int points)
    {
        BernsteinQuery query = Synthetic.Bernstein(degrees, entries, points);
        Check(query);
        Check(query with { Differentiated = Array.ConvertAll(degrees, _ => true) });
        Check(query with { Differentiated = Array.ConvertAll(degrees, _ => false) });
    }

    [TestCase(9, Category = "Small")]
    [TestCase(5000)]
    public void LatticesAreAccurateOutToTheCorners(int degree)
    {
        double[] u = [0, 1e-9, 0.0004, 0.31, 0.9996, 1];
        double[] v = [0, 0.002, 0.4, 0.5, 1];
        BernsteinTensor tensor = Synthetic.Bernstein([degree, degree], entries: degree, points: 0).Tensor;
        Check(new BernsteinQuery(tensor, [true, true], [u, v], IsLattice: true));
        Check(new BernsteinQuery(tensor, [false, true], [u, v], IsLattice: true));
        Check(new BernsteinQuery(tensor, [false, false], [u, v], IsLattice: true));
    }

    /// <summary>The processor takes points in groups, whose bands may be far apart.</summary>
    [Test]
    public void APointsValueDoesNotDependOnTheOthers([Values(2000, 9000)] int entries)
    {
        BernsteinQuery query = Synthetic.Bernstein([900, 700], entries, points: 70);
        double[] Evaluate(BernsteinQuery each) =>
            Backends.Open(backend).EvaluateBernstein(each, CancellationToken.None);
        double Alone(int point) =>
            Evaluate(
                query with
                {
                    Coordinates = Array.ConvertAll(query.Coordinates, axis => axis[point..(point + 1)]),
                }
            )[0];
        Assert.That(Evaluate(query)[..5], Is.EqualTo(Data.Many(5, Alone)));
    }

    private void Check(BernsteinQuery query)
    {
        double[] actual = Backends.Open(backend).EvaluateBernstein(query, CancellationToken.None);
        double[] exact = Data.Many(query.Count, point => Reference.Bernstein(query, point));
        IEnumerable<double> errors = actual.Zip(exact, (a, b) => Math.Abs(a - b) / Math.Max(1, b));
        Assert.That(actual, Has.Length.EqualTo(query.Count));
        Expect.AllBelow(errors.DefaultIfEmpty(), Backends.IsCpu(backend) ? 1e-9 : 1e-4);
    }
}
