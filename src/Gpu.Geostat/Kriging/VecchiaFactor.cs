using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// A sparse B with BᵀB ≈ C⁻¹: row i is the standardized error of kriging site i from some earlier sites (Vecchia 1988).
/// The sites are taken from coarse to fine, which is far better than any sweep (Guinness 2018): in a spatial order,
/// every 2ᵏ-th site comes before those halfway between.
/// </summary>
/// <remarks>
/// Under a nugget the nearest sites screen the others poorly, and the long waves come out wrong. Some neighbors are
/// therefore from a much coarser level (after Stein, Chi and Welty 2004). On 100,000 sites that halves the iterations.
/// </remarks>
internal static class VecchiaFactor
{
    /// <summary>The coarser level has one site in 2⁴.</summary>
    private const int LevelsToCoarser = 4;

    private const double CoarserShare = 0.4;

    /// <summary>Enough to pay for a work item's buffers.</summary>
    private const int RowsPerWorkItem = 512;

    /// <summary>A variance below this share of the sill is rounding.</summary>
    private const double LeastVariance = 1e-12;

    /// <summary>
    /// In a volume a site has more near neighbors, and each iteration that they save costs ten times more.
    /// </summary>
    public static int NeighborsIn(int dimension) => dimension < 3 ? 30 : 60;

    /// <param name="processor">The threads.</param>
    /// <param name="model">The covariance.</param>
    /// <param name="sites">In a spatial order, with each one's variance beyond the continuous structures.</param>
    /// <param name="neighbors">The most in a row.</param>
    /// <param name="progress">From 0 to 1.</param>
    public static SparseFactor Of(
        Processor processor,
        CovarianceModel model,
        LocalSites sites,
        int neighbors,
        IProgress<double>? progress
    )
    {
        int count = sites.Points.Count;
        var factor = new SparseFactor(count, neighbors + 1);
        double continuous = model.Sill - model.Nugget;
        factor.SetRow(0, others: [], weights: [], Math.Sqrt(continuous + sites.Diagonal[0]));

        // The members of level k are every 2ᵏ-th site. All levels start at site 0, so their trees share a space.
        KdTree TreeOf(int level)
        {
            int[] members = Arrays.From(Multiples.Groups(count, 1 << level), member => member << level);
            return new KdTree(sites.Points.Select(members), model.SearchMetric);
        }

        KdTree[] trees = processor.Map(int.Log2(count - 1) + 1, block: 1, TreeOf);
        var targets = new KrigingTargets(
            sites.Points,
            Basis: [],
            BlockSupport.Point,
            continuous,
            Nugget: 0,
            OnSite: []
        );
        int done = 0;
        for (int level = 0; level < trees.Length; level++)
        {
            // A level's own sites are its odd members. The even ones belong to coarser levels.
            void FillRows(int start, int rows)
            {
                using var systems = LocalSystems.Create(processor, sites, targets, neighbors);
                var search = new EarlierSites(trees, level, neighbors);
                for (int first = start; first < start + rows; first += systems.Lanes)
                {
                    int[] own = Arrays.From(Math.Min(systems.Lanes, start + rows - first), lane =>
                        (2 * (first + lane) + 1) << level
                    );
                    FillLanes(
                        systems,
                        sites,
                        own,
                        Array.ConvertAll(own, search.Of),
                        LeastVariance * model.Sill,
                        factor
                    );
                }
                progress?.Report((double)Interlocked.Add(ref done, rows) / count);
            }

            processor.ForBlocks(trees[level].Points.Length / 2, RowsPerWorkItem, FillRows);
        }
        return factor;
    }

    private static void FillLanes(
        LocalSystems systems,
        LocalSites sites,
        int[] rows,
        int[][] neighbors,
        double leastVariance,
        SparseFactor factor
    )
    {
        for (int lane = 0; lane < rows.Length; lane++)
            systems.Set(lane, sites.Points, rows[lane], neighbors[lane], penalties: []);
        systems.Solve();

        Span<double> weights = stackalloc double[factor.EntriesPerRow - 1];
        for (int lane = 0; lane < rows.Length; lane++)
        {
            systems.Get(lane, weights, out double variance);
            double sd = Math.Sqrt(Math.Max(leastVariance, variance + sites.Diagonal[rows[lane]]));
            factor.SetRow(rows[lane], neighbors[lane], weights, sd);
        }
    }

    /// <summary>Finds the neighbors of one level's sites, for one thread.</summary>
    private sealed class EarlierSites
    {
        private readonly KdTree _own;
        private readonly KdTree? _coarser;
        private readonly int _level;
        private readonly ulong[] _nearest;
        private readonly ulong[] _fromCoarser;
        private readonly Predicate<int> _isEarlier;
        private readonly Predicate<int> _isNew;

        // Of the site in work.
        private KdPoint _place;
        private uint _turn;
        private int _found;

        public EarlierSites(KdTree[] trees, int level, int neighbors)
        {
            _own = trees[level];
            _coarser = trees.ElementAtOrDefault(level + LevelsToCoarser);
            _level = level;
            _fromCoarser = new ulong[_coarser is null ? 0 : (int)(CoarserShare * neighbors)];
            _nearest = new ulong[neighbors - _fromCoarser.Length];
            _isEarlier = member => TurnOf(member) < _turn;
            _isNew = IsNew;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int[] Of(int site)
        {
            _place = _own.Points[site >> _level];
            _turn = TurnOf(site >> _level);
            _found = _own.Nearest(_place, _nearest, accept: _isEarlier);
            int more = _coarser?.Nearest(_place, _fromCoarser, accept: _isNew) ?? 0;

            var sites = new int[_found + more];
            for (int j = 0; j < _found; j++)
                sites[j] = Hit.Index(_nearest[j]) << _level;
            for (int j = 0; j < more; j++)
                sites[_found + j] = Hit.Index(_fromCoarser[j]) << (_level + LevelsToCoarser);
            return sites;
        }

        /// <summary>
        /// Even members come first. Fibonacci hashing spreads the turns of the odd ones evenly over space.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static uint TurnOf(int member)
        {
            const uint GoldenTurn = 0x9E3779B9;
            return member % 2 == 0 ? 0 : unchecked((uint)member * GoldenTurn);
        }

        /// <summary>
        /// A coarser site is earlier, so it is among the nearest unless it lies beyond the last of them.
        /// </summary>
        private bool IsNew(int coarserMember)
        {
            KdPoint place = _own.Points[coarserMember << LevelsToCoarser];
            return Hit.Between(_place, place) > _nearest[_found - 1];
        }
    }
}
