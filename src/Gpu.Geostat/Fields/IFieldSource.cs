using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Fields;

/// <summary>A way to make Gaussian realizations at a set of targets.</summary>
internal interface IFieldSource
{
    /// <summary>
    /// The terms of a batch of realizations in one tile. Their means hold what samples estimate;
    /// <see cref="Simulation"/> adds a known mean.
    /// </summary>
    FieldTerms Terms(Processor processor, Tile tile, int[] realizations);
}

/// <summary>
/// A source of unconditional realizations that also knows them at the sample sites, so that kriging can condition it.
/// </summary>
internal interface IUnconditionalSource : IFieldSource
{
    /// <param name="processor">The threads.</param>
    /// <param name="realization">Its number.</param>
    /// <param name="float32Suffices">Whether the values may have the rounding errors of float32.</param>
    double[] AtSites(Processor processor, int realization, bool float32Suffices);
}
