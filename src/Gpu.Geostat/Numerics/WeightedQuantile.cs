namespace Gpu.Geostat.Numerics;

/// <summary>
/// A quantile function of weighted values that keeps their mean, their range and their ties. Each value's weight is
/// spread evenly over the gaps to its two neighbors, with the larger part in the narrower gap so that the two balance.
/// </summary>
internal sealed class WeightedQuantile
{
    private readonly double[] _values;

    /// <summary>The share of the weight below each of the values.</summary>
    private readonly double[] _below;

    public WeightedQuantile(IReadOnlyList<double> values, IReadOnlyList<double> weights)
    {
        // The extremes stand twice, so their outer gap is empty and keeps all of their weight.
        int[] order = Ranking.Order(values);
        _values = [values[order[0]], .. values.Pick(order), values[order[^1]]];
        var inGapBefore = new double[_values.Length];
        for (int place = 1; place <= order.Length; place++)
        {
            double gapBefore = _values[place] - _values[place - 1];
            double gapAfter = _values[place + 1] - _values[place];
            double shareBefore = gapBefore + gapAfter > 0 ? gapAfter / (gapBefore + gapAfter) : 0.5;
            double weight = weights[order[place - 1]];
            inGapBefore[place] += shareBefore * weight;
            inGapBefore[place + 1] += (1 - shareBefore) * weight;
        }
        _below = Vectors.RunningSums(Vectors.Scaled(inGapBefore, 1 / inGapBefore.Sum()));
    }

    public double At(double probability) => Sorted.Interpolate(_below, _values, probability);
}
