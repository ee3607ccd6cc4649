using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Pages;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>
/// Fits the model. For one variable in a plane it tries a few, and keeps the simplest unless another predicts clearly
/// better. The fits of several variables, of classes and of holes make such choices themselves.
/// </summary>
internal sealed class ModelSection(Study study, MarginalSection marginals)
{
    /// <summary>Fewer samples leave too few pairs in each direction.</summary>
    private const int FewestForAnisotropy = 50;

    /// <summary>
    /// A score that is lower by a share g gains about n g in log-likelihood. Two idle parameters gain this much in one
    /// survey of fifty.
    /// </summary>
    private const double ClearGain = 4;

    /// <summary>A smaller share is not worth a harder model, however many samples can show it.</summary>
    private const double LeastGain = 0.005;

    private static readonly Setting Anisotropic = new("--anisotropic");
    private static readonly Setting LinearTrend = new("--trend", "linear");

    private readonly Survey _survey = study.Survey;
    private readonly Request _request = study.Request;

    public ChosenModel? Chosen { get; private set; }

    public void Fill(Section section)
    {
        Setting[] given = [.. new[] { _request.Model, marginals.Chosen, _request.Trend }.OfType<Setting>()];
        bool isOpen = _survey.Kind == ValueKind.Single && _request.Model is null;
        if (isOpen && _survey.Dimension < 3)
        {
            Chosen = Compare(section, given);
        }
        else
        {
            section.Say(Method());
            bool isVolume = isOpen && _survey.HasDirections;
            Chosen = Fit(section, "model", "model", isVolume ? [.. given, Anisotropic] : given);
        }

        Chosen.Fit.TellTo(
            section,
            NoteKind.ModelChoice,
            NoteKind.FitQuality,
            NoteKind.Subsample,
            NoteKind.Units,
            NoteKind.Ties
        );
        section.Quote(TextOf(Chosen));
        section.Show(Chosen.Fit.Panels);
        if (Chosen.Longest is { Range: < double.PositiveInfinity } longest)
            study.Page.Findings.Add(FindingOf(longest));
    }

    /// <summary>Without the values of an empirical marginal, which would bury the rest.</summary>
    private static string TextOf(ChosenModel model) =>
        model.Saved.Field is { } file
            ? file.Model.ToText(file.KrigingTrend, withValues: false)
            : model.Fit.Transcript.Printed;

    private static double ScoreOf(ChosenModel model) => model.Validation!.Table["crps"]!.Value;

    private string FindingOf(CovarianceStructure longest)
    {
        string Reach(double ratio) => $"{Cell.Rounded(longest.Range * ratio)} {study.Units.Length}".TrimEnd();

        if (longest.Range * longest.Anisotropy.MinorRatio > _survey.Diagonal)
            return "The model's correlation reaches beyond the survey.";
        Anisotropy axes = longest.Anisotropy;
        string across =
            axes.MinorRatio == 1
                ? ""
                : Invariant($" along the azimuth {axes.Azimuth:F0}°, and {Reach(axes.MinorRatio)} across it");
        string vertical = _survey.Dimension == 3 ? $"; vertically, {Reach(axes.VerticalRatio)}" : "";
        return $"The model's correlation reaches over a distance of {Reach(1)}{across}{vertical}.";
    }

    private string Method()
    {
        if (_request.Model is not null)
            return "The model is the one that was given, with anything that it leaves out fitted.";
        return _survey.Kind switch
        {
            ValueKind.Classes => "One or two Gaussian fields are cut into the classes by a rule. The "
                + "rule, the ranges and any anisotropy "
                + "are those that make the pairs of samples likeliest.",
            ValueKind.Joint =>
                "The variables share their ranges, and their sills say how they go together. The family, an anisotropy "
                    + "and a second structure are chosen by likelihood.",
            _ => "Layers are seldom as thick as they are wide, so the ranges are fitted by direction.",
        };
    }

