using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// Samples as the Gaussian field sees them: each site's normal scores, or its value if there is no marginal. A count,
/// a heavily tied value or a detection limit stands for an interval of scores.
/// </summary>
internal sealed class LatentSamples
{
    public LatentSamples(FieldModel model, SampleSet samples, NoteList notes)
    {
        Sites = new Sites(samples, model.Latent.Positions, notes);
        Intervals = IntervalsOf(model, Sites.Merged, notes);
        Scores = Array.ConvertAll(Intervals, Gauss.Middle);
    }

    public Sites Sites { get; }

    public Interval[] Intervals { get; }

    /// <summary>The middle of each interval.</summary>
    public double[] Scores { get; }

    public bool HasIntervals => Intervals.Any(interval => interval.Low < interval.High);

    /// <summary>One score for each sample as given, duplicates included.</summary>
    public static double[] ScoresOf(FieldModel model, SampleSet samples) =>
        Array.ConvertAll(IntervalsOf(model, samples, new NoteList()), Gauss.Middle);

    private static Interval[] IntervalsOf(FieldModel model, SampleSet samples, NoteList notes)
    {
        if (model.Marginal is not { } marginal)
            return Array.ConvertAll(samples.Data, Interval.At);

        // Averaging duplicates can leave counts that are not whole.
        double[] values = marginal.IsDiscrete ? Array.ConvertAll(samples.Data, Math.Round) : samples.Data;
        Marginal[] local = Arrays.From(
            samples.Count,
            ValueTransform.MarginalsIn(model, samples.Points, samples.Points.Whole)
        );
        marginal.Spec.Family.RefuseOutside(values.Where((value, i) => !local[i].Supports(value)));

        Dictionary<double, int> heavy = Ties.Heavy(samples.Data);
        double? limit = marginal.IsDiscrete ? null : Ties.DetectionLimit(samples.Data);
        if (!marginal.IsDiscrete)
            SampleWarnings.ReportTies(marginal, heavy, limit, samples.Count, notes);

        Interval[] scores = Arrays.From(samples.Count, i =>
            Ties.ScoresOf(local[i], values[i], limit, heavy.ContainsKey(values[i]))
        );
        SampleWarnings.WarnOfOutliers(marginal, values, scores, notes);
        return scores;
    }
}
