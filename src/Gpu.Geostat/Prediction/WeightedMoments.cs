using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Prediction;

/// <summary>West's (1979) running mean and variance of weighted values, which loses no digits to a large mean.</summary>
internal struct WeightedMoments
{
    private double _totalWeight;
    private double _mean;
    private double _squares;

    public readonly Moments Result => new(_mean, Math.Max(0, _squares / _totalWeight));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, double weight)
    {
        if (weight == 0)
            return;
        double deviation = value - _mean;
        double before = _totalWeight;
        _totalWeight += weight;
        double share = weight / _totalWeight;
        _mean += deviation * share;

        // This form cannot cancel, even where a tiny weight on an enormous value came first.
        _squares += before * share * deviation * deviation;
    }
}
