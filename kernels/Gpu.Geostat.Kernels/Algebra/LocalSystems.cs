using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>
/// The sites that all small systems draw on: their covariance, each one's extra variance, and each trend function's
/// values.
/// </summary>
internal sealed record LocalSites(CovarianceTerm[] Covariance, PointCloud Points, double[] Diagonal, double[][] Basis);

/// <summary>
/// Small kriging systems solved side by side, one per SIMD lane. Fill the lanes with <see cref="Set"/>, then
/// <see cref="Solve"/>.
/// </summary>
internal abstract class LocalSystems : IDisposable
{
    /// <summary>An empty slot holds a site with this many sills of noise, whose weight vanishes.</summary>
    public const double AbsentNoise = 1e60;

    /// <summary>
    /// A site that the earlier ones determine to this share of the sill, which is rounding, gets no weight.
    /// </summary>
    public const double SmallestPivot = 1e-13;

    public abstract int Lanes { get; }

    public static LocalSystems Create(Processor processor, LocalSites sites, KrigingTargets targets, int neighbors) =>
        processor.Wide
            ? new LaneSystems<WideLanes<double>>(sites, targets, neighbors)
            : new LaneSystems<PortableLanes<double>>(sites, targets, neighbors);

    /// <summary>
    /// Loads one node of the targets. <paramref name="penalties"/> adds variance to each neighbor, and may be empty.
    /// </summary>
    public abstract void Set(
        int lane,
        PointCloud points,
        int node,
        ReadOnlySpan<int> neighbors,
        ReadOnlySpan<double> penalties
    );

    public abstract void Solve();

    /// <summary>
    /// Reads a lane's weights and variance; false if its neighbors could not determine the whole trend.
    /// </summary>
    public abstract bool Get(int lane, Span<double> weights, out double variance);

    public abstract void Dispose();
}
