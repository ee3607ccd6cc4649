using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Inference;

/// <summary>The free parameters of a marginal, followed by the slopes of a trend in its location.</summary>
internal sealed class MarginalRegression
{
    private readonly MarginalFitting _fitting;
    private readonly TrendBasis? _basis;
    private readonly int _coordinates;
    private readonly double[] _values;
    private readonly HashSet<double> _heavyTies;

    public MarginalRegression(Term marginal, SampleSet samples, Trend? trend, bool readTies = true)
    {
        (_values, _fitting) = (samples.Data, new MarginalFitting(marginal, samples.Data) { DetectionLimit = readTies ? Ties.DetectionLimit(samples.Data) : null });
        _basis = trend is null ? null : new TrendBasis(trend, samples.Points);
        _coordinates = trend is { IsLinear: true } ? samples.Points.Dimension : 0;
        _heavyTies = [.. Ties.Heavy(_values).Keys];
    }

    public int Count => _fitting.Count + (_basis?.Names.Length ?? 0);

    /// <summary>The best parameters if the samples were independent.</summary>
    public double[] Start()
    {
        double[] alone = _fitting.Best(_values).Point;
        return _basis is null ? alone : Solver.Minimize(point => -Marginals(point).Select((m, i) => _fitting.LogLikelihood(m, _values[i])).Sum(), [.. alone, .. new double[_basis.Names.Length]], 1e-6).Point;
    }

    public (Marginal? Marginal, LocationTrend[] Trend) FitAlone() => Finish(Start());

    public (Marginal Marginal, LocationTrend[] Trend) Finish(double[] point) => (
        _fitting.At(point, tidy: true),
        [.. (_basis?.Names ?? []).Select((name, t) => new LocationTrend(name, t < _coordinates, _basis!.Centers[t], Sample.Tidy(point[_fitting.Count + t] * _fitting.LocationStep / _basis.Spreads[t])))]);

    /// <summary>Each sample's normal scores, and its own log-likelihood.</summary>
    public ((double Low, double High) Scores, double LogLikelihood)[] Evaluate(double[] point) =>
        [.. Marginals(point).Select((m, i) => (LatentData.IntervalOf(m, _values[i], _fitting.DetectionLimit, _heavyTies.Contains(_values[i])), _fitting.LogLikelihood(m, _values[i])))];

    private IEnumerable<Marginal> Marginals(double[] point)
    {
        var marginal = _fitting.At(point);
        var shifts = new double[_values.Length];
        for (int t = 0; t < Count - _fitting.Count; t++)
            Sample.AddScaled(shifts, _basis!.AtSites[t + 1], point[_fitting.Count + t] * _fitting.LocationStep);
        return shifts.Select(marginal.Moved);
    }
}
