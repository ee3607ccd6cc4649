using Gpu.Geostat.Cli.Terminal;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Running;

/// <summary>Takes what a command would show, when another command runs it.</summary>
/// <param name="TablePath">The file that stands for standard output, where that is a table.</param>
/// <param name="IsQuiet">Whether progress bars are left out.</param>
internal sealed record Transcript(string TablePath, bool IsQuiet)
{
    public List<Message> Messages { get; } = [];

    /// <summary>Standard output, where that is text.</summary>
    public string Printed { get; set; } = "";

    /// <summary>That of --plot, which is not saved.</summary>
    public Figure? Figure { get; set; }
}
