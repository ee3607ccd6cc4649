using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Pages;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>The samples' own spatial structure, against what the model assumes.</summary>
/// <param name="study">The study.</param>
/// <param name="model">Null if none could be fitted.</param>
/// <param name="marginal">The one to take if there is no model.</param>
internal sealed class StructureSections(Study study, ChosenModel? model, Setting? marginal)
{
    /// <summary>Fewer samples than this share their pairs between two directions, and not four.</summary>
    private const int FewestForFourDirections = 100;

    /// <summary>The test simulates two hundred fields at the samples. For so many it takes some seconds.</summary>
    private const int MostTested = 5000;

    /// <summary>The test rejects a true model in one survey of a hundred.</summary>
    private const double Significance = 0.01;

    private const double WidestBesideAxis = 22.5;

    private const int LagsOfAsymmetry = 6;

    /// <summary>The first lag then has about as many pairs as there are samples.</summary>
    private const double LeastLagOverSpacing = 0.8;

    /// <summary>Each sample then has some thousands of pairs at most, however many there are.</summary>
    private const double MostLagOverSpacing = 6;

    private readonly Survey _survey = study.Survey;
    private readonly Request _request = study.Request;

    /// <summary>Twice the range shows the sill. Beyond a third of the diagonal, only the rims of a survey are paired.</summary>
    private double Cutoff
    {
        get
        {
            const int FewestSpacings = 8;
            double range = model is null ? double.PositiveInfinity : model.Longest?.Range ?? 0;
            return Math.Min(_survey.Diagonal / 3, Math.Max(2 * range, FewestSpacings * _survey.Spacing));
        }
    }

    public void Variograms(Section section)
    {
        section.Say(
            "A variogram shows how values come to differ with distance. The dots are the samples', and the line is "
                + "the model's; dots with few pairs scatter widely."
        );
        Step step = _request.StepOf("variogram").With([.. Scores(), .. _request.Device]);
        if (model is not null)
            step = step.With(model.File);
        Outcome outcome = study.Runner.Run(step.With([.. Directions(section), _request.Plot("variograms")]), section);
        section.Show(outcome.Panels);
    }

    public void Asymmetry(Section section)
    {
        if (_survey.Kind == ValueKind.Classes)
        {
            section.Say("Asymmetry compares high values with low ones, and classes have no such order.");
            return;
        }

        section.Say(
            "The model takes high and low values to be equally well connected. A positive asymmetry at short distances "
                + "means that the high ones hang together more, and a negative one the low ones."
        );
        double lag = Survey.Round(
            Math.Clamp(
                Cutoff / 2 / LagsOfAsymmetry,
                LeastLagOverSpacing * _survey.Spacing,
                MostLagOverSpacing * _survey.Spacing
            )
        );
        List<Cell[]> rows = [];
        study.AttemptEach(section, (variable, index) =>
        {
            Setting[] tested = Tested(variable);
            Step step = _request
                .StepOf("dependence", variable)
                .With([Setting.Of("--lag", lag), Setting.Of("--cutoff", LagsOfAsymmetry * lag), .. tested])
                .With([.. _request.Device, .. _request.Seed, _request.Plot(study.Numbered("asymmetry", index))]);
            Outcome outcome = study.Runner.Run(step, section);

            double First(string column) => outcome.Table.Numbers(column)[0];
            double? p = tested.Length > 0 ? First("p_asymmetry") : null;
            Judge(section, variable, First("asymmetry"), p);
            section.Show(outcome.Panels.Where(IsByDistance));
            rows.Add([
                variable.Name,
                Cell.Of(First("distance")),
                Cell.Of(First("pairs")),
                Cell.Of(First("spearman")),
                Cell.Of(First("asymmetry")),
                Cell.Of(p),
            ]);
        });
        if (rows.Count > 0)
            section.Table(["Nearest pairs of", "Distance", "Pairs", "Rank correlation", "Asymmetry", "p-value"], rows);
    }

    private static bool IsByDistance((string Title, Figure Figure) panel) =>
        panel.Title is "Rank correlation" or "Asymmetry";

