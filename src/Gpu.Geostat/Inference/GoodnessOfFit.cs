using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>How far the empirical copula of one lag class lies from a model's, and how unusual that is.</summary>
public sealed class GoodnessOfFit
{
    private const int MostSimulations = 1_000_000;

    /// <summary>Up to this many samples, one factor and its exact draws cost less than sums of waves.</summary>
    private const int MostForCholesky = 3000;

    /// <summary>Below this, u + v is constant but for the rounding of float32 terms, as in a class of one pair.</summary>
    private const double LeastVariance = 1e-6;

    /// <summary>The model's copula at the corners of the rank classes; row and column 0 are zeros.</summary>
    private readonly double[,] _modelCdf;

    private GoodnessOfFit(LagDependence observed, FieldModel model, int dimension)
    {
        Observed = observed;
        double rho = CorrelationIn(observed, model.Latent, dimension);
        ModelSpearman = model.Copula.Spearman(rho);
        ModelAsymmetry = model.Copula.Asymmetry(rho);

        int classes = observed.Classes;
        _modelCdf = new double[classes + 1, classes + 1];
        for (int i = 1; i <= classes; i++)
        {
            for (int j = 1; j <= classes; j++)
                _modelCdf[i, j] = model.Copula.Cdf((double)i / classes, (double)j / classes, rho);
        }

        Distances distances = DistancesTo(observed);
        CramerVonMises = distances.MeanSquare;
        KolmogorovSmirnov = distances.Largest;
    }

    /// <summary>The data's copula.</summary>
    public LagDependence Observed { get; }

    /// <summary>The model's rank correlation at the class's mean distance.</summary>
    public double ModelSpearman { get; }

    /// <summary>The model's asymmetry there.</summary>
    public double ModelAsymmetry { get; }

    /// <summary>
    /// The mean squared difference of the two distribution functions, at the corners of the rank classes.
    /// </summary>
    public double CramerVonMises { get; }

    /// <summary>Their largest difference.</summary>
    public double KolmogorovSmirnov { get; }

    /// <summary>The share of simulated fields that lie as far by <see cref="CramerVonMises"/>.</summary>
    public double CramerVonMisesP { get; private set; }

    /// <summary>The share of simulated fields that lie as far by <see cref="KolmogorovSmirnov"/>.</summary>
    public double KolmogorovSmirnovP { get; private set; }

    /// <summary>
    /// The share of simulated fields whose asymmetry, over the cubed standard deviation of u + v, lies as far from their
    /// mean, to either side. Against a V copula this has far more power than the two distances, above all in the first
    /// lag class.
    /// </summary>
    public double AsymmetryP { get; private set; }

    /// <summary>
    /// Tests each lag class. Pairs are not independent, so the p-values come from simulating whole fields at the sample
    /// sites. They are conservative if the model was fitted to the same samples.
    /// </summary>
    public static IReadOnlyList<GoodnessOfFit> Test(
        SampleSet samples,
        FieldModel model,
        LagOptions? lags = null,
        int classes = 10,
        int simulations = 199,
        long seed = 0,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        Require.Between(simulations, 1, MostSimulations, "The number of simulations");
        lags ??= new LagOptions();
        model.Covariance.RequireSill("A copula");
        if (model.Trend.Count > 0 && samples.Limits is not null)
        {
            throw new InvalidInputException(
                "Under a trend each non-detect has a limit of its own in the scores, so they have no ranks to test. Drop the trend."
            );
        }
        samples = LagDependence.TiedBeyondLimits(samples);
        samples = Projection.InMetres(
            samples,
            needsDirections: model.Covariance.IsAnisotropic || lags.Directions.Count > 0,
            new NoteList()
        );
        var pairs = new PairSet(samples, lags, "A goodness-of-fit test", backend, cancellation);

        // Under a trend, it is the samples' scores that share one distribution.
        double[] ranks = Ranking.Ranks(model.Trend.Count == 0 ? samples.Data : LatentSamples.ScoresOf(model, samples));
        var ranking = new LagRanking(pairs, lags, samples.Count, classes);
        LagDependence[] observed = ranking.CopulasOf(ranks);
        GoodnessOfFit[] tests = Array.ConvertAll(observed, lag => new GoodnessOfFit(
            lag,
            model,
            samples.Points.Dimension
        ));

        SimulationMethod method =
            samples.Count <= MostForCholesky ? SimulationMethod.Cholesky : SimulationMethod.Spectral;
        var field = new RandomField(model.Latent.Standardized(), seed, new SimulationOptions { Method = method });
        double[] sortedRanks = [.. ranks.Order()];
        List<Distances>[] simulated = Arrays.From(tests.Length, _ => new List<Distances>());
        for (int run = 0; run < simulations; run++)
        {
            float[] gaussian = field.Evaluate(run, samples.Points, backend, cancellation);
            double[] simulatedRanks = RanksLike(sortedRanks, gaussian, model.Copula);
            foreach ((int index, LagDependence lag) in ranking.CopulasOf(simulatedRanks).Index())
                simulated[index].Add(tests[index].DistancesTo(lag));
        }

        foreach ((GoodnessOfFit test, List<Distances> distances) in tests.Zip(simulated))
            test.SetPValues(distances);
        return tests;
    }

