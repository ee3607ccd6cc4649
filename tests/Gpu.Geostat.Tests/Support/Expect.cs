using System.Text.RegularExpressions;
using CsCheck;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Support;

/// <summary>The assertions that tests share.</summary>
internal static class Expect
{
    /// <summary>
    /// A correct mean lies further off once in 150,000 checks, which allows for a suite of thousands.
    /// </summary>
    public const double StandardErrors = 4.5;

    private const int PropertyCases = 100;

    /// <summary>
    /// Every value is a number below the bound. NaN sorts below all numbers, so a maximum would hide it.
    /// </summary>
    public static void AllBelow(IEnumerable<double> values, double bound, string what = "")
    {
        double[] all = [.. values];
        Assert.That(all.Count(double.IsNaN), Is.Zero, $"NaN values; {what}");
        Assert.That(all.Max(), Is.LessThan(bound), what);
    }

    /// <summary>The accuracy contract, for a field of unit variance: 1e-4 RMS and 1e-3 at worst.</summary>
    public static void SameField(IEnumerable<float> actual, IEnumerable<double> expected)
    {
        Assert.That(actual.Count(), Is.EqualTo(expected.Count()));
        double[] errors = [.. actual.Zip(expected, (a, b) => Math.Abs(a - b)).DefaultIfEmpty()];
        Assert.That(errors.RootMeanSquare(), Is.LessThan(1e-4), "RMS error");
        AllBelow(errors, 1e-3, "worst error");
    }

    public static void SameField(IEnumerable<float> actual, IEnumerable<float> expected) =>
        SameField(actual, expected.Select(value => (double)value));

    /// <summary>
    /// The errors' root mean square is below a bound, and each is below ten times that, as in the contract.
    /// </summary>
    public static void Errors(IEnumerable<double> actual, IEnumerable<double> expected, double bound, string what = "")
    {
        Assert.That(actual.Count(), Is.EqualTo(expected.Count()));
        double[] errors = [.. actual.Zip(expected, (a, b) => Math.Abs(a - b))];
        Assert.That(errors.RootMeanSquare(), Is.LessThan(bound), $"RMS error; {what}");
        AllBelow(errors, 10 * bound, $"worst error; {what}");
    }

    /// <summary>
    /// The mean of independent draws lies within its sampling error of its expectation, plus any known bias.
    /// </summary>
    public static void Mean(IEnumerable<double> draws, double expected, string what = "", double bias = 0)
    {
        double[] values = [.. draws];
        double standardError = values.StandardDeviation() / Math.Sqrt(values.Length);
        Assert.That(values.Average(), Is.EqualTo(expected).Within(StandardErrors * standardError + bias), what);
    }

    /// <summary>How far the share of successes in so many trials may lie from their probability.</summary>
    public static double BinomialTolerance(double probability, int trials) =>
        StandardErrors * Math.Sqrt(probability * (1 - probability) / trials) + 1.0 / trials;

    /// <summary>Means and variances agree with a float64 reference, and no variance is negative.</summary>
    public static void Predictions(
        IEnumerable<Predictive> actual,
        IEnumerable<double> means,
        IEnumerable<double> variances
    )
    {
        Assert.That(actual.Select(each => each.Mean), Is.EqualTo(means).Within(1e-8));
        Assert.That(
            actual.Select(each => each.Variance),
            Is.EqualTo(variances).Within(1e-8).And.All.GreaterThanOrEqualTo(0)
        );
    }

    public static void Predictions(IEnumerable<Predictive> actual, IReadOnlyList<Predictive> expected) =>
        Predictions(actual, expected.Select(each => each.Mean), expected.Select(each => each.Variance));

    public static void Predictions(IEnumerable<Predictive> actual, IReadOnlyList<Kriged> expected) =>
        Predictions(actual, expected.Select(each => each.Mean), expected.Select(each => each.Variance));

    /// <summary>One of the notes is a warning that holds a phrase.</summary>
    public static void Warning(IEnumerable<Note> notes, string phrase)
    {
        IEnumerable<Note> warnings = notes.Where(note => note.Severity == NoteSeverity.Warning);
        Assert.That(warnings.Select(note => note.Statement), Has.Some.Contains(phrase));
    }

    public static Gen<string> OneOf(params string[] choices) =>
        Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    /// <summary>A property holds for cases from a fixed seed.</summary>
    public static void Always<T>(Gen<T> cases, Action<T> check)
    {
        var random = new PCG(1, 2);
        for (int i = 0; i < PropertyCases; i++)
            check(cases.Generate(random, null, out _));
    }

    /// <summary>
    /// Damaged input gives finite numbers, or is refused as bad input. Any other exception fails the test.
    /// </summary>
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

    /// <summary>The call is refused as bad input, with a message that holds each phrase.</summary>
    public static void Refused(Func<object?> call, params string[] phrases)
    {
        string message = Assert.Throws<InvalidInputException>(() => call())!.Message;
        foreach (string phrase in phrases)
            Assert.That(message, Does.Contain(phrase));
    }

    /// <summary>Whether a message speaks of .NET: a qualified name, an exception, a number's type, or a setting.</summary>
    public static bool NamesAType(string message) =>
        Regex.IsMatch(
            message,
            @"System\.[A-Z]|Exception|Nullable|Int(16|32|64)\b|\b(Double|Boolean)\b|[a-z]Options\b|of type '|\(Parameter '"
        );
}
