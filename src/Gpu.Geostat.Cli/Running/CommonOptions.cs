namespace Gpu.Geostat.Cli.Running;

/// <summary>Which of the <see cref="CommonOptions"/> a command has a use for.</summary>
[Flags]
internal enum Uses
{
    /// <summary>The command does not even accept them.</summary>
    None = 0,
    Out = 1,
    Plot = 2,
    Seed = 4,
    Device = 8,
    Threads = 16,
    Quiet = 32,
    All = Out | Plot | Seed | Device | Threads | Quiet,
}

/// <summary>
/// The options of every command that computes. All are accepted, so that a script can pass the same to each command,
/// and the help lists those that have an effect.
/// </summary>
internal sealed class CommonOptions
{
    public CommonOptions(Verb verb, Uses uses)
    {
        Option<T> Add<T>(Uses use, string name, string value, string description)
        {
            Option<T> option = verb.Option<T>(Topic.Running, name, value, description);
            option.Hidden = !uses.HasFlag(use);
            return option;
        }

        Out = Add<string?>(
            Uses.Out,
            "--out",
            "FILE",
            "Where the result goes; the extension picks the format. Default: a table on standard output."
        );
        Plot = Add<string?>(Uses.Plot, "--plot", "FILE", "Also draw a figure, as PNG.");
        Seed = Add<long?>(Uses.Seed, "--seed", "S", "The seed of the random numbers. Default: 0.");
        Device = Add<string?>(
            Uses.Device,
            "--device",
            "auto|cpu|cuda[:N]|opencl[:N]",
            "Where the kernels run. Default: auto."
        );
        Threads = Add<int?>(Uses.Threads, "--threads", "N", "CPU threads. Default: one per core.");
        Quiet = Add<bool>(Uses.Quiet, "--quiet", "", "No progress and no notes; warnings still show.");
    }

    public Option<string?> Out { get; }

    public Option<string?> Plot { get; }

    public Option<long?> Seed { get; }

    public Option<string?> Device { get; }

    public Option<int?> Threads { get; }

    public Option<bool> Quiet { get; }

    /// <summary>Whether an option can change a number in the result, and so belongs in its record.</summary>
    public bool AffectsResult(Option option) => option != Out && option != Plot && option != Quiet && option != Threads;
}
