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

    private readonly MarginalSpec _given;
    private readonly Parameter[] _free;

    /// <summary>The marginal, if nothing is left to fit.</summary>
    private readonly Marginal? _fixed;

    public MarginalFitting(MarginalSpec given, double[] values)
    {
        _given = given;
        MarginalFamily family = given.Family;
        family.RefuseOutside(values.Where(value => !family.Support.Admits(value)));

        if (given.IsEmpirical)
            _fixed = new EmpiricalMarginal(given, values);
        else if (given.GivesAll)
            _fixed = given.ToMarginal();

        if (_fixed is null)
            Require.Varied(values, fewest: family.Keys.Length + 2, $"Fitting the {family.Name} marginal");
        else
            family.RefuseOutside(values.Where(value => !_fixed.Supports(value)));

        Parameter[] all = values.Length > 1 ? family.Starts(values, given) : [];
        _free = [.. all.Where(parameter => given[parameter.Key] is null)];
        LocationStep = all is [{ Step: > 0 } location, ..] ? location.Step : LogLocationStep;
        DetectionLimit = Ties.DetectionLimit(values);
    }

    /// <summary>The number of free parameters.</summary>
    public int Count => _free.Length;

    /// <summary>A typical shift of the location by a trend.</summary>
    public double LocationStep { get; }

    /// <summary>A value that stands for any value up to it, if there is one.</summary>
    public double? DetectionLimit { get; init; }

    public static Marginal Fit(MarginalSpec given, double[] values)
    {
        var fitting = new MarginalFitting(given, values);
        return fitting.Finish(fitting.Best(values).Point);
    }

    /// <summary>The families by AIC = 2 (parameters − log-likelihood), lowest first.</summary>
    public static (Marginal Marginal, double Aic)[] Compare(double[] values)
    {
        List<(Marginal Marginal, double Aic)> fits = [];
        foreach (MarginalFamily family in MarginalFamilies.All)
        {
            // Probabilities of counts compare with densities only at whole numbers, which the support checks.
            if (!family.HasLocation || !values.All(family.Support.Admits))
                continue;
            var fitting = new MarginalFitting(new MarginalSpec(family), values);
            Minimum best = fitting.Best(values);
            fits.Add((fitting.Finish(best.Point), 2 * best.Value + 2 * fitting.Count));
        }
        return [.. fits.OrderBy(fit => fit.Aic)];
    }

    /// <summary>The marginal at a point of the search.</summary>
    public Marginal At(ReadOnlySpan<double> point) => Build(point, rounded: false);

    /// <summary>The marginal at the best point, with parameters that are short enough to print.</summary>
    public Marginal Finish(ReadOnlySpan<double> point) => Build(point, rounded: true);

    /// <summary>The log-likelihood of one value; at a detection limit, that of being at or below it.</summary>
    public double LogLikelihood(Marginal marginal, double value)
    {
        bool isCensored = value == DetectionLimit && !marginal.IsDiscrete && marginal is not EmpiricalMarginal;
        return isCensored ? Math.Log(marginal.Cdf(value)) : marginal.LogDensity(value);
    }

    /// <summary>The least negative log-likelihood of independent values.</summary>
    public Minimum Best(double[] values)
    {
        double Cost(double[] point)
        {
            Marginal marginal = At(point);
            return -values.Sum(value => LogLikelihood(marginal, value));
        }

        var start = new double[Count];
        bool startIsBest = _given.Family.StartsAreBest && _given.Values.Count == 0 && DetectionLimit is null;
        if (Count == 0 || startIsBest)
            return new Minimum(start, Cost(start), Converged: true);

        Minimum best = Simplex.Minimize(Cost, start, TolerancePerValue * values.Length);
        if (!best.IsFeasible)
        {
            throw new InvalidInputException(
                $"No {_given.Family.Name} marginal with the given parameters has all the data within its support. "
                    + "Leave more parameters to be fitted."
            );
        }

        return best;
    }

    private Marginal Build(ReadOnlySpan<double> point, bool rounded)
    {
        if (_fixed is not null)
            return _fixed;

        var values = new Dictionary<string, double>(_given.Values);
        for (int i = 0; i < _free.Length; i++)
        {
            Parameter parameter = _free[i];
            double value = parameter.At(point[i]);
            bool sixDigitsSuffice = parameter.IsPositive || Math.Abs(value) <= MostStepsToRound * parameter.Step;
            values[parameter.Key] = rounded && sixDigitsSuffice ? Rounding.ToSixDigits(value) : value;
        }
        return new MarginalSpec(_given.Family, values).ToMarginal();
    }
}
