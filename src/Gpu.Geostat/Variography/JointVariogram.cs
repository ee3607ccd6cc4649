using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Variography;

/// <summary>The curves of one variable, or the cross variograms of two.</summary>
/// <param name="First">A variable, counted from 0.</param>
/// <param name="Second">The same one, or a later one.</param>
/// <param name="Curves">One per estimator and direction.</param>
public sealed record PairCurves(int First, int Second, IReadOnlyList<VariogramCurve> Curves);

/// <summary>
/// The direct and cross variograms of several variables, in one set of lag classes. A cross variogram is Σ Δa Δb / 2N
/// over the pairs that have both variables at both ends.
/// </summary>
/// <remarks>
/// Scattered samples take one pass over their pairs for all variograms. With Cressie's estimator, the cross variogram is
/// the robust one of Ma and Genton (2001).
/// </remarks>
public sealed class JointVariogram
{
    private JointVariogram(IReadOnlyList<string> names, IEnumerable<PairCurves> pairs, NoteList notes)
    {
        Names = names;
        Pairs = [.. pairs];
        TypedNotes = notes.ToArray();
    }

    /// <summary>The variables.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Each variable with itself and then with each later one.</summary>
    public IReadOnlyList<PairCurves> Pairs { get; }

    /// <summary>What was decided or found on the way.</summary>
    public IReadOnlyList<Note> TypedNotes { get; }

    /// <summary>The variograms of scattered samples, by the classical estimator or by Cressie's.</summary>
    public static JointVariogram Of(
        JointSamples samples,
        LagOptions? lags = null,
        IReadOnlyList<Estimator>? estimators = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        VariablePairs.RefuseCopies(samples, PositionCode.Usual);
        return OfSamples(samples, lags ?? new LagOptions(), estimators, withCross: true, backend, cancellation);
    }

    /// <summary>The classical variogram of each class's indicator.</summary>
    public static JointVariogram Of(
        ClassSamples samples,
        LagOptions? lags = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        JointVariogram plain = OfSamples(
            samples.Indicators(),
            lags ?? new LagOptions(),
            estimators: null,
            withCross: false,
            backend,
            cancellation
        );
        var notes = new NoteList();
        samples.WarnOfDoubtfulClasses(notes);
        notes.Add(plain.TypedNotes);
        return new JointVariogram(samples.Classes, plain.Pairs, notes);
    }

    /// <summary>The variograms of realizations on a grid, pooled over all of them. NaN nodes are left out.</summary>
    /// <param name="grid">The nodes.</param>
    /// <param name="variables">Each one's name, and its realizations, x fastest.</param>
    /// <param name="lags">The lag classes.</param>
    /// <param name="estimators">Classical by default, or Cressie.</param>
    /// <param name="backend">Gives the threads.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static JointVariogram Of(
        Grid grid,
        IReadOnlyList<(string Name, IReadOnlyList<double[]> Realizations)> variables,
        LagOptions? lags = null,
        IReadOnlyList<Estimator>? estimators = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        string[] names = JointSamples.RequireNames([.. variables.Select(variable => variable.Name)]);
        int count = variables[0].Realizations.Count;
        if (variables.Any(variable => variable.Realizations.Count != count))
        {
            throw new InvalidInputException(
                "The variables have different numbers of realizations. Give each the same."
            );
        }

        var notes = new NoteList();
        Polarization[] scales =
        [
            .. variables.Select(variable => Polarization.Of(Array.FindAll(variable.Realizations[0], double.IsFinite))),
        ];
        IReadOnlyList<VariogramCurve> CurvesOf(IReadOnlyList<double[]> realizations) =>
            OnGrid(grid, realizations, lags, estimators, notes, backend, cancellation);
        PairCurves Pair(int a, int b)
        {
            if (a == b)
                return new PairCurves(a, b, CurvesOf(variables[a].Realizations));
            double[] MixOf(int index, int sign) =>
                Polarization.Mix(
                    scales[a],
                    variables[a].Realizations[index],
                    sign,
                    scales[b],
                    variables[b].Realizations[index]
                );
            IReadOnlyList<VariogramCurve> Mixed(int sign) => CurvesOf(new Computed(count, index => MixOf(index, sign)));

            return new PairCurves(a, b, Polarization.Cross(Mixed(+1), Mixed(-1), scales[a].Sd * scales[b].Sd));
        }
        return new JointVariogram(names, PairsAmong(names.Length).Select(pair => Pair(pair.First, pair.Second)), notes);
    }

    /// <summary>
    /// The classical variogram of each class's indicator, in realizations on a grid that hold their codes.
    /// </summary>
    public static JointVariogram Of(
        Grid grid,
        IReadOnlyList<string> classes,
        IReadOnlyList<double[]> realizations,
        LagOptions? lags = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        var notes = new NoteList();
        PairCurves OfClass(int code)
        {
            double IndicatorOf(double own) => double.IsNaN(own) ? own : Convert.ToDouble(own == code);
            var indicators = new Computed(realizations.Count, index =>
                Array.ConvertAll(realizations[index], IndicatorOf)
            );
            return new PairCurves(
                code,
                code,
                OnGrid(grid, indicators, lags, estimators: null, notes, backend, cancellation)
            );
        }
        return new JointVariogram(classes, Enumerable.Range(0, classes.Count).Select(OfClass), notes);
    }

    internal static IEnumerable<(int First, int Second)> PairsAmong(int variables) =>
        from first in Enumerable.Range(0, variables)
        from second in Enumerable.Range(first, variables - first)
        select (first, second);

    internal static IEnumerable<(int First, int Second)> CrossPairsAmong(int variables) =>
        PairsAmong(variables).Where(pair => pair.First != pair.Second);

    private static IReadOnlyList<VariogramCurve> OnGrid(
        Grid grid,
        IReadOnlyList<double[]> realizations,
        LagOptions? lags,
        IReadOnlyList<Estimator>? estimators,
        NoteList notes,
        ComputeBackend? backend,
        CancellationToken cancellation
    )
    {
        var variogram = Variogram.Of(grid, realizations, lags, estimators, backend, cancellation);
        notes.Add(variogram.TypedNotes);
        return variogram.Curves;
    }

    private static JointVariogram OfSamples(
        JointSamples samples,
        LagOptions lags,
        IReadOnlyList<Estimator>? estimators,
        bool withCross,
        ComputeBackend? backend,
        CancellationToken cancellation
    )
    {
        if (estimators?.Any(estimator => estimator is Estimator.Cdf or Estimator.Pdf) == true)
            throw WeightedEstimatorOfSeveral();

        var notes = new NoteList();
        samples = samples.InMetres(needsDirections: lags.Directions.Count > 0, notes);
        IEnumerable<(int First, int Second)> wanted = PairsAmong(samples.Count)
            .Where(pair => withCross || pair.First == pair.Second);
        var pairs = new JointPairs(samples, lags, Variogram.OrClassical(estimators), notes, backend);
        return new JointVariogram(samples.Names, pairs.CurvesOf(wanted, cancellation), notes);
    }

    internal static InvalidInputException WeightedEstimatorOfSeveral() =>
        new(
            "The cdf and pdf estimators weigh pairs by one variable's distribution, so they have no cross variogram. "
                + "Use classical or cressie."
        );

    /// <summary>Realizations that are made when they are read.</summary>
    private sealed class Computed(int count, Func<int, double[]> make) : IReadOnlyList<double[]>
    {
        public int Count => count;

        public double[] this[int index] => make(index);

        public IEnumerator<double[]> GetEnumerator() => Enumerable.Range(0, count).Select(make).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
