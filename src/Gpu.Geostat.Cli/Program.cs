using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Gpu.Geostat.Cli.Commands;
using Gpu.Geostat.Cli.Reporting;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Cli.Terminal;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.Cli;

internal static class Program
{
    private const string Description =
        "Geostatistics: random fields, variograms, kriging, copulas and fracture networks.";

    private const string FracturesDescription =
        "Fracture networks: describe a trace map, simulate more, and solve the flow through them.";

    /// <summary>Every command, in the order of the help.</summary>
    public static RootCommand Commands()
    {
        var root = new RootCommand(Description)
        {
            new ReportCommand(),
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
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpPage();
        help.Description = "Show the help of any command.";
        root.Options.OfType<VersionOption>().Single().Description = "Show the version.";
        return root;
    }

    private static int Main(string[] args)
    {
        WarmUp.Start(args);
        Signals.Listen();
        Utf8Console.Use();

        ParseResult parsed = Commands().Parse(args.Length == 0 ? ["--help"] : args, Verb.Syntax);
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
}
