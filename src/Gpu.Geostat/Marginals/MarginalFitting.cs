using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Marginals;

/// <summary>The free parameters of a marginal as numbers of order 1, for an optimizer.</summary>
internal sealed class MarginalFitting
{
    private readonly MarginalFamily _family;
    private readonly Term _given;
    private readonly Parameter[] _free;
    private readonly Marginal? _fixed;

    public MarginalFitting(Term term, double[] values)
    {
        (_family, _given) = (MarginalFamily.Of(term), term);
        _family.RequireSupport(values, _family.Admits);
        _fixed = term.Name == MarginalFamily.Empirical ? new EmpiricalMarginal(term, values) : _family.Keys.All(term.Values.ContainsKey) ? _family.Complete(term) : null;
        if (_fixed is null)
            Require.Varied(values, _family.Keys.Length + 2, $"Fitting the {term.Name} marginal");
        else
            _family.RequireSupport(values, _fixed.Supports);
        Parameter[] all = values.Length > 1 ? _family.Starts(values, term) : [];
        _free = [.. all.Where(p => term[p.Key] is null)];
        LocationStep = all is [{ Step: > 0 } location, ..] ? location.Step : 0.5;
        DetectionLimit = Ties.DetectionLimit(values);
    }

    public int Count => _free.Length;

    /// <summary>A typical shift of the location by a trend.</summary>
    public double LocationStep { get; }

    public double? DetectionLimit { get; init; }

    public static Marginal Fit(Term term, double[] values)
    {
        var fitting = new MarginalFitting(term, values);
        return fitting.At(fitting.Best(values).Point, tidy: true);
    }

    public static (Marginal, double)[] Compare(double[] values)
    {
        // Probabilities of counts and densities are comparable only when the values are whole numbers, which Admits checks.
        var families = MarginalFamily.All.Where(f => f.Keys.Length > 0 && f.Name != MarginalFamily.Empirical && values.All(f.Admits));
        return [.. families.Select(family =>
        {
            var fitting = new MarginalFitting(new(family.Name, []), values);
            var best = fitting.Best(values);
            return (fitting.At(best.Point, tidy: true), 2 * best.Value + 2 * fitting.Count);
        }).OrderBy(fit => fit.Item2)];
    }

    public Marginal At(ReadOnlySpan<double> point, bool tidy = false)
    {
        if (_fixed is not null)
            return _fixed;
        var values = new Dictionary<string, double>(_given.Values);
        for (int i = 0; i < _free.Length; i++)
        {
            // Locations are rounded against their step, since a mean of 1e9 may come with an sd of 1.
            double value = _free[i].At(point[i]), step = _free[i].Step;
            values[_free[i].Key] = !tidy ? value : Math.Abs(value) <= 100 * step || step == 0 ? Sample.Tidy(value) : value;
        }
        return _family.Complete(_given with { Values = values });
    }

    /// <summary>The log-likelihood of one value; at a detection limit, that of being at or below it.</summary>
    public double LogLikelihood(Marginal marginal, double value) =>
        value == DetectionLimit && marginal is not (EmpiricalMarginal or PoissonMarginal) ? Math.Log(marginal.Cdf(value)) : marginal.LogDensity(value);

    public Minimum Best(double[] values)
    {
        double Cost(double[] point) => At(point) is var marginal ? -values.Sum(v => LogLikelihood(marginal, v)) : 0;
        var start = new double[Count];
        if (Count == 0 || _given is { Name: "normal" or "lognormal" or "poisson", Values.Count: 0 } && DetectionLimit is null)
            return new(start, Cost(start), true);
        var best = Solver.Minimize(Cost, start, 1e-8 * values.Length);
        return best.Value < 1e299 ? best : throw new InvalidInputException($"No {_given.Name} marginal with the given parameters has all the data within its support. Leave more parameters to be fitted.");
    }
}
