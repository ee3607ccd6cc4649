namespace Gpu.Geostat.Cli.Terminal;

/// <summary>How a run that did not succeed ended.</summary>
internal static class ExitCode
{
    public const int Failed = 1;
    public const int WrongInput = 2;

    // By the shells' convention, 128 plus the number of the signal.
    public const int Interrupted = 128 + 2;
    public const int Terminated = 128 + 15;
}
