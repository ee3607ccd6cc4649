using System.Runtime.InteropServices;
using Gpu.Geostat.Cli.Terminal;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.Cli.Running;

/// <summary>What the process does when the system signals it.</summary>
internal static class Signals
{
    /// <summary>SIGXFSZ, on Linux and macOS.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    /// <summary>
    /// Held until the process ends. The runtime handles a signal later, on a thread of its own, and if the handler is
    /// gone by then, the signal ends the process with an exit code of its own.
    /// </summary>
    private static readonly List<PosixSignalRegistration> Handlers = [];

    public static void Listen()
    {
        Handle(PosixSignal.SIGINT, context => Stop(context, ExitCode.Interrupted));
        Handle(PosixSignal.SIGTERM, context => Stop(context, ExitCode.Terminated));

        // A file that reaches its size limit would end the process without a word. The write then fails instead.
        if (!OperatingSystem.IsWindows())
            Handle(FileTooLarge, context => context.Cancel = true);
    }

    private static void Handle(PosixSignal signal, Action<PosixSignalContext> handler) =>
        Handlers.Add(PosixSignalRegistration.Create(signal, handler));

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
