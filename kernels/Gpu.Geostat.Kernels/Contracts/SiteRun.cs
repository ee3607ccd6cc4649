namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// Consecutive sites that have one covariance with the targets. In cokriging they are the sites of one variable.
/// </summary>
/// <param name="First">The first of them.</param>
/// <param name="Count">How many they are.</param>
/// <param name="Covariance">The continuous structures.</param>
/// <param name="Nugget">The extra covariance between a node and the site that it lies on.</param>
/// <param name="OnSite">For the nodes that lie on one of these sites, its place in the run.</param>
internal sealed record SiteRun(
    int First,
    int Count,
    CovarianceTerm[] Covariance,
    double Nugget,
    Dictionary<int, int> OnSite
);
