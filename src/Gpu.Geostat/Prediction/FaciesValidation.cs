using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Probabilities of classes set against samples that they did not use. The model itself is not refitted.
/// </summary>
public sealed class FaciesValidation
{
    /// <summary>Every fold draws its values anew, so only this many samples or holes are left out one by one.</summary>
    private const int MostRefits = 100;

    private FaciesValidation(
        FaciesPredictor predictor,
        ClassSamples observed,
        IReadOnlyList<double[]> probabilities,
        NoteList notes
    )
    {
        Observed = observed.CodedAs(predictor.Model.Classes);
        Probabilities = probabilities;
        MostLikely = [.. probabilities.Select(FaciesPredictor.LikeliestOf)];
        TypedNotes = notes.ToArray();

        double[] overall = [.. predictor.Model.Proportions];
        double[][] constant = Arrays.Filled(probabilities.Count, overall);
        Scores =
        [
            ("count", probabilities.Count),
            ("accuracy", AccuracyOf(probabilities)),
            ("brier", BrierOf(probabilities)),
            ("accuracy_of_proportions", AccuracyOf(constant)),
            ("brier_of_proportions", BrierOf(constant)),
        ];
    }

    /// <summary>The samples that were predicted, with the model's codes.</summary>
    public ClassSamples Observed { get; }

    /// <summary>For each sample, the probability of each class.</summary>
    public IReadOnlyList<double[]> Probabilities { get; }

    /// <summary>For each sample, the code of the likeliest class.</summary>
    public IReadOnlyList<int> MostLikely { get; }

    /// <summary>
    /// <c>accuracy</c> is the share of the samples whose class is the likeliest, and <c>brier</c> the mean squared
    /// error of the probabilities, summed over the classes. Both are also given for the overall proportions alone.
    /// </summary>
    public IReadOnlyList<(string Name, double Value)> Scores { get; }

    /// <summary>What was decided on the way.</summary>
    public IReadOnlyList<Note> TypedNotes { get; }

    /// <summary>
    /// Predicts each sample, or each hole, from all others. Many are left out in twenty folds instead.
    /// </summary>
    public static FaciesValidation LeaveOneOut(
        FaciesPredictor predictor,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => LeaveOut(predictor, folds: null, seed: 0, progress, cancellation);

    /// <summary>
    /// Splits the sample locations, or their holes, at random into folds, and predicts each fold from the others.
    /// </summary>
    public static FaciesValidation KFold(
        FaciesPredictor predictor,
        int folds,
        long seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => LeaveOut(predictor, folds, seed, progress, cancellation);

    /// <summary>Predicts other samples.</summary>
    public static FaciesValidation Against(
        FaciesPredictor predictor,
        ClassSamples withheld,
        CancellationToken cancellation = default
    ) => new(predictor, withheld, predictor.Predict(withheld.Codes.Points, cancellation), new NoteList());

    private static FaciesValidation LeaveOut(
        FaciesPredictor predictor,
        int? folds,
        long seed,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        SampleSet codes = predictor.Data.Samples.Codes;
        var sites = new Sites(codes, predictor.Data.Sites.Positions, new NoteList());
        FoldPlan.RequireTwoPlaces(sites);
        var notes = new NoteList();
        var plan = new FoldPlan(sites, codes, predictor.Processor, notes);

        (IReadOnlyList<double[]>, IEnumerable<Note>) PredictFold(int[] withheld, int[] kept)
        {
            FaciesPredictor fromKept = predictor.On(codes.Select(kept));
            return (fromKept.PredictInMetres(codes.Points.Select(withheld), cancellation), fromKept.TypedNotes);
        }
        double[][] probabilities = plan.Run(
            folds ?? plan.FoldsForOneByOne(MostRefits),
            seed,
            PredictFold,
            predictor.TypedNotes,
            progress
        );
        return new FaciesValidation(predictor, predictor.Samples, probabilities, notes);
    }

    private double AccuracyOf(IReadOnlyList<double[]> probabilities) =>
        probabilities
            .Select((own, sample) => FaciesPredictor.LikeliestOf(own) == Observed.CodeOf(sample) ? 1.0 : 0)
            .Average();

    private double BrierOf(IReadOnlyList<double[]> probabilities)
    {
        // Σ (pᵢ − 1{i is observed})² = Σ pᵢ² − 2 p_observed + 1.
        return probabilities
            .Select((own, sample) => Vectors.SquaredLength(own) - 2 * own[Observed.CodeOf(sample)] + 1)
            .Average();
    }
}
