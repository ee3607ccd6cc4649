using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Cli.Terminal;

/// <summary>A note or a warning, in the command's words.</summary>
/// <param name="Text">What it says, with any remedy.</param>
/// <param name="IsWarning">Whether the result may be wrong.</param>
/// <param name="Kind">What it is about, if it comes from the library.</param>
internal sealed record Message(string Text, bool IsWarning, NoteKind? Kind = null);
