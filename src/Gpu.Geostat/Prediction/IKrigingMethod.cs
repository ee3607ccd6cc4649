using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Prediction;

/// <summary>A <see cref="PredictionMethod"/> that is prepared on some samples.</summary>
internal interface IKrigingMethod
{
    Sites Sites { get; }

    /// <summary>Whether a target on a site that is exact itself gets that site's value, with no variance.</summary>
    bool IsExact { get; }

    /// <summary>The variance of a measurement's error in the Gaussian field.</summary>
    double MeasurementError { get; }

    /// <summary>Whether sampler version 1 gives the same distributions.</summary>
    bool IsAsInVersion1 { get; }

    /// <summary>The kriging system that all targets share, if the method has one.</summary>
    LatentSystem? System => null;

    /// <summary>Does the long work that all tiles share, if there is any.</summary>
    void Solve(Processor processor, Locations targets, IProgress<double>? progress) { }

    /// <summary>How many kriged values are held for each node of a tile.</summary>
    int ValuesPerNode { get; }

    /// <summary>The same method on part of the samples. It shares the tables that depend on the model alone.</summary>
    IKrigingMethod On(SampleSet samples, NoteList notes);

    /// <summary>
    /// Does the work that the nodes of a tile share. The result makes, for one thread, what predicts a node.
    /// </summary>
    Func<Func<int, Predictive>> Prepare(Processor processor, Locations targets, Tile tile);

    /// <summary>Each site predicted from the others, if that has a closed form.</summary>
    Predictive[]? LeaveOneOut(Processor processor, IProgress<double>? progress);
}
