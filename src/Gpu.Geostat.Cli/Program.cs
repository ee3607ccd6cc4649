using System.Runtime.InteropServices;
using Gpu.Geostat.Cli.Commands;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.Cli;

internal static class Program
{
    private const int Failed = 1, WrongInput = 2;

    private static int Main(string[] args)
    {
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, context => Stop(context, 130));
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => Stop(context, 143));
        RootCommand root = new("Geostatistics: random fields, variograms, kriging, copulas and fracture networks.\n\nExample:\n  geostat simulate --model \"exponential(range=60)\" --grid 512x512 --out field.npy --plot field.png")
        {
            new SimulateCommand(), new DescribeCommand(), new VariogramCommand(), new DependenceCommand(), new FitCommand(), new PredictCommand(), new ValidateCommand(),
            new SampleCommand(),
            new Command("fractures", "Fracture networks: describe a trace map, or simulate more.\n\nExample:\n  geostat fractures describe --data traces.csv") { new FracturesDescribeCommand(), new FracturesSimulateCommand() },
            new StatusCommand(), new DevicesCommand(), new BenchCommand(),
        };
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        try
        {
            return parsed.Action is System.CommandLine.Invocation.ParseErrorAction
                ? Report(WrongInput, Misuse(parsed))
                : parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception error)
        {
            PendingFile.AbandonAll();
            return (error is AggregateException or TypeInitializationException ? error.GetBaseException() : error) switch
            {
                InvalidInputException wrong => Report(WrongInput, wrong.Message),
                OutOfMemoryException => Report(Failed, "Out of memory. Ask for less, or give a smaller --memory."),
                IOException or UnauthorizedAccessException => Report(Failed, $"{error.Message.Split(" : '")[0].TrimEnd('.')}. Check the disk; an earlier result is untouched."),
                var other => Report(Failed, $"{other.Message} This is a fault in geostat ({other.GetType().Name}); please report it with the command."),
            };
        }
    }

    private static string Misuse(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string help = $"See geostat {(command is RootCommand ? "" : (command.Parents.FirstOrDefault() is { } parent and not RootCommand ? parent.Name + " " : "") + command.Name + " ")}--help.";
        if (parsed.UnmatchedTokens is not [var stray, ..])
            return $"{parsed.Errors[0].Message} {help}";
        string? nearest = command.Children.Select(child => child.Name).Where(name => name.Length > 3 && stray.Length > 3 && name[..4] == stray[..4]).MaxBy(name => name.AsSpan().CommonPrefixLength(stray));
        return $"'{stray}' is not {(command.Subcommands.Count > 0 ? "a command" : "an option")}.{(nearest is not null ? $" Did you mean '{nearest}'?" : stray is ['-', ..] ? "" : " Put quotes around a value that has spaces.")} {help}";
    }

    private static int Report(int code, string message)
    {
        Console.Error.WriteLine($"error: {message.ReplaceLineEndings(" ")}");
        return code;
    }

    /// <summary>Every output is complete or under a temporary name, so the process can end at once, whatever it is computing.</summary>
    private static void Stop(PosixSignalContext context, int code)
    {
        context.Cancel = true;
        PendingFile.AbandonAll();
        Console.Error.WriteLine(Console.IsErrorRedirected ? "interrupted" : "\u001b[?25h\ninterrupted");
        AppDomain.CurrentDomain.ProcessExit += (_, _) => PendingFile.AbandonAll();
        Environment.Exit(code);
    }
}
