using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Each of several variables set against values that its prediction did not use, beside kriging it alone. The model
/// itself is not refitted.
/// </summary>
public sealed class JointValidation
{
    /// <summary>
    /// A fold sets up all variables anew, twice for each, so only this many samples are left out one by one.
    /// </summary>
    private const int MostRefits = 40;

    private JointValidation(JointPredictor predictor, Outcome[] outcomes, NoteList notes)
    {
        Names = predictor.Model.Names;
        Variables = Array.ConvertAll(outcomes, outcome => outcome.Together);
        IEnumerable<(string, double)> NamedScores(Outcome outcome, int variable) =>
            outcome
                .Scores()
                .Select(score => (SummaryStatistics.NameOf(Names[variable], score.Name, Names.Count), score.Value));
        Scores = [.. outcomes.SelectMany(NamedScores)];
        TypedNotes = notes.ToArray();
    }

    /// <summary>The variables' names.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Each variable's validation, in which the other variables' samples stay.</summary>
    public IReadOnlyList<Validation> Variables { get; }

    /// <summary>
    /// Each variable's <see cref="Validation.Scores"/>, with its name in front if there are several. <c>rmse_alone</c>
    /// is that of kriging it alone, and <c>gain</c> the share of that error which the others remove. In
    /// <c>rmse_unsampled</c> the others' samples at the same places are left out too, as between the samples of a map.
    /// </summary>
    public IReadOnlyList<(string Name, double Value)> Scores { get; }

    /// <summary>What was decided on the way.</summary>
    public IReadOnlyList<Note> TypedNotes { get; }

