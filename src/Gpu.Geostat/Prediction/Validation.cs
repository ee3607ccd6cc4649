using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Prediction;

/// <summary>Predictions set against values that they did not use. The model itself is not refitted.</summary>
public sealed class Validation
{
    /// <summary>
    /// Beyond this many samples, a predictor with no closed form is validated in a few folds instead of one by one.
    /// </summary>
    private const int MostRefits = 300;
    private const int FoldsInstead = 20;

    private const int SamplesPerWorkItem = 16;

    private readonly Processor _processor;

    private Validation(
        Predictor predictor,
        SampleSet observed,
        IEnumerable<Predictive> predictions,
        NoteList? notes = null
    )
    {
        if (predictor.Options.Block is not null)
        {
            throw new InvalidInputException(
                "Samples are points, so block estimates cannot be validated against them. Drop the block."
            );
        }

        Observed = observed;
        notes ??= new NoteList();
        WarnOfDetectionLimit(predictor, observed, notes);
        TypedNotes = notes.ToArray();
        _processor = predictor.Processor;

        // What was observed includes the measurement error that kriging filters out.
        double error = predictor.LatentError;
        Predictions = [.. predictions.Select(prediction => error > 0 ? prediction.Measured(error) : prediction)];
        Scores = Score();
    }

    /// <summary>The values that were predicted.</summary>
    public SampleSet Observed { get; }

    /// <summary>The prediction of each, with any measurement error.</summary>
    public IReadOnlyList<Predictive> Predictions { get; }

    /// <summary>
    /// Named scores. Errors are the predicted mean less the observed value; <c>median_mae</c> is that of the predicted
    /// median.
    /// </summary>
    public IReadOnlyList<(string Name, double Value)> Scores { get; }

    /// <summary>What was decided on the way.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes { get; }

    /// <summary>
    /// Predicts each sample from all that lie elsewhere: in closed form where there is one, else by leaving it out in
    /// earnest.
    /// </summary>
    public static Validation LeaveOneOut(
        Predictor predictor,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Sites sites = predictor.Sites;
        if (sites.Count < 2)
            throw new InvalidInputException("Leaving one out needs samples at two places at least.");
        if (predictor.LeaveOneOut(progress, cancellation) is { } bySite)
        {
            progress?.Report(1);
            return new Validation(predictor, predictor.Samples, bySite.Pick(sites.OfSample));
        }
        if (sites.Count <= MostRefits)
            return KFold(predictor, folds: sites.Count, seed: 0, progress, cancellation);

        var notes = new NoteList();
        notes.Inform(
            NoteKind.Folds,
            $"This predictor has no closed form for leaving one out, and the samples are many: "
                + $"used {FoldsInstead} folds."
        );
        Predictive[] predictions = PredictFolds(predictor, FoldsInstead, seed: 0, notes, progress, cancellation);
        return new Validation(predictor, predictor.Samples, predictions, notes);
    }

    /// <summary>Splits the sample locations at random into folds, and predicts each fold from the others.</summary>
    public static Validation KFold(
        Predictor predictor,
        int folds,
        long seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Require.Between(folds, 2, predictor.Sites.Count, "The number of folds");
        var notes = new NoteList();
        Predictive[] predictions = PredictFolds(predictor, folds, seed, notes, progress, cancellation);
        return new Validation(predictor, predictor.Samples, predictions, notes);
    }

    /// <summary>Predicts other samples.</summary>
    public static Validation Against(
        Predictor predictor,
        SampleSet withheld,
        CancellationToken cancellation = default
    ) => new(predictor, withheld, predictor.Predict(withheld.Points, cancellation));

    /// <summary>The share of the observed values inside the central interval of this probability.</summary>
    public double Coverage(double probability)
    {
        Require.Probability(probability, "The interval's probability");
        bool Covers(Predictive prediction, double value) =>
            prediction.Quantile((1 - probability) / 2) <= value && value <= prediction.Quantile((1 + probability) / 2);

        return Each((prediction, value) => Covers(prediction, value) ? 1 : 0).Average();
    }

