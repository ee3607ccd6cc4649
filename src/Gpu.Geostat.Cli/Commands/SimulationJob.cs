using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Commands;

/// <summary>A field of any kind on its targets, as far as the outputs of a run need to know it.</summary>
/// <param name="Targets">Where, and in which coordinate system.</param>
/// <param name="Realizations">The layout of an ensemble's realizations.</param>
/// <param name="Summary">That of its statistics.</param>
/// <param name="Simulate">Runs an ensemble.</param>
/// <param name="TypedNotes">The field's, so far.</param>
internal sealed record SimulationJob(
    LoadedTargets Targets,
    Func<Ensemble, ResultLayout> Realizations,
    Func<Ensemble, ResultLayout> Summary,
    Action<Ensemble, IProgress<double>?> Simulate,
    Func<IEnumerable<Note>> TypedNotes
)
{
    /// <summary>
    /// From the names of one variable's layers, and whether those are realizations: the sink that keeps a figure's
    /// values, and what draws it.
    /// </summary>
    public required Func<IReadOnlyList<string>, bool, (FieldPreview Sink, Func<Figure> Draw)> Preview { get; init; }

    /// <summary>The name of a single variable; null for several, and for classes.</summary>
    public string? Quantity { get; init; }

    /// <summary>The number of realizations unless another is asked for.</summary>
    public int DefaultCount { get; init; } = 1;

    /// <summary>The preview of a single variable.</summary>
    public static (FieldPreview Sink, Func<Figure> Draw) PreviewOf(
        Locations targets,
        IReadOnlyList<string> layers,
        bool areRealizations,
        string quantity,
        SampleSet? samples
    )
    {
        var preview = new FieldPreview(targets, layers);
        return (preview, () => preview.Draw(quantity, samples, sameScale: areRealizations));
    }

    public static (FieldPreview Sink, Func<Figure> Draw) PreviewOf(JointPreview preview) =>
        (preview.Sink, preview.Draw);
}
