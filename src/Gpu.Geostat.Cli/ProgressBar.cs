using Spectre.Console;

namespace Gpu.Geostat.Cli;

/// <summary>A bar on standard error that disappears when the work is done.</summary>
internal sealed class ProgressBar(ProgressTask task) : IProgress<double>
{
    public static void Run(string name, Action<IProgress<double>> work) =>
        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }).Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context => work(new ProgressBar(context.AddTask(name, maxValue: 1))));

    public void Report(double value) => task.Value = value;
}
