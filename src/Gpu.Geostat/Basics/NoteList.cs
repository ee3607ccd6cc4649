namespace Gpu.Geostat.Basics;

/// <summary>What a computation decided or repaired, each said once. Any thread may add to it.</summary>
internal sealed class NoteList
{
    private readonly List<string> _notes = [];
    private readonly Lock _gate = new();

    public void Add(FormattableString note)
    {
        string text = FormattableString.Invariant(note);
        lock (_gate)
        {
            if (!_notes.Contains(text))
                _notes.Add(text);
        }
    }

    public string[] ToArray()
    {
        lock (_gate)
            return [.. _notes];
    }
}
