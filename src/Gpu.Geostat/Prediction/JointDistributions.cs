using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>The variables' distributions at a target, from those of their standard Gaussian fields.</summary>
internal sealed class JointDistributions
{
    /// <summary>
    /// Under a Bernstein copula the scores are taken at this many points. They are spread so evenly that a mean errs by
    /// about a hundredth of its standard deviation.
    /// </summary>
    private const int Points = 512;

    /// <summary>Their roots have no common measure, so the multiples of those fill a cube evenly.</summary>
    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];

    private readonly JointModel _model;
    private readonly VariableMap[] _maps;
    private readonly MomentRule?[] _rules;

    /// <summary>By variable, its value at a normal score.</summary>
    private readonly Lazy<Func<double, double>[]> _values;

    /// <summary>By variable, a standard normal value for each point.</summary>
    private readonly Lazy<double[][]> _points;

    public JointDistributions(JointData data, NoteList notes)
    {
        _model = data.Model;
        _maps = data.Maps;
        MomentRule? RuleOf(int variable)
        {
            if (_maps[variable].Marginal is null)
                return null;
            double highestScore = data.Measured[variable].Scores.Max();
            return notes.About(_model.Names[variable], own => new MomentRule(_maps[variable].Alone, highestScore, own));
        }

        _rules = Arrays.From(_maps.Length, RuleOf);

        _values = new(() => [.. _maps.Zip(data.Measured, ValuesOf)]);
        _points = new(() => Arrays.From(_maps.Length, PointsOf));
    }

    /// <summary>Whether a distribution takes nanoseconds, and not microseconds.</summary>
    public bool AreNormal => Array.TrueForAll(_rules, rule => rule is null);

    /// <summary>One variable under the Gaussian copula.</summary>
    public Predictive Of(int variable, Estimates estimates, int node, double secondary)
    {
        VariableMap map = _maps[variable];
        double variance = map.Spread * map.Spread * estimates.Variance[node];
        double level = map.MeanAt(secondary);
        if (_rules[variable] is null && estimates.Means is [var only])
            return new NormalPredictive(level + map.Spread * only[node], variance);

        double[] means = Array.ConvertAll(estimates.Means, ofDraw => level + map.Spread * ofDraw[node]);
        if (_rules[variable] is { } rule)
            return new PlugInPredictive(map.Marginal!, rule, new NormalMixture(means, variance));

        // Another variable's draws leave this one nearly normal.
        return new NormalPredictive(means.Average(), variance + Descriptive.PopulationVariance(means));
    }

    /// <summary>Fills the distributions of all variables.</summary>
    public void Fill(Estimates[] estimates, int node, double secondary, Predictive[] distributions)
    {
        if (_model.Bernstein is not { } link)
        {
            for (int variable = 0; variable < distributions.Length; variable++)
                distributions[variable] = Of(variable, estimates[variable], node, secondary);
            return;
        }

        double[][] values = ValuesAtPoints(link, estimates, node, secondary);
        for (int variable = 0; variable < distributions.Length; variable++)
        {
            // The copula's first column is its own score, which has an exact distribution.
            bool isExact =
                link.FirstColumn + variable == 0 && !Array.Exists(link.Bounds, bound => bound.Lower == variable);
            distributions[variable] = isExact
                ? Of(variable, estimates[variable], node, secondary)
                : new SampledPredictive(values[variable]);
        }
    }

    /// <summary>
    /// A table is in float32, so its ends are made exact: samples are often tied at the lowest value.
    /// </summary>
    private static Func<double, double> ValuesOf(VariableMap map, LatentSamples samples)
    {
        Marginal marginal = map.Marginal!;
        double reach = RandomField.TableReach(samples);
        var table = new ValueTransform(map.Alone, reach, ValueScale.Of(map.Alone, mean: 0, samples: null).Center);
        var inTable = new Interval(table.ValueOf(marginal, -reach), table.ValueOf(marginal, reach));
        var exact = new Interval(marginal.FromScore(-reach), marginal.FromScore(reach));
        return score =>
        {
            double value = table.ValueOf(marginal, score);
            if (value <= inTable.Low)
            {
                return exact.Low;
            }
            return value >= inTable.High ? exact.High : value;
        };
    }

    /// <summary>The same strata for each variable, in the order of the multiples of a root.</summary>
    private static double[] PointsOf(int variable)
    {
        double step = variable switch
        {
            0 => 1.0 / Points,
            1 => GoldenSteps.Step,
            _ => Math.Sqrt(Primes[variable - 2]),
        };
        return Array.ConvertAll(Ranking.Ranks(Arrays.From(Points, point => point * step % 1)), Gauss.Quantile);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] ValuesAtPoints(BernsteinLink link, Estimates[] estimates, int node, double secondary)
    {
        double[][] points = _points.Value;
        Func<double, double>[] valueOf = _values.Value;
        double[][] values = Arrays.Zeros(_maps.Length, Points);
        double[] sds = Array.ConvertAll(estimates, own => Math.Sqrt(own.Variance[node]));
        Span<double> independent = stackalloc double[link.FirstColumn + _maps.Length];
        for (int point = 0; point < Points; point++)
        {
            independent[0] = secondary;
            for (int variable = 0; variable < _maps.Length; variable++)
            {
                double[][] means = estimates[variable].Means;
                independent[link.FirstColumn + variable] =
                    means[point % means.Length][node] + sds[variable] * points[variable][point];
                double score = link.Vine.Score(link.FirstColumn + variable, independent);
                values[variable][point] = valueOf[variable](score);
            }
            foreach ((int lower, int upper) in link.Bounds)
                values[lower][point] = Math.Min(values[lower][point], values[upper][point]);
        }
        return values;
    }
}
