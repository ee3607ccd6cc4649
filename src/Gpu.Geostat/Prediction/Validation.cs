using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>Predictions set against values that they did not use. The model itself is not refitted.</summary>
public sealed class Validation
{
    /// <summary>
    /// Beyond this many samples, a predictor with no closed form is validated in a few folds instead of one by one.
    /// </summary>
    private const int MostRefits = 300;

    private const int SamplesPerWorkItem = 16;
    private const string RmseName = "rmse";

    private readonly Processor _processor;

    private Validation(Predictor predictor, SampleSet observed, IEnumerable<Predictive> predictions, NoteList notes)
        : this(
            new Subject(
                predictor.Model.Marginal,
                predictor.Samples,
                predictor.Options,
                predictor.LatentError,
                predictor.Processor
            ),
            observed,
            predictions,
            notes
        ) { }

    internal Validation(Subject subject, SampleSet observed, IEnumerable<Predictive> predictions, NoteList notes)
    {
        if (subject.Options.Block is not null)
        {
            throw new InvalidInputException(
                "Samples are points, so block estimates cannot be validated against them. Drop the block."
            );
        }

        Observed = observed;
        WarnOfDetectionLimit(subject, observed, notes);
        _processor = subject.Processor;

        // What was observed includes the measurement error that kriging filters out.
        double ErrorOf(int sample) =>
            observed.Errors is { } own ? MeasurementError.Beneath(subject.Marginal, own[sample]) : subject.LatentError;
        Predictive AsMeasured(Predictive prediction, int sample) =>
            ErrorOf(sample) > 0 ? prediction.Measured(ErrorOf(sample)) : prediction;
        Predictions = [.. predictions.Select(AsMeasured)];
        Scored = observed.Limits is null ? observed.Data : WithinLimits(notes);
        TypedNotes = notes.ToArray();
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

    /// <summary>The observed values, with a draw in the place of each non-detect.</summary>
    internal double[] Scored { get; }

    internal double Rmse => Scores.First(score => score.Name == RmseName).Value;

    /// <summary>
    /// Predicts each sample from all that lie elsewhere: in closed form where there is one, else by leaving it out in
    /// earnest. Samples that have holes are left out a whole hole at a time.
    /// </summary>
    public static Validation LeaveOneOut(
        Predictor predictor,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Sites sites = predictor.Sites;
        FoldPlan.RequireTwoPlaces(sites);
        var notes = new NoteList();
        var plan = new FoldPlan(sites, predictor.SamplesInMetres, predictor.Processor, notes);
        if (!plan.HasHoles && predictor.LeaveOneOut(progress, cancellation) is { } bySite)
        {
            progress?.Report(1);
            return new Validation(predictor, predictor.Samples, bySite.Pick(sites.OfSample), notes);
        }

        Predictive[] predictions = PredictFolds(
            predictor,
            plan,
            plan.FoldsForOneByOne(MostRefits),
            seed: 0,
            progress,
            cancellation
        );
        return new Validation(predictor, predictor.Samples, predictions, notes);
    }

    /// <summary>
    /// Splits the sample locations, or their holes, at random into folds, and predicts each fold from the others.
    /// </summary>
    public static Validation KFold(
        Predictor predictor,
        int folds,
        long seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var notes = new NoteList();
        var plan = new FoldPlan(predictor.Sites, predictor.SamplesInMetres, predictor.Processor, notes);
        Predictive[] predictions = PredictFolds(predictor, plan, folds, seed, progress, cancellation);
        return new Validation(predictor, predictor.Samples, predictions, notes);
    }

    /// <summary>Predicts other samples.</summary>
    public static Validation Against(
        Predictor predictor,
        SampleSet withheld,
        CancellationToken cancellation = default
    ) => new(predictor, withheld, predictor.Predict(withheld.Points, cancellation), new NoteList());

    /// <summary>The share of the observed values inside the central interval of this probability.</summary>
    public double Coverage(double probability)
    {
        Require.Probability(probability, "The interval's probability");
        bool Covers(Predictive prediction, double value) =>
            prediction.Quantile((1 - probability) / 2) <= value && value <= prediction.Quantile((1 + probability) / 2);

        return Each((prediction, value) => Covers(prediction, value) ? 1 : 0).Average();
    }

    /// <summary>Such a sample's true value is lower than the limit, by an amount that nobody knows.</summary>
    private static void WarnOfDetectionLimit(Subject subject, SampleSet observed, NoteList notes)
    {
        if (subject.Marginal is not { IsDiscrete: false } marginal)
            return;
        if (Observations.Of(subject.Samples).DetectionLimit is not { } limit)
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

    private static Predictive[] PredictFolds(
        Predictor predictor,
        FoldPlan plan,
        int folds,
        long seed,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        (IReadOnlyList<Predictive>, IEnumerable<Note>) PredictFold(int[] withheld, int[] kept)
        {
            Predictor fromKept = predictor.On(predictor.Samples.Select(kept));
            return (fromKept.Predict(predictor.Samples.Points.Select(withheld), cancellation), fromKept.TypedNotes);
        }
        return plan.Run(folds, seed, PredictFold, predictor.TypedNotes, progress);
    }

    private static double RootMeanSquare(double[] values) => Math.Sqrt(values.Average(value => value * value));

    /// <summary>A number from each prediction and its observed value.</summary>
    private double[] Each(Func<Predictive, double, double> measure) =>
        _processor.Map(Observed.Count, SamplesPerWorkItem, i => measure(Predictions[i], Scored[i]));

    /// <summary>
    /// Leaving out the non-detects would score only high values, and taking their limits too high ones. A draw from the
    /// part of each prediction beyond its limit leaves every score of a right model as it would be, and a prediction
    /// far from that part still counts as wrong. The draws' probabilities are spread evenly.
    /// </summary>
    private double[] WithinLimits(NoteList notes)
    {
        // No quantile is asked for beyond this, where a limit itself is the nearest value that it allows.
        const double LeastTail = 1e-9;

        double[] values = [.. Observed.Data];
        double Beyond(int sample) =>
            Observed.LimitOf(sample) == Censoring.Below
                ? Predictions[sample].Cdf(Math.BitDecrement(values[sample]))
                : 1 - Predictions[sample].Cdf(values[sample]);
        int[] censored = Arrays.IndicesWhere(values.Length, sample => !Observed.IsMeasured(sample));
        double[] chances = Array.ConvertAll(censored, Beyond);
        foreach ((int turn, int index) in Ranking.Order(chances).Index())
        {
            int sample = censored[index];
            double tail = chances[index] * GoldenSteps.After(turn, start: 0.5);
            if (tail > LeastTail)
            {
                values[sample] = Predictions[sample]
                    .Quantile(Observed.LimitOf(sample) == Censoring.Below ? tail : 1 - tail);
            }
        }

        notes.Inform(
            NoteKind.Ties,
            $"Each of the {censored.Length} non-detects is scored at a draw from the part of its prediction that lies beyond its limit."
        );
        return values;
    }

    private List<(string Name, double Value)> Score()
    {
        double[] errors = Each((prediction, value) => prediction.Mean - value);
        double[] medianErrors = Each((prediction, value) => prediction.Quantile(0.5) - value);
        List<(string Name, double Value)> scores = [];
        scores.Add(("count", errors.Length));
        scores.Add(("mean_error", errors.Average()));
        scores.Add(("mae", errors.Average(Math.Abs)));
        scores.Add((RmseName, RootMeanSquare(errors)));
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

    /// <summary>What made the predictions of one variable.</summary>
    /// <param name="Marginal">Its marginal, if it has one.</param>
    /// <param name="Samples">The samples that it has.</param>
    /// <param name="Options">How it uses them.</param>
    /// <param name="LatentError">The variance of a measurement's error in the Gaussian field, if all share one.</param>
    /// <param name="Processor">The threads.</param>
    internal sealed record Subject(
        Marginal? Marginal,
        SampleSet Samples,
        KrigingOptions Options,
        double LatentError,
        Processor Processor
    );
}