    private ChosenModel Fit(Section section, string name, string file, Setting[] settings)
    {
        Setting saved = _request.Result("--out", $"{file}.json");
        Step step = _request
            .StepOf("fit")
            .With([
                .. settings,
                .. _request.Declustering,
                .. _request.Kriging,
                .. _request.Device,
                saved,
                _request.Plot(file),
            ]);
        section.ShowCommand(step.Typed);
        Outcome fit = study.Runner.Run(step);

        Setting model = saved with { Name = "--model" };
        return new ChosenModel(name, model, SavedModel.Read(study.Runner.PathOf(saved)), fit)
        {
            ValidationStep = _request
                .StepOf("validate", model)
                .With([.. study.Neighbors, .. Folds(), _request.Plot($"{file}-validation")]),
        };
    }

    /// <summary>Each fold of classes draws all of its samples anew, so many samples get few folds.</summary>
    private Setting[] Folds()
    {
        const int SamplesInAllFolds = 200_000;
        const int MostFolds = 5;
        return _survey.HasManyClassSamples
            ? [Setting.Of("--folds", Math.Clamp(SamplesInAllFolds / _survey.Count, 2, MostFolds))]
            : [];
    }

    private ChosenModel Compare(Section section, Setting[] given)
    {
        ChosenModel simplest = Fit(section, "The same in all directions", "isotropic", given);
        List<(string Name, string File, Setting[] Settings)> rivals = [];
        if (_survey.HasDirections && _survey.Count >= FewestForAnisotropy)
            rivals.Add(("Longer in one direction", "anisotropic", [.. given, Anisotropic]));

        // A range beyond half of the survey means that the variogram keeps rising.
        if (_request.Trend is null && simplest.Longest?.Range > _survey.Diagonal / 2)
        {
            Setting marginal = _request.Marginal
                ?? new Setting("--marginal", marginals.FamilyUnderTrend(_survey.Variables[0]));
            rivals.Add(($"With a linear trend, and the marginal {marginal.Value}", "trend", [marginal, LinearTrend]));
        }
        if (rivals.Count == 0)
        {
            string why = _survey.HasDirections
                ? "the samples are too few to tell directions apart"
                : "these coordinates have no directions";
            section.Say($"A nugget and one structure are fitted to the variogram. It has one range, since {why}.");
            return simplest;
        }

        ChosenModel Validated(ChosenModel model)
        {
            section.ShowCommand(model.ValidationStep.Typed);
            return model with { Validation = study.Runner.Run(model.ValidationStep) };
        }

        List<ChosenModel> tried = [];
        try
        {
            tried.Add(Validated(simplest));
            foreach ((string name, string file, Setting[] settings) in rivals)
                tried.Add(Validated(Fit(section, name, file, settings)));
        }
        catch (InvalidInputException error)
        {
            section.Note($"Not every model could be tried. {study.ReasonOf(error)}");
        }
        return tried.Count == 0 ? simplest : Choose(section, tried);
    }

    /// <summary>The first is the simplest.</summary>
    private ChosenModel Choose(Section section, List<ChosenModel> tried)
    {
        double needed = Math.Max(LeastGain, ClearGain / _survey.Count);
        ChosenModel best = tried.MinBy(ScoreOf)!;
        double gain = 1 - ScoreOf(best) / ScoreOf(tried[0]);
        ChosenModel chosen = gain >= needed ? best : tried[0];

        string verdict = best == tried[0] ? "No other does" : $"The best of them gains {Cell.Percent(gain)}";
        section.Say(
            "Each of these models is a nugget and one structure, fitted to the "
                + "variogram and scored on samples that are "
                + "left out. A lower CRPS means predictions that are both closer and "
                + "more honest. The simplest model stands "
                + $"unless another scores better by {Cell.Percent(needed)}, since less could be chance. {verdict}."
        );
        if (chosen.Given("--marginal") != tried[0].Given("--marginal"))
            section.Say("The chosen model's own marginal takes the place of the one above.");
        Cell[] RowOf(ChosenModel model) =>
            [
                model.Name,
                Cell.Of(ScoreOf(model)),
                Cell.Of(model.Validation!.Table["rmse"]),
                model == chosen ? "chosen" : "",
            ];
        section.Table(["Model", "CRPS", "RMSE", ""], tried.Select(RowOf));
        return chosen;
    }
}