    /// <summary>Such a sample's true value is lower than the limit, by an amount that nobody knows.</summary>
    private static void WarnOfDetectionLimit(Predictor predictor, SampleSet observed, NoteList notes)
    {
        if (predictor.Model.Marginal is not { IsDiscrete: false } marginal)
            return;
        if (Ties.DetectionLimit(predictor.Samples.Data) is not { } limit)
            return;

        int atLimit = observed.Data.Count(value => value == limit);
        if (atLimit == 0 || SampleWarnings.IsOwnMass(marginal, limit))
            return;
        notes.Warn(
            NoteKind.Ties,
            $"{atLimit} values at the detection limit are scored as exactly {limit}, though the model predicts what lies "
                + $"below it, so the mean error leans negative. The empirical marginal predicts them as they are recorded."
        );
    }

    /// <summary>Samples at one site share a fold, or each would predict its twin.</summary>
    private static Predictive[] PredictFolds(
        Predictor predictor,
        int folds,
        long seed,
        NoteList notes,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        SampleSet samples = predictor.Samples;
        int[] turnOfSite = Streams.Open(seed, Purpose.Folds).Permutation(predictor.Sites.Count);
        int[] foldOfSample = Array.ConvertAll(predictor.Sites.OfSample, site => turnOfSite[site] % folds);

        var predictions = new Predictive[samples.Count];
        for (int fold = 0; fold < folds; fold++)
        {
            int[] withheld = Arrays.IndicesWhere(samples.Count, sample => foldOfSample[sample] == fold);
            int[] kept = Arrays.IndicesWhere(samples.Count, sample => foldOfSample[sample] != fold);
            Predictor fromKept = predictor.On(samples.Select(kept));
            IReadOnlyList<Predictive> ofFold = fromKept.Predict(samples.Points.Select(withheld), cancellation);
            foreach ((int sample, Predictive prediction) in withheld.Zip(ofFold))
                predictions[sample] = prediction;

            // Folds repeat each other's warnings with other numbers, so the first of each kind stands for all.
            foreach (Note warning in fromKept.TypedNotes.Where(note => note.Severity == NoteSeverity.Warning))
            {
                IEnumerable<Note> earlier = predictor.TypedNotes.Concat(notes.ToArray());
                if (!earlier.Any(note => note.Kind == warning.Kind && note.Severity == warning.Severity))
                    notes.Add(warning);
            }
            progress?.Report((fold + 1.0) / folds);
        }
        return predictions;
    }

    private static double RootMeanSquare(double[] values) => Math.Sqrt(values.Average(value => value * value));

    /// <summary>A number from each prediction and its observed value.</summary>
    private double[] Each(Func<Predictive, double, double> measure) =>
        _processor.Map(Observed.Count, SamplesPerWorkItem, i => measure(Predictions[i], Observed.Data[i]));

    private List<(string Name, double Value)> Score()
    {
        double[] errors = Each((prediction, value) => prediction.Mean - value);
        double[] medianErrors = Each((prediction, value) => prediction.Quantile(0.5) - value);
        List<(string Name, double Value)> scores = [];
        scores.Add(("count", errors.Length));
        scores.Add(("mean_error", errors.Average()));
        scores.Add(("mae", errors.Average(Math.Abs)));
        scores.Add(("rmse", RootMeanSquare(errors)));
        scores.Add(("median_mae", medianErrors.Average(Math.Abs)));

        // A withheld sample that lies on a site is predicted with no variance.
        int[] uncertain = Arrays.IndicesWhere(errors.Length, i => Predictions[i].Variance > 0);
        double[] standardized = Array.ConvertAll(uncertain, i => errors[i] / Math.Sqrt(Predictions[i].Variance));
        if (standardized.Length > 0)
        {
            scores.Add(("mean_standardized_error", standardized.Average()));
            scores.Add(("rms_standardized_error", RootMeanSquare(standardized)));
        }

        scores.Add(("coverage_50", Coverage(0.5)));
        scores.Add(("coverage_90", Coverage(0.9)));
        scores.Add(("coverage_95", Coverage(0.95)));
        scores.Add(("crps", Each((prediction, value) => prediction.Crps(value)).Average()));
        return scores;
    }
}
