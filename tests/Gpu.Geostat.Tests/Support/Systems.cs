using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Kriging systems of a chosen kind on the same samples, to hold one against the other.</summary>
internal sealed class Systems(CovarianceModel model, SampleSet samples, KrigingOptions? options = null)
{
    private readonly KrigingOptions _options = options ?? new KrigingOptions();

    public Sites Sites { get; } = new(samples, model.Positions, new NoteList());

    public NoteList Notes { get; } = new();

    public double[] Values => Sites.Merged.Data;

    public double Sd => Math.Sqrt(model.Sill);

    public GlobalSystem Factored() => new(model, Sites, Values, _options, Processor.Default, Notes);

    public IterativeSystem Iterative() => new(model, Sites, Values, _options, Processor.Default, Notes);

    public IterativeSystem Iterative(int iterationLimit) =>
        new(model, Sites, Values, _options, Processor.Default, Notes) { IterationLimit = iterationLimit };

    /// <summary>
    /// Some hundreds of the nodes, spread over all of them. So few are kriged one by one from the factor.
    /// </summary>
    public static (int[] Nodes, PointSet Points) Probes(Locations targets)
    {
        const int Count = 400;
        var random = new Random(1);
        int[] nodes = [0, (int)targets.Count - 1, .. Data.Many(Count, _ => random.Next((int)targets.Count))];
        var points = new PointSet(
            Data.Many(targets.Dimension, axis => Array.ConvertAll(nodes, node => targets.Coordinate(node, axis)))
        );
        foreach ((string name, double[] values) in targets.Covariates)
            points = points.WithCovariate(name, Array.ConvertAll(nodes, node => values[node]));
        return (nodes, points);
    }
}
