using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that weigh samples in a distribution.</summary>
internal sealed class DeclusterInput
{
    private readonly Option<string?> _method;

    private readonly Option<double?> _cell;

    /// <summary>A command with targets has an area already.</summary>
    private readonly AreaInput? _area;

    public DeclusterInput(Verb verb, SampleInput data, bool hasTargets = false)
    {
        _method = verb.Option<string?>(
            Topic.Samples,
            "--decluster",
            "auto|none|nearest|cells",
            "How the samples are weighted in a marginal. Default: auto, which is nearest if sampling clearly favors high or low values."
        );
        data.AddWeights();
        _cell = verb.Option<double?>(
            Topic.Samples,
            "--decluster-cell",
            "SIZE",
            "The cell size for declustering. Default: the spacing of evenly spread samples."
        );
        if (!hasTargets)
        {
            _area = new AreaInput(
                verb,
                data.Tables,
                Topic.Samples,
                "The area that the samples stand for in declustering. Default: their hull."
            );
        }
    }

    public bool ChoosesMethod(Session session) => session.Has(_method) || _area?.IsGiven(session) == true;

    public double? Cell(Session session) => session.Get(_cell);

    /// <summary>The options of a fit, as far as they concern weights.</summary>
    public FitOptions Read(Session session, PointSet? samples)
    {
        DeclusteringMethod method = session.Choice<DeclusteringMethod>(_method) ?? DeclusteringMethod.Auto;
        if (samples is null && method is DeclusteringMethod.Nearest or DeclusteringMethod.Cells)
            session.Messages.Warn("--decluster concerns samples, and there are none.");
        return new FitOptions
        {
            Declustering = method,
            DeclusteringCell = Cell(session),
            Area = _area is null || _area.IsHull(session) ? null : _area.Read(session, samples),
        };
    }
}
