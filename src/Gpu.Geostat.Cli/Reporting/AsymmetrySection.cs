using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Pages;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>Whether high or low values hang together more than the model allows.</summary>
/// <param name="study">The study.</param>
/// <param name="model">Null if none could be fitted.</param>
internal sealed class AsymmetrySection(Study study, ChosenModel? model)
{
    /// <summary>The test simulates two hundred fields at the samples. For so many it takes some seconds.</summary>
    private const int MostTested = 5000;

    /// <summary>The test rejects a true model in one survey of a hundred.</summary>
    private const double Significance = 0.01;

    private const int Lags = 6;

    /// <summary>The first lag then has about as many pairs as there are samples.</summary>
    private const double LeastLagOverSpacing = 0.8;

    /// <summary>Each sample then has some thousands of pairs at most, however many there are.</summary>
    private const double MostLagOverSpacing = 6;

    private static readonly string[] Shown = ["distance", "pairs", "spearman", "asymmetry"];

    private readonly Survey _survey = study.Survey;
    private readonly Request _request = study.Request;

    public void Fill(Section section)
    {
        if (_survey.Kind == ValueKind.Classes)
        {
            section.Say("Asymmetry compares high values with low ones, and classes have no such order.");
            return;
        }

        section.Say(
            "A Gaussian model takes high and low values to be equally well connected. A positive asymmetry at short "
                + "distances means that the high ones hang together more, and a negative one the low ones."
        );
        List<Cell[]> rows = [];
        study.AttemptEach(section, (variable, index) => rows.Add(Measure(section, variable, index)));
        if (rows.Count > 0)
            section.Table(["Nearest pairs of", "Distance", "Pairs", "Rank correlation", "Asymmetry", "p-value"], rows);
    }

    /// <summary>Gives the variable's row of the table.</summary>
    private Cell[] Measure(Section section, Variable variable, int index)
    {
        // The lags reach over the range, which is half of the variogram's cutoff.
        double wanted = _survey.CutoffFor(model) / 2 / Lags;
        double spacings = Math.Clamp(wanted / _survey.Spacing, LeastLagOverSpacing, MostLagOverSpacing);
        double lag = Survey.Round(spacings * _survey.Spacing);
        Setting[] tested = Tested(variable);
        Step step = _request
            .StepOf("dependence", variable)
            .With(Setting.Of("--lag", lag), Setting.Of("--cutoff", Lags * lag));
        step = step.With([
            .. tested,
            .. _request.Device,
            .. _request.Seed,
            _request.Plot(study.Numbered("asymmetry", index)),
        ]);
        Outcome outcome = study.Runner.Run(step, section);

        double First(string column) => outcome.Table.Numbers(column)[0];
        double? p = tested.Length > 0 ? First("p_asymmetry") : null;
        bool isRejected = p <= Significance;
        string verdict = isRejected
            ? Rejection(First("asymmetry") - First("model_asymmetry"))
            : Acceptance(variable, p);
        section.Say(study.About(variable, verdict));
        if (isRejected)
            section.Warn(study.About(variable, verdict));

        section.Show(outcome.Panels.Where(panel => panel.Title is "Rank correlation" or "Asymmetry"));
        return [variable.Name, .. Shown.Select(column => Cell.Of(First(column))), Cell.Of(p)];
    }

    /// <summary>The model to test against. One of several variables gets a model of its own.</summary>
    private Setting[] Tested(Variable variable)
    {
        if (variable.Samples.Count > MostTested || model is null or { Longest.Sill: double.PositiveInfinity })
            return [];
        return [_survey.Kind == ValueKind.Joint ? new Setting("--copula", "gaussian") : model.File];
    }

    private static string Acceptance(Variable variable, double? p)
    {
        if (p is not null)
            return "The nearest pairs are no more asymmetric than the model's own fields can be, so it stands.";
        return variable.Samples.Count > MostTested
            ? "The samples are too many for a quick test, so judge by the figure, or give the command below a --model."
            : "There is no model with a sill to test, so judge by the figure.";
    }

    private static string Rejection(double beyondModel)
    {
        string side = beyondModel > 0 ? "High" : "Low";
        string flip = beyondModel > 0 ? "" : " --flip";
        return $"{side} values are better connected than the model allows. That matters most where connection does, "
            + $"as for flow paths and the size of patches. For one variable, try fit --copula v{flip}.";
    }
}
