namespace Gpu.Geostat.Diagnostics;

/// <summary>
/// The progress of work in two stages, which may overlap and report from any thread, as one number that never falls.
/// </summary>
/// <param name="whole">Who is told.</param>
/// <param name="firstShare">The first stage's share of the time.</param>
internal sealed class Stages(IProgress<double>? whole, double firstShare)
{
    private readonly Lock _gate = new();
    private double _first;
    private double _second;

    public IProgress<double>? First => whole is null ? null : new Reporter(done => Report(done, second: 0));

    /// <summary>When this is done, all is.</summary>
    public IProgress<double>? Second => whole is null ? null : new Reporter(done => Report(first: 0, done));

    /// <summary>The progress of the part of some work that lies between two shares of it.</summary>
    public static IProgress<double>? Part(IProgress<double>? whole, double from, double to) =>
        whole is null ? null : new Reporter(done => whole.Report(from + done * (to - from)));

    private void Report(double first, double second)
    {
        lock (_gate)
        {
            if (first <= _first && second <= _second && second < 1)
                return;
            _first = Math.Clamp(first, _first, 1);
            _second = Math.Max(second, _second);
            whole!.Report(_second >= 1 ? 1 : firstShare * _first + (1 - firstShare) * _second);
        }
    }

    private sealed class Reporter(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
