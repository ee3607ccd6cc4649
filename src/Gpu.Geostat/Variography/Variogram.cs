using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>An empirical variogram.</summary>
public sealed class Variogram
{
    /// <summary>Names the computation in an error about the samples.</summary>
    internal const string Purpose = "A variogram";

    private Variogram(IReadOnlyList<VariogramCurve> curves, int dimension, NoteList notes)
    {
        Curves = curves;
        Dimension = dimension;
        TypedNotes = notes.ToArray();
    }

    /// <summary>One curve per estimator and direction.</summary>
    public IReadOnlyList<VariogramCurve> Curves { get; }

    /// <summary>For gridded realizations, the first curve of each of the first hundred; otherwise empty.</summary>
    public IReadOnlyList<VariogramCurve> Members { get; private init; } = [];

    /// <summary>The number of coordinates.</summary>
    public int Dimension { get; }

    /// <summary>The pairs at distance zero, which are in no class.</summary>
    public long CoincidentPairs { get; private init; }

    /// <summary>What was decided or found on the way.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes { get; }

    /// <summary>The variogram of scattered samples.</summary>
    /// <param name="samples">The data.</param>
    /// <param name="lags">The lag classes.</param>
    /// <param name="estimators">Classical by default.</param>
    /// <param name="declusteringCell">
    /// The cell size for the weighted estimators; see <see cref="Declustering"/>.
    /// </param>
    /// <param name="backend">Where the pairs are summed.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Variogram Of(
        SampleSet samples,
        LagOptions? lags = null,
        IReadOnlyList<Estimator>? estimators = null,
        double? declusteringCell = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        lags ??= new LagOptions();
        estimators = OrClassical(estimators);
        var pairs = new PairSet(samples, lags, Purpose, backend, cancellation);
        PairTerms terms = estimators.Contains(Estimator.Cressie) ? PairTerms.SquaresAndRoots : PairTerms.Squares;
        PairSums[] sums = pairs.Sum(samples.Data, terms);

        NoteList notes = pairs.Notes;
        IReadOnlyList<double> weights = samples.Weights is { } own ? Vectors.Scaled(own, 1 / own.Sum()) : [];
        if (estimators.Any(IsWeighted) && samples.Weights is null)
        {
            var declustering = new Declustering(pairs.Samples.Points, declusteringCell);
            notes.Inform(NoteKind.Declustering, $"Declustering cell: {Rounding.ToSixDigits(declustering.CellSize)}.");
            weights = declustering.Weights;
        }
        PairSums coincident = sums[pairs.Lags.ZeroBin];
        TellOfCoincident(coincident, notes);

        List<VariogramCurve> curves = [];
        foreach (Estimator estimator in estimators)
        {
            double[] gammas = IsWeighted(estimator)
                ? WeightedEstimator.Gammas(pairs, samples.Data, weights, smooth: estimator == Estimator.Pdf)
                : UnweightedGammas(estimator, sums);
            curves.AddRange(CurvesOf(estimator, lags, pairs.Lags, sums, gammas));
        }
        VariogramCurve[] withVariance = VariogramCurve.WithVariance(curves, Descriptive.Variance(samples.Data));
        return new Variogram(withVariance, samples.Points.Dimension, notes)
        {
            CoincidentPairs = (long)coincident.Count,
        };
    }

    /// <summary>The variogram of realizations on a grid, pooled over all of them. NaN nodes are left out.</summary>
    /// <param name="grid">The nodes.</param>
    /// <param name="realizations">Each one's values, x fastest; they are read one at a time.</param>
    /// <param name="lags">The lag classes.</param>
    /// <param name="estimators">Classical by default, or Cressie.</param>
    /// <param name="backend">Gives the threads.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Variogram Of(
        Grid grid,
        IReadOnlyList<double[]> realizations,
        LagOptions? lags = null,
        IReadOnlyList<Estimator>? estimators = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        lags ??= new LagOptions();
        estimators = OrClassical(estimators);
        if (estimators.Any(IsWeighted))
        {
            throw new InvalidInputException(
                "The cdf and pdf estimators undo clustered sampling, which a grid does not have. "
                    + "Use classical or cressie."
            );
        }

        var onGrid = GridPairs.Sum(
            grid,
            realizations,
            lags,
            withRoots: estimators.Contains(Estimator.Cressie),
            isMap: false,
            backend,
            cancellation
        );
        LagClasses classes = onGrid.Classes;
        IEnumerable<VariogramCurve> CurvesFrom(Estimator estimator, PairSums[] sums) =>
            CurvesOf(estimator, lags, classes, sums);

        VariogramCurve[] pooled = VariogramCurve.WithVariance(
            estimators.SelectMany(estimator => CurvesFrom(estimator, onGrid.Total)),
            onGrid.Variance
        );
        VariogramCurve[] members = [.. onGrid.Members.Select(sums => CurvesFrom(estimators[0], sums).First())];
        return new Variogram(pooled, grid.Dimension, onGrid.Notes) { Members = members };
    }

    internal static IReadOnlyList<Estimator> OrClassical(IReadOnlyList<Estimator>? estimators) =>
        estimators is { Count: > 0 } ? estimators : [Estimator.Classical];

    internal static void TellOfCoincident(PairSums coincident, NoteList notes)
    {
        if (coincident.Count == 0)
            return;

        notes.Inform(
            NoteKind.DuplicateLocations,
            $"{coincident.Count} pair(s) at distance zero, with semivariance "
                + $"{Semivariance.Classical(coincident):G6}, are in no lag class."
        );
    }

    /// <summary>The curves of the classical estimator or of Cressie's, one for each direction.</summary>
    internal static IEnumerable<VariogramCurve> CurvesOf(
        Estimator estimator,
        LagOptions options,
        LagClasses classes,
        PairSums[] sums
    ) => CurvesOf(estimator, options, classes, sums, UnweightedGammas(estimator, sums));

    private static bool IsWeighted(Estimator estimator) => estimator is Estimator.Cdf or Estimator.Pdf;

    private static double[] UnweightedGammas(Estimator estimator, PairSums[] sums) =>
        Array.ConvertAll(sums, ofBin =>
            estimator == Estimator.Cressie ? Semivariance.Cressie(ofBin) : Semivariance.Classical(ofBin)
        );

    /// <summary>A curve for each direction, through its bins that have pairs.</summary>
    private static IEnumerable<VariogramCurve> CurvesOf(
        Estimator estimator,
        LagOptions options,
        LagClasses classes,
        PairSums[] sums,
        double[] gammas
    )
    {
        foreach ((int sector, Direction? direction) in options.Sectors)
        {
            IEnumerable<int> bins = classes.BinsOf(sector).Where(bin => sums[bin].Count > 0);
            yield return new VariogramCurve(
                estimator,
                direction,
                [.. bins.Select(bin => Semivariance.Of(sums[bin], gammas[bin]))]
            );
        }
    }
}
