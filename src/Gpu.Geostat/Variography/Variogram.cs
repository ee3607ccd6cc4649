using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Variography;

/// <summary>How the pairs of a lag class become a semivariance.</summary>
public enum Estimator
{
    /// <summary>Half the mean squared difference.</summary>
    Classical,

    /// <summary>Cressie and Hawkins' fourth power of the mean root difference, which resists outliers.</summary>
    Cressie,

    /// <summary>Pairs weighted so that their values follow the declustered distribution, in 10 classes.</summary>
    Cdf,

    /// <summary>As <see cref="Cdf"/>, in 64 classes that are smoothed by a kernel.</summary>
    Pdf,
}

/// <summary>The estimate in one lag class.</summary>
/// <param name="Pairs">The number of pairs.</param>
/// <param name="Distance">Their mean distance.</param>
/// <param name="Gamma">The semivariance.</param>
public readonly record struct Semivariance(long Pairs, double Distance, double Gamma);

/// <summary>The estimates of one estimator in one direction. Empty classes are left out.</summary>
/// <param name="Estimator">The estimator.</param>
/// <param name="Direction">The direction, or null for all.</param>
/// <param name="Lags">The classes, by distance.</param>
public sealed record VariogramCurve(Estimator Estimator, Direction? Direction, IReadOnlyList<Semivariance> Lags);

/// <summary>An empirical variogram.</summary>
public sealed class Variogram
{
    internal Variogram(IReadOnlyList<VariogramCurve> curves, int dimension, long coincidentPairs, NoteList notes) =>
        (Curves, Dimension, CoincidentPairs, Notes) = (curves, dimension, coincidentPairs, notes.ToArray());

    /// <summary>One curve per estimator and direction.</summary>
    public IReadOnlyList<VariogramCurve> Curves { get; }

    /// <summary>For gridded realizations, the first curve of each of the first hundred; otherwise empty.</summary>
    public IReadOnlyList<VariogramCurve> Members { get; internal init; } = [];

    /// <summary>The number of coordinates.</summary>
    public int Dimension { get; }

    /// <summary>The pairs at distance zero, which are in no class.</summary>
    public long CoincidentPairs { get; }

    /// <summary>What was decided or found on the way.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The variogram of scattered samples.</summary>
    /// <param name="samples">The data.</param>
    /// <param name="lags">The lag classes.</param>
    /// <param name="estimators">Classical by default.</param>
    /// <param name="declusteringCell">The cell size for the weighted estimators; see <see cref="Declustering"/>.</param>
    /// <param name="backend">Where the pairs are summed.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Variogram Of(
        SampleSet samples, LagOptions? lags = null, IReadOnlyList<Estimator>? estimators = null, double? declusteringCell = null, ComputeBackend? backend = null, CancellationToken cancellation = default)
    {
        (lags, estimators) = (lags ?? new(), estimators is [_, ..] ? estimators : [Estimator.Classical]);
        var (pairs, notes) = (new PairSet(samples, lags, "A variogram", backend, cancellation), new NoteList());
        var sums = pairs.Sum(samples.Data, estimators.Contains(Estimator.Cressie) ? PairTerms.SquaresAndRoots : PairTerms.Squares);
        var declustering = estimators.Any(e => e is Estimator.Cdf or Estimator.Pdf) ? new Declustering(samples.Points, declusteringCell) : null;
        if (declustering is not null)
            notes.Add($"Declustering cell: {Sample.Tidy(declustering.CellSize)}.");
        if (sums[^1] is { Count: > 0 } zero)
            notes.Add($"{zero.Count} pair(s) at distance zero, with semivariance {zero.First / zero.Count / 2:G6}, are in no lag class.");

        var curves = estimators.SelectMany(estimator => CurvesOf(estimator, lags, pairs.Lags, sums,
            estimator is Estimator.Cdf or Estimator.Pdf ? WeightedEstimator.Gammas(pairs, samples.Data, declustering!.Weights, smooth: estimator == Estimator.Pdf) : null));
        return new([.. curves], samples.Points.Dimension, (long)sums[^1].Count, notes);
    }

    /// <summary>The variogram of realizations on a grid, pooled over all of them. NaN nodes are left out.</summary>
    /// <param name="grid">The nodes.</param>
    /// <param name="realizations">Each one's values, x fastest; they are read one at a time.</param>
    /// <param name="lags">The lag classes.</param>
    /// <param name="estimators">Classical by default, or Cressie.</param>
    /// <param name="backend">Gives the threads.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Variogram Of(
        Grid grid, IReadOnlyList<double[]> realizations, LagOptions? lags = null, IReadOnlyList<Estimator>? estimators = null, ComputeBackend? backend = null, CancellationToken cancellation = default) =>
        GridVariogram.Compute(grid, realizations, lags ?? new(), estimators is [_, ..] ? estimators : [Estimator.Classical], (backend ?? ComputeBackend.Default).Processor with { Cancellation = cancellation });

    internal static IEnumerable<VariogramCurve> CurvesOf(Estimator estimator, LagOptions options, LagClasses classes, PairSums[] sums, double[]? weighted = null) =>
        options.Sectors.Select(sector => new VariogramCurve(estimator, sector.Direction,
        [
            .. from bin in Enumerable.Range(sector.Index * classes.Count, classes.Count)
               let s = sums[bin]
               where s.Count > 0
               let gamma = weighted?[bin] ?? (estimator == Estimator.Cressie ? Math.Pow(s.Second / s.Count, 4) / (0.457 + 0.494 / s.Count) : s.First / s.Count) / 2
               select new Semivariance((long)s.Count, s.Distance / s.Count, gamma),
        ]));
}
