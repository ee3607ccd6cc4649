namespace Gpu.Geostat.Cli.Inputs;

/// <summary>What a command works on.</summary>
internal enum ValueKind
{
    /// <summary>One variable.</summary>
    Single,

    /// <summary>Several variables, or one with a secondary variable.</summary>
    Joint,

    Classes,
}
