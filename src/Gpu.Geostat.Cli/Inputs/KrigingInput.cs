using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that say how samples are weighed in kriging.</summary>
internal sealed class KrigingInput
{
    private readonly SampleInput _data;
    private readonly Option<int?> _neighbors;
    private readonly Option<int?> _perHole;

    public KrigingInput(
        Verb verb,
        SampleInput data,
        string effectOfHoles = "a neighborhood then takes only some samples from each."
    )
    {
        _data = data;
        _neighbors = verb.Option<int?>(
            Topic.Neighbors,
            "--neighbors",
            "N",
            "Use the nearest N samples, of each variable. Default: all."
        );
        data.AddHoles(effectOfHoles);
        _perHole = verb.Option<int?>(
            Topic.Neighbors,
            "--per-hole",
            "N",
            "Use at most N samples from each hole. Default: a quarter of the neighbors."
        );
        data.AddErrors();
    }

    public KrigingOptions Read(Session session) =>
        ReadSearch(session) with
        {
            MeasurementError = _data.SharedError(session),
        };

    /// <summary>Without an error that all samples share, which several variables have in their own samples.</summary>
    public KrigingOptions ReadSearch(Session session) =>
        new() { Neighbors = session.Get(_neighbors), PerHole = session.Get(_perHole) };
}