    /// <summary>Predicts each value from all others, or each hole of a variable from all other values.</summary>
    public static JointValidation LeaveOneOut(
        JointPredictor predictor,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => LeaveOut(predictor, folds: null, seed: 0, progress, cancellation);

    /// <summary>
    /// Splits each variable's places, or their holes, at random into folds, and predicts each fold from the rest.
    /// </summary>
    public static JointValidation KFold(
        JointPredictor predictor,
        int folds,
        long seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => LeaveOut(predictor, folds, seed, progress, cancellation);

    /// <summary>Predicts other samples of the same variables, of which none is used.</summary>
    public static JointValidation Against(
        JointPredictor predictor,
        JointSamples withheld,
        CancellationToken cancellation = default
    )
    {
        if (withheld.Count != predictor.Model.Count)
        {
            throw InvalidInputException.Because(
                $"The predictor has {predictor.Model.Count} variable(s), but {withheld.Count} are withheld. Give the "
                    + $"same."
            );
        }

        var notes = new NoteList();
        Outcome OutcomeOf(int variable, NoteList own)
        {
            Validation together = Scored(
                predictor,
                variable,
                withheld[variable],
                predictor.Predict(withheld[variable].Points, cancellation)[variable],
                own
            );
            return new Outcome(
                together,
                Validation.Against(Alone(predictor, variable, cancellation), withheld[variable], cancellation),
                Unsampled: null
            );
        }
        return new JointValidation(
            predictor,
            Arrays.From(withheld.Count, variable =>
                notes.About(predictor.Model.Names[variable], own => OutcomeOf(variable, own))
            ),
            notes
        );
    }

    private static JointValidation LeaveOut(
        JointPredictor predictor,
        int? folds,
        long seed,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        JointData data = predictor.Data;
        int count = data.Model.Count;
        var notes = new NoteList();
        if (count > 1)
        {
            notes.Inform(
                NoteKind.Folds,
                $"A value is left out while the other variables stay, also at its own place. Between the samples none "
                    + $"is known, and rmse_unsampled holds."
            );
        }

        bool isOneByOne = folds is null && data.Samples![0].Holes is null;
        Predictive[][]? ClosedForm(bool wholePlace) =>
            isOneByOne ? predictor.LeaveOneOut(wholePlace, cancellation) : null;
        Predictive[][]?[] closedForms =
        [
            ClosedForm(wholePlace: false),
            count > 1 ? ClosedForm(wholePlace: true) : null,
        ];

        Outcome OutcomeOf(int variable, NoteList own)
        {
            int computed = Array.IndexOf(data.Order, variable);
            Sites sites = data.Measured[computed].Sites;
            FoldPlan.RequireTwoPlaces(sites);
            var plan = new FoldPlan(sites, data.Samples![computed], predictor.Backend.Processor, own);
            int? refits = closedForms[0] is null ? folds ?? plan.FoldsForOneByOne(MostRefits) : null;

            Predictive[] Predict(bool wholePlace)
            {
                if (refits is not { } number)
                    return closedForms[wholePlace ? 1 : 0]![computed].Pick(sites.OfSample);

                FoldPlan.PredictFold<Predictive> predictFold = (withheld, kept) =>
                    PredictFold(predictor, computed, withheld, kept, wholePlace, cancellation);
                return plan.Run(number, seed, predictFold, predictor.TypedNotes, progress: null);
            }

            Validation Validate(bool wholePlace) =>
                Scored(predictor, variable, predictor.Samples[variable], Predict(wholePlace), own);

            Validation together = Validate(wholePlace: false);
            Predictor alone = Alone(predictor, variable, cancellation);
            Validation ofAlone = refits is { } same
                ? Validation.KFold(alone, same, seed, progress: null, cancellation)
                : Validation.LeaveOneOut(alone, progress: null, cancellation);
            var outcome = new Outcome(together, ofAlone, count > 1 ? Validate(wholePlace: true) : null);
            progress?.Report((variable + 1.0) / count);
            return outcome;
        }
        return new JointValidation(
            predictor,
            Arrays.From(count, variable =>
                notes.About(predictor.Model.Names[variable], own => OutcomeOf(variable, own))
            ),
            notes
        );
    }

    private static (IReadOnlyList<Predictive>, IEnumerable<Note>) PredictFold(
        JointPredictor predictor,
        int variable,
        int[] withheld,
        int[] kept,
        bool wholePlace,
        CancellationToken cancellation
    )
    {
        JointSamples all = predictor.Data.Samples!;
        int[][] placeOf = all.PlacesOf(predictor.Data.Covariance.Pooled.Positions, out _);
        HashSet<int> emptied = wholePlace ? [.. placeOf[variable].Pick(withheld)] : [];
        SampleSet PartOf(SampleSet own, int other)
        {
            int[] left =
                other == variable
                    ? kept
                    : Arrays.IndicesWhere(own.Count, sample => !emptied.Contains(placeOf[other][sample]));
            if (left.Length == 0)
            {
                throw new InvalidInputException(
                    $"One fold holds every sample of '{all.Names[other]}'. Use more folds."
                );
            }
            return own.Select(left);
        }

        JointPredictor fromKept = predictor.On(all.With(PartOf));
        return (
            fromKept.PredictInMetres(all[variable].Points.Select(withheld), cancellation)[variable],
            fromKept.TypedNotes
        );
    }

    private static Validation Scored(
        JointPredictor predictor,
        int variable,
        SampleSet observed,
        IEnumerable<Predictive> predictions,
        NoteList notes
    )
    {
        var subject = new Validation.Subject(
            predictor.Model.Marginals[variable],
            predictor.Samples[variable],
            predictor.Options,
            LatentError: 0,
            predictor.Backend.Processor
        );
        return new Validation(subject, observed, predictions, notes);
    }

    /// <summary>
    /// A variable's own kriging, with its direct covariance. Beneath a Bernstein copula or a secondary variable that is
    /// not the variable's own, and one is fitted.
    /// </summary>
    private static Predictor Alone(JointPredictor predictor, int variable, CancellationToken cancellation)
    {
        JointModel model = predictor.Model;
        SampleSet samples = predictor.Samples[variable].WithoutWeights();
        Marginal? marginal = model.Marginals[variable];
        CovarianceModel covariance = model.Covariance.Direct(variable);
        if (model.Bernstein is not null || model.Secondary is not null)
        {
            covariance = ModelFit
                .Fit(samples, new FitOptions { Spec = ModelSpec.Of(marginal?.Spec) }, predictor.Backend, cancellation)
                .Model.Covariance;
        }

        Trend? trend = model.Means is { } means ? Trend.Known(means[variable]) : model.Trend;
        KrigingOptions options = predictor.Options with { Trend = trend };
        var alone = new FieldModel(covariance, marginal);
        return new Predictor(alone, samples, options, PredictionMethod.PlugIn, predictor.Seed, predictor.Backend);
    }

    private sealed record Outcome(Validation Together, Validation Alone, Validation? Unsampled)
    {
        public IEnumerable<(string Name, double Value)> Scores()
        {
            // A variable that no other helps differs from itself alone by rounding, which is no gain.
            const int Digits = 12;
            double gain = Alone.Rmse > 0 ? Math.Round(1 - Together.Rmse / Alone.Rmse, Digits) + 0 : 0;
            (string, double)[] between = Unsampled is null ? [] : [("rmse_unsampled", Unsampled.Rmse)];
            return [.. Together.Scores, ("rmse_alone", Alone.Rmse), ("gain", gain), .. between];
        }
    }
}
