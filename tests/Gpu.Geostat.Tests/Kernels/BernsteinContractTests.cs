using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Kernels;

/// <summary>The Bernstein tensor kernel of every back end against the float64 reference.</summary>
[TestFixtureSource(typeof(Backends), nameof(Backends.Names))]
public class BernsteinContractTests(string name)
{
    [TestCase(new[] { 7, 5 }, 11, 0)]
    [TestCase(new[] { 1, 1 }, 1, 1, Category = "Small")]
    [TestCase(new[] { 7, 5 }, 11, 129, Category = "Small")]
    [TestCase(new[] { 31, 400, 2 }, 211, 131)]
    [TestCase(new[] { 5000, 5000 }, 5000, 37)]
    public void Points(int[] degrees, int entries, int points)
    {
        var query = Synthetic.Bernstein(degrees, entries, points);
        Check(query);
        Check(query with { Differentiated = Array.ConvertAll(degrees, _ => true) });
        Check(query with { Differentiated = Array.ConvertAll(degrees, _ => false) });
    }

    [TestCase(9, Category = "Small")]
    [TestCase(5000)]
    public void LatticesOutToTheCorners(int degree)
    {
        double[] u = [0, 1e-9, 0.0004, 0.31, 0.9996, 1], v = [0, 0.002, 0.4, 0.5, 1];
        foreach (bool[] differentiated in new bool[][] { [true, true], [false, true], [false, false] })
            Check(new(Synthetic.Bernstein([degree, degree], degree, 0).Tensor, differentiated, [u, v], IsLattice: true));
    }

    private void Check(BernsteinQuery query)
    {
        double[] actual = Backends.Open(name).EvaluateBernstein(query, default);
        var errors = Enumerable.Range(0, query.Count).Select(p => Reference.Bernstein(query, p) is var exact ? Math.Abs(actual[p] - exact) / Math.Max(1, exact) : 0);
        Assert.That(actual, Has.Length.EqualTo(query.Count));
        Assert.That(errors, Is.All.LessThan(name.StartsWith("cpu", StringComparison.Ordinal) ? 1e-9 : 1e-4));
    }
}
