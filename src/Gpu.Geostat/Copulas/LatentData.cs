using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// Samples as the Gaussian field sees them, and the kriging system on them. A sample fixes one Gaussian value, unless it
/// has two branches (V copula) or stands for an interval (counts, heavy ties); then the values are drawn.
/// </summary>
internal sealed class LatentData
{
    private readonly LatentSampler? _sampler;

    public LatentData(FieldModel model, SampleSet samples, KrigingOptions options, bool forSimulation, Processor processor, NoteList notes)
    {
        Sites = new Sites(samples, model.Latent.Positions, notes);
        Intervals = IntervalsOf(model, Sites.Merged, notes);
        Scores = Array.ConvertAll(Intervals, Middle);
        bool drawn = !model.Copula.IsGaussian || Intervals.Any(s => s.Low < s.High);
        if (model.Marginal is not null)
            options = ForStandardField(options, drawn);
        System = KrigingSystem.Create(model.Latent, Sites, Scores, options, forSimulation, processor, notes);
        _sampler = drawn ? new LatentSampler(System, model.Copula, Intervals, processor) : null;
    }

    public Sites Sites { get; }

    public KrigingSystem System { get; }

    /// <summary>Each site's normal scores, or its value if there is no marginal.</summary>
    public (double Low, double High)[] Intervals { get; }

    /// <summary>The middle of each interval.</summary>
    public double[] Scores { get; }

    public bool IsDrawn => _sampler is not null;

    public static (double Low, double High)[] IntervalsOf(FieldModel model, SampleSet samples, NoteList notes)
    {
        if (model.Marginal is not { } marginal)
            return Array.ConvertAll(samples.Data, v => (v, v));
        double[] shifts = LocationTrend.Shifts(model.Trend, samples.Points, samples.Points.Whole);
        var local = samples.Data.Select((value, i) => (Value: marginal.IsDiscrete ? Math.Round(value) : value, Marginal: marginal.Moved(shifts[i]))).ToArray();
        double[] outside = [.. local.Where(s => !s.Marginal.Supports(s.Value)).Select(s => s.Value)];
        MarginalFamily.Of(marginal.Term).RequireSupport(outside, _ => false);

        var heavy = Ties.Heavy(samples.Data);
        double? limit = marginal.IsDiscrete ? null : Ties.DetectionLimit(samples.Data);
        if (limit is { } lowest)
            notes.Add($"{heavy[lowest]} of {samples.Count} samples are tied at the lowest value, {lowest}: read as a detection limit, so each stands for any value up to it.");
        else if (heavy.Count > 0 && marginal is EmpiricalMarginal)
            notes.Add($"{heavy.Values.Sum()} of {samples.Count} samples are tied at {heavy.Count} value(s): each stands for the whole interval of ranks of its ties.");
        return Array.ConvertAll(local, s => IntervalOf(s.Marginal, s.Value, limit, heavy.ContainsKey(s.Value)));
    }

    public static double Middle((double Low, double High) scores) => scores.Low == scores.High ? scores.Low : Gauss.Within(scores.Low, scores.High, 0.5);

    public static (double Low, double High) IntervalOf(Marginal marginal, double value, double? detectionLimit, bool heavilyTied)
    {
        var (low, high) = marginal.ScoresOf(value);
        return value == detectionLimit && !marginal.IsDiscrete ? (double.NegativeInfinity, high)
            : low == high || marginal.IsDiscrete || heavilyTied ? (low, high)
            : (Middle((low, high)), Middle((low, high)));
    }

    /// <summary>The Gaussian values at the sites in one realization.</summary>
    public double[] Draw(long seed, long realization) => _sampler?.Draw(Streams.Open(seed, Purpose.Branches, realization)) ?? Scores;

    private static KrigingOptions ForStandardField(KrigingOptions options, bool drawn)
    {
        if (options.Trend?.Mean is not null)
            throw new InvalidInputException("A mean cannot be given with a marginal, which sets the mean itself. Drop one of the two.");
        if (options.Block is not null)
            throw new InvalidInputException("Blocks cannot be kriged through a marginal, since the average of a block has another distribution. Average simulated nodes instead.");
        if (drawn && options.Trend is not null)
            throw new InvalidInputException("With a V copula, counts or many ties, a trend has to be part of a parametric marginal. Choose a marginal such as lognormal.");
        return options with { Trend = options.Trend ?? Trend.Known(0) };
    }
}
