using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Prediction;

/// <summary>Predictions set against values that they did not use. The model itself is not refitted.</summary>
public sealed class Validation
{
    /// <summary>
    /// Beyond this many samples, a predictor with no closed form is validated in a few folds instead of one by one.
    /// </summary>
    private const int MostRefits = 300;
    private const int FoldsInstead = 20;

    /// <summary>
    /// Holes are left out one by one up to this many of them times the sites, which takes some seconds.
    /// </summary>
    private const int MostHoleRefitWork = 200_000;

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

        _processor = predictor.Processor;

        // What was observed includes the measurement error that kriging filters out.
        double ErrorOf(int sample) =>
            observed.Errors is { } own
                ? MeasurementError.Beneath(predictor.Model.Marginal, own[sample])
                : predictor.LatentError;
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
        if (sites.Count < 2)
            throw new InvalidInputException("Leaving one out needs samples at two places at least.");
        var notes = new NoteList();
        int[] groupOfSite = GroupsOf(predictor, notes);
        int groups = groupOfSite.Max() + 1;
        bool hasHoles = predictor.Samples.Holes is not null;
        if (!hasHoles && predictor.LeaveOneOut(progress, cancellation) is { } bySite)
        {
            progress?.Report(1);
            return new Validation(predictor, predictor.Samples, bySite.Pick(sites.OfSample), notes);
        }

        bool areFew =
            groups <= MostRefits
            && (!hasHoles || groups <= FoldsInstead || (long)groups * sites.Count <= MostHoleRefitWork);
        if (!areFew)
        {
            string reason = hasHoles
                ? "The holes are too many to leave out one by one"
                : "This predictor has no closed form for leaving one out, and the samples are many";
            notes.Inform(NoteKind.Folds, $"{reason}: used {FoldsInstead} folds.");
        }
        Predictive[] predictions = PredictFolds(
            predictor,
            groupOfSite,
            areFew ? groups : FoldsInstead,
            seed: 0,
            notes,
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
        Predictive[] predictions = PredictFolds(
            predictor,
            GroupsOf(predictor, notes),
            folds,
            seed,
            notes,
            progress,
            cancellation
        );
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
        if (Observations.Of(predictor.Samples).DetectionLimit is not { } limit)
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

    /// <summary>What is left out together, numbered from 0: each site's hole, or the site itself.</summary>
    private static int[] GroupsOf(Predictor predictor, NoteList notes)
    {
        if (predictor.Sites.Merged.Holes is not { } holes)
        {
            WarnOfStrings(predictor, notes);
            return [.. Enumerable.Range(0, predictor.Sites.Count)];
        }

        // In the order of the sites, so that the order of the rows is of no account.
        Dictionary<int, int> numberOf = holes.Distinct().Index().ToDictionary(hole => hole.Item, hole => hole.Index);
        if (numberOf.Count < 2)
        {
            throw new InvalidInputException(
                "All samples are of one hole, so none is left when that is left out. Validate without the holes."
            );
        }
        notes.Inform(NoteKind.Folds, $"Whole holes are left out, of which there are {numberOf.Count}.");
        return Array.ConvertAll(holes, hole => numberOf[hole]);
    }

    private static void WarnOfStrings(Predictor predictor, NoteList notes)
    {
        if (SampleStrings.Find(predictor.SamplesInMetres, predictor.Processor) is not { } strings)
            return;
        notes.Warn(
            NoteKind.Folds,
            $"the samples lie in {strings.Plural}, and each is predicted from its neighbors in its own, so these scores are far "
                + $"better than those of a map between them.",
            new Remedy(RemedyKind.NameHoles, "Give the samples their holes, with WithHoles, to leave out whole ones.")
        );
    }

    /// <summary>Samples at one site share a fold, or each would predict its twin.</summary>
    private static Predictive[] PredictFolds(
        Predictor predictor,
        int[] groupOfSite,
        int folds,
        long seed,
        NoteList notes,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        SampleSet samples = predictor.Samples;
        int groups = groupOfSite.Max() + 1;
        Require.Between(folds, 2, groups, "The number of folds");
        int[] turnOfGroup = Streams.Open(seed, Purpose.Folds).Permutation(groups);
        int[] foldOfSample = Array.ConvertAll(predictor.Sites.OfSample, site => turnOfGroup[groupOfSite[site]] % folds);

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
