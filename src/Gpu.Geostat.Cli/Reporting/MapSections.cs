using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Pages;
using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>
/// The maps: the estimate with its uncertainty, some realizations, and the probabilities of thresholds.
/// </summary>
internal sealed class MapSections(Study study, MapGrid grid)
{
    /// <summary>A figure has room for so many variables, and for so many thresholds of a single one.</summary>
    private const int MostDrawn = 4;

    private readonly Survey _survey = study.Survey;
    private readonly Request _request = study.Request;

    private int PanelsOfLayer => _survey.Dimension == 3 ? 3 : 1;

    public void Estimate(Section section, ChosenModel model)
    {
        section.Say(
            _survey.Kind switch
            {
                ValueKind.Classes => "Each class has a probability at each node. The likeliest class is "
                    + "uncertain wherever no probability is near 1.",
                ValueKind.Joint => "The mean is each variable's estimate, from the samples of all, and the "
                    + "variance is its expected squared error.",
                _ => "The mean is the estimate, and the variance is its expected squared "
                    + "error. With a probability of 90 %, "
                    + "the true value lies between the quantiles q0.05 and q0.95.",
            }
        );
        section.Say($"{grid.Description} For a GIS, name the result .tif; for a volume, .vti.");
        if (grid.LeavesLine)
        {
            section.Warn(
                "The samples lie along one line, so nothing shows how the values change "
                    + "across it. Trust the map only there."
            );
        }
        Setting[] quantiles = _survey.Kind == ValueKind.Single ? [Setting.Of("--quantiles", 0.05, 0.95)] : [];
        (Outcome outcome, ResultTable nodes) = Run(
            section,
            "predict",
            model,
            "estimate",
            [.. quantiles, .. study.Neighbors]
        );
        section.Show(outcome.Panels);
        if (_survey.Variables.Length > MostDrawn)
        {
            section.Say(
                Invariant($"The figures show the first {MostDrawn} variables. A report on the others shows those.")
            );
        }
        Summarize(section, nodes, column => column != "most_likely" || _survey.Kind != ValueKind.Classes);
    }

    public void Realizations(Section section, ChosenModel model)
    {
        section.Say(
            "An estimate is smoother than the ground. Each realization honors the samples and varies as they do, and "
                + "all are equally likely. What differs between them is what the samples leave open."
        );
        int count = _survey.Kind == ValueKind.Joint || _survey.Dimension == 3 ? 2 : 4;
        (Outcome outcome, ResultTable nodes) = Run(
            section,
            "simulate",
            model,
            "realizations",
            [Setting.Of("--realizations", count)]
        );
        section.Show(outcome.Panels);
        if (_survey.Kind != ValueKind.Classes)
            Summarize(section, nodes, _ => true);
    }

    /// <summary>
    /// A figure of several variables has room for one threshold, so each such batch is a step of its own.
    /// </summary>
    public void Probabilities(Section section, ChosenModel model)
    {
        const int MeanAndVariance = 2;
        section.Say("Each map gives the probability that the true value at a point exceeds a threshold.");
        foreach (Variable variable in _survey.Variables)
            WarnOfUnseen(section, variable);

        double[][] batches = [.. _request.Thresholds.Chunk(_survey.Kind == ValueKind.Joint ? 1 : MostDrawn)];
        foreach ((int index, double[] batch) in batches.Index())
        {
            string name = batches.Length == 1 ? "probabilities" : Invariant($"probabilities-{index + 1}");
            (Outcome outcome, ResultTable nodes) = Run(
                section,
                "predict",
                model,
                name,
                [Setting.Exact("--thresholds", batch)]
            );

            int layersOfVariable = MeanAndVariance + batch.Length;
            bool IsProbability(int layer) => layer % layersOfVariable >= MeanAndVariance;
            section.Show(outcome.Panels.Where((_, panel) => IsProbability(panel / PanelsOfLayer)));
            Summarize(section, nodes, column =>
                IsProbability(Array.LastIndexOf(nodes.Columns, column) - _survey.Dimension)
            );
        }
    }

    private void WarnOfUnseen(Section section, Variable variable)
    {
        foreach (double threshold in _request.Thresholds.Where(each => each >= variable.Samples.Values.Max()))
        {
            string unseen = Invariant(
                $"No sample exceeds {threshold}, so its probability and its totals rest on the marginal's tail alone."
            );
            section.Warn(study.About(variable, unseen));
        }
    }

    private (Outcome Outcome, ResultTable Nodes) Run(
        Section section,
        string command,
        ChosenModel model,
        string name,
        Setting[] more
    )
    {
        Setting file = _request.Result("--out", $"{name}.csv");
        Step step = _request.StepOf(command, model.File).With([.. grid.Settings, .. more, file, _request.Plot(name)]);
        Outcome outcome = study.Runner.Run(step, section, NoteKind.Neighborhood, NoteKind.DuplicateLocations);
        return (outcome, ResultTable.Read(study.Runner.PathOf(file)));
    }

    private void Summarize(Section section, ResultTable nodes, Func<string, bool> isShown)
    {
        Cell[] RowOf(string column)
        {
            double[] values = nodes.Numbers(column);
            double spread = values.Max() - values.Min();
            return
            [
                new Cell(Html.Tag("code", column)),
                Cell.Of(values.Min(), spread),
                Cell.Of(values.Average(), spread),
                Cell.Of(values.Max(), spread),
            ];
        }

        string[] header = [Invariant($"Over {nodes.Rows.Count} nodes"), "Lowest", "Average", "Highest"];
        section.Table(header, nodes.Columns.Skip(_survey.Dimension).Where(isShown).Select(RowOf));
    }
}
