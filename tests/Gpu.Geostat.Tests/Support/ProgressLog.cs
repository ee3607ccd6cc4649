namespace Gpu.Geostat.Tests.Support;

/// <summary>Keeps every share of the work that was reported.</summary>
internal sealed class ProgressLog : IProgress<double>
{
    private readonly List<double> _shares = [];

    public void Report(double value)
    {
        lock (_shares)
            _shares.Add(value);
    }

    public void ExpectStepsUpToOne(double longestStep = 1)
    {
        Assert.That(_shares, Has.Count.GreaterThan(1).And.Ordered.And.All.Positive);
        Assert.That(_shares[^1], Is.EqualTo(1).Within(1e-12));
        Assert.That(_shares.Zip(_shares.Prepend(0), (next, before) => next - before), Is.All.AtMost(longestStep));
    }
}
