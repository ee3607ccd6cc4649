using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>The sites of all variables that small cokriging systems draw on, one variable after another.</summary>
/// <param name="Covariance">The continuous structures between each two variables.</param>
/// <param name="Nugget">The further covariance of two variables at one place.</param>
/// <param name="Points">Where the sites are.</param>
/// <param name="Places">A number that the sites at one place share.</param>
/// <param name="Errors">Each site's variance beyond the model's.</param>
/// <param name="Basis">By variable, each function of its trend at its own sites.</param>
/// <param name="Firsts">Each variable's first site.</param>
internal sealed record CoupledLocalSites(
    CovarianceTerm[][][] Covariance,
    double[][] Nugget,
    PointCloud Points,
    int[] Places,
    double[] Errors,
    double[][][] Basis,
    int[] Firsts
);

/// <summary>
/// Small cokriging systems solved side by side, one per SIMD lane, each for all variables at one node. Every variable
/// has its own slots in a system, and a variance of about 1.
/// </summary>
internal abstract class LocalCosystems : IDisposable
{
    /// <summary>The place of a target that lies on no site.</summary>
    public const int Nowhere = -1;

    public abstract int Lanes { get; }

    /// <param name="processor">Gives the vector width.</param>
    /// <param name="sites">The sites.</param>
    /// <param name="targets">The same nodes for each variable, with its own trend and variance.</param>
    /// <param name="slots">The most neighbors of each variable.</param>
    public static LocalCosystems Create(
        Processor processor,
        CoupledLocalSites sites,
        KrigingTargets[] targets,
        int[] slots
    ) =>
        processor.Wide
            ? new LaneCosystems<WideLanes<double>>(sites, targets, slots)
            : new LaneCosystems<PortableLanes<double>>(sites, targets, slots);

    /// <summary>Loads one variable's neighbors of a node, by their numbers among its own sites.</summary>
    public abstract void Set(
        int lane,
        Target target,
        int variable,
        ReadOnlySpan<int> neighbors,
        ReadOnlySpan<double> penalties
    );

    public abstract void Solve();

    /// <summary>
    /// Reads the weights of all slots in one variable's estimate, and its variance. False if the neighbors could not
    /// determine every trend.
    /// </summary>
    public abstract bool Get(int lane, int variable, Span<double> weights, out double variance);

    public abstract void Dispose();

    /// <summary>A node, where it is, and the place of the sites that it lies on.</summary>
    public readonly record struct Target(int Node, Displacement Position, int Place);
}
