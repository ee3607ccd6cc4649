namespace Gpu.Geostat.Tests.Invariance;

/// <summary>Spelling out a default changes no byte of a command's output.</summary>
public class DefaultTests : SurveyTest
{
    private const string Samples = Survey.Options;
    private const string Grid = "--grid 3x2 --cell 20";
    private const string Model = "--model 'exponential(range=45)'";

    [TestCase($"simulate {Samples} {Model} {Grid} --method sequential", "--neighbors 24")]
    [TestCase(
        $"simulate {Samples} {Model} {Grid} --method sequential --marginal empirical --copula 'v(m=1)'",
        "--neighbors 8"
    )]
    [TestCase(
        $"simulate {Samples} {Model} {Grid}",
        "--method spectral --waves 16384 --realizations 1 --first-realization 0 --seed 0"
    )]
    [TestCase(
        $"simulate {Samples} {Model} {Grid}",
        "--copula gaussian --measurement-error 0 --neighbors 40 --origin 0 --memory 512MB"
    )]
    [TestCase($"simulate {Model} {Grid}", "--mean 0 --copula gaussian")]
    [TestCase(
        $"predict {Samples} {Grid} --marginal gamma",
        "--predictor plugin --copula gaussian --measurement-error 0"
    )]
    [TestCase($"predict {Samples} {Grid} --marginal gamma --predictor disjunctive", "--neighbors 12")]
    [TestCase($"validate {Samples} --marginal gamma --predictor rank", "--neighbors 32")]
    [TestCase(
        $"fit {Samples}",
        "--method variogram --estimator classical --weights pairs-over-squared-distance --copula gaussian"
    )]
    [TestCase($"fit {Samples} --marginal gamma", "--decluster auto --measurement-error 0 --area hull")]
    [TestCase($"dependence {Samples} {Model}", "--classes 10 --simulations 199 --marginal empirical --copula gaussian")]
    public void AnOptionAtItsDefault(string command, string defaults) =>
        Assert.That(Run($"geostat {command} {defaults}").Output, Is.EqualTo(Run($"geostat {command}").Output));

    [TestCase($"fit {Samples} --model", "exponential", "exponential(minor_ratio=1)")]
    [TestCase(
        $"fit {Samples} --model",
        "exponential(rake=60, vertical_ratio=0.2)",
        "exponential(dip=0, rake=60, vertical_ratio=0.2)"
    )]
    [TestCase($"fit {Samples} --model", "exponential", "exponential(dip=0, rake=0, vertical_ratio=1)")]
    [TestCase(
        $"predict {Samples} {Grid} --model",
        "spherical(range=45)",
        "spherical(sill=1, range=45, azimuth=0, minor_ratio=1)"
    )]
    [TestCase($"simulate {Model} {Grid} --copula", "v", "v(m=0, k=1, alpha=1, flip=0)")]
    [TestCase($"simulate {Model} {Grid} --marginal", "gamma(shape=2, scale=1)", "gamma(shape=2, scale=1, zeros=0)")]
    [TestCase(
        $"simulate {Model} {Grid} --marginal",
        "boxcox(lambda=1, mean=9, sd=2)",
        "boxcox(lambda=1, mean=9, sd=2, unit=1)"
    )]
    public void AParameterAtItsDefault(string command, string bare, string spelledOut) =>
        Assert.That(
            Run($"geostat {command} '{spelledOut}'").Output,
            Is.EqualTo(Run($"geostat {command} '{bare}'").Output)
        );
}
