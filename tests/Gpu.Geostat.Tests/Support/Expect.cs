using CsCheck;

namespace Gpu.Geostat.Tests.Support;

internal static class Expect
{
    /// <summary>The accuracy contract: 1e-4 σ RMS and 1e-3 σ at worst.</summary>
    public static void SameField(IEnumerable<float> actual, IEnumerable<double> expected, double sigma = 1)
    {
        Assert.That(actual.Count(), Is.EqualTo(expected.Count()));
        double[] errors = [.. actual.Zip(expected, (a, b) => Math.Abs(a - b) / sigma), 0];
        Assert.That(Math.Sqrt(errors.Sum(e => e * e) / Math.Max(1, errors.Length - 1)), Is.LessThan(1e-4), "RMS error");
        Assert.That(errors.Max(), Is.LessThan(1e-3), "worst error");
    }

    public static void SameField(IEnumerable<float> actual, IEnumerable<float> expected, double sigma = 1) => SameField(actual, expected.Select(v => (double)v), sigma);

    /// <summary>The mean of independent draws lies within 4.5 standard errors of its expectation, plus any known bias.</summary>
    public static void Mean(IEnumerable<double> draws, double expected, string what = "", double bias = 0)
    {
        double[] values = [.. draws];
        double mean = values.Average(), error = Math.Sqrt(values.Sum(v => (v - mean) * (v - mean)) / (values.Length - 1) / values.Length);
        Assert.That(mean, Is.EqualTo(expected).Within(4.5 * error + bias), what);
    }

    public static Gen<string> OneOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    /// <summary>A property holds for 100 cases from a fixed seed.</summary>
    public static void Always<T>(Gen<T> cases, Action<T> check)
    {
        var random = new CsCheck.PCG(1, 2);
        for (int i = 0; i < 100; i++)
            check(cases.Generate(random, null, out _));
    }

    /// <summary>Damaged input gives finite numbers, or is refused as bad input. Any other exception fails the test.</summary>
    public static void FiniteOrRefused(Func<double[]> read)
    {
        try
        {
            Assert.That(read(), Is.All.Matches<double>(double.IsFinite));
        }
        catch (InvalidInputException refusal)
        {
            Assert.That(refusal.Message, Is.Not.Empty);
        }
    }

    /// <summary>The action is refused as bad input, with a message that holds each phrase.</summary>
    public static void Refused(Action action, params string[] phrases)
    {
        string message = Assert.Throws<InvalidInputException>(() => action())!.Message;
        foreach (string phrase in phrases)
            Assert.That(message, Does.Contain(phrase));
    }
}
