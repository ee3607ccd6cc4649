using CsCheck;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;

namespace Gpu.Geostat.Tests.Facies;

public class FaciesModelTests
{
    [Test]
    public void IndicatorVariogramsAreThoseOfTheBivariateNormal([Values] bool isOrdered, [Values(3, 15, 50)] double lag)
    {
        var textbook = new TextbookFacies(isOrdered, Range: 40, SecondRange: 20);
        double[] expected = Data.Many(3, code => TextbookFacies.Proportions[code] - textbook.Both(code, code, lag));
        Assert.That(
            Data.Many(3, code => textbook.ToModel().IndicatorVariogram(code, lag)),
            Is.EqualTo(expected).Within(1e-7)
        );
    }

    [TestCase("a < b < c < d", 1)]
    [TestCase("a < (b < c) < d", 2)]
    [TestCase("(a < b) < (d < c)", 2)]
    [TestCase("d < (c < (b < a))", 2)]
    public void EachClassHasTheAreaOfItsProportionAndTheTextReadsBack(string rule, int fields) =>
        Expect.Always(Gen.Double[0.01, 1].Array[4], sizes =>
        {
            double[] shares = Array.ConvertAll(sizes, size => size / sizes.Sum());
            string proportions = Invariant($"a={shares[0]}, b={shares[1]}, c={shares[2]}, d={shares[3]}");
            FaciesModel model = FaciesSpec.Parse("spherical(range=9)", rule, proportions).ToModel();
            Assert.That(model.Fields, Has.Count.EqualTo(fields));
            Assert.That(FaciesSpec.Parse(model.ToString()).ToModel().Rule, Is.EqualTo(rule));

            // Beyond the range, an indicator's semivariance is its proportion less its rectangle's area squared.
            double[] areas = Data.Many(4, code => Math.Sqrt(shares[code] - model.IndicatorVariogram(code, dx: 10)));
            Assert.That(areas, Is.EqualTo(shares).Within(1e-7));
        });

    [Test]
    public void NamesStayTextAndCodesAreInOrderOfSize()
    {
        var samples = new ClassSamples(Data.Scattered(6, 10), ["10", "Sand", "9", "clay (soft)", "09", "1e3"]);
        Assert.That(samples.Classes, Is.EqualTo(new[] { "09", "9", "10", "1e3", "clay (soft)", "Sand" }));

        const string Rule = "\"a < b\" < \"say \"\"c\"\"\"";
        FaciesModel model = FaciesSpec.Parse("nugget", Rule, "\"a < b\"=0.4").ToModel();
        Assert.That(model.Classes, Is.EqualTo(new[] { "a < b", "say \"c\"" }));
        Assert.That(model.Proportions, Is.EqualTo(new[] { 0.4, 0.6 }).Within(1e-12));
        Assert.That(model.Rule, Is.EqualTo(Rule));
    }

    [TestCase("a < b < a", "a=0.5", "names 'a' twice")]
    [TestCase("a < (b", "a=0.5", "Cannot read the rule")]
    [TestCase("a < b", "a=0.5, b=0.2, c=0.3", "lacks the class 'c'")]
    [TestCase("a < b", "a=0.5, b=0.2", "sum to 0.7")]
    [TestCase("a < b < c", "a=0.5", "lack 'b' and 'c'")]
    [TestCase("a < b", "a=0.5, a=0.5", "given twice")]
    [TestCase("a < b", null, "need their proportions")]
    public void AWrongRuleOrProportionGetsTheCause(string rule, string? proportions, string cause) =>
        Expect.Refused(() => FaciesSpec.Parse("nugget", rule, proportions).ToModel(), cause);

    [Test]
    public void HundredsOfClassesAreRefused() =>
        Expect.Refused(
            () => new ClassSamples(Data.Scattered(300, 10), Data.Many(300, sample => $"S{sample}")),
            "There are 300 classes",
            "merge rare classes"
        );

    [Test]
    public void TwoClassesAtOnePlaceAreRefusedButARepeatedSampleIsNot()
    {
        var points = new PointSet([1, 5, 1], [2, 5, 2]);
        FaciesModel model = new TextbookFacies(IsOrdered: true, Range: 40).ToModel();

        Expect.Refused(
            () => new FaciesField(model, new ClassSamples(points, ["a", "b", "c"])),
            "'a' and 'c' are both given at one place"
        );
        Assert.That(
            new FaciesField(model, new ClassSamples(points, ["a", "b", "a"])).Evaluate(0, points),
            Is.EqualTo(new[] { 0, 1, 0 })
        );
    }
}
