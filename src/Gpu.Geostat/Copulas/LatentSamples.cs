using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// Samples as the Gaussian field sees them: each site's normal scores, or its value if there is no marginal. A count,
/// a heavily tied value or a non-detect stands for an interval of scores.
/// </summary>
internal sealed class LatentSamples
{
    public LatentSamples(FieldModel model, SampleSet samples, NoteList notes)
        : this(model, samples, notes, model.Latent.Positions, error => MeasurementError.Beneath(model.Marginal, error))
    { }

    /// <param name="model">The field.</param>
    /// <param name="samples">Its samples.</param>
    /// <param name="notes">Where its notes go.</param>
    /// <param name="positions">What counts as one place.</param>
    /// <param name="errorBeneath">The variance of an error in the Gaussian field, from that of a sample.</param>
    public LatentSamples(
        FieldModel model,
        SampleSet samples,
        NoteList notes,
        PositionCode positions,
        Converter<double, double> errorBeneath
    )
    {
        if (model.Marginal is null)
            samples.RefuseCensored("kriging");
        if (samples.Errors is { } errors)
            samples = samples.WithErrors(Array.ConvertAll(errors, errorBeneath));
        Sites = new Sites(samples, positions, notes);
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

    /// <summary>The measured values as whole numbers. A limit need not be one.</summary>
    public static double[] AsCounts(SampleSet samples) =>
        Arrays.From(samples.Count, i => samples.IsMeasured(i) ? Math.Round(samples.Data[i]) : samples.Data[i]);

    /// <summary>The scores that each sample allows.</summary>
    public static Interval[] IntervalsOf(FieldModel model, SampleSet samples, NoteList notes)
    {
        if (model.Marginal is not { } marginal)
            return Array.ConvertAll(samples.Data, Interval.At);

        // Averaging duplicates can leave counts that are not whole.
        double[] values = marginal.IsDiscrete ? AsCounts(samples) : samples.Data;
        var observed = new Observations(values, samples.Limits);
        Marginal[] local = Arrays.From(
            samples.Count,
            ValueTransform.MarginalsIn(model, samples.Points, samples.Points.Whole)
        );
        marginal.Spec.Family.RefuseOutside(observed.Impossible(sample => local[sample]));

        double? limit = marginal.IsDiscrete ? null : observed.DetectionLimit;
        if (!marginal.IsDiscrete)
            SampleWarnings.ReportTies(marginal, observed.HeavyTies, limit, samples.Count, notes);

        Interval[] scores = Arrays.From(samples.Count, i => observed.ScoresOf(local[i], i, limit));
        SampleWarnings.WarnOfOutliers(marginal, values, scores, notes);
        return scores;
    }
}
