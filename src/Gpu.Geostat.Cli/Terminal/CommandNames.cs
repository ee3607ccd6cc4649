namespace Gpu.Geostat.Cli.Terminal;

internal static class CommandNames
{
    /// <summary>A command's name with that of its group, such as <c>fractures describe</c>.</summary>
    public static string FullName(this Command command)
    {
        Symbol? group = command.Parents.FirstOrDefault();
        return group is null or RootCommand ? command.Name : $"{group.Name} {command.Name}";
    }
}
