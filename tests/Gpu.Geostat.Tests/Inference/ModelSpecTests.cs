using Gpu.Geostat.Copulas;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Tests.Inference;

public class ModelSpecTests
{
    private const string Covariance = "spherical(sill=1, range=900)";
    private const string Lognormal = "lognormal(mu=1, sigma=0.5)";
    private const string V = "v(m=1, k=2, alpha=1)";

    private static readonly FieldModel Saved = Data.Model(Covariance, Lognormal, V);

    [Test]
    public void APrintedModelReadsBackWithItsMarginalAndCopula() =>
        Assert.That(
            ModelSpec.Parse(Saved.ToString()).ToModel().ToString(),
            Is.EqualTo($"{Covariance}\nmarginal: {Lognormal}\ncopula: {V}")
        );

    [Test]
    public void WithNothingLaidOverItASavedModelStands()
    {
        ModelSpec spec = ModelSpec.Parse().Over(ModelSpec.Of(Saved));
        Assert.That(spec.IsSaved, Is.True);
        Assert.That(spec.ToModel(), Is.SameAs(Saved));
    }

    [TestCase("exponential(sill=1, range=5)", null, null)]
    [TestCase(null, "normal(mean=0, sd=2)", null)]
    [TestCase(null, null, "gaussian")]
    public void AGivenPartReplacesTheSavedOneWholeAndLeavesTheOthers(
        string? covariance,
        string? marginal,
        string? copula
    )
    {
        ModelSpec spec = ModelSpec.Parse(covariance, marginal, copula).Over(ModelSpec.Of(Saved));
        FieldModel expected = Data.Model(covariance ?? Covariance, marginal ?? Lognormal, copula ?? V);
        Assert.That(spec.IsSaved, Is.False);
        Assert.That(spec.ToModel().ToString(), Is.EqualTo(expected.ToString()));
    }

    [Test]
    public void AGivenMeanReplacesASavedTrendAndItsCovariates()
    {
        var saved = ModelSpec.Of(Data.Model(Covariance), Trend.Drift("depth"));
        ModelSpec withMean = (ModelSpec.Parse() with { Trend = Trend.Known(4) }).Over(saved);
        Assert.That(saved.Covariates, Is.EqualTo(new[] { "depth" }));
        Assert.That(withMean.Covariates, Is.Empty);
        Assert.That(withMean.Trend?.Mean, Is.EqualTo(4));
    }

    [Test]
    public void FlippingMirrorsTheCopula()
    {
        Copula flipped = ModelSpec.Of(Saved).Flipped().ToModel().Copula;
        Assert.That(
            flipped.Cdf(0.2, 0.4, 0.7),
            Is.EqualTo(0.2 + 0.4 - 1 + Saved.Copula.Cdf(0.8, 0.6, 0.7)).Within(1e-9)
        );
        Expect.Refused(() => ModelSpec.Parse(Covariance).Flipped(), "needs a V copula");
    }

    [Test]
    public void AFitFillsOnlyTheGaps()
    {
        var spec = ModelSpec.Parse("nugget(sill=0.05) + spherical", "normal(mean=6)");
        FieldModel model = ModelFit.Fit(Data.Meuse, new FitOptions { Spec = spec }).Model;
        double sd = Math.Sqrt(Data.Meuse.Values.Average(value => Math.Pow(value - 6, 2)));
        Assert.That(model.Marginal!.Parameters["mean"], Is.EqualTo(6));
        Assert.That(model.Marginal.Parameters["sd"], Is.EqualTo(sd).Within(0.1).Percent);
        Assert.That(model.Covariance.Nugget, Is.EqualTo(0.05));
    }

    [Test]
    public void WithoutSamplesAGapIsAnError()
    {
        Expect.Refused(() => ModelSpec.Parse().ToModel(), "Give a covariance model");
        Expect.Refused(() => ModelSpec.Parse("spherical").ToModel(), "range");
    }
}
