namespace Gpu.Geostat.Cli.Terminal;

/// <summary>Turns whatever stopped a run into one line on standard error and an exit code.</summary>
internal static class Errors
{
    /// <summary>
    /// A name is suggested if it starts with as many of the same characters: two dashes and two letters.
    /// </summary>
    private const int SharedStart = 4;

    public static int Report(Exception error)
    {
        Exception cause = error;
        while (cause is AggregateException or TypeInitializationException && cause.InnerException is { } wrapped)
            cause = wrapped;
        if (cause is InvalidInputException wrong)
            return Print(ExitCode.WrongInput, CommandRemedies.Append(wrong.Cause, wrong.Remedy));

        string message = cause switch
        {
            OutOfMemoryException => "Out of memory. Ask for less, or give a smaller --memory.",
            IOException or UnauthorizedAccessException => cause.Message,
            _ => $"{cause.Message} This is a fault in geostat ({cause.GetType().Name}); "
                + "please report it with the command.",
        };
        return Print(ExitCode.Failed, message);
    }

    /// <summary>Reports a command line that could not be parsed.</summary>
    public static int ReportMisuse(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string problem = parsed.UnmatchedTokens is [var stray, ..]
            ? DescribeStray(command, stray)
            : parsed.Errors[0].Message;
        string program = command is RootCommand ? "geostat" : $"geostat {command.FullName()}";
        return Print(ExitCode.WrongInput, $"{problem} See {program} --help.");
    }

    private static string DescribeStray(Command command, string stray)
    {
        string expected = command.Subcommands.Count > 0 ? "a command" : "an option";
        string problem = $"'{stray}' is not {expected}.";

        int SharedLength(Symbol symbol) => symbol.Name.AsSpan().CommonPrefixLength(stray);
        Symbol? nearest = command.Children.MaxBy(SharedLength);
        if (nearest is not null && SharedLength(nearest) >= SharedStart)
            return $"{problem} Did you mean '{nearest.Name}'?";
        return stray.StartsWith('-') ? problem : $"{problem} Put quotes around a value that has spaces.";
    }

    private static int Print(int exitCode, string message)
    {
        Console.Error.WriteLine($"error: {message.ReplaceLineEndings(" ")}");
        return exitCode;
    }
}
