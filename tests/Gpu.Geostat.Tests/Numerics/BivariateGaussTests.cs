using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Tests.Numerics;

public class BivariateGaussTests
{
    [Test]
    public void ABoxInAnyQuadrantHasTheMassOfItsConditionalLaw(
        [Values(-1.5, 0.4)] double firstLow,
        [Values(-0.7, 0.9)] double secondLow,
        [Values(-0.9, 0.3)] double rho
    )
    {
        var first = new Interval(firstLow, firstLow + 1.2);
        var second = new Interval(secondLow, secondLow + 0.8);

        // Each of the four corners is good to 1e-9.
        double expected = Textbook.GaussianBox(first, second, rho);
        Assert.That(BivariateGauss.Box(first, second, rho), Is.EqualTo(expected).Within(4e-9));
    }

    /// <summary>A difference of probabilities near 1 would leave no digit of this mass of 1e-19.</summary>
    [TestCase(true)]
    [TestCase(false)]
    public void ABoxFarInTheUpperTailKeepsItsDigits(bool isFirstInTail)
    {
        var tail = new Interval(9, 10);
        var middle = new Interval(-1, 1);
        double mass = isFirstInTail ? BivariateGauss.Box(tail, middle, 0) : BivariateGauss.Box(middle, tail, 0);

        double expected = (Textbook.Phi(-9) - Textbook.Phi(-10)) * (Textbook.Phi(1) - Textbook.Phi(-1));
        Assert.That(mass / expected, Is.EqualTo(1).Within(1e-9));
    }
}