    /// <summary>The model's copula density, averaged over one cell of <see cref="LagDependence.Density"/>.</summary>
    public double ModelDensity(int first, int second)
    {
        double upToTop = _modelCdf[first + 1, second + 1] - _modelCdf[first, second + 1];
        double mass = upToTop - _modelCdf[first + 1, second] + _modelCdf[first, second];
        return Math.Max(0, mass) * Observed.Classes * Observed.Classes;
    }

    /// <summary>
    /// The model's correlation at a class's mean distance; without a direction, its mean around the compass.
    /// </summary>
    private static double CorrelationIn(LagDependence lag, CovarianceModel model, int dimension)
    {
        double[] azimuths = dimension == 1 ? [90] : [0, 30, 60, 90, 120, 150];
        if (lag.Direction is not null)
            azimuths = [lag.Direction.Azimuth];
        double dip = lag.Direction?.Dip ?? 0;
        double CovarianceToward(double azimuth) =>
            model.Covariance(Displacement.Along(Anisotropy.Direction(azimuth, dip), lag.Distance));

        return Math.Clamp(azimuths.Average(CovarianceToward) / model.Sill, -1, 1);
    }

    /// <summary>Simulated values take the data's own ranks in their order, so that they have the same ties.</summary>
    private static double[] RanksLike(double[] sortedRanks, float[] gaussian, Copula copula)
    {
        int[] order = Ranking.Order(Array.ConvertAll(gaussian, value => copula.Score(value)));
        var ranks = new double[order.Length];
        for (int place = 0; place < order.Length; place++)
            ranks[order[place]] = sortedRanks[place];
        return ranks;
    }

    /// <summary>A class's empirical copula at the corners of the rank classes, by summing its cells.</summary>
    private static double[][] CdfOf(LagDependence lag)
    {
        int classes = lag.Classes;
        double[][] cdf = Arrays.Zeros(classes + 1, classes + 1);
        for (int i = 0; i < classes; i++)
        {
            for (int j = 0; j < classes; j++)
            {
                double beforeCell = cdf[i][j + 1] + cdf[i + 1][j] - cdf[i][j];
                cdf[i + 1][j + 1] = beforeCell + lag.Density(i, j) / (classes * classes);
            }
        }
        return cdf;
    }

    /// <summary>
    /// The asymmetry is the third moment of u + v − 1, and is noisier where that sum spreads more. For uniform ranks the
    /// sum has the variance (1 + Spearman) / 6.
    /// </summary>
    private static double SkewnessOf(LagDependence lag)
    {
        double variance = (1 + lag.Spearman) / 6;
        return variance > LeastVariance ? lag.Asymmetry / Math.Pow(variance, 1.5) : 0;
    }

    /// <summary>The data count as one more field, so that a p-value is never 0 (Davison and Hinkley 1997).</summary>
    private void SetPValues(List<Distances> simulated)
    {
        double ShareOf(Func<Distances, bool> isAsFar) => (simulated.Count(isAsFar) + 1.0) / (simulated.Count + 1);

        CramerVonMisesP = ShareOf(distances => distances.MeanSquare >= CramerVonMises);
        KolmogorovSmirnovP = ShareOf(distances => distances.Largest >= KolmogorovSmirnov);

        // With the data's own skewness in the center, all fields are treated alike, and the test has its exact size.
        double skewness = SkewnessOf(Observed);
        double center = simulated.Select(distances => distances.Skewness).Append(skewness).Average();
        AsymmetryP = ShareOf(distances => Math.Abs(distances.Skewness - center) >= Math.Abs(skewness - center));
    }

    /// <summary>
    /// All ends at one value share a rank, so the rank classes do not hold quite the same number. That noise would drown
    /// the copula's shape, so the empirical cdf is read at the pairs' own quantiles.
    /// </summary>
    private Distances DistancesTo(LagDependence lag)
    {
        int classes = lag.Classes;
        double[] levels = Arrays.From(classes + 1, i => (double)i / classes);
        double[][] cdf = CdfOf(lag);
        double[] margin = cdf[classes];
        double[] quantiles = Array.ConvertAll(levels, level => Sorted.Interpolate(margin, levels, level));

        List<double> gaps = [];
        for (int j = 1; j <= classes; j++)
        {
            double[] column = Array.ConvertAll(cdf, row => Sorted.Interpolate(levels, row, quantiles[j]));
            for (int i = 1; i <= classes; i++)
                gaps.Add(Sorted.Interpolate(levels, column, quantiles[i]) - _modelCdf[i, j]);
        }
        return new Distances(gaps.Average(gap => gap * gap), gaps.Max(Math.Abs), SkewnessOf(lag));
    }

    private readonly record struct Distances(double MeanSquare, double Largest, double Skewness);
}
