using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// Maximum likelihood for a marginal. Its free parameters are numbers of order 1 for an optimizer, 0 at their starts.
/// </summary>
internal sealed class MarginalFitting
{
    /// <summary>The search stops when it gains less log-likelihood than this per value.</summary>
    private const double TolerancePerValue = 1e-8;

    /// <summary>A trend's typical shift where the location is positive, and so moves on a log scale.</summary>
    private const double LogLocationStep = 0.5;

    /// <summary>
    /// Six digits resolve a thousandth of a step up to this many steps from 0. A mean of 1e9 may come with an sd of 1.
    /// </summary>
    private const double MostStepsToRound = 100;

    /// <summary>Rounding may move a normal score by this much. Otherwise the parameters keep all their digits.</summary>
    private const double MostScoreShift = 2e-3;

    /// <summary>The given parameters, and any unit that the family is fitted in.</summary>
    private readonly MarginalSpec _given;
    private readonly Observations _samples;
    private readonly bool _hasOwnUnit;

    /// <summary>Whether the starts are the estimates themselves.</summary>
    private readonly bool _startsAreBest;
    private readonly Parameter[] _free;

    /// <summary>The marginal, if nothing is left to fit.</summary>
    private readonly Marginal? _fixed;

    /// <summary>Given shifts of the location are in the user's unit, so with those the family may take no other.</summary>
    public MarginalFitting(MarginalSpec given, Observations samples, bool keepsUsersUnit = false)
    {
        _samples = samples;
        MarginalFamily family = given.Family;
        bool IsOfFamily(double value) => value != 0 || !(given[ZeroMassMarginal.Key] > 0);
        double[] ofFamily = Array.FindAll(samples.Measured, IsOfFamily);
        family.RefuseOutside(ofFamily.Where(value => !family.Support.Admits(value)));
        if (given.IsEmpirical)
            _fixed = given.Data is null ? EmpiricalMarginal.Of(given, samples) : given.ToMarginal();
        else if (given.GivesAll)
            _fixed = given.ToMarginal();
        int fewest = family.Keys.Length + 2;
        if (_fixed is null && samples.HasLimits && ofFamily.Length < fewest)
        {
            throw InvalidInputException.Because(
                $"Beside the non-detects there are only {ofFamily.Length} measured values, and fitting the {family.Name} marginal needs "
                    + $"{fewest}. Add samples, or give a marginal with all its parameters."
            );
        }
        if (_fixed is null)
            Require.Varied(ofFamily, fewest, $"Fitting the {family.Name} marginal");

        // A limit is a rough value, which keeps a search from starting too narrow.
        if (samples.HasLimits)
            ofFamily = Array.FindAll(samples.Values, value => IsOfFamily(value) && family.Support.Admits(value));

        MarginalSpec bounded = _fixed is null ? family.WithBounds(ofFamily, samples, given) : given;
        FittedBounds = bounded.Values.Count - given.Values.Count;
        _given = _fixed is null && !keepsUsersUnit ? family.InOwnUnit(ofFamily, bounded) : bounded;
        _hasOwnUnit = _given != bounded;
        Parameter[] all = ofFamily.Length > 1 ? family.Starts(ofFamily, _given) : [];
        _startsAreBest = family.WeightedBest is not null && _given.Values.Count == 0 && !samples.HasLimits;
        if (_startsAreBest && samples.Weights is { } weights)
            all = family.WeightedBest!(ofFamily, weights);
        _free = [.. all.Where(parameter => bounded[parameter.Key] is null)];
        LocationStep = all is [{ Step: > 0 } location, ..] ? location.Step : LogLocationStep;
        DetectionLimit = samples.DetectionLimit;
    }

    /// <summary>The number of free parameters.</summary>
    public int Count => _free.Length;

    /// <summary>The number of bounds that were taken from the extreme values, and are no part of the search.</summary>
    public int FittedBounds { get; }

    /// <summary>A typical shift of the location by a trend.</summary>
    public double LocationStep { get; }

    /// <summary>A value that stands for any value up to it, if there is one.</summary>
    public double? DetectionLimit { get; init; }

    public static Marginal Fit(MarginalSpec given, Observations samples, NoteList? notes = null)
    {
        var fitting = new MarginalFitting(given, samples);
        double[] best = fitting.Best().Point;
        fitting.WarnOfBounds(best, notes ?? new NoteList());
        Marginal marginal = fitting.Finish(best);
        given.Family.RefuseOutside(samples.Impossible(_ => marginal));
        return marginal;
    }

