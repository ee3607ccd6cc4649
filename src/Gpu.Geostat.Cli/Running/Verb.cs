namespace Gpu.Geostat.Cli.Running;

/// <summary>A command: it declares its options, and runs in a <see cref="Session"/>.</summary>
/// <remarks>The help lists options in the order of their declaration.</remarks>
internal abstract class Verb : Command
{
    protected Verb(string name, string description, string example, bool computes = true)
        : base(name, $"{description}\n\nExample:\n  geostat {example}")
    {
        Common = computes ? new CommonOptions(this) : null;
        SetAction(parsed =>
        {
            using var session = new Session(parsed, this);
            Run(session);
        });
    }

    /// <summary>Null for a command that computes nothing.</summary>
    public CommonOptions? Common { get; }

    /// <summary>Adds an option ahead of the common ones.</summary>
    /// <param name="name">With its dashes.</param>
    /// <param name="value">How the help shows its value.</param>
    /// <param name="description">Its line in the help.</param>
    /// <param name="required">Whether the command refuses to run without it.</param>
    public Option<T> Option<T>(string name, string value, string description, bool required = false)
    {
        var option = new Option<T>(name)
        {
            Description = description,
            HelpName = value,
            Required = required,
        };
        int commonOptions = Common is null ? 0 : CommonOptions.Count;
        Options.Insert(Options.Count - commonOptions, option);
        return option;
    }

    public Option<bool> Flag(string name, string description) => Option<bool>(name, "", description);

    protected abstract void Run(Session session);
}
