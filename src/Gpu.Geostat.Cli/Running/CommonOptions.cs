namespace Gpu.Geostat.Cli.Running;

/// <summary>The options of every command that computes.</summary>
internal sealed class CommonOptions(Verb verb)
{
    /// <summary>The number of options below.</summary>
    public const int Count = 6;

    public Option<string?> Out { get; } =
        verb.Option<string?>(
            "--out",
            "FILE",
            "Where the result goes; the extension picks the format. Default: a table on standard output."
        );

    public Option<string?> Plot { get; } = verb.Option<string?>("--plot", "FILE", "Also draw a figure, as PNG.");

    public Option<long> Seed { get; } = verb.Option<long>("--seed", "S", "The seed of the random numbers. Default: 0.");

    public Option<string?> Device { get; } =
        verb.Option<string?>("--device", "auto|cpu|cuda[:N]|opencl[:N]", "Where the kernels run. Default: auto.");

    public Option<int?> Threads { get; } = verb.Option<int?>("--threads", "N", "CPU threads. Default: one per core.");

    public Option<bool> Quiet { get; } = verb.Flag("--quiet", "No progress and no notes; warnings still show.");

    /// <summary>Whether an option can change a number in the result, and so belongs in its record.</summary>
    public bool AffectsResult(Option option) => option != Out && option != Plot && option != Quiet && option != Threads;
}
