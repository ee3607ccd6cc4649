namespace Gpu.Geostat;

/// <summary>The caller's data, model or options cannot be used. The message names the cause and the remedy.</summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Creates the exception with a message meant for the end user.</summary>
    public InvalidInputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
        Cause = message;
    }

    /// <summary>An error that one of the caller's settings can settle.</summary>
    internal InvalidInputException(string cause, Remedy remedy)
        : base($"{cause} {remedy.Text}".TrimStart())
    {
        Cause = cause;
        Remedy = remedy;
    }

    /// <summary>The message without its <see cref="Remedy"/>.</summary>
    public string Cause { get; }

    /// <summary>The end of the message, if it names a setting that a program may spell in its own way.</summary>
    public Remedy? Remedy { get; }

    /// <summary>The same error with the name of the variable or class that it concerns in front.</summary>
    internal InvalidInputException About(string name) =>
        Remedy is null ? new($"{name}: {Cause}", this) : new($"{name}: {Cause}", Remedy);

    /// <summary>Formats numbers in the message the same way in every locale.</summary>
    internal static InvalidInputException Because(InvariantText message) => new(Invariant(message));
}
