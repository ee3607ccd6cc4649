namespace Gpu.Geostat.Cli.Running;

/// <summary>A command: it declares its options, and runs in a <see cref="Session"/>.</summary>
internal abstract class Verb : Command
{
    private readonly Dictionary<Option, Topic> _topics = [];

    protected Verb(string name, string description, string example, Uses uses = Uses.All)
        : base(name, description)
    {
        Example = example;
        Common = uses == Uses.None ? null : new CommonOptions(this, uses);
        SetAction(parsed => Execute(parsed, transcript: null));
    }

    /// <summary>A value may start with @ or with a dash, so neither gets a meaning of its own.</summary>
    public static ParserConfiguration Syntax => new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false };

    /// <summary>A command line for the help, without the program's name.</summary>
    public string Example { get; }

    /// <summary>Null for a command that computes nothing.</summary>
    public CommonOptions? Common { get; }

    /// <summary>The names of the options that a first run needs, in the order of the help.</summary>
    protected virtual string[] Leading => [];

    /// <summary>Adds an option.</summary>
    /// <param name="topic">Its group in the help, unless it is among the <see cref="Leading"/> ones.</param>
    /// <param name="name">With its dashes.</param>
    /// <param name="value">How the help shows its value.</param>
    /// <param name="description">Its line in the help.</param>
    /// <param name="required">Whether the command refuses to run without it.</param>
    public Option<T> Option<T>(Topic topic, string name, string value, string description, bool required = false)
    {
        var option = new Option<T>(name)
        {
            Description = description,
            HelpName = value,
            Required = required,
        };
        NumberOptions.AddParser(option);
        Options.Add(option);
        _topics[option] = topic;
        return option;
    }

    /// <summary>Adds an option of this command's own.</summary>
    public Option<T> Option<T>(string name, string value, string description) =>
        Option<T>(Topic.Own, name, value, description);

    public Option<bool> Flag(Topic topic, string name, string description) =>
        Option<bool>(topic, name, "", description);

    public Option<bool> Flag(string name, string description) => Flag(Topic.Own, name, description);

    /// <summary>The options that the help lists. Within a group they keep the order of their declaration.</summary>
    public ILookup<Topic, Option> OptionsByTopic()
    {
        Option[] leading = Array.ConvertAll(Leading, name => Options.Single(option => option.Name == name));
        return leading
            .Union(Options.Where(option => !option.Hidden))
            .ToLookup(option => leading.Contains(option) ? Topic.Common : _topics[option]);
    }

    /// <summary>Runs a command line that names this command, with its output on the terminal or in a transcript.</summary>
    public void Execute(ParseResult parsed, Transcript? transcript)
    {
        using var session = new Session(parsed, this, transcript);
        Run(session);
    }

    protected abstract void Run(Session session);
}
