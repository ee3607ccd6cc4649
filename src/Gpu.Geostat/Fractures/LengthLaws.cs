using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using MathNet.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// Fits laws of length to a map by maximum likelihood, with both edge effects (Laslett 1982). With the density f, the
/// share S(x) of longer fractures and the mean excess X(x) = E max(l − x, 0), a trace of visible length x has
/// <code>
/// f(x) if it is whole, S(x) if one end is cut, and X(x) if both are,
/// over S(m) + X(m) · Width / Area, for the minimum mapped length m and its exposure.
/// </code>
/// </summary>
internal sealed class LengthLaws
{
    /// <summary>A law of two parameters needs this many whole traces.</summary>
    public const int FewestWhole = 5;

    /// <summary>The search stops when it gains less log-likelihood than this.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>A fitted upper bound lies at least this share beyond the longest trace.</summary>
    private const double LeastRoom = 1e-3;

    /// <summary>
    /// Any sample has a longest trace, so a bound just above it always gains a little. It must lower the AIC by this
    /// much, which is a likelihood-ratio test at about 2.5 %.
    /// </summary>
    private const double AicToEarnBound = 3;

    /// <summary>
    /// A law must have this share above the minimum mapped length, or that share would lose its digits.
    /// </summary>
    private const double LeastShareMapped = 1e-9;

    private readonly TraceSample _sample;
    private readonly int[] _traces;

    /// <summary>Of more than <paramref name="mostTraces"/>, an even selection is used.</summary>
    public LengthLaws(TraceSample sample, int mostTraces = int.MaxValue)
    {
        _sample = sample;
        _traces = Arrays.Thin([.. Enumerable.Range(0, sample.Count)], mostTraces);
    }

    public static MarginalFamily[] Families { get; } =
    [
        LognormalMarginal.Family,
        GammaMarginal.Family,
        WeibullMarginal.Exponential,
        WeibullMarginal.Family,
        PowerLawMarginal.Family,
    ];

    /// <summary>S(x).</summary>
    public static double ShareAbove(Marginal law, double x) => Gauss.Cdf(-law.ScoresOf(x).High);

    /// <summary>X(x), for a law of the <see cref="Families"/>. X(0) is its mean.</summary>
    public static double ExcessOver(Marginal law, double x)
    {
        IReadOnlyDictionary<string, double> p = law.Parameters;
        if (law.Spec.Family == WeibullMarginal.Exponential)
            return p["mean"] * Math.Exp(-x / p["mean"]);
        if (law.Spec.Family == WeibullMarginal.Family)
        {
            double mean = p["scale"] * SpecialFunctions.Gamma(1 + 1 / p["shape"]);
            return mean * UpperGamma(1 / p["shape"], Math.Pow(x / p["scale"], p["shape"]));
        }
        return Math.Max(0, LengthAbove(law, x) - x * ShareAbove(law, x));
    }

    /// <summary>
    /// Every law that the map can tell, the lowest AIC first. With few whole traces that is the exponential.
    /// </summary>
    public (Marginal Law, double Aic)[] Compare()
    {
        IEnumerable<MarginalFamily> families = AreTelling() ? Families : [WeibullMarginal.Exponential];
        return
        [
            .. families
                .Select(family => Fit(new MarginalSpec(family)))
                .Where(fit => fit.Aic < Minimum.Forbidden)
                .OrderBy(fit => fit.Aic),
        ];
    }

    /// <summary>The law with its gaps filled.</summary>
    public Marginal Complete(MarginalSpec given)
    {
        if (given.GivesAll)
            return given.ToMarginal();
        if (!Families.Contains(given.Family) || given[ZeroMassMarginal.Key] is not null)
        {
            string names = string.Join(", ", Families.Select(family => family.Name));
            throw new InvalidInputException($"{given} cannot be fitted to cut traces. Choose one of: {names}.");
        }
        if (given.Family != WeibullMarginal.Exponential && !AreTelling())
        {
            throw InvalidInputException.Because(
                $"Fitting {given} needs {FewestWhole} whole traces of different lengths. Choose exponential, or "
                    + $"give all its parameters."
            );
        }

        (Marginal law, double aic) = Fit(given);
        if (!(aic < Minimum.Forbidden))
            throw new InvalidInputException($"No {given} has room for all traces. Leave more parameters to be fitted.");
        return law;
    }

    /// <summary>The regularized upper incomplete gamma function.</summary>
    private static double UpperGamma(double shape, double x) => x > 0 ? Gauss.Cdf(-GammaMarginal.Score(shape, x)) : 1;

