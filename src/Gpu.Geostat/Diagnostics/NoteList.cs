namespace Gpu.Geostat.Diagnostics;

/// <summary>Collects the notes of a computation, each once. Any thread may add to it.</summary>
internal sealed class NoteList
{
    private readonly List<Note> _notes = [];
    private readonly Lock _gate = new();

    /// <summary>The notes as the sentences of a <c>Notes</c> list.</summary>
    public static string[] Texts(IEnumerable<Note> notes) => [.. notes.Select(note => note.ToString())];

    public void Inform(NoteKind kind, InvariantText statement, Remedy? remedy = null) =>
        Add(new Note(kind, NoteSeverity.Information, Invariant(statement), remedy));

    public void Warn(NoteKind kind, InvariantText statement, Remedy? remedy = null) =>
        Add(new Note(kind, NoteSeverity.Warning, Invariant(statement), remedy));

    public void Add(params IEnumerable<Note> notes)
    {
        lock (_gate)
        {
            foreach (Note note in notes)
            {
                if (!_notes.Exists(earlier => earlier.Statement == note.Statement))
                    _notes.Add(note);
            }
        }
    }

    /// <summary>Adds the notes of one variable or class, each with its name in front.</summary>
    public void AddOf(string name, IEnumerable<Note> notes) =>
        Add(notes.Select(note => new Note(note.Kind, note.Severity, $"{name}: {note.Statement}", note.Remedy)));

    /// <summary>Does the work of one variable or class, whose notes and errors get its name in front.</summary>
    public T About<T>(string name, Func<NoteList, T> work)
    {
        var own = new NoteList();
        try
        {
            T result = work(own);
            AddOf(name, own.ToArray());
            return result;
        }
        catch (InvalidInputException error)
        {
            throw error.About(name);
        }
    }

    public Note[] ToArray()
    {
        lock (_gate)
            return [.. _notes];
    }
}
