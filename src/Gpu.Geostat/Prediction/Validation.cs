using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Prediction;

/// <summary>Predictions set against values that they did not use. The model itself is not refitted.</summary>
public sealed class Validation
{
    /// <summary>Beyond this many samples, a predictor with no closed form is validated in 20 folds instead of one by one.</summary>
    private const int MostRefits = 300;

    private Validation(Predictor predictor, SampleSet observed, IEnumerable<Predictive> predictions, params string[] notes)
    {
        if (predictor.Options.Block is not null)
            throw new InvalidInputException("Samples are points, so block estimates cannot be validated against them. Drop the block.");

        // What was observed includes the measurement error that kriging filters out.
        double error = predictor.Options.MeasurementError;
        (Observed, Notes) = (observed, notes);
        Predictions = [.. predictions.Select(p => error > 0 && p is NormalPredictive ? new NormalPredictive(p.Mean, p.Variance + error) : p)];
        var cases = Predictions.Zip(observed.Data, (p, value) => (Predictive: p, Value: value, Error: p.Mean - value, MedianError: p.Quantile(0.5) - value)).ToArray();
        double[] standardized = [.. cases.Where(c => c.Predictive.Variance > 0).Select(c => c.Error / Math.Sqrt(c.Predictive.Variance))];
        List<(string, double)> scores =
        [
            ("count", cases.Length), ("mean_error", cases.Average(c => c.Error)), ("mae", cases.Average(c => Math.Abs(c.Error))), ("rmse", Math.Sqrt(cases.Average(c => c.Error * c.Error))),
            ("median_mae", cases.Average(c => Math.Abs(c.MedianError))),
        ];
        if (standardized.Length > 0)
            scores.AddRange(("mean_standardized_error", standardized.Average()), ("rms_standardized_error", Math.Sqrt(standardized.Average(e => e * e))));
        scores.AddRange(("coverage_50", Coverage(0.5)), ("coverage_90", Coverage(0.9)), ("coverage_95", Coverage(0.95)), ("crps", cases.Average(c => c.Predictive.Crps(c.Value))));
        Scores = scores;
    }

    /// <summary>The values that were predicted.</summary>
    public SampleSet Observed { get; }

    /// <summary>The prediction of each.</summary>
    public IReadOnlyList<Predictive> Predictions { get; }

    /// <summary>Named scores. Errors are the predicted mean less the observed value; <c>median_mae</c> is that of the predicted median.</summary>
    public IReadOnlyList<(string Name, double Value)> Scores { get; }

    /// <summary>What was decided on the way.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Predicts each sample from all that lie elsewhere: in closed form where there is one, else by leaving it out in earnest.</summary>
    public static Validation LeaveOneOut(Predictor predictor, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        if (predictor.LeaveOneOut(cancellation) is { } closed)
            return new(predictor, predictor.Samples, predictor.Sites.OfSample.Select(site => closed[site]));
        return predictor.Sites.Count <= MostRefits
            ? KFold(predictor, predictor.Sites.Count, 0, progress, cancellation)
            : new(predictor, predictor.Samples, Folds(predictor, 20, 0, progress, cancellation), "This predictor has no closed form for leaving one out, and the samples are many: used 20 folds.");
    }

    /// <summary>Splits the sample locations at random into folds, and predicts each fold from the others.</summary>
    public static Validation KFold(Predictor predictor, int folds, long seed = 0, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        new(predictor, predictor.Samples, Folds(predictor, Require.Between(folds, 2, predictor.Sites.Count, "The number of folds"), seed, progress, cancellation));

    /// <summary>Predicts other samples.</summary>
    public static Validation Against(Predictor predictor, SampleSet withheld, CancellationToken cancellation = default) => new(predictor, withheld, predictor.Predict(withheld.Points, cancellation));

    /// <summary>The share of the observed values inside the central interval of this probability.</summary>
    public double Coverage(double probability) =>
        Predictions.Zip(Observed.Data, (p, value) => p.Quantile((1 - Require.Probability(probability, "The interval's probability")) / 2) <= value && value <= p.Quantile((1 + probability) / 2) ? 1.0 : 0).Average();

    private static Predictive[] Folds(Predictor predictor, int folds, long seed, IProgress<double>? progress, CancellationToken cancellation)
    {
        var (samples, predictions) = (predictor.Samples, new Predictive[predictor.Samples.Count]);
        int[] turn = Streams.Open(seed, Purpose.Folds).Permutation(predictor.Sites.Count);
        for (int fold = 0; fold < folds; fold++, progress?.Report((double)fold / folds))
        {
            var left = Enumerable.Range(0, samples.Count).ToLookup(i => turn[predictor.Sites.OfSample[i]] % folds == fold);
            foreach (var (i, prediction) in left[true].Zip(predictor.On(samples.Select([.. left[false]])).Predict(samples.Points.Select([.. left[true]]), cancellation)))
                predictions[i] = prediction;
        }
        return predictions;
    }
}