    /// <summary>∫ l f(l) dl from x on.</summary>
    private static double LengthAbove(Marginal law, double x)
    {
        IReadOnlyDictionary<string, double> p = law.Parameters;
        if (law.Spec.Family == LognormalMarginal.Family)
        {
            double sigma = p["sigma"];
            return Math.Exp(p["mu"] + sigma * sigma / 2) * Gauss.Cdf(sigma - law.ScoresOf(x).High);
        }
        if (law.Spec.Family == GammaMarginal.Family)
            return p["shape"] * p["scale"] * UpperGamma(p["shape"] + 1, x / p["scale"]);

        // Beyond any point, l f(l) is a power law again, with an exponent that is 1 less.
        double max = p.GetValueOrDefault(PowerLawMarginal.Max, double.PositiveInfinity);
        double from = Math.Clamp(x, p[PowerLawMarginal.Min], max);
        double mass = PowerLawMarginal.MassUpTo(Math.Log(max / from), rate: p[PowerLawMarginal.Exponent] - 2);
        return from * from * Math.Exp(law.LogDensity(from)) * mass;
    }

    private bool AreTelling()
    {
        const double LengthRounding = 1e-6;
        double[] whole = _sample.WholeLengths;
        return whole.Length >= FewestWhole && whole.Max() > (1 + LengthRounding) * whole.Min();
    }

    private (Marginal Law, double Aic) Fit(MarginalSpec given)
    {
        if (given.Family == PowerLawMarginal.Family)
            return FitPowerLaw(given);

        // The whole traces are too short, but have about the right shape.
        double[] rough = given.Family == WeibullMarginal.Exponential ? _sample.Lengths : _sample.WholeLengths;
        return Search(given, given.Family.Starts(rough, given), fittedBounds: 0);
    }

    /// <summary>
    /// The lower bound follows from the shortest whole trace. The upper one is fitted, or left out unless it is clearly
    /// needed.
    /// </summary>
    private (Marginal Law, double Aic) FitPowerLaw(MarginalSpec given)
    {
        const string Max = PowerLawMarginal.Max;
        MarginalFamily family = given.Family;
        double[] whole = _sample.WholeLengths;
        MarginalSpec ofWhole = family.WithBounds(whole, whole, given);
        double min = ofWhole.Values.GetValueOrDefault(PowerLawMarginal.Min, whole.Min());
        MarginalSpec open = given.With(PowerLawMarginal.Min, min);
        int fittedBounds = open.Values.Count - given.Values.Count;
        if (given[Max] is not null)
            return Search(open, family.Starts(whole, open), fittedBounds);

        double longest = _sample.Lengths.Max();
        double MaxAt(double room) => Math.Min(_sample.Longest, longest * (1 + LeastRoom + room));
        Parameter[] withRoom = [.. family.Starts(whole, ofWhole), new Parameter(Max, Start: 0.2)];
        (Marginal Law, double Aic) bounded = Search(open, withRoom, fittedBounds, (key, value) =>
            key == Max ? MaxAt(value) : value
        );
        if (given[PowerLawMarginal.Exponent] <= PowerLawMarginal.ExponentOfInfiniteMean)
            return bounded;

        (Marginal Law, double Aic) unbounded = Search(open, family.Starts(whole, open), fittedBounds);
        return unbounded.Aic <= bounded.Aic + AicToEarnBound ? unbounded : bounded;
    }

    /// <summary><paramref name="restate"/> turns a searched number into the parameter of its key.</summary>
    private (Marginal Law, double Aic) Search(
        MarginalSpec given,
        Parameter[] starts,
        int fittedBounds,
        Func<string, double, double>? restate = null
    )
    {
        Parameter[] free = Array.FindAll(starts, parameter => given[parameter.Key] is null);
        Marginal LawAt(double[] point, Func<double, double> round)
        {
            MarginalSpec spec = given;
            foreach ((Parameter parameter, double coordinate) in free.Zip(point))
            {
                double value = parameter.At(coordinate);
                spec = spec.With(parameter.Key, round(restate?.Invoke(parameter.Key, value) ?? value));
            }
            return spec.ToMarginal();
        }
        double Cost(double[] point)
        {
            try
            {
                return -LogLikelihood(LawAt(point, round: value => value));
            }
            catch (InvalidInputException)
            {
                // The search has stepped to parameters that make no law.
                return double.PositiveInfinity;
            }
        }

        Minimum best = Simplex.Minimize(Cost, new double[free.Length], Tolerance);
        double aic = best.IsFeasible ? 2 * (best.Value + free.Length + fittedBounds) : double.PositiveInfinity;
        return (LawAt(best.Point, Rounding.ToSixDigits), aic);
    }

    private double LogLikelihood(Marginal law)
    {
        double share = ShareAbove(law, _sample.Minimum);
        if (!(share >= LeastShareMapped))
            return double.NegativeInfinity;
        double excess = ExcessOver(law, _sample.Minimum);
        double sum = 0;
        foreach (int trace in _traces)
        {
            double x = _sample.Lengths[trace];
            sum += _sample.CutEnds[trace] switch
            {
                0 => law.LogDensity(x),
                1 => Math.Log(ShareAbove(law, x)),
                _ => Math.Log(ExcessOver(law, x)),
            };
            Exposure exposure = _sample.Exposures[trace];
            sum -= Math.Log(share + excess * exposure.Width / exposure.Area);
        }
        return sum;
    }
}
