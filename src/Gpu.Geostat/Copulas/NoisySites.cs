using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Copulas;

/// <summary>The Gaussian values at the sites as they were measured: the field, plus independent noise.</summary>
/// <param name="Model">The field's covariance.</param>
/// <param name="Sites">The sites.</param>
/// <param name="Error">The error variance of one measurement.</param>
/// <param name="Added">The variance that keeps the kriging system stable.</param>
internal sealed record NoisySites(CovarianceModel Model, Sites Sites, double Error, double Added = 0)
{
    public KdTree Tree { get; } = new(Sites.Cloud, Model.SearchMetric);

    /// <summary>The Cholesky factor of some sites' covariances, in their order.</summary>
    public CholeskyFactor FactorOf(int[] sites, Processor processor)
    {
        double Noise(int index) => Sites.ErrorAt(sites[index], Error) + Added;
        return new StableFactor(processor.Serial, Model, Sites.Cloud.Select(sites), Noise).Factor;
    }
}
