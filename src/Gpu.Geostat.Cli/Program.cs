using System.CommandLine.Invocation;
using System.Runtime.InteropServices;
using Gpu.Geostat.Cli.Commands;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Cli.Terminal;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.Cli;

internal static class Program
{
    private const string Description =
        "Geostatistics: random fields, variograms, kriging, copulas and fracture networks.\n\nExample:\n"
        + "  geostat simulate --model \"exponential(range=60)\" --grid 512x512 --out field.npy --plot field.png";

    private const string FracturesDescription =
        "Fracture networks: describe a trace map, simulate more, and solve the flow through them.\n\nExample:\n"
        + "  geostat fractures describe --data traces.csv";

    /// <summary>SIGXFSZ, on Linux and macOS.</summary>
    private const PosixSignal FileSizeSignal = (PosixSignal)25;

    /// <summary>Every command, in the order of the help.</summary>
    public static RootCommand Commands() =>
        new(Description)
        {
            new SimulateCommand(),
            new DescribeCommand(),
            new VariogramCommand(),
            new DependenceCommand(),
            new FitCommand(),
            new PredictCommand(),
            new ValidateCommand(),
            new SampleCommand(),
            new Command("fractures", FracturesDescription)
            {
                new FracturesDescribeCommand(),
                new FracturesSimulateCommand(),
                new FracturesFlowCommand(),
            },
            new StatusCommand(),
            new DevicesCommand(),
            new BenchCommand(),
        };

    private static int Main(string[] args)
    {
        WarmUp.Start(args);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
            Stop(context, ExitCode.Interrupted)
        );
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, context =>
            Stop(context, ExitCode.Terminated)
        );

        // A file that reaches its size limit would end the process without a word. The write then fails instead.
        using PosixSignalRegistration? fileTooLarge = OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create(FileSizeSignal, context => context.Cancel = true);

        // A value may start with @ or with a dash, so neither gets a meaning of its own.
        var syntax = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        ParseResult parsed = Commands().Parse(args.Length == 0 ? ["--help"] : args, syntax);
        try
        {
            if (parsed.Action is ParseErrorAction)
                return Errors.ReportMisuse(parsed);
            var invocation = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return parsed.Invoke(invocation);
        }
        catch (Exception error)
        {
            PendingFile.AbandonAll();
            return Errors.Report(error);
        }
    }

    /// <summary>
    /// Every output is complete or under a temporary name, so the process can end at once, whatever it is computing.
    /// </summary>
    private static void Stop(PosixSignalContext context, int exitCode)
    {
        context.Cancel = true;
        PendingFile.AbandonAll();
        ProgressBar.RestoreCursor();
        Console.Error.WriteLine("interrupted");

        // Another thread may open one more file before the process is gone.
        AppDomain.CurrentDomain.ProcessExit += (_, _) => PendingFile.AbandonAll();
        Environment.Exit(exitCode);
    }
}
