using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Inference;

/// <summary>Maximum likelihood over one vector: the marginal and its trend, the covariance's shape, its free sills, and the copula.</summary>
internal sealed class LikelihoodFit
{
    private const int FewestSamples = 10, MostSamples = 4000;

    private readonly MarginalRegression _marginal;
    private readonly ModelTemplate _template;
    private readonly ICopulaLikelihood _likelihood;
    private readonly Term _copula;
    private readonly string[] _copulaKeys;
    private readonly int[] _freeSills;
    private readonly bool _plain;
    private readonly double _variance;

    private LikelihoodFit(MarginalRegression marginal, ModelTemplate template, ICopulaLikelihood likelihood, Term copula, double? plainVariance)
    {
        (_marginal, _template, _likelihood, _copula, _plain, _variance) = (marginal, template, likelihood, copula, plainVariance is not null, plainVariance ?? 1);
        _copulaKeys = copula.Name == "v" ? [.. ((string[])["m", "k", "alpha"]).Where(key => copula[key] is null)] : [];
        _freeSills = [.. Enumerable.Range(0, template.Sills.Length).Where(s => template.Sills[s] is null)];
    }

    /// <summary>With a marginal, sills are proportions, so the last free one follows from the others.</summary>
    private int SillCount => _plain ? _freeSills.Length : Math.Max(0, _freeSills.Length - (_template.Sills.Sum() < 1 ? 1 : 0));

    public static FieldModel Run(SampleSet samples, FitOptions options, CovarianceModel? given, Term? marginal, Term copula, bool located, Processor processor, NoteList notes)
    {
        samples = new Sites(samples, new(1e-6), notes).Merged;
        Require.Varied(samples.Data, FewestSamples, "A likelihood fit");
        if (marginal?.Name == "poisson")
            samples = new(samples.Points, Array.ConvertAll(samples.Data, v => Math.Round(v)));
        var whole = samples;
        if (samples.Count > MostSamples)
        {
            notes.Add($"The likelihood uses a random {MostSamples} of the {samples.Count} samples.");
            samples = samples.Select(Streams.Open(0, Purpose.Folds).Permutation(samples.Count)[..MostSamples]);
        }

        // A plain Gaussian field is a normal marginal whose variance is the covariance's sill, so its sd is held at 1 and rescaled.
        bool plain = marginal is null;
        double? mean = options.Trend?.Mean;
        var regression = new MarginalRegression(
            marginal ?? new("normal", new(mean is null ? [] : [KeyValuePair.Create("mean", mean.Value)]) { ["sd"] = Math.Sqrt(Sample.Variance(samples.Data)) }),
            samples, (located || plain) && options.Trend is { Varies: true } ? options.Trend : null, readTies: !plain);
        double[] start = regression.Start();
        bool pairs = copula.Name == "v" || regression.Evaluate(start).Any(d => d.Scores.Low < d.Scores.High);
        ICopulaLikelihood likelihood = pairs ? new PairLikelihood(samples.Points.Cloud, processor) : new GaussianLikelihood(samples.Points.Cloud, processor);

        string[] families = (given?.ToString() ?? options.Covariance) is { } text ? [text] : ["nugget + exponential", "nugget + spherical", "nugget + matern(nu=1.5)"];
        var (fit, best, family) = families.Select(name =>
        {
            var template = new ModelTemplate(name, samples.Points.Dimension, options.Anisotropic && given is null, samples.Points.Diameter / 3);
            var candidate = new LikelihoodFit(regression, template, likelihood, copula, plain ? Sample.Variance(samples.Data) : null);
            return (candidate, Best: candidate.Search(start), name);
        }).MinBy(result => result.Best.Value);
        if (best.Value > 1e299)
            throw new InvalidInputException("The likelihood is zero wherever the search looked. Leave more parameters free, or add a nugget.");

        if (families.Length > 1)
            notes.Add($"Chose {family} among exponential, spherical and matern, by likelihood.");
        notes.Add($"Log-likelihood ({likelihood.Kind}): {-best.Value:F2}; AIC {2 * best.Value + 2 * best.Point.Length:F2} with {best.Point.Length} parameters.");
        var (shape, sills, fitted) = fit.Split(best.Point);
        if (!best.Converged || fit._template.RangeIsAtItsLimit(shape, sills))
            notes.Add($"Warning: the fit did not converge: the data do not determine all parameters, often the range. Fix some of them, or add a trend.");
        var (distribution, trend) = regression.Finish(best.Point);
        if (distribution is EmpiricalMarginal)
            distribution = new EmpiricalMarginal(distribution.Term, whole.Data);
        return new(given ?? fit._template.Finish(shape, sills), plain ? null : distribution, Copula.From(fitted with { Values = fitted.Values.ToDictionary(p => p.Key, p => copula[p.Key] ?? Sample.Tidy(p.Value)) }), plain ? null : trend);
    }

    private Minimum Search(double[] marginalStart)
    {
        // The V's corner is tried at several places, since the likelihood has a long flat stretch toward the Gaussian copula.
        var starts = from corner in _copulaKeys.Contains("m") ? [0, 1, 2.2] : new double[] { 0 }
                     select _template.Starts().Select(shape => (double[])[.. marginalStart, .. shape, .. new double[SillCount], .. _copulaKeys.Select(key => key == "m" ? corner : 0)]).MinBy(Cost);
        return Solver.Minimize(Cost, starts.Select(start => Solver.Minimize(Cost, start, 0.5)).MinBy(rough => rough.Value)!.Point, 1e-3);
    }

    private (double[] Shape, double[] Sills, Term Copula) Split(double[] point)
    {
        int at = _marginal.Count + _template.Count;
        double[] sills = Array.ConvertAll(_template.Sills, sill => sill ?? 0);
        double rest = 1 - sills.Sum();
        for (int i = 0; i < _freeSills.Length; i++)
        {
            // Squares let a sill reach zero; the first structure, usually the nugget, starts small.
            double root = (i < SillCount ? point[at + i] * 0.5 : 0) + (i == _freeSills.Length - 1 ? 1 : 0.4);
            sills[_freeSills[i]] = root * root * _variance;
        }
        if (SillCount < _freeSills.Length && _freeSills.Sum(s => sills[s]) is var total)
            Array.ForEach(_freeSills, s => sills[s] *= rest / total);

        var values = new Dictionary<string, double>(_copula.Values);
        foreach (var (i, key) in _copulaKeys.Index())
            values[key] = point[at + SillCount + i] is var x && key == "m" ? 5 * Math.Sin(x / 5) : Math.Exp((key == "k" ? 4 : 1.5) * Math.Sin(point[at + SillCount + i] / 3));
        return (point[_marginal.Count..at], sills, _copula with { Values = values });
    }

    private double Cost(double[] point)
    {
        var (shape, sills, copula) = Split(point);
        double total = sills.Sum();
        var data = _marginal.Evaluate(point);
        if (!(total > 0) || data.Any(d => !double.IsFinite(d.LogLikelihood)))
            return double.PositiveInfinity;
        if (_plain)
        {
            double shrink = Math.Sqrt(_variance / total);
            data = Array.ConvertAll(data, d => d.Scores.Low * shrink is var score ? ((score, score), Gauss.LogDensity(score) - 0.5 * Math.Log(total)) : default);
        }
        return -_likelihood.Evaluate(new(_template.Structures(shape).Select((structure, s) => structure.WithSill(sills[s] / total))), Copula.From(copula), data);
    }
}
