using Spectre.Console;

namespace Gpu.Geostat.Cli.Terminal;

/// <summary>A bar on standard error that disappears when the work is done.</summary>
internal sealed class ProgressBar(ProgressTask task) : IProgress<double>
{
    private const string ShowCursor = "\u001b[?25h";

    public static void Run(string name, Action<IProgress<double>> work)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        };
        Progress display = AnsiConsole.Create(settings).Progress().AutoClear(true);
        display.Columns(
            new TaskDescriptionColumn(),
            new ProgressBarColumn(),
            new PercentageColumn(),
            new RemainingTimeColumn()
        );
        display.Start(context => work(new ProgressBar(context.AddTask(name, maxValue: 1))));
    }

    /// <summary>A bar hides the cursor, and an interrupt gives it no chance to show it again.</summary>
    public static void RestoreCursor()
    {
        if (!Console.IsErrorRedirected)
            Console.Error.WriteLine(ShowCursor);
    }

    public void Report(double value) => task.Value = value;
}
