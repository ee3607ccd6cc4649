using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// The distribution of the true lengths behind a map, by expectation–maximization over <see cref="LengthClasses"/>
/// (Laslett 1982; Wijers 1995). No law is assumed up to the longest whole trace.
/// </summary>
/// <remarks>
/// Each round takes three steps.
/// <list type="number">
/// <item>A cut trace is shared among the longer classes: by their masses, by how well its azimuth and attributes go
/// with them, and if both its ends are cut, by the length that they leave outside.</item>
/// <item>A share counts as 1 / exposure fractures, since long ones are seen more often. The sums are the new masses.
/// The tail keeps its shape.</item>
/// <item>The regression on azimuth and attributes is fitted to the shares.</item>
/// </list>
/// </remarks>
internal sealed class TrueLengths
{
    /// <summary>
    /// Rounds go on until the masses move by less than this in all, which is far below their sampling error.
    /// </summary>
    private const double Tolerance = 1e-5;
    private const int MostRounds = 300;

    private readonly TraceSample _sample;
    private readonly LengthClasses _classes;
    private readonly LengthRegression _regression;
    private readonly int[] _cut;

    /// <summary>For each cut trace, the fractures per unit area that it stands for in each class.</summary>
    private readonly double[][] _fractures;

    /// <summary>The same of the whole traces, by class.</summary>
    private readonly double[] _ofWhole;

    /// <summary>Each class's share of all fractures, and the normal score of its middle.</summary>
    private double[] _masses = [];
    private double[] _scores = [];

    public TrueLengths(FractureNetwork map, TraceSample sample, Marginal tailLaw)
    {
        _sample = sample;
        _classes = new LengthClasses(sample, tailLaw);
        _regression = new LengthRegression(map);
        _cut = Arrays.IndicesWhere(sample.Count, trace => sample.CutEnds[trace] > 0);
        _fractures = Arrays.Zeros(_cut.Length, _classes.Lengths.Length);
        Weights = Arrays.From(sample.Count, trace => sample.WeightOf(trace, sample.Lengths[trace]));
        _ofWhole = Array.ConvertAll(_classes.Members, traces => Weights.Pick(traces).Sum());

        // The tail starts with the weight of one trace.
        SetMasses(_ofWhole, ofTail: Weights.Min());
        for (int round = 0; round < MostRounds; round++)
        {
            double[] before = _masses;
            ShareCutTraces();
            FitRegression();
            if (round > 0 && before.Zip(_masses, (old, now) => Math.Abs(now - old)).Sum() < Tolerance)
                break;
        }
    }

    /// <summary>How many fractures per unit area each trace stands for.</summary>
    public double[] Weights { get; }

    private int FirstOfTail => _classes.Members.Length;

    /// <summary>A class's mass goes to its whole traces, in proportion to their own.</summary>
    public LengthMargin Margin()
    {
        int[] whole = [.. _classes.Members.SelectMany(traces => traces)];
        IEnumerable<double> MassesIn(int[] traces, int index) =>
            traces.Select(trace => Weights[trace] * _masses[index] / _ofWhole[index]);
        return new LengthMargin(_sample.Lengths.Pick(whole), [.. _classes.Members.SelectMany(MassesIn)], _classes.Tail);
    }

    /// <summary>
    /// About so many equally weighted fractures, each as the trace that it comes from and its true length. They are
    /// picked at even steps along the weights.
    /// </summary>
    public List<(int Trace, double Length)> Resample(int count)
    {
        List<(int Trace, double Length)> rows = [];
        double step = Weights.Sum() / count;
        double untilNext = step / 2;
        void Pass(int trace, double length, double weight)
        {
            for (untilNext -= weight; untilNext < 0; untilNext += step)
                rows.Add((trace, length));
        }

        // By length, so that the order of the file does not matter, and no range of lengths is short of rows.
        for (int index = 0; index < _masses.Length; index++)
        {
            foreach (int trace in index < FirstOfTail ? _classes.Members[index] : [])
                Pass(trace, _sample.Lengths[trace], Weights[trace]);
            for (int place = 0; place < _cut.Length; place++)
                Pass(_cut[place], _classes.Lengths[index], _fractures[place][index]);
        }
        return rows;
    }

    private void ShareCutTraces()
    {
        double[] lengths = _classes.Lengths;
        double[] ofAll = _regression.DensitiesForAll(_scores, Weights);
        double[] sums = [.. _ofWhole];
        double ofTail = 0;
        foreach ((int trace, double[] fractures) in _cut.Zip(_fractures))
        {
            double visible = _sample.Lengths[trace];
            int first = Sorted.CountUpTo(lengths, visible);
            double total = 0;
            for (int index = first; index < lengths.Length; index++)
            {
                double placings = _sample.CutEnds[trace] == 2 ? lengths[index] - visible : 1;
                double fit = _regression.DensityFor(trace, _scores[index]) / ofAll[index];
                fractures[index] = (_masses[index] + Tiny.Value) * fit * placings;
                total += fractures[index];
            }

            Weights[trace] = 0;
            double weightOfTail = _sample.WeightOf(trace, _classes.TailMean);
            for (int index = first; index < lengths.Length; index++)
            {
                double share = fractures[index] / total;
                fractures[index] = share * _sample.WeightOf(trace, lengths[index]);
                Weights[trace] += fractures[index];
                if (index < FirstOfTail)
                    sums[index] += fractures[index];
                else
                    ofTail += share * weightOfTail;
            }
        }
        SetMasses(sums, ofTail);
    }

    private void SetMasses(double[] beforeTail, double ofTail)
    {
        double[] all = [.. beforeTail, .. Vectors.Scaled(_classes.TailShares, ofTail)];
        _masses = Vectors.Scaled(all, 1 / all.Sum());

        // An empty tail would have infinite scores.
        const double FarthestScore = 5;
        double[] upTo = Vectors.RunningSums(_masses);
        _scores = Arrays.From(all.Length, index =>
            Math.Min(FarthestScore, Gauss.Quantile(Math.Min(1, upTo[index] - _masses[index] / 2)))
        );
    }

    private void FitRegression()
    {
        var means = new double[_sample.Count];
        var variances = new double[_sample.Count];
        foreach ((int[] traces, double score) in _classes.Members.Zip(_scores))
        {
            foreach (int trace in traces)
                means[trace] = score;
        }
        foreach ((int trace, double[] fractures) in _cut.Zip(_fractures))
        {
            means[trace] = Descriptive.Mean(_scores, fractures);
            variances[trace] = Descriptive.PopulationVariance(_scores, fractures);
        }
        _regression.Fit(Weights, means, variances);
    }
}
