using Gpu.Geostat.Cli.Commands;
using Gpu.Geostat.Cli.Pages;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Cli.Terminal;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>A step that has run, with all that it showed.</summary>
internal sealed record Outcome(Step Step, Transcript Transcript)
{
    /// <summary>The table that it printed.</summary>
    public ResultTable Table => field ??= ResultTable.Read(Transcript.TablePath);

    public IReadOnlyList<(string Title, Figure Figure)> Panels => Transcript.Figure!.Split();

    /// <summary>
    /// A step on one of several variables drops the rows that lack it, which the study as a whole keeps.
    /// </summary>
    public IEnumerable<Message> Messages =>
        Transcript.Messages.Where(message => !(Step.IsOfOneVariable && message.Kind == NoteKind.MissingValues));

    /// <summary>Gives a section its command and its warnings, and its notes of some kinds.</summary>
    public Outcome TellTo(Section section, params NoteKind[] notes)
    {
        section.ShowCommand(Step.Typed);
        foreach (Message message in Messages)
        {
            if (message.IsWarning)
                section.Warn(message.Text);
            else if (message.Kind is { } kind && notes.Contains(kind))
                section.Note(message.Text);
        }
        return this;
    }
}

/// <summary>
/// Runs steps within this process, through the same parser and commands as a user's own command line. So a command on
/// the page cannot differ from what gave the page's numbers.
/// </summary>
/// <param name="folder">Takes the files that steps write.</param>
/// <param name="isQuiet">Whether progress bars are left out.</param>
internal sealed class StepRunner(ScratchFolder folder, bool isQuiet)
{
    private readonly RootCommand _commands =
    [
        new DescribeCommand(),
        new VariogramCommand(),
        new DependenceCommand(),
        new FitCommand(),
        new ValidateCommand(),
        new PredictCommand(),
        new SimulateCommand(),
    ];

    /// <summary>For each pipe that was named, the file that holds its content.</summary>
    private readonly Dictionary<string, string> _copies = [];
    private int _count;

    public bool HasPipes => _copies.Count > 0;

    /// <summary>A pipe can be read only once, so it is copied to a file. Gives the path to read from.</summary>
    public string Rereadable(string path)
    {
        using Stream? input = path == "-" ? Console.OpenStandardInput() : OpenIfReadable(path);
        if (input is null || input.CanSeek)
            return path;

        string copy = folder.PathOf(Invariant($"input-{_copies.Count}"));
        using (FileStream file = File.Create(copy))
            input.CopyTo(file);
        _copies[path] = copy;
        return copy;
    }

    /// <summary>A message with the names that the user knows, in the place of the report's own files.</summary>
    public string InUsersTerms(string text)
    {
        foreach ((string path, string copy) in _copies)
            text = text.Replace(copy, path == "-" ? "standard input" : path, StringComparison.Ordinal);
        return text.Replace(folder.PathOf("") + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
    }

    public string PathOf(Setting setting) =>
        setting.IsResult ? folder.PathOf(setting.Value!) : _copies.GetValueOrDefault(setting.Value!, setting.Value!);

    public Outcome Run(Step step)
    {
        _count++;
        var transcript = new Transcript(folder.PathOf(Invariant($"printed-{_count}.csv")), isQuiet);
        ParseResult parsed = _commands.Parse(step.Words(PathOf), Verb.Syntax);
        if (parsed.Errors is [var error, ..])
            throw new InvalidInputException(error.Message);

        ((Verb)parsed.CommandResult.Command).Execute(parsed, transcript);
        foreach ((int index, Message message) in transcript.Messages.ToArray().Index())
            transcript.Messages[index] = message with { Text = InUsersTerms(message.Text) };
        return new Outcome(step, transcript);
    }

    /// <summary>Runs a step for a section, which shows its command even if it fails.</summary>
    public Outcome Run(Step step, Section section, params NoteKind[] notes)
    {
        section.ShowCommand(step.Typed);
        return Run(step).TellTo(section, notes);
    }

    /// <summary>Null for model text, a store, or a file whose own reader will say what is wrong with it.</summary>
    private static FileStream? OpenIfReadable(string path)
    {
        try
        {
            return File.Exists(path) ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
