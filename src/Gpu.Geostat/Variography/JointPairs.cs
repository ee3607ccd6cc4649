using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// The direct and cross variograms of scattered samples, from one pass over their pairs. With Δ the difference between
/// the ends of a pair, the classical estimate is Σ Δa Δb / 2N. Cressie's is that of Ma and Genton (2001): with s and t
/// the standard deviations of a and b where both are measured, and γ Cressie's direct estimate,
/// <code>s t (γ of (a/s + b/t) − γ of (a/s − b/t)) / 4</code>
/// </summary>
internal sealed class JointPairs
{
    /// <summary>A variogram takes this many samples.</summary>
    private const int FewestTogether = 3;

    private readonly JointSamples _samples;
    private readonly LagOptions _lags;
    private readonly IReadOnlyList<Estimator> _estimators;
    private readonly bool _hasRoots;
    private readonly NoteList _notes;
    private readonly ComputeBackend? _backend;
    private readonly JointRows _rows;

    /// <param name="samples">In metres, if they were given in degrees.</param>
    /// <param name="lags">Their defaults are taken from all samples together.</param>
    /// <param name="estimators">Classical, Cressie's, or both.</param>
    /// <param name="notes">Takes what is found on the way.</param>
    /// <param name="backend">Where the pairs are summed.</param>
    public JointPairs(
        JointSamples samples,
        LagOptions lags,
        IReadOnlyList<Estimator> estimators,
        NoteList notes,
        ComputeBackend? backend
    )
    {
        foreach ((string name, SampleSet own) in samples.Names.Zip(samples.Sets))
            notes.About(name, _ => PairSet.Usable(own, Variogram.Purpose));

        _samples = samples;
        _lags = Shared(samples, lags);
        _estimators = estimators;
        _hasRoots = estimators.Contains(Estimator.Cressie);
        _notes = notes;
        _backend = backend;
        _rows = new JointRows(samples, byHole: lags.WithinHoles);
    }

    /// <summary>The curves of some pairs of variables, in their order.</summary>
    public PairCurves[] CurvesOf(IEnumerable<(int First, int Second)> wanted, CancellationToken cancellation)
    {
        Product[][] productsOf = [.. wanted.Select(pair => ProductsOf(pair.First, pair.Second))];
        var pairs = PairSet.OfPlaces(_rows.Places, _lags, _backend, cancellation);
        PairSums[][] sums = pairs.Sum(_rows.Values, [.. productsOf.SelectMany(products => products)], _hasRoots);

        List<PairCurves> curves = [];
        int used = 0;
        foreach (Product[] products in productsOf)
        {
            PairSums[][] own = sums[used..(used + products.Length)];
            used += products.Length;

            Product product = products[0];
            VariogramCurve[] ofPair =
                product.First == product.Second
                    ? _notes.About(_samples.Names[product.First], notes =>
                        Direct(product.First, own[0], pairs.Lags, notes)
                    )
                    : Cross(product, own, pairs.Lags);
            curves.Add(new PairCurves(product.First, product.Second, ofPair));
        }
        return [.. curves];
    }

    /// <summary>The defaults of all samples together, so that every variable has the same classes.</summary>
    private static LagOptions Shared(JointSamples samples, LagOptions lags)
    {
        if (lags.WithinHoles)
            return HolesApart.Arrange(samples.Sets.MaxBy(own => own.Count)!, lags).Lags;
        LagClasses classes = lags.Resolve(samples.Points.Diameter);
        return lags with { Width = classes.Width, Cutoff = classes.Cutoff };
    }

    private static bool HasPairs(PairSums[] sums, LagClasses classes) =>
        sums.Take(classes.ZeroBin).Any(ofBin => ofBin.Count > 0);

    /// <summary>Cressie's cross variogram takes two: one for the sum, and one for the difference.</summary>
    private Product[] ProductsOf(int first, int second)
    {
        if (first == second || !_hasRoots)
            return [new Product(first, second, FirstWeight: 1, SecondWeight: 0)];

        int[] together = _rows.WithBoth(first, second);
        double WeightOf(int variable) => 1 / Polarization.Of(_rows.Values[variable].Pick(together)).Sd;
        var ofSum = new Product(first, second, WeightOf(first), WeightOf(second));
        return [ofSum, ofSum with { SecondWeight = -ofSum.SecondWeight }];
    }

    private VariogramCurve[] Direct(int variable, PairSums[] sums, LagClasses classes, NoteList notes)
    {
        if (!HasPairs(sums, classes))
            throw PairSet.OfPlaces(_samples[variable], _lags, _backend, CancellationToken.None).NoPairs();

        Variogram.TellOfCoincident(sums[classes.ZeroBin], notes);
        return VariogramCurve.WithVariance(
            _estimators.SelectMany(estimator => Variogram.CurvesOf(estimator, _lags, classes, sums)),
            Descriptive.Variance(_samples[variable].Data)
        );
    }

    private VariogramCurve[] Cross(Product product, PairSums[][] sums, LagClasses classes)
    {
        int places = _rows.WithBoth(product.First, product.Second).Length;
        if (places < FewestTogether || !HasPairs(sums[0], classes))
        {
            string names = $"'{_samples.Names[product.First]}' and '{_samples.Names[product.Second]}'";
            _notes.Warn(
                NoteKind.MissingValues,
                $"{names} have no cross variogram, which needs places within the cutoff of each other that have "
                    + $"both: they are measured together at {places} place(s). A fit can still relate them if they "
                    + $"are measured near each other."
            );
            return [];
        }

        VariogramCurve[] CurvesBy(Estimator estimator)
        {
            VariogramCurve[] ofFirst = [.. Variogram.CurvesOf(estimator, _lags, classes, sums[0])];
            if (estimator == Estimator.Classical)
                return ofFirst;

            VariogramCurve[] ofDifference = [.. Variogram.CurvesOf(estimator, _lags, classes, sums[1])];
            return Polarization.Cross(ofFirst, ofDifference, unit: 1 / product.FirstWeight / product.SecondWeight);
        }
        return [.. _estimators.SelectMany(CurvesBy)];
    }
}
