using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Cli.Terminal;

/// <summary>What a run tells the user on standard error. Each thing is said once.</summary>
/// <param name="quiet">Whether notes and progress are left out. Warnings always show.</param>
internal sealed class Messages(bool quiet)
{
    private readonly HashSet<string> _said = [];

    /// <summary>The name of the class that the work under way concerns, as it stands before a message.</summary>
    private string _subject = "";

    public void Tell(IEnumerable<Note> notes, string? about = null)
    {
        foreach (Note note in notes)
        {
            string text = CommandRemedies.Append(
                about is null ? note.Statement : $"{about}: {note.Statement}",
                note.Remedy
            );
            if (note.Severity == NoteSeverity.Warning)
                Warn(text);
            else
                Inform(text);
        }
    }

    public void Inform(string text)
    {
        if (!quiet)
            Say($"note: {_subject}{text}");
    }

    public void Warn(string text) => Say($"warning: {_subject}{text}");

    /// <summary>
    /// Shows a model that the user did not give. It decides the result, so even a quiet run shows it.
    /// </summary>
    public void ShowFitted(string model) => Say($"fitted model: {_subject}{model}");

    /// <summary>Does the work of one class, whose messages and errors get its name in front.</summary>
    public T About<T>(string name, Func<T> work)
    {
        _subject = $"{name}: ";
        try
        {
            return work();
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(CommandRemedies.Append(_subject + error.Cause, error.Remedy), error);
        }
        finally
        {
            _subject = "";
        }
    }

    /// <summary>Runs work behind a progress bar, if there is a terminal to show one.</summary>
    public void WithProgress(string task, Action<IProgress<double>?> work)
    {
        if (quiet || Console.IsErrorRedirected)
            work(null);
        else
            ProgressBar.Run(task, work);
    }

    /// <summary>The same, for work that has a result.</summary>
    public T WithProgress<T>(string task, Func<IProgress<double>?, T> work)
    {
        T? result = default;
        WithProgress(task, progress =>
        {
            result = work(progress);
        });
        return result!;
    }

    private void Say(string line)
    {
        if (_said.Add(line))
            Console.Error.WriteLine(line);
    }
}