    /// <summary>What the fit paired: the normal scores, less any trend.</summary>
    private Setting[] Scores()
    {
        Setting? ofModel = model is null ? marginal : model.Given("--marginal");
        if (ofModel is null && model?.Saved.Field?.Model.Marginal is { } own)
            ofModel = new Setting("--marginal", own.Name);
        if (ofModel is null && model?.Saved.Joint?.Marginals is { } each && each.Any(one => one is not null))
            ofModel = new Setting("--marginal", string.Join(',', each.Select(one => one?.Name ?? "none")));

        Setting[] trend = model?.Given("--trend") is { } given ? [given] : [];
        return ofModel is null ? trend : [ofModel, .. _request.Declustering, .. trend];
    }

    private Setting[] Directions(Section section)
    {
        if (_survey.Dimension == 3 && _survey.HasDirections)
        {
            section.Say("The horizontal directions are drawn with the model above. This is the vertical one.");
            const double NarrowCone = 15;
            return [Setting.Of("--dip", 90), Setting.Of("--tolerance", NarrowCone), .. Lags(_survey.Sides[2] / 2)];
        }
        if (!_survey.HasDirections)
        {
            section.Say(
                "A line has no directions, and neither has the globe, where north turns. So all pairs count together."
            );
            return Lags(Cutoff);
        }

        bool hasAxis = model?.Longest is { Anisotropy.MinorRatio: not 1 };
        double first = hasAxis ? Math.Round(model!.Longest!.Anisotropy.Azimuth) : 0;
        int count = _survey.Kind == ValueKind.Single && _survey.Count >= FewestForFourDirections ? 4 : 2;
        double apart = 180.0 / count;

        // The model is drawn along the direction itself, which a wide sector of an ellipse would not follow.
        double tolerance = hasAxis ? Math.Min(apart / 2, WidestBesideAxis) : apart / 2;
        section.Say(
            Invariant($"The pairs are taken in {count} directions, starting from ")
                + (hasAxis ? "the model's longest axis." : "north.")
                + " Azimuths run clockwise from north."
        );
        if (!hasAxis && model?.Validation is not null)
            section.Say("Even where they differ, the model keeps one range, since one with two predicted no better.");
        IEnumerable<double> azimuths = Enumerable.Range(0, count).Select(turn => (first + 180 + turn * apart) % 180);
        return [Setting.Of("--azimuth", azimuths), Setting.Of("--tolerance", tolerance), .. Lags(Cutoff)];
    }

    /// <summary>Few samples get few lags, so that each has some pairs.</summary>
    private Setting[] Lags(double cutoff)
    {
        int wanted = Math.Clamp((int)Math.Sqrt(_survey.Count), 5, 14);
        double lag = Survey.Round(cutoff / wanted);
        return [Setting.Of("--lag", lag), Setting.Of("--cutoff", lag * Math.Ceiling(cutoff / lag))];
    }

    /// <summary>The model to test against. One of several variables gets a model of its own.</summary>
    private Setting[] Tested(Variable variable)
    {
        if (variable.Samples.Count > MostTested || model is null)
            return [];
        if (_survey.Kind == ValueKind.Joint)
            return [new Setting("--copula", "gaussian")];
        return model.Saved.Field!.Model.Marginal is null && model.Longest is { Sill: double.PositiveInfinity }
            ? []
            : [model.File];
    }

    private void Judge(Section section, Variable variable, double asymmetry, double? p)
    {
        if (p is not { } chance)
        {
            string why =
                variable.Samples.Count > MostTested
                    ? "The samples are too many for a quick test"
                    : "There is no model with a sill to test";
            section.Say(
                study.About(variable, $"{why}, so judge by the figure. Giving a --model to the command below tests it.")
            );
            return;
        }
        if (chance > Significance)
        {
            section.Say(
                study.About(
                    variable,
                    "The nearest pairs are no more asymmetric than the model's own fields can be, so it stands."
                )
            );
            return;
        }

        string side = asymmetry > 0 ? "High" : "Low";
        string flip = asymmetry > 0 ? "" : " --flip";
        string finding =
            $"{side} values are better connected than the model allows. The estimate hardly depends on that, but "
            + $"realizations and totals do. Try fit --copula v{flip}.";
        section.Say(study.About(variable, finding));
        section.Warn(study.About(variable, finding));
    }
}
