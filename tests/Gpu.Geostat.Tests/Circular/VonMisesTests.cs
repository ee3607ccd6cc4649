using Gpu.Geostat.Circular;

namespace Gpu.Geostat.Tests.Circular;

public class VonMisesTests
{
    [Test]
    public void ItMatchesItsClosedForm([Values(0, 2, 300)] double kappa)
    {
        var distribution = new VonMises(40, kappa);
        double density =
            Math.Exp(kappa * double.CosPi(10 / 180.0)) / (360 * MathNet.Numerics.SpecialFunctions.BesselI0(kappa));
        Assert.That(distribution.Density(50), Is.EqualTo(density).Within(1e-10));
        Assert.That(distribution.Cdf(43), Is.EqualTo(Textbook.Integral(distribution.Density, 0, 43)).Within(1e-10));
        Assert.That(distribution.Quantile(distribution.Cdf(43)), Is.EqualTo(43).Within(1e-7));
    }

    [Test]
    public void AnAxialDensityIsThatOfTheDoubledAngle()
    {
        var axes = VonMises.Parse("vonmises(mean=40, kappa=2)", Periodicity.Axial);
        double density = Math.Exp(2 * double.CosPi(20 / 180.0)) / (180 * MathNet.Numerics.SpecialFunctions.BesselI0(2));
        Assert.That(axes.Density(50), Is.EqualTo(density).Within(1e-10));
    }

    [Test]
    public void AMixtureIsRecoveredFromItsDraws()
    {
        var truth = VonMises.Parse(
            "vonmises(mean=5, kappa=10, weight=0.3) + vonmises(mean=90, kappa=4, weight=0.7)",
            Periodicity.Axial
        );
        VonMises[] fits = Data.Many(12, seed => VonMises.Fit(truth.Sample(1000, seed), 2, Periodicity.Axial));
        var lighter = Array.ConvertAll(fits, fit => fit.Components.MinBy(component => component.Weight));

        Expect.Mean(lighter.Select(component => component.Weight), 0.3);
        Expect.Mean(lighter.Select(component => component.Mean), 5);
        Expect.Mean(lighter.Select(component => component.Kappa), 10);
    }

    [Test]
    public void ItsQuantilesRunOverOnePeriod()
    {
        var axes = new VonMises(40, kappa: 2, Periodicity.Axial);
        Assert.That(axes.Quantile(0), Is.Zero);
        Assert.That(axes.Quantile(1), Is.EqualTo(180));
    }
}
