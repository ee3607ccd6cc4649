using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Pages;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>The samples' variograms by direction, beside the model's.</summary>
/// <param name="study">The study.</param>
/// <param name="model">Null if none could be fitted.</param>
/// <param name="marginal">The one to take if there is no model.</param>
internal sealed class VariogramSection(Study study, ChosenModel? model, Setting? marginal)
{
    /// <summary>Fewer samples than this share their pairs between two directions, and not four.</summary>
    private const int FewestForFourDirections = 100;

    // Tolerances, in degrees. The model is drawn along the direction itself, which a wide sector of an ellipse would not
    // follow.
    private const double WidestBesideAxis = 22.5;
    private const double AroundVertical = 15;

    // The root of the number of samples, within these, is about the number of lags.
    private const int FewestLags = 5;
    private const int MostLags = 14;

    private readonly Survey _survey = study.Survey;
    private readonly Request _request = study.Request;

    /// <summary>
    /// A given model may have a copula or a trend of its own, and then describes other values than these.
    /// </summary>
    private bool IsOfSameValues
    {
        get
        {
            if (model?.Saved.Field is not { } file)
                return model is not null;
            bool hasTrend =
                file.Model.Trend.Count > 0 || file.KrigingTrend is { IsLinear: true } or { Covariates.Count: > 0 };
            return file.Model.Copula.IsGaussian && (!hasTrend || model.Given("--trend") is not null);
        }
    }

    public void Fill(Section section)
    {
        section.Say("A variogram shows how values come to differ with distance. Dots with few pairs scatter widely.");
        Step step = _request.StepOf("variogram").With([.. Scores(), .. _request.Device]);
        if (IsOfSameValues)
            step = step.With(model!.File);
        else if (model is not null)
            section.Say("The model is not drawn, since it is that of the values beneath its own copula or trend.");

        step = step.With([.. Directions(section), _request.Plot("variograms")]);
        section.Show(study.Runner.Run(step, section).Panels);
    }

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
        if (!_survey.HasDirections)
        {
            section.Say("A line has no directions, and neither has the globe. So all pairs count together.");
            return Lags(_survey.CutoffFor(model));
        }
        if (_survey.Dimension == 3 && _survey.Sides[2] > 0)
        {
            section.Say("The other directions are drawn with the model above. This is the vertical one.");
            return [Setting.Of("--dip", 90), Setting.Of("--tolerance", AroundVertical), .. Lags(_survey.Sides[2] / 2)];
        }

        bool hasAxis = model?.Longest is { Anisotropy.MinorRatio: not 1 };
        double first = hasAxis ? Math.Round(model!.Longest!.Anisotropy.Azimuth) : 0;
        int count = _survey.Kind == ValueKind.Single && _survey.Count >= FewestForFourDirections ? 4 : 2;
        double apart = 180.0 / count;
        double tolerance = hasAxis ? Math.Min(apart / 2, WidestBesideAxis) : apart / 2;

        string start = hasAxis ? "the model's longest axis" : "north";
        section.Say(
            Invariant(
                $"The pairs are taken in {count} directions, starting from {start}. Azimuths run clockwise from north."
            )
        );
        if (!hasAxis && model is not null)
            section.Say("The model has one range for all of them, as the section above explains.");
        IEnumerable<double> azimuths = Enumerable.Range(0, count).Select(turn => (first + 180 + turn * apart) % 180);
        return
        [
            Setting.Of("--azimuth", azimuths),
            Setting.Of("--tolerance", tolerance),
            .. Lags(_survey.CutoffFor(model)),
        ];
    }

    /// <summary>Few samples get few lags, so that each has some pairs.</summary>
    private Setting[] Lags(double cutoff)
    {
        int wanted = Math.Clamp((int)Math.Sqrt(_survey.Count), FewestLags, MostLags);
        double lag = Survey.Round(cutoff / wanted);
        return [Setting.Of("--lag", lag), Setting.Of("--cutoff", lag * Math.Ceiling(cutoff / lag))];
    }
}
