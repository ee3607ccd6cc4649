namespace Gpu.Geostat.Cli.Terminal;

/// <summary>Turns whatever stopped a run into one line on standard error and an exit code.</summary>
internal static class Errors
{
    /// <summary>
    /// A name is suggested if it starts with as many of the same characters: two dashes and two letters.
    /// </summary>
    private const int SharedStart = 4;

    /// <summary>Asks for an error as the runtime sees it, with its place in the source.</summary>
    private const string TraceVariable = "GEOSTAT_TRACE";

    public static int Report(Exception error) =>
        Print(CauseOf(error) is InvalidInputException ? ExitCode.WrongInput : ExitCode.Failed, Explain(error));

    /// <summary>The cause of an error and its remedy, in the command's words.</summary>
    public static string Explain(Exception error)
    {
        if (Environment.GetEnvironmentVariable(TraceVariable) == "1")
            Console.Error.WriteLine(error);

        Exception cause = CauseOf(error);
        return cause switch
        {
            InvalidInputException wrong => CommandRemedies.Append(wrong.Cause, wrong.Remedy),
            OutOfMemoryException => "Out of memory. Ask for less, or give a smaller --memory.",
            DllNotFoundException => "A library that this step needs cannot be loaded. Install geostat again, and keep "
                + "all the files of its folder together.",
            IOException or UnauthorizedAccessException => cause.Message,
            _ => $"A fault in geostat stopped the run. Please report it with the command, and with what that prints "
                + $"when the environment variable {TraceVariable} is 1.",
        };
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

    private static Exception CauseOf(Exception error)
    {
        Exception cause = error;
        while (cause is AggregateException or TypeInitializationException && cause.InnerException is { } wrapped)
            cause = wrapped;
        return cause;
    }

    private static string DescribeStray(Command command, string stray)
    {
        string expected = command.Subcommands.Count > 0 ? "a command" : "an option";
        string problem = $"'{stray}' is not {expected}.";

        int SharedLength(Symbol symbol) => symbol.Name.AsSpan().CommonPrefixLength(stray);
        Symbol? nearest = command.Children.Where(symbol => !symbol.Hidden).MaxBy(SharedLength);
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
