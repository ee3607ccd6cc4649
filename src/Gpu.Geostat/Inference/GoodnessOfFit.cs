using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>How far the empirical copula of one lag class lies from a model's, and how unusual that is.</summary>
public sealed class GoodnessOfFit
{
    private readonly double[,] _modelCdf;

    private GoodnessOfFit(LagDependence observed, FieldModel model, int dimension)
    {
        Observed = observed;
        double[] azimuths = observed.Direction is { } d ? [d.Azimuth] : dimension == 1 ? [90] : [0, 30, 60, 90, 120, 150];
        double rho = Math.Clamp(azimuths.Select(a => Anisotropy.Direction(a, observed.Direction?.Dip ?? 0))
            .Average(h => model.Latent.Covariance(h[0] * observed.Distance, h[1] * observed.Distance, h[2] * observed.Distance)) / model.Latent.Sill, -1, 1);
        (ModelSpearman, ModelAsymmetry) = (model.Copula.Spearman(rho), model.Copula.Asymmetry(rho));
        int k = observed.Classes;
        _modelCdf = new double[k + 1, k + 1];
        for (int cell = 0; cell < k * k; cell++)
            _modelCdf[cell / k + 1, cell % k + 1] = model.Copula.Cdf((cell / k + 1.0) / k, (cell % k + 1.0) / k, rho);
        (CramerVonMises, KolmogorovSmirnov) = Distances(observed);
    }

    /// <summary>The data's copula.</summary>
    public LagDependence Observed { get; }

    /// <summary>The model's rank correlation at the class's mean distance.</summary>
    public double ModelSpearman { get; }

    /// <summary>The model's asymmetry there.</summary>
    public double ModelAsymmetry { get; }

    /// <summary>The mean squared difference of the two distribution functions, at the corners of the rank classes.</summary>
    public double CramerVonMises { get; }

    /// <summary>Their largest difference.</summary>
    public double KolmogorovSmirnov { get; }

    /// <summary>The share of simulated fields that lie as far by <see cref="CramerVonMises"/>.</summary>
    public double CramerVonMisesP { get; private set; }

    /// <summary>The share of simulated fields that lie as far by <see cref="KolmogorovSmirnov"/>.</summary>
    public double KolmogorovSmirnovP { get; private set; }

    /// <summary>
    /// Tests each lag class. Pairs are not independent, so the p-values come from simulating whole fields at the sample
    /// sites. They are conservative if the model was fitted to the same samples.
    /// </summary>
    public static IReadOnlyList<GoodnessOfFit> Test(
        SampleSet samples, FieldModel model, LagOptions? lags = null, int classes = 10, int simulations = 199, long seed = 0, ComputeBackend? backend = null, CancellationToken cancellation = default)
    {
        Require.Between(simulations, 1, 1_000_000, "The number of simulations");
        var pairs = new PairSet(samples, lags ??= new(), "A goodness-of-fit test", backend, cancellation);
        double[] ranks = Sample.Ranks(model.Trend.Count == 0 ? samples.Data : Array.ConvertAll(LatentData.IntervalsOf(model, samples, new()), LatentData.Middle)), sorted = [.. ranks.Order()];
        var tests = Array.ConvertAll(LagDependence.Of(pairs, lags, ranks, classes), lag => new GoodnessOfFit(lag, model, samples.Points.Dimension));
        var field = new RandomField(model.Latent.Standardized(), seed, new() { Method = samples.Count <= 3000 ? SimulationMethod.Cholesky : SimulationMethod.Spectral });
        var asFar = new (int CramerVonMises, int KolmogorovSmirnov)[tests.Length];
        for (int run = 0; run < simulations; run++)
        {
            // The simulated values take the data's own ranks in their order, so that they have the same ties.
            foreach (var (rank, i) in Sample.Order(Array.ConvertAll(field.Evaluate(run, samples.Points, backend, cancellation), g => model.Copula.Score(g))).Index())
                ranks[i] = sorted[rank];
            foreach (var (t, lag) in LagDependence.Of(pairs, lags, ranks, classes).Index())
            {
                var (squares, largest) = tests[t].Distances(lag);
                asFar[t] = (asFar[t].CramerVonMises + (squares >= tests[t].CramerVonMises ? 1 : 0), asFar[t].KolmogorovSmirnov + (largest >= tests[t].KolmogorovSmirnov ? 1 : 0));
            }
        }
        foreach (var (test, count) in tests.Zip(asFar))
            (test.CramerVonMisesP, test.KolmogorovSmirnovP) = ((count.CramerVonMises + 1.0) / (simulations + 1), (count.KolmogorovSmirnov + 1.0) / (simulations + 1));
        return tests;
    }

    /// <summary>The model's copula density, averaged over one cell of <see cref="LagDependence.Density"/>.</summary>
    public double ModelDensity(int first, int second) =>
        Math.Max(0, _modelCdf[first + 1, second + 1] - _modelCdf[first, second + 1] - _modelCdf[first + 1, second] + _modelCdf[first, second]) * Observed.Classes * Observed.Classes;

    /// <summary>
    /// Samples enter a class's pairs unequally often, so the pairs' ranks are not quite uniform. That noise would drown the
    /// copula's shape, so the empirical cdf is read at the pairs' own quantiles.
    /// </summary>
    private (double, double) Distances(LagDependence lag)
    {
        int k = lag.Classes;
        double[] levels = [.. Enumerable.Range(0, k + 1).Select(i => (double)i / k)];
        double[][] cdf = Array.ConvertAll(levels, _ => new double[k + 1]);
        for (int i = 0; i < k; i++)
        {
            for (int j = 0; j < k; j++)
                cdf[i + 1][j + 1] = cdf[i][j + 1] + cdf[i + 1][j] - cdf[i][j] + lag.Density(i, j) / (k * k);
        }

        double[] ranks = Array.ConvertAll(levels, level => Sample.Interpolate(cdf[k], levels, level));
        double[] gaps =
        [
            .. from j in Enumerable.Range(1, k)
               let column = Array.ConvertAll(cdf, row => Sample.Interpolate(levels, row, ranks[j]))
               from i in Enumerable.Range(1, k)
               select Sample.Interpolate(levels, column, ranks[i]) - _modelCdf[i, j],
        ];
        return (gaps.Average(gap => gap * gap), gaps.Max(Math.Abs));
    }
}
