namespace Gpu.Geostat.Cli;

/// <summary>A command: it declares its options, and runs in a <see cref="Session"/>.</summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description, string example, bool computes = true)
        : base(name, $"{description}\n\nExample:\n  geostat {example}")
    {
        Common = computes ? new(this) : null;
        SetAction(parsed =>
        {
            using var session = new Session(parsed, this);
            Run(session);
        });
    }

    public CommonOptions? Common { get; }

    /// <summary>Adds an option ahead of the common ones.</summary>
    public Option<T> Option<T>(string name, string value, string description, bool required = false)
    {
        var option = new Option<T>(name) { Description = description, HelpName = value, Required = required };
        Options.Insert(Options.Count - (Common is null ? 0 : CommonOptions.Count), option);
        return option;
    }

    public Option<bool> Flag(string name, string description) => Option<bool>(name, "", description);

    protected abstract void Run(Session session);
}

/// <summary>The options of every command that computes.</summary>
internal sealed class CommonOptions(Verb verb)
{
    public const int Count = 6;

    public Option<string?> Out { get; } = verb.Option<string?>("--out", "FILE", "Where the result goes; the extension picks the format. Default: a table on standard output.");

    public Option<string?> Plot { get; } = verb.Option<string?>("--plot", "FILE", "Also draw a figure, as PNG.");

    public Option<long> Seed { get; } = verb.Option<long>("--seed", "S", "The seed of the random numbers. Default: 0.");

    public Option<string?> Device { get; } = verb.Option<string?>("--device", "auto|cpu|cuda[:N]|opencl[:N]", "Where the kernels run. Default: auto.");

    public Option<int?> Threads { get; } = verb.Option<int?>("--threads", "N", "CPU threads. Default: one per core.");

    public Option<bool> Quiet { get; } = verb.Flag("--quiet", "No progress and no notes; warnings still show.");
}