    /// <summary>The marginal at a point of the search.</summary>
    public Marginal At(ReadOnlySpan<double> point) => _fixed ?? SpecAt(point).ToMarginal();

    /// <summary>The marginal at the best point, with parameters that are short enough to print.</summary>
    public Marginal Finish(ReadOnlySpan<double> point)
    {
        if (_fixed is not null)
            return _fixed;

        (MarginalSpec exact, double locationFactor) = Restate(point);
        MarginalSpec rounded = exact;
        foreach (Parameter parameter in _free)
        {
            double value = exact.Values[parameter.Key];
            if (parameter.IsPositive || Math.Abs(value) <= MostStepsToRound * parameter.Step * locationFactor)
                rounded = rounded.With(parameter.Key, Rounding.ToSixDigits(value));
        }

        Marginal full = exact.ToMarginal();
        Marginal shortened = rounded.ToMarginal();
        return AreAlike(full, shortened) ? shortened : full;
    }

    /// <summary>What a shift of the location in the search is multiplied by in the finished marginal.</summary>
    public double LocationFactor(ReadOnlySpan<double> point) => _fixed is null ? Restate(point).LocationFactor : 1;

    /// <summary>Warns of each parameter that only its bound holds back.</summary>
    public void WarnOfBounds(ReadOnlySpan<double> point, NoteList notes)
    {
        for (int i = 0; i < _free.Length; i++)
        {
            double value = _free[i].At(point[i]);
            (double low, double high) = _free[i].Bounds;
            if (value != low && value != high)
                continue;
            notes.Warn(
                NoteKind.ModelChoice,
                $"{_free[i].Key} of the {_given.Family.Name} marginal was held at {value}, though the data point beyond "
                    + $"it. A fit keeps it from {low} to {high}, where the tail is light enough for a stable mean and variance. "
                    + $"Give it yourself to go further, or try the empirical marginal."
            );
        }
    }

    /// <summary>The log-likelihood of one sample; at a limit, that of lying beyond it.</summary>
    public double LogLikelihood(Marginal marginal, int sample)
    {
        if (!_samples.IsMeasured(sample) && marginal is not EmpiricalMarginal)
            return Math.Log(Gauss.Mass(_samples.ScoresBeyond(marginal, sample)));

        double value = _samples.Values[sample];
        bool isCensored = value == DetectionLimit && !marginal.IsDiscrete && marginal is not EmpiricalMarginal;
        return isCensored ? Math.Log(marginal.Cdf(value)) : marginal.LogDensity(value);
    }

    /// <summary>The least negative log-likelihood of independent values.</summary>
    public Minimum Best()
    {
        double Cost(double[] point)
        {
            Marginal marginal = At(point);
            return -_samples.Sum(sample => LogLikelihood(marginal, sample));
        }

        var start = new double[Count];
        bool startIsBest = _startsAreBest && DetectionLimit is null;
        if (Count == 0 || startIsBest)
            return new Minimum(start, Cost(start), Converged: true);

        Minimum best = Simplex.Minimize(Cost, start, TolerancePerValue * _samples.Count);
        if (!best.IsFeasible)
        {
            _given.Family.RefuseOutside(_samples.HasLimits ? _samples.Impossible(_ => At(start)) : []);
            throw new InvalidInputException(
                $"No {_given.Family.Name} marginal with the given parameters has all the data within its support. "
                    + "Leave more parameters to be fitted."
            );
        }

        return best;
    }

    /// <summary>Whether two marginals give the same scores, from one tail to the other.</summary>
    private static bool AreAlike(Marginal one, Marginal other)
    {
        double[] scores = [-3, 0, 3];
        return scores
            .Select(one.FromScore)
            .All(value => Math.Abs(one.ToScore(value) - other.ToScore(value)) <= MostScoreShift);
    }

    private Restated Restate(ReadOnlySpan<double> point) =>
        _hasOwnUnit ? _given.Family.InUsersUnit(SpecAt(point)) : new Restated(SpecAt(point), LocationFactor: 1);

    private MarginalSpec SpecAt(ReadOnlySpan<double> point)
    {
        var values = new Dictionary<string, double>(_given.Values);
        for (int i = 0; i < _free.Length; i++)
            values[_free[i].Key] = _free[i].At(point[i]);
        return new MarginalSpec(_given.Family, values);
    }
}
