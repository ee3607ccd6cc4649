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

    public Note[] ToArray()
    {
        lock (_gate)
            return [.. _notes];
    }
}
