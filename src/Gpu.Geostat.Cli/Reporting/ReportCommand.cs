using Gpu.Geostat.Cli.Pages;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Cli.Terminal;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>Wrong options and unreadable files stop the run. Whatever fails after that is told on the page.</summary>
internal sealed class ReportCommand : Verb
{
    private readonly ReportInput _input;

    public ReportCommand()
        : base(
            "report",
            "The usual study of samples as one page: what they look like, their maps, and how far to trust those.",
            "report --data meuse.csv --value zinc --out report.html",
            Uses.All & ~Uses.Plot
        )
    {
        _input = new ReportInput(this);
        Common!.Out.Description = "The page, as HTML.";
        Common.Out.Required = true;
    }

    protected override string[] Leading => ["--data", "--value", "--out", "--categorical", "--thresholds", "--area"];

    protected override void Run(Session session)
    {
        session.Refuse("has no use here, since the page holds its own figures. Drop it", Common!.Plot);
        string path = session.Out ?? "-";
        if (Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm"))
            throw new InvalidInputException($"A report is an HTML page, so name '{path}' .html.");

        using var folder = new ScratchFolder();
        var runner = new StepRunner(folder, session.IsQuiet);
        List<Message> ofReading = [];
        (Survey survey, Request request) = Read(session, runner, ofReading);
        PendingFile file = session.Files.OpenFile(path);

        var study = new Study(survey, request, runner, session.Units) { Announce = session.Messages.Inform };
        Page page = study.Compose(ofReading);
        page.Write(file.Stream);
        foreach ((Section section, string text) in page.Warnings)
            session.Messages.Warn($"{section.Title}: {text}");
        session.Finish();
    }

    /// <summary>What the reading has to say goes on the page, and not to the terminal.</summary>
    private (Survey Survey, Request Request) Read(Session session, StepRunner runner, List<Message> messages)
    {
        session.Messages.Listener = message => messages.Add(message with { Text = runner.InUsersTerms(message.Text) });
        try
        {
            Survey survey = _input.ReadSurvey(session, runner);
            return (survey, _input.ReadRequest(session, survey));
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(runner.InUsersTerms(Errors.Explain(error)), error);
        }
        finally
        {
            session.Messages.Listener = null;
        }
    }
}
