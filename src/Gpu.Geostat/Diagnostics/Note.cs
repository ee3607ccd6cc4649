namespace Gpu.Geostat.Diagnostics;

/// <summary>How much a <see cref="Note"/> matters.</summary>
public enum NoteSeverity
{
    /// <summary>It says what was chosen.</summary>
    Information,

    /// <summary>The result may be wrong, or differs from what was asked.</summary>
    Warning,
}

/// <summary>What a <see cref="Note"/> is about. Later releases may add kinds.</summary>
public enum NoteKind
{
    /// <summary>Which sheet or columns of a table were read.</summary>
    TableLayout,

    /// <summary>Rows, features or traces that were left out.</summary>
    SkippedInput,

    /// <summary>Values that are missing, or look like a code for that.</summary>
    MissingValues,

    /// <summary>The coordinate system, or the unit of coordinates or angles.</summary>
    Units,

    /// <summary>Samples at one location.</summary>
    DuplicateLocations,

    /// <summary>Tied values that stand for an interval.</summary>
    Ties,

    /// <summary>The cells of declustering.</summary>
    Declustering,

    /// <summary>Only part of the samples or pairs was used.</summary>
    Subsample,

    /// <summary>A family, a margin or a degree that was chosen or fitted.</summary>
    ModelChoice,

    /// <summary>How well a model fits.</summary>
    FitQuality,

    /// <summary>A search that did not converge.</summary>
    Convergence,

    /// <summary>Which samples a target is kriged from.</summary>
    Neighborhood,

    /// <summary>Variance that was added to keep a system stable.</summary>
    Stabilization,

    /// <summary>How a validation left samples out.</summary>
    Folds,

    /// <summary>Values beyond the range of the data.</summary>
    Extrapolation,

    /// <summary>Traces that the boundary cuts.</summary>
    CutTraces,

    /// <summary>A store that is taken up where it was left.</summary>
    Resuming,

    /// <summary>Digits that float32 or the coordinates cannot hold.</summary>
    Precision,

    /// <summary>An option that has no effect here.</summary>
    UnusedOption,

    /// <summary>Files of an earlier run that stay beside a result.</summary>
    EarlierResults,

    /// <summary>Memory beyond the budget.</summary>
    Memory,
}

/// <summary>Something that a computation decided, repaired or found suspicious.</summary>
public sealed class Note
{
    internal Note(NoteKind kind, NoteSeverity severity, string statement, Remedy? remedy = null)
    {
        Kind = kind;
        Severity = severity;
        Statement = statement;
        Remedy = remedy;
    }

    /// <summary>What it is about.</summary>
    public NoteKind Kind { get; }

    /// <summary>How much it matters.</summary>
    public NoteSeverity Severity { get; }

    /// <summary>What it says, without its <see cref="Remedy"/>.</summary>
    public string Statement { get; }

    /// <summary>The advice that follows, if it names a setting that a program may spell in its own way.</summary>
    public Remedy? Remedy { get; }

    /// <summary>
    /// The whole note as the <c>Notes</c> lists hold it, where a warning starts with <c>Warning: </c>.
    /// </summary>
    public override string ToString()
    {
        string text = Remedy is null ? Statement : $"{Statement} {Remedy.Text}";
        return Severity == NoteSeverity.Warning ? $"Warning: {text}" : text;
    }
}
