using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;

namespace Gpu.Geostat.Kriging;

/// <summary>What an <see cref="IterativeSystem"/> takes, and so how many vectors it solves together.</summary>
internal sealed class SolveMemory
{
    /// <summary>The tiles keep at least the rest of a budget.</summary>
    public const double MostShare = 0.75;

    /// <summary>The sites and their data as given, merged and in the solver's order, and their search trees.</summary>
    private const int SiteBytes = 200;

    /// <summary>
    /// For each structure: a tree for the products and one for the sums, with their plans and proxies.
    /// </summary>
    private const int StructureBytes = 250;

    /// <summary>A site has about one proxy for each structure, as measured.</summary>
    private const int SourcesPerSite = 2;

    /// <summary>A vector as it is given, without its trend, and solved.</summary>
    private const int CopiesPerVector = 3;

    /// <summary>
    /// Beyond this many columns the covariances are a small part of a product, and the cache too small.
    /// </summary>
    private const int MostColumns = 48;

    /// <summary>Without a budget, columns beyond the first four are added up to this much memory in all.</summary>
    private const long UsualBytes = 1600L << 20;

    private readonly long _sites;
    private readonly bool _sharesBudget;
    private readonly long _sharedPerSite;
    private readonly long _perSiteAndColumn;

    public SolveMemory(Sites sites, int structures, int trendFunctions, long? budget)
    {
        // A trend's function is held as it is, made orthonormal in two ways, and solved.
        const int CopiesPerFunction = 4;
        _sites = sites.Count;
        _sharesBudget = budget is not null;
        int ofPreconditioner = (VecchiaFactor.NeighborsIn(sites.Points.Dimension) + 1) * SparseFactor.BytesPerEntry;
        _sharedPerSite = SiteBytes + ofPreconditioner + structures * StructureBytes;
        _sharedPerSite += trendFunctions * CopiesPerFunction * sizeof(double);
        _perSiteAndColumn =
            sizeof(double) * (ConjugateGradients.Blocks + CopiesPerVector + SourcesPerSite * structures);

        double allowed = MostShare * budget ?? UsualBytes;
        Columns = MostColumns;
        while (Columns > ColumnBlock.Step && BytesWith(Columns) > allowed)
            Columns -= ColumnBlock.Step;
    }

    /// <summary>The most vectors in one solve. It changes no bit of any.</summary>
    public int Columns { get; }

    /// <summary>With the fewest columns.</summary>
    public long LeastBytes => BytesWith(ColumnBlock.Step);

    /// <summary>
    /// What the tiles keep of their budget. A solve that has no budget of its own takes nothing from theirs.
    /// </summary>
    public long LeftOf(long budget) =>
        _sharesBudget ? Math.Max(budget - BytesWith(Columns), (long)((1 - MostShare) * budget)) : budget;

    /// <summary>
    /// Frees what the step before has left. A large solve allocates a few huge arrays and little else, so the collector
    /// would not run by itself until the next one had doubled the memory.
    /// </summary>
    public void Reclaim()
    {
        const long WorthACollection = 32L << 20;
        if (LeastBytes > WorthACollection)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private long BytesWith(int columns) => _sites * (_sharedPerSite + columns * _perSiteAndColumn);
}
