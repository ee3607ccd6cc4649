using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that say how samples are weighed.</summary>
internal sealed class KrigingInput(Verb verb)
{
    private readonly Option<int?> _neighbors = verb.Option<int?>(
        "--neighbors",
        "N",
        "Use the nearest N samples. Default: all, however many."
    );
    private readonly Option<double> _error = verb.Option<double>(
        "--measurement-error",
        "VARIANCE",
        "The samples' error, which is filtered out, unlike the nugget. With a marginal other than normal, that of the normal scores."
    );

    public KrigingOptions Read(Session session) =>
        new() { Neighbors = session.Get(_neighbors), MeasurementError = session.Get(_error) };
}
