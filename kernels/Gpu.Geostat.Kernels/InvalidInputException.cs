namespace Gpu.Geostat;

/// <summary>The caller's data, model or options cannot be used. The message names the cause and the remedy.</summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Creates the exception with a message meant for the end user.</summary>
    public InvalidInputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    /// <summary>Formats numbers in the message the same way in every locale.</summary>
    internal static InvalidInputException Because(FormattableString message) => new(FormattableString.Invariant(message));
}
