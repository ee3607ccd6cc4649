using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Tests.IO.Files;

public class ModelFileTests : CommandTest
{
    [Test]
    public void EveryPartOfAModelSurvivesTheTrip()
    {
        var covariance = CovarianceModel.Parse(
            "nugget(sill=0.25) + matern(sill=0.75, range=31.5, nu=0.8, azimuth=20, minor_ratio=0.4)"
        );
        LocationTrend[] trend =
        [
            new("x", IsCoordinate: true, Center: 50.5, Slope: 0.02),
            new("depth", IsCoordinate: false, Center: 3, Slope: -1),
        ];
        var model = new FieldModel(
            covariance,
            Marginal.Parse("gamma(shape=2, scale=3)"),
            Copula.V(0.5, 2, 1.5, flipped: true),
            trend
        );

        FieldModel read = SaveAndRead(new ModelFile(model)).Model;
        Assert.That(read.ToString(), Is.EqualTo(model.ToString()));
        Assert.That(read.Trend, Is.EqualTo(trend));
    }

    [Test]
    public void TheKrigingTrendSurvivesTheTrip()
    {
        FieldModel model = Data.Model("spherical(range=9)");
        Assert.That(SaveAndRead(new ModelFile(model, Trend.Known(-2.5))).KrigingTrend?.Mean, Is.EqualTo(-2.5));
        Assert.That(
            SaveAndRead(new ModelFile(model, Trend.Drift("depth"))).KrigingTrend?.Covariates,
            Is.EqualTo(new[] { "depth" })
        );
    }

    [TestCase("""{"covariance": "nugget"}""", "lacks the key 'format_version'")]
    [TestCase("""{"format_version": 1}""", "lacks the key 'covariance'")]
    [TestCase("""{"format_version": 1, "covariance": 3}""", "'covariance' is a number, and should be a text")]
    [TestCase(
        """{"format_version": 1, "covariance": "nugget", "marginal": "empirical"}""",
        "lacks the key 'marginal_data'"
    )]
    [TestCase("""{"format_version": 1, "covariance": "nugget", "marginal_data": [1, 2]}""", "lacks the key 'marginal'")]
    [TestCase(
        """{"format_version": 1, "covariance": "nugget", "location_trend": [{"is_coordinate": true}]}""",
        "lacks the key 'variable'"
    )]
    public void AFaultNamesItsKey(string json, string phrase)
    {
        Write("model.json", json);
        Expect.Refused(() => ModelFile.Read(In("model.json")), "model.json", phrase);
    }

    private ModelFile SaveAndRead(ModelFile file)
    {
        using (FileStream stream = File.Create(In("model.json")))
            file.Write(stream);
        return ModelFile.Read(In("model.json"));
    }
}
