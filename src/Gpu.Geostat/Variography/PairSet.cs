using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>The pairs of a set of points, sorted spatially once for any number of passes of the pair kernels.</summary>
internal sealed class PairSet
{
    /// <summary>Each work item holds all cells, which then take 128 MB.</summary>
    public const int MostCells = 1 << 22;

    /// <summary>About what one core takes for a pair in one sector.</summary>
    private const double SecondsPerPair = 1e-9;

    private readonly KdTree _tree;
    private readonly int[] _order;
    private readonly PointCloud _sorted;
    private readonly KernelRunner _kernels;
    private readonly CancellationToken _cancellation;

    /// <summary><paramref name="purpose"/> names the computation in an error about the samples.</summary>
    public PairSet(
        SampleSet samples,
        LagOptions options,
        string purpose,
        ComputeBackend? backend,
        CancellationToken cancellation,
        bool isMap = false
    )
        : this(Usable(samples, purpose), options, isMap, backend, cancellation) { }

    private PairSet(
        SampleSet samples,
        LagOptions options,
        bool isMap,
        ComputeBackend? backend,
        CancellationToken cancellation
    )
    {
        samples = Projection.InMetres(samples, needsDirections: isMap || options.Directions.Count > 0, Notes);
        Samples = samples;
        if (options.WithinHoles)
            (samples, options) = HolesApart.Arrange(samples, options);
        PointSet points = samples.Points;
        Lags = options.Resolve(points.Diameter) with { IsMap = isMap };
        _tree = new KdTree(points.Cloud, Metric.Identity);
        _order = _tree.SpatialOrder;
        _sorted = points.Cloud.Select(_order);
        _cancellation = cancellation;

        double shareWithinCutoff = Math.Min(1, Math.Pow(2 * Lags.Cutoff / points.Diameter, points.Dimension));
        double coreSeconds = SecondsPerPair * shareWithinCutoff * samples.Count * samples.Count * Lags.Sectors.Length;
        _kernels = (backend ?? ComputeBackend.Default).For(coreSeconds);
    }

    public LagClasses Lags { get; }

    /// <summary>In metres, if they were given in degrees.</summary>
    public SampleSet Samples { get; }

    public NoteList Notes { get; } = new();

    /// <summary>The pairs of samples whose own values are of no account.</summary>
    public static PairSet OfPlaces(
        SampleSet places,
        LagOptions options,
        ComputeBackend? backend,
        CancellationToken cancellation
    ) => new(places, options, isMap: false, backend, cancellation);

    /// <summary>The same samples, unless their pairs would say nothing.</summary>
    public static SampleSet Usable(SampleSet samples, string purpose)
    {
        samples.RefuseCensored(char.ToLowerInvariant(purpose[0]) + purpose[1..]);
        Require.Varied(samples.Data, fewest: 3, purpose);
        return samples;
    }

    /// <summary>The sums per bin, or per bin and pair of classes. Throws if no lag class has a pair.</summary>
    public PairSums[] Sum(double[] values, PairTerms terms, int[]? classes = null, int classCount = 1)
    {
        RequireRoom(cellsPerBin: (long)classCount * classCount, "this estimator");
        var query = new PairQuery(_sorted, values.Pick(_order), Lags, terms, classes?.Pick(_order), classCount);
        PairSums[] sums = _kernels.Run(kernels => kernels.SumPairs(query, _cancellation));
        if (!sums.Take(Lags.ZeroBin * query.CellsPerBin).Any(cell => cell.Count > 0))
            throw NoPairs();
        return sums;
    }

    /// <summary>The sums of several variables, which are NaN where they are missing, by product and bin.</summary>
    public PairSums[][] Sum(double[][] values, Product[] products, bool hasRoots)
    {
        RequireRoom(cellsPerBin: products.Length, "so many variables");
        var query = new PairProducts(_sorted, Array.ConvertAll(values, InOwnOrder), products, Lags, hasRoots);
        PairSums[] cells = _kernels.Run(kernels => kernels.SumPairProducts(query, _cancellation));

        PairSums[] BinsOf(int product) => Arrays.From(Lags.Bins, bin => cells[bin * products.Length + product]);
        return Arrays.From(products.Length, BinsOf);
    }

    /// <summary>The points' values in the order in which <see cref="EndsIn"/> has them.</summary>
    public double[] InOwnOrder(double[] values) => values.Pick(_order);

    public PairEnds EndsIn(int firstBin, int bins) => new(_sorted, Lags, firstBin, bins);

    public int[] Count(PairEnds ends) => _kernels.Run(kernels => kernels.CountPairEnds(ends, _cancellation));

    public PairSums[] Sum(RankedPairs query) => _kernels.Run(kernels => kernels.SumRankedPairs(query, _cancellation));

    /// <summary>For each lag class that has pairs, the mean of some values over the ends of those.</summary>
    public double[] MeansOfEnds(double[] values)
    {
        double[] ordered = InOwnOrder(values);
        int binsPerRun = Math.Max(1, MostCells / ordered.Length);
        List<double> means = [];
        for (int first = 0; first < Lags.ZeroBin; first += binsPerRun)
        {
            PairEnds run = EndsIn(first, Math.Min(binsPerRun, Lags.ZeroBin - first));
            int[] counts = Count(run);
            for (int bin = 0; bin < run.Bins; bin++)
            {
                double[] ends = Arrays.From(ordered.Length, point => (double)counts[point * run.Bins + bin]);
                if (Array.Exists(ends, count => count > 0))
                    means.Add(Descriptive.Mean(ordered, ends));
            }
        }
        return [.. means];
    }

    public InvalidInputException NoPairs()
    {
        double spacing = Math.Sqrt(_tree.Points.Min(SquaredGapOf));
        if (spacing > Lags.Cutoff)
        {
            return InvalidInputException.Because(
                $"No pair lies within the cutoff, {Lags.Cutoff:G6}: "
                    + $"the smallest spacing between samples is {spacing:G6}. Raise the cutoff."
            );
        }

        return new InvalidInputException(
            "No pair within the cutoff lies in the given directions. "
                + "Widen the tolerance or the bandwidth, or raise the cutoff."
        );
    }

    private void RequireRoom(long cellsPerBin, string cause)
    {
        if (Lags.Bins * cellsPerBin > MostCells)
        {
            throw InvalidInputException.Because(
                $"{Lags.ZeroBin} lag classes are too many for {cause}. Use wider lags or a shorter cutoff."
            );
        }
    }

    /// <summary>The squared distance to the nearest point that lies elsewhere.</summary>
    private double SquaredGapOf(KdPoint point)
    {
        var nearest = new ulong[1];
        int found = _tree.Nearest(point, nearest, accept: other => _tree.Points[other].SquaredDistance(point) > 0);
        return found > 0 ? Hit.SquaredDistance(nearest[0]) : double.MaxValue;
    }
}
