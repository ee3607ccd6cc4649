using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>Chebyshev points that stand for the sites of a cluster, seen from at least its own length away.</summary>
/// <param name="Start">The first of them among the sources.</param>
/// <param name="Orders">Their grid in the cluster's box; all 0 if the cluster has none.</param>
internal readonly record struct Proxies(int Start, Orders Orders)
{
    public Run Run => new(Start, Orders.Size);
}

/// <summary>
/// The sites as one structure sees them: their clusters, how exactly each cluster's correlations are needed, and its
/// proxies. The <em>sources</em> are the sites in the tree's order, followed by all proxies.
/// </summary>
/// <remarks>
/// An error δ in a cluster's correlations changes a sum by about δ · sill · strength. The strength is the length of its
/// pilot weights, as if their signs were random, or their sum where that is more.
/// </remarks>
internal sealed class SourceTree
{
    /// <summary>A cluster gets proxies only if they are fewer than its sites by this factor.</summary>
    private const int LeastGain = 2;

    /// <summary>By cluster.</summary>
    private readonly double[] _tolerances;

    /// <summary>By site, in the tree's order.</summary>
    private readonly float[] _siteTolerances;

    /// <summary>By cluster.</summary>
    private readonly Proxies[] _proxies;

    /// <param name="processor">The threads.</param>
    /// <param name="term">The structure.</param>
    /// <param name="sites">At least one.</param>
    /// <param name="pilot">Weights that are typical of those to come.</param>
    /// <param name="error">The most that one cluster may add to the error of a sum.</param>
    public SourceTree(Processor processor, CovarianceTerm term, PointCloud sites, double[] pilot, double error)
    {
        Term = term;
        Smoothness = Smoothness.Of(term.Profile);
        Origin = sites.First;
        Sites = new PointTree(processor, sites, Origin, term.Metric);

        _tolerances = new double[Sites.Runs.Length];
        _siteTolerances = new float[sites.Count];
        Weigh(pilot, error / term.Sill);

        _proxies = new Proxies[Sites.Runs.Length];
        SourceCount = ChooseProxies();
    }

    public CovarianceTerm Term { get; }

    public Smoothness Smoothness { get; }

    /// <summary>Taken from the coordinates of sites and nodes, before the metric.</summary>
    public Displacement Origin { get; }

    public PointTree Sites { get; }

    public int SiteCount => Sites.Order.Length;

    public int SourceCount { get; }

    /// <summary>The error that a cluster's correlations may have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ToleranceOf(int cluster) => _tolerances[cluster];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ToleranceOfSite(int site) => _siteTolerances[site];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Proxies ProxiesOf(int cluster) => _proxies[cluster];

    /// <summary>The fewest sources that stand for a cluster at a clearance: its proxies, or else its sites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Run SourcesOf(int cluster, double clearance)
    {
        Run proxies = _proxies[cluster].Run;
        bool isClear = clearance > 0 && clearance >= Smoothness.LeastRatio * Sites.Boxes[cluster].Halves.Largest;
        return proxies.Count > 0 && isClear ? proxies : Sites.Runs[cluster];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(double[] pilot, double errorInSills)
    {
        // A pilot weight may be small by chance, so none counts as less than their root mean square.
        double meanSquare = 0;
        foreach (double weight in pilot)
            meanSquare += weight * weight / pilot.Length;

        double ToleranceFor(double strength) => strength > errorInSills ? errorInSills / strength : 1;

        var sums = new double[_tolerances.Length];
        var squares = new double[_tolerances.Length];
        for (int cluster = _tolerances.Length - 1; cluster >= PointTree.Root; cluster--)
        {
            Run run = Sites.Runs[cluster];
            for (int site = run.Start; site < run.End && !Sites.IsSplit(cluster); site++)
            {
                double weight = pilot[Sites.Order[site]];
                double square = Math.Max(weight * weight, meanSquare);
                _siteTolerances[site] = (float)ToleranceFor(Math.Sqrt(square));
                sums[cluster] += weight;
                squares[cluster] += square;
            }

            _tolerances[cluster] = ToleranceFor(Math.Max(Math.Sqrt(squares[cluster]), Math.Abs(sums[cluster])));
            sums[cluster / 2] += sums[cluster];
            squares[cluster / 2] += squares[cluster];
        }
    }

    /// <summary>Returns the number of sources.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseProxies()
    {
        int next = SiteCount;
        for (int cluster = PointTree.Root; cluster < _tolerances.Length; cluster++)
        {
            if (!Sites.IsSplit(cluster))
                continue;
            Displacement halves = Sites.Boxes[cluster].Halves;
            Orders orders = Smoothness.OrdersFor(halves, Smoothness.LeastRatio * halves.Largest, ToleranceOf(cluster));
            if (!orders.AreFeasible || LeastGain * orders.Size > Sites.Runs[cluster].Count)
                continue;
            _proxies[cluster] = new Proxies(next, orders);
            next += orders.Size;
        }
        return next;
    }
}
