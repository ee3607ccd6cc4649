using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Joint;

/// <summary>Draws the Gaussian values at sites whose samples do not fix them.</summary>
internal interface ISiteDraws
{
    /// <summary>
    /// For each chain, the values at the sites of all variables. It depends on the seed and its number alone.
    /// </summary>
    double[][] Draw(Processor processor, long seed, int[] chains);
}
