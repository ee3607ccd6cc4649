using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Pages;
using Gpu.Geostat.Cli.Terminal;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>What the samples look like, and whether their clusters bias that.</summary>
internal sealed class SampleSections(Study study)
{
    private static readonly (string Words, string Name)[] RawStatistics =
    [
        ("Samples", "count"),
        ("Mean", "mean"),
        ("Standard deviation", "sd"),
        ("Skewness", "skewness"),
        ("Lowest", "min"),
        ("Lower quartile", "q0.25"),
        ("Median", "median"),
        ("Upper quartile", "q0.75"),
        ("Highest", "max"),
        ("Below a detection limit", "below_limit"),
        ("Above an upper limit", "above_limit"),
    ];

    private static readonly (string Words, string Name)[] DeclusteredStatistics =
    [
        ("Mean", "mean"),
        ("Declustered mean", "declustered_mean"),
        ("Median", "median"),
        ("Declustered median", "declustered_median"),
        ("Standard deviation", "sd"),
        ("Declustered standard deviation", "declustered_sd"),
    ];

    private readonly Survey _survey = study.Survey;
    private readonly Request _request = study.Request;

    /// <summary>The maps come first in a description's figure, and then the histogram.</summary>
    private int Maps => _survey.Dimension == 3 ? 3 : 1;

    public void Describe(Section section)
    {
        if (_survey.Kind == ValueKind.Classes)
        {
            DescribeClasses(section);
            return;
        }

        section.Say(
            "Look for gaps in the map, and for values that stand apart. Skewed values get a log or a root scale, so "
                + "that most of them can be told apart."
        );
        study.AttemptEach(section, (variable, index) =>
        {
            Step step = _request
                .StepOf("describe", variable)
                .With([
                    .. _request.Declustering,
                    new Setting("--marginals"),
                    _request.Plot(study.Numbered("samples", index)),
                ]);
            Outcome outcome = study.Runner.Run(step, section);
            study.Descriptions[variable] = outcome;
            section.Show(outcome.Panels.Take(Maps + 1));
            study.Page.Findings.Add(FindingOf(variable, outcome.Table));
        });
        Tabulate(section, RawStatistics);
    }

    public void Decluster(Section section)
    {
        section.Say(
            "Where sampling favors high or low values, or one class, the plain statistics are biased, and so would be "
                + "every realization. Declustering weighs each sample by the area that it stands for."
        );
        if (study.Descriptions.Count == 0)
            section.Say("The samples could not be described, so nothing is known of that.");
        foreach ((Variable variable, Outcome outcome) in study.Descriptions)
        {
            section.ShowCommand(outcome.Step.Typed);
            Message? weighting = outcome.Messages.FirstOrDefault(message => message.Kind == NoteKind.Declustering);
            section.Say(study.About(variable, Decision(weighting)));
            if (weighting is not null)
                study.Page.Findings.Add(study.About(variable, FindingOfWeights(variable, outcome.Table)));
        }

        if (_survey.Kind == ValueKind.Classes)
        {
            foreach (Outcome outcome in study.Descriptions.Values)
                TabulateClasses(section, outcome.Table, ("Share", "share"), ("Declustered share", "declustered_share"));
            return;
        }
        Tabulate(section, DeclusteredStatistics);
        if (_survey.Kind == ValueKind.Single)
        {
            // The moving windows' two panels follow the histogram.
            foreach (Outcome outcome in study.Descriptions.Values)
                section.Show(outcome.Panels.Skip(Maps + 1).Take(2));
        }
    }

    private static string FindingOf(Variable variable, ResultTable statistics)
    {
        string Shown(string name) => Cell.Rounded(statistics[name]!.Value, statistics["sd"]!.Value);
        return $"{Shown("count")} samples of {variable.Name} run from {Shown("min")} to {Shown("max")}, with a median of "
            + $"{Shown("median")} and a mean of {Shown("mean")}.";
    }

    private string FindingOfWeights(Variable variable, ResultTable statistics)
    {
        if (_survey.Kind == ValueKind.Classes)
            return "The samples are weighted, so the maps have other shares than those.";
        string mean = Cell.Rounded(statistics["declustered_mean"]!.Value, study.SpreadOf(variable));
        return $"The samples are weighted, so that each counts for what it stands for. Their mean is then {mean}.";
    }

    private string Decision(Message? weighting)
    {
        if (weighting is not null)
            return $"The samples are weighted. {weighting.Text}";
        if (_request.Weighting.Declustering == DeclusteringMethod.None)
            return "The samples count equally, as was asked.";

        const string Equal =
            "The sampling shows no clear preference, so the samples count equally: weights would only add noise.";
        return _survey.Kind == ValueKind.Classes
            ? Equal
            : $"{Equal} For comparison, the table is declustered by cells.";
    }

    private void DescribeClasses(Section section)
    {
        section.Say("Look for gaps in the map, and for classes with few samples, whose extent no model can tell.");
        Step step = _request.StepOf("describe").With([.. _request.Declustering, _request.Plot("samples")]);
        Outcome outcome = study.Runner.Run(step, section);
        Variable variable = _survey.Variables[0];
        study.Descriptions[variable] = outcome;
        section.Show(outcome.Panels);
        TabulateClasses(section, outcome.Table, ("Samples", "count"), ("Share", "share"));

        string commonest = _survey.Classes.MaxBy(name => outcome.Table[$"share_{name}"])!;
        study.Page.Findings.Add(
            Invariant($"{_survey.Count} samples of {variable.Name} have {_survey.Classes.Count} classes. ")
                + $"The commonest is {commonest}, with {Cell.Percent(outcome.Table[$"share_{commonest}"]!.Value)}."
        );
    }

    private void TabulateClasses(
        Section section,
        ResultTable statistics,
        params (string Words, string Prefix)[] columns
    )
    {
        Cell[] RowOf(string name) =>
            [name, .. columns.Select(column => Cell.Of(statistics[$"{column.Prefix}_{name}"]))];
        section.Table(["Class", .. columns.Select(column => column.Words)], _survey.Classes.Select(RowOf));
    }

    /// <summary>A column for each variable, and a row for each statistic that any has.</summary>
    private void Tabulate(Section section, (string Words, string Name)[] statistics)
    {
        Variable[] described = [.. study.Descriptions.Keys];
        if (described.Length == 0)
            return;

        double? ValueOf(Variable variable, string name) => study.Descriptions[variable].Table[name];
        Cell CellOf(Variable variable, string name) =>
            Cell.Of(ValueOf(variable, name), name == "skewness" ? 0 : study.SpreadOf(variable));
        IEnumerable<Cell[]> rows = statistics
            .Where(statistic => described.Any(variable => ValueOf(variable, statistic.Name) is not null))
            .Select(
                Cell[] (statistic) =>
                    [
                        Cell.Named(statistic.Words, statistic.Name),
                        .. described.Select(variable => CellOf(variable, statistic.Name)),
                    ]
            );
        section.Table(["Statistic", .. described.Select(variable => variable.Name)], rows);
    }
}
