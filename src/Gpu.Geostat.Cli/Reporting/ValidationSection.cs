using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Pages;
using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>Whether the map can be trusted: how close it comes, and whether its intervals are honest.</summary>
internal sealed class ValidationSection(Study study)
{
    /// <summary>An error above this share of that of no map at all leaves the map little to say.</summary>
    private const double HardlyBetter = 0.95;

    private const double Nominal = 0.9;

    /// <summary>A coverage is off if it misses by so many standard errors, and by at least this much.</summary>
    private const double StandardErrors = 2.5;
    private const double HarmlessMiss = 0.03;

    private static readonly (string Words, string Name)[] OfNumbers =
    [
        ("Mean error", "mean_error"),
        ("Mean absolute error", "mae"),
        ("Root mean square error", "rmse"),
        ("The same without the other variables", "rmse_alone"),
        ("The same where no variable is sampled", "rmse_unsampled"),
        ("Error over its predicted size, ideally 1", "rms_standardized_error"),
        ("Share inside the 50 % interval", "coverage_50"),
        ("Share inside the 90 % interval", "coverage_90"),
        ("Continuous ranked probability score", "crps"),
    ];

    private static readonly (string Words, string Name)[] OfClasses =
    [
        ("Share of classes that are predicted rightly", "accuracy"),
        ("The same with no map", "accuracy_of_proportions"),
        ("Brier score, of which lower is better", "brier"),
        ("The same with no map", "brier_of_proportions"),
    ];

    private readonly Survey _survey = study.Survey;

    public void Fill(Section section, ChosenModel model)
    {
        section.Say(
            "Samples are left out and predicted from the others. Where the dots of "
                + "the calibration follow the diagonal, "
                + "the stated probabilities are honest. The model is not fitted anew, "
                + "so the scores flatter it a little."
        );
        if (_survey.HasManyClassSamples)
        {
            section.Say(
                "So many samples are left out in a few large parts. The map has all of "
                    + "them, and is a little better for that."
            );
        }
        section.ShowCommand(model.ValidationStep.Typed);
        Outcome outcome = model.Validation ?? study.Runner.Run(model.ValidationStep);
        outcome.TellTo(section, NoteKind.Folds, NoteKind.Ties, NoteKind.Neighborhood);
        ResultTable scores = outcome.Table;

        if (_survey.Kind == ValueKind.Classes)
        {
            JudgeClasses(section, scores);
            section.Table(
                ["Score", "Value"],
                OfClasses.Select(Cell[] (score) => [Cell.Named(score.Words, score.Name), Cell.Of(scores[score.Name])])
            );
        }
        else
        {
            foreach (Variable variable in _survey.Variables)
                Judge(section, variable, name => ScoreOf(scores, variable, name));
            Tabulate(section, scores);
        }
        section.Show(outcome.Panels);
    }

    private double? ScoreOf(ResultTable scores, Variable variable, string name) =>
        scores[_survey.Kind == ValueKind.Joint ? $"{variable.Name}_{name}" : name];

    private void Tabulate(Section section, ResultTable scores)
    {
        Variable[] variables = _survey.Variables;
        IEnumerable<Cell[]> rows = OfNumbers
            .Where(score => ScoreOf(scores, variables[0], score.Name) is not null)
            .Select(
                Cell[] (score) =>
                    [
                        Cell.Named(score.Words, score.Name),
                        .. variables.Select(variable => Cell.Of(ScoreOf(scores, variable, score.Name))),
                    ]
            );
        section.Table(["Score", .. variables.Select(variable => variable.Name)], rows);
    }

    private void Judge(Section section, Variable variable, Func<string, double?> score)
    {
        // Between the samples of a map, no other variable is known either.
        double error = score("rmse_unsampled") ?? score("rmse")!.Value;
        double spread = study.SpreadOf(variable);
        double coverage = score("coverage_90")!.Value;
        string finding =
            $"Samples that are left out are predicted with a typical error (RMSE) of {Cell.Rounded(error)}, against a "
            + $"standard deviation of {Cell.Rounded(spread)}. The 90 % intervals hold {Cell.Percent(coverage)} of them.";
        Tell(section, study.About(variable, finding));

        if (error > HardlyBetter * spread)
        {
            const string Weak =
                "The map predicts hardly better than the plain mean. The samples lie too far apart for how quickly "
                + "the values change, or a few extreme values outweigh the rest.";
            section.Warn(study.About(variable, Weak));
        }

        double standardError = Math.Sqrt(Nominal * (1 - Nominal) / variable.Samples.Count);
        double allowed = Math.Max(HarmlessMiss, StandardErrors * standardError);
        if (coverage < Nominal - allowed)
        {
            string narrow =
                $"The map is more certain than it should be: its 90 % intervals hold only {Cell.Percent(coverage)} of the samples.";
            section.Warn(study.About(variable, narrow));
        }
        else if (coverage > Nominal + allowed)
        {
            section.Say(
                study.About(
                    variable,
                    "The intervals hold more than they claim, so they are cautious. Tied values do that too."
                )
            );
        }
    }

    private void JudgeClasses(Section section, ResultTable scores)
    {
        double Score(string name) => scores[name]!.Value;
        Tell(
            section,
            $"The likeliest class is right for {Cell.Percent(Score("accuracy"))} of the samples that are left out, against "
                + $"{Cell.Percent(Score("accuracy_of_proportions"))} with no map."
        );
        if (Score("brier") > HardlyBetter * Score("brier_of_proportions"))
        {
            section.Warn(
                "The map predicts hardly better than the classes' plain shares. The samples lie "
                    + "too far apart for the size of their patches."
            );
        }
    }

    private void Tell(Section section, string finding)
    {
        section.Say(finding);
        study.Page.Findings.Add(finding);
    }
}
