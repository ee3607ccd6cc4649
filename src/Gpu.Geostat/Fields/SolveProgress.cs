using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Fields;

/// <summary>The progress of a run's iterative solves: their set-up, and then batch after batch.</summary>
internal sealed class SolveProgress(IProgress<double>? whole, int realizations)
{
    /// <summary>Setting up takes about as long as this many realizations.</summary>
    private const double SetUpInRealizations = 2;

    private double _done = SetUpInRealizations;

    public IProgress<double>? SetUp => Stages.Part(whole, 0, SetUpInRealizations / Total);

    private double Total => SetUpInRealizations + realizations;

    /// <summary>The part of the next batch, of this many realizations.</summary>
    public IProgress<double>? Next(int count)
    {
        _done += count;
        return Stages.Part(whole, (_done - count) / Total, _done / Total);
    }
}
