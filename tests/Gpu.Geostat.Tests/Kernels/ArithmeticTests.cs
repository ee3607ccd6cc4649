using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Kernels;

public class ArithmeticTests
{
    // The known answers of Random123, with the first word in the low half.
    [TestCase(0UL, 0UL, 0x99ba4efe_6b200159UL)]
    [TestCase(ulong.MaxValue, ulong.MaxValue, 0xbb002be7_1cb996fcUL)]
    [TestCase(0x03707344_13198a2eUL, 0x85a308d3_243f6a88UL, 0x483df7a0_c4923a9cUL)]
    public void ThreefryGivesThePublishedBits(ulong key, ulong counter, ulong bits) => Assert.That(Threefry.Bits(key, counter), Is.EqualTo(bits));

    [Test]
    public void CosineInTurnsKeepsItsErrorBound() =>
        Assert.That(Enumerable.Range(-50000, 100001).Select(i => i / 1e5f).Max(t => Math.Abs(Turns.Cos(t) - double.CosPi(2.0 * t))), Is.LessThan(2e-6));

    [Test]
    public void ProfileTablesHoldCuspsKinksAndOscillation()
    {
        Func<double, double>[] profiles = [r => Math.Exp(-Math.Pow(r, 0.3)), r => Math.Max(0, 1 - r / 0.77), r => Math.Cos(r), r => Math.Pow(Math.Max(0, 1 - r), 1.5)];
        foreach (var profile in profiles)
        {
            var table = new ProfileTable(profile);
            var squares = Enumerable.Range(-60000, 80000).Select(i => Math.Exp(i * 1e-3));
            Assert.That(squares.Max(s => Math.Abs(table.At(s) - profile(Math.Sqrt(s)))), Is.LessThan(1e-11));
        }
    }

    [Test]
    public void PreciseWaveSumMatchesTheReference([Values] bool wide)
    {
        var (waves, points) = (Synthetic.Waves(500, 3), Synthetic.Points(45));
        double[] expected = Reference.Field(new([0]) { Waves = [waves] }, 0, points);

        // Phases reach 1e8 turns, where float64 itself resolves 1e-8.
        Assert.That(DirectWaveSum.Precise(new Processor(2, wide), waves, points), Is.EqualTo(expected).Within(2e-7));
    }

    [Test]
    public void CholeskyReproducesItsMatrixAndSolves([Values(1, 23, 24, 25, 97, 211)] int size, [Values] bool wide)
    {
        var (processor, sum) = (new Processor(2, wide), Synthetic.Residual(size, 1));
        var (sites, vector, indices) = (sum.Sites, sum.Weights[0], Enumerable.Range(0, size).ToArray());
        double Entry(int i, int j) => (i == j ? 0.1 : 0) + sum.Covariance.Sum(term =>
            term.Sill * term.Profile.Exact(Math.Sqrt(term.Metric.SquaredLength(sites.X[i] - sites.X[j], sites.Y[i] - sites.Y[j], sites.Z[i] - sites.Z[j]))));
        var factor = CholeskyFactor.Create(processor, size);
        factor.Fill(processor, sum.Covariance, sites, _ => 0.1);
        Assert.That(factor.Factor(processor, 0), Is.True);

        double worst = indices.Max(i => indices[..(i + 1)].Max(j => Math.Abs(Entry(i, j) - indices[..(j + 1)].Sum(k => factor[i, k] * factor[j, k]))));
        double[] solution = factor.Solve(vector);
        Assert.That(worst, Is.LessThan(1e-11));
        Assert.That(indices.Select(i => indices.Sum(j => Entry(i, j) * solution[j])), Is.EqualTo(vector).Within(1e-10));
        Assert.That(factor.Color(factor.Whiten(vector)), Is.EqualTo(vector).Within(1e-12));
    }

    [Test]
    public void CholeskyRefusesAnIndefiniteMatrix()
    {
        var factor = CholeskyFactor.Create(Processor.Default, 30);
        factor.Fill(Processor.Default, (i, j) => i == j ? 1 : -0.036);
        Assert.That(factor.Factor(Processor.Default, 0), Is.False);
    }
}
