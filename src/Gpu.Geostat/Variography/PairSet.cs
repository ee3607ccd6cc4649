using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Variography;

/// <summary>The pairs of a set of points, sorted spatially once for any number of passes of the pair kernels.</summary>
internal sealed class PairSet
{
    private const int MostCells = 1 << 22;

    private readonly KdTree _tree;
    private readonly int[] _order;
    private readonly PointCloud _sorted;
    private readonly IComputeBackend _kernels;
    private readonly CancellationToken _cancellation;

    public PairSet(SampleSet samples, LagOptions options, string purpose, ComputeBackend? backend, CancellationToken cancellation, bool map = false)
    {
        Require.Varied(samples.Data, 3, purpose);
        Lags = options.Resolve(samples.Points.Diameter) with { IsMap = map };
        _tree = new KdTree(samples.Points.Cloud, Metric.Identity);
        _order = _tree.SpatialOrder;
        _sorted = samples.Points.Cloud.Select(_order);
        double share = Math.Min(1, Math.Pow(2 * Lags.Cutoff / samples.Points.Diameter, samples.Points.Dimension));
        (_kernels, _cancellation) = ((backend ?? ComputeBackend.Default).For(1e-9 * share * samples.Count * samples.Count * Lags.Sectors.Length), cancellation);
    }

    public LagClasses Lags { get; }

    /// <summary>The sums per bin, or per bin and pair of classes. Throws if no lag class has a pair.</summary>
    public PairSums[] Sum(double[] values, PairTerms terms, int[]? classes = null, int classCount = 1)
    {
        if ((Lags.ZeroBin + 1L) * classCount * classCount > MostCells)
            throw InvalidInputException.Because($"{Lags.ZeroBin} lag classes are too many for this estimator. Use wider lags or a shorter cutoff.");
        var query = new PairQuery(_sorted, Array.ConvertAll(_order, i => values[i]), Lags, terms, classes is null ? null : Array.ConvertAll(_order, i => classes[i]), classCount);
        var sums = _kernels.SumPairs(query, _cancellation);
        return sums.Take(Lags.ZeroBin * query.CellsPerBin).Any(cell => cell.Count > 0) ? sums : throw NoPairs();
    }

    private InvalidInputException NoPairs()
    {
        var nearest = new ulong[1];
        double spacing = Math.Sqrt(_tree.Points.Min(p =>
            _tree.Nearest(p, nearest, accept: i => _tree.Points[i].SquaredDistance(p) > 0) > 0 ? KdTree.SquaredDistanceOf(nearest[0]) : double.MaxValue));
        return spacing > Lags.Cutoff
            ? InvalidInputException.Because($"No pair lies within the cutoff, {Lags.Cutoff:G6}: the smallest spacing between samples is {spacing:G6}. Raise the cutoff.")
            : new("No pair within the cutoff lies in the given directions. Widen the tolerance or the bandwidth, or raise the cutoff.");
    }
}
