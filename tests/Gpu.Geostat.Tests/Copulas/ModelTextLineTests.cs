using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Tests.Copulas;

public class ModelTextLineTests
{
    private const string Covariance = "spherical(sill=1, range=9)";
    private const string Lognormal = "marginal: lognormal(mu=1, sigma=2)";

    [Test]
    public void LabelsMayHaveAnyCaseAndLinesAnyEnds() =>
        Assert.That(
            ModelSpec
                .Parse($"{Covariance}\r\n\r\n  Marginal : lognormal(mu=1, sigma=2)\r\nCOPULA: v(m=1)\r\n")
                .ToModel()
                .ToString(),
            Is.EqualTo($"{Covariance}\n{Lognormal}\ncopula: v(m=1, k=1, alpha=1)")
        );

    [TestCase("marginl: normal", "Did you mean 'marginal'")]
    [TestCase($"{Lognormal}\n{Lognormal}", "two lines 'marginal:'")]
    [TestCase("copula:", "is empty")]
    [TestCase("mean: five", "give a finite number")]
    [TestCase("mean: 5\ntrend: linear", "Keep one kind")]
    [TestCase("trend: 2 * (x - 1)", "Add a line such as marginal")]
    [TestCase($"{Lognormal}\ntrend: 2 * (x - 1) + 3 * (y - 1)", "one term a line")]
    [TestCase($"{Lognormal}\nvalues: 1 2 3", "belong to an empirical marginal")]
    [TestCase("+ nugget(sil=)", "Did you mean 'sill'")]
    public void NothingIsDroppedInSilence(string lines, string phrase) =>
        Expect.Refused(() => ModelSpec.Parse($"{Covariance}\n{lines}"), phrase);

    [Test]
    public void LinesThatRanTogetherAreRefused() =>
        Expect.Refused(() => ModelSpec.Parse($"{Covariance} {Lognormal}"), "has no line");

    [Test]
    public void ACovariatesNameComesBackWhateverItIs(
        [Values("dist", "z", "constant", "elev (m): a - b", "2 * (x - 1)", "höhe")] string name
    )
    {
        var covariance = CovarianceModel.Parse(Covariance);
        LocationTrend[] terms =
        [
            new(name, IsCoordinate: false, Center: -1.0 / 3, Slope: 1e-20),
            new("y", IsCoordinate: true, 6.7e6, -2),
        ];
        var moved = new FieldModel(covariance, Marginal.Parse("normal(mean=0, sd=1)"), copula: null, terms);
        Assert.That(ModelSpec.Parse(moved.ToText()).ToModel().Trend, Is.EqualTo(terms));

        Trend kriged = ModelSpec.Parse(new FieldModel(covariance).ToText(Trend.Drift("linear", name))).Trend!;
        Assert.That((kriged.IsLinear, kriged.Covariates.Single()), Is.EqualTo((true, name)));
    }

    [Test]
    public void AnUnknownConstantComesBack() =>
        Assert.That(
            ModelSpec.Parse(Data.Model(Covariance).ToText(Trend.Constant)).Trend!.ToString(),
            Is.EqualTo("constant")
        );

    [Test]
    public void ATrendInACoordinateThatTheTargetsLackIsRefused()
    {
        FieldModel model = ModelSpec.Parse($"{Covariance}\n{Lognormal}\ntrend: 2 * (z - 1)").ToModel();
        Expect.Refused(() => Data.Observe(model, Data.Scattered(5, 10)), "trend in z", "2 coordinate(s)");
    }
}
