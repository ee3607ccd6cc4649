using System.CommandLine.Invocation;
using Gpu.Geostat.Cli.Terminal;

namespace Gpu.Geostat.Cli.Running;

/// <summary>The help of any command. Long lists of options are grouped, with the common ones first.</summary>
internal sealed class HelpPage : SynchronousCommandLineAction
{
    /// <summary>So many options are taken in at a glance, and need no groups.</summary>
    private const int MostUngrouped = 10;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        Command command = parseResult.CommandResult.Command;
        var text = new HelpText(parseResult.InvocationConfiguration.Output);
        text.Paragraph("Description", command.Description!);
        text.Line("Usage", UsageOf(command));
        text.Line("Example", $"geostat {ExampleOf(command)}");

        text.List("Arguments", [.. command.Arguments.Select(each => ($"<{each.Name}>", each.Description!))]);
        foreach ((string heading, IEnumerable<Option> options) in GroupsOf(command))
            text.List(heading, [.. options.Select(RowOf)]);
        text.List("Commands", [.. command.Subcommands.Select(each => (each.Name, each.Description!))]);
        return 0;
    }

    private static string UsageOf(Command command)
    {
        if (command is RootCommand)
            return "geostat <command> [options]";
        string arguments = string.Concat(command.Arguments.Select(argument => $" <{argument.Name}>"));
        string subcommand = command.Subcommands.Count > 0 ? " <command>" : "";
        return $"geostat {command.FullName()}{subcommand}{arguments} [options]";
    }

    /// <summary>A group of commands shows the example of its first.</summary>
    private static string ExampleOf(Command command) =>
        command is Verb verb ? verb.Example : ExampleOf(command.Subcommands[0]);

    private static IEnumerable<(string Heading, IEnumerable<Option> Options)> GroupsOf(Command command)
    {
        if (command is not Verb verb)
            return [("Options", command.Options)];

        IGrouping<Topic, Option>[] groups = [.. verb.OptionsByTopic().OrderBy(group => group.Key)];
        if (groups.Sum(group => group.Count()) <= MostUngrouped)
            return [("Options", groups.SelectMany(group => group))];
        return groups.Select(group => (HeadingOf(group.Key, verb), group.AsEnumerable()));
    }

    private static (string Term, string Meaning) RowOf(Option option)
    {
        string value = string.IsNullOrEmpty(option.HelpName) ? "" : $" <{option.HelpName}>";
        string need = option.Required ? " Required." : "";
        return (option.Name + value, option.Description + need);
    }

    private static string HeadingOf(Topic topic, Verb verb) =>
        topic switch
        {
            Topic.Common => "Common options",
            Topic.Own => $"More options of {verb.FullName()}",
            Topic.Model => "The model",
            Topic.Variables => "Several variables and classes",
            Topic.Targets => "Targets",
            Topic.Lags => "Lags",
            Topic.Neighbors => "Neighbors",
            Topic.Samples => "Clusters, holes and errors",
            Topic.Traces => "The map of traces",
            Topic.Shapes => "The fractures' shapes",
            Topic.Centers => "Their number and places",
            Topic.Copula => "The copula",
            Topic.Flow => "Flow",
            Topic.Reading => "Reading files",
            Topic.Storage => "Large results",
            _ => "Running",
        };
}
