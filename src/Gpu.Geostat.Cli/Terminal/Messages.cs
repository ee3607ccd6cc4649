using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Cli.Terminal;

/// <summary>What a run tells the user on standard error. Each thing is said once.</summary>
/// <param name="quiet">Whether notes and progress are left out. Warnings always show.</param>
internal sealed class Messages(bool quiet)
{
    private readonly HashSet<string> _said = [];

    /// <summary>The name of the class that the work under way concerns, as it stands before a message.</summary>
    private string _subject = "";

    /// <summary>Takes every note and warning in the place of the terminal, also those of a quiet run.</summary>
    public Action<Message>? Listener { get; set; }

    public void Tell(IEnumerable<Note> notes, string? about = null)
    {
        foreach (Note note in notes)
        {
            string text = CommandRemedies.Append(
                about is null ? note.Statement : $"{about}: {note.Statement}",
                note.Remedy
            );
            Tell(new Message(_subject + text, note.Severity == NoteSeverity.Warning, note.Kind));
        }
    }

    public void Inform(string text) => Tell(new Message(_subject + text, IsWarning: false));

    public void Warn(string text) => Tell(new Message(_subject + text, IsWarning: true));

    /// <summary>
    /// Shows a model that the user did not give. It decides the result, so even a quiet run shows it.
    /// </summary>
    public void ShowFitted(string model)
    {
        if (Listener is null)
            Say($"fitted model: {_subject}{model}");
    }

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

    private void Tell(Message message)
    {
        if (Listener is not null)
            Listener(message);
        else if (message.IsWarning)
            Say($"warning: {message.Text}");
        else if (!quiet)
            Say($"note: {message.Text}");
    }

    private void Say(string line)
    {
        if (_said.Add(line))
            Console.Error.WriteLine(line);
    }
}
