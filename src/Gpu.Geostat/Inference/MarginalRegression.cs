using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>
/// The free parameters of a marginal, followed by the slopes of a trend in its location, as numbers of order 1.
/// </summary>
internal sealed class MarginalRegression
{
    /// <summary>The search stops when it gains less log-likelihood than this.</summary>
    private const double Tolerance = 1e-6;

    private readonly MarginalFitting _fitting;
    private readonly TrendBasis? _basis;
    private readonly IReadOnlyList<LocationTrend> _givenTerms;
    private readonly double[] _givenShifts;
    private readonly double[] _values;
    private readonly Dictionary<double, int> _heavyTies;

    /// <summary>The trend is either one to estimate, or given term by term.</summary>
    public MarginalRegression(
        MarginalSpec marginal,
        SampleSet samples,
        Trend? trend,
        IReadOnlyList<LocationTrend> givenTerms,
        bool readsDetectionLimit = true
    )
    {
        _values = samples.Data;
        _givenTerms = givenTerms;
        _givenShifts = LocationTrend.Shifts(givenTerms, samples.Points, samples.Points.Whole);
        _fitting = new MarginalFitting(marginal, _values, keepsUsersUnit: givenTerms.Count > 0)
        {
            DetectionLimit = readsDetectionLimit ? Ties.DetectionLimit(_values) : null,
        };
        _basis = trend is null ? null : new TrendBasis(trend, samples.Points);
        _heavyTies = Ties.Heavy(_values);
        if (Count == 0)
        {
            marginal.Family.RefuseOutside(
                MarginalsAt([]).Zip(_values).Where(at => !at.First.Supports(at.Second)).Select(at => at.Second)
            );
        }
    }

    public int Count => _fitting.Count + Slopes;

    private int Slopes => _basis?.Names.Length ?? 0;

    /// <summary>The best point if the samples were independent.</summary>
    public double[] BestIfIndependent()
    {
        double[] withoutTrend = _fitting.Best(_values).Point;
        if (_basis is null && _givenTerms.Count == 0)
            return withoutTrend;

        double Cost(double[] point) => -MarginalsAt(point).Zip(_values, _fitting.LogLikelihood).Sum();
        return Simplex.Minimize(Cost, [.. withoutTrend, .. new double[Slopes]], Tolerance).Point;
    }

    /// <summary>Each sample's normal scores, and its own log-likelihood.</summary>
    public ScoredSample[] Score(double[] point)
    {
        ScoredSample ScoreOne(Marginal local, double value)
        {
            Interval scores = Ties.ScoresOf(local, value, _fitting.DetectionLimit, _heavyTies.ContainsKey(value));
            return new ScoredSample(scores, _fitting.LogLikelihood(local, value));
        }

        return [.. MarginalsAt(point).Zip(_values, ScoreOne)];
    }

    public Marginal FinishMarginal(double[] point, NoteList notes)
    {
        _fitting.WarnOfBounds(point, notes);
        return _fitting.Finish(point);
    }

    /// <summary>The terms with their slopes per unit of each variable.</summary>
    public LocationTrend[] FinishTrend(double[] point)
    {
        if (_basis is not { } basis)
            return [.. _givenTerms];

        LocationTrend TermOf(int variable)
        {
            double shiftPerSd = ShiftPerSd(point, variable) * _fitting.LocationFactor(point);
            double slope = Rounding.ToSixDigits(shiftPerSd / basis.Spreads[variable]);
            return new LocationTrend(
                basis.Names[variable],
                IsCoordinate: variable < basis.CoordinateCount,
                basis.Centers[variable],
                slope
            );
        }

        return Arrays.From(Slopes, TermOf);
    }

    private double ShiftPerSd(double[] point, int variable) => point[_fitting.Count + variable] * _fitting.LocationStep;

    /// <summary>
    /// Each sample's marginal. The basis starts with the constant, whose part the marginal's own location takes.
    /// </summary>
    private IEnumerable<Marginal> MarginalsAt(double[] point)
    {
        double[] shifts = [.. _givenShifts];
        for (int variable = 0; variable < Slopes; variable++)
            Vectors.AddScaled(shifts, _basis!.AtSites[variable + 1], ShiftPerSd(point, variable));
        return shifts.Select(_fitting.At(point).Moved);
    }
}
