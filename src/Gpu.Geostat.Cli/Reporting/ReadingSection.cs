using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Pages;
using Gpu.Geostat.Cli.Terminal;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>Which columns and rows the study rests on, and which were dropped.</summary>
internal sealed class ReadingSection(Study study)
{
    /// <summary>Variograms of fewer samples are erratic (Webster and Oliver 1992 ask for 100).</summary>
    private const int FewestForModel = 50;

    private readonly Survey _survey = study.Survey;

    public void Fill(Section section, IReadOnlyList<Message> messages)
    {
        section.Say(
            messages.Any(message => message.IsWarning)
                ? "The file was read as follows. The warnings at the top say what was dropped or is in doubt."
                : "The file was read as follows. No row of data was dropped, and no value "
                    + "looks like a code for a missing one."
        );
        section.Facts(Facts());
        if (study.Runner.HasPipes)
        {
            section.Say(
                "An input came through a pipe. To repeat a command, give it the same "
                    + "again, or name a file that holds it."
            );
        }
        foreach (Message message in messages)
        {
            if (message.IsWarning)
                section.Warn(message.Text);
            else
                section.Note(message.Text);
        }

        foreach (Variable variable in _survey.Variables)
        {
            Step step =
                _survey.Kind == ValueKind.Joint
                    ? study.Request.StepOf("describe", variable)
                    : study.Request.StepOf("describe");
            section.ShowCommand(step.Typed);
            if (variable.Samples.Count < FewestForModel)
            {
                string few =
                    Invariant($"There are only {variable.Samples.Count} samples. ")
                    + "A model from so few is uncertain itself, which its intervals leave out.";
                section.Warn(study.About(variable, few));
            }
        }
    }

    private IEnumerable<Cell[]> Facts()
    {
        yield return
        [
            "File",
            study.Request.Reading[0].Value == "-" ? "standard input" : study.Request.Reading[0].Value!,
        ];
        foreach (Variable variable in _survey.Variables)
        {
            string kind = _survey.Kind == ValueKind.Classes ? Invariant($" of {_survey.Classes.Count} classes") : "";
            yield return [variable.Name, Invariant($"{variable.Samples.Count} samples{kind}")];
        }
        foreach ((int axis, string name) in _survey.Data.Coordinates.Index())
        {
            IReadOnlyList<double> places = _survey.Points.Axis(axis);
            string low = Cell.Rounded(places.Min(), _survey.Sides[axis]);
            string high = Cell.Rounded(places.Max(), _survey.Sides[axis]);
            yield return [$"Coordinate {"xyz"[axis]}", $"{name}, from {low} to {high}"];
        }
        yield return ["Coordinate system", study.Units.System?.ToString() ?? "none is stated"];
        yield return ["Unit of distances", study.Units.Length ?? "that of the coordinates"];
    }
}
