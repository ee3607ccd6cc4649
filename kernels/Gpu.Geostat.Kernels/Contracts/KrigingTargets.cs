namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>A point of a block's quadrature, relative to its center.</summary>
internal readonly record struct SupportPoint(double X, double Y, double Z, double Weight);

/// <summary>What is estimated in one kriging call.</summary>
/// <param name="Nodes">The points, or the centers of the blocks.</param>
/// <param name="Basis">Each trend function's value at each node.</param>
/// <param name="Support">The quadrature over a block; one point for point kriging.</param>
/// <param name="Variance">The prior variance of a target.</param>
/// <param name="Nugget">The extra covariance between a node and the site that it lies on.</param>
/// <param name="OnSite">The site that a node lies on, for those nodes that do.</param>
internal sealed record KrigingTargets(
    Nodes Nodes,
    double[][] Basis,
    SupportPoint[] Support,
    double Variance,
    double Nugget,
    Dictionary<int, int> OnSite
);
