using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Tests.Numerics;

public class GaussTests
{
    /// <summary>Above 0 the mass is measured from the upper tail, where it keeps its digits.</summary>
    [TestCase(-2, 1)]
    [TestCase(1, 3)]
    [TestCase(9, 10)]
    public void AValueWithinAnIntervalHasItsShareOfTheMassBelowIt(double low, double high)
    {
        double value = Gauss.Within(new Interval(low, high), share: 0.2);
        double MassUpTo(double top) => Textbook.Phi(-low) - Textbook.Phi(-top);
        Assert.That(MassUpTo(value) / MassUpTo(high), Is.EqualTo(0.2).Within(1e-9));
    }
}
