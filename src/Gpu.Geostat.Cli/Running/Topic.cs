namespace Gpu.Geostat.Cli.Running;

/// <summary>The groups of a long help, in its order.</summary>
internal enum Topic
{
    /// <summary>What a first run needs. Each command names its own.</summary>
    Common,

    /// <summary>The options that a command declares itself.</summary>
    Own,

    Model,
    Variables,
    Targets,
    Lags,
    Neighbors,
    Samples,
    Traces,
    Shapes,
    Centers,
    Copula,
    Flow,
    Reading,
    Storage,
    Running,
}
