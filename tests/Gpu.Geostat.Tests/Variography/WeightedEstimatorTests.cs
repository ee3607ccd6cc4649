using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Variography;

public class WeightedEstimatorTests
{
    private const double Sigma = 0.7;

    private static readonly FieldModel Lognormal = Data.Model(
        "exponential(scale=10)",
        Invariant($"lognormal(mu=0, sigma={Sigma})")
    );

    [Test]
    public void WeightedEstimatorsWinWhenHighValuesAreOversampled()
    {
        var random = new Random(1);
        var lags = new LagOptions { Width = 5, Cutoff = 40 };
        Estimator[] estimators = Enum.GetValues<Estimator>();
        Variogram[] runs = Data.Many(150, seed =>
            Variogram.Of(InfilledAroundHighs(seed, random), lags, estimators, 15)
        );

        static double SquaredError(VariogramCurve curve) =>
            curve.Lags.Sum(lag => Math.Pow(lag.Gamma / TrueGamma(lag.Distance) - 1, 2));
        double[] errors = Data.Many(estimators.Length, estimator =>
            runs.Sum(run => SquaredError(run.Curves[estimator]))
        );
        Assert.That(errors, Is.Ordered.Descending, "classical, Cressie, cdf, pdf");
    }

    /// <summary>exp(σ²) (exp(σ²) − exp(σ² ρ)).</summary>
    private static double TrueGamma(double distance)
    {
        const double LogVariance = Sigma * Sigma;
        double rho = Math.Exp(-distance / 10);
        return Math.Exp(LogVariance) * (Math.Exp(LogVariance) - Math.Exp(LogVariance * rho));
    }

    /// <summary>300 even samples, and five more within 6 units of each of the 30 highest.</summary>
    private static SampleSet InfilledAroundHighs(int seed, Random random)
    {
        SampleSet first = Data.Observe(Lognormal, Data.Scattered(300, 256, seed), seed);
        int[] parents =
        [
            .. Ranking.Order(first.Values).TakeLast(30).SelectMany(sample => Enumerable.Repeat(sample, 5)),
        ];
        double[] Infilled(IReadOnlyList<double> axis) =>
            [.. axis, .. parents.Select(parent => axis[parent] + 12 * random.NextDouble() - 6)];
        return Data.Observe(
            Lognormal,
            new PointSet(Infilled(first.Points.Axis(0)), Infilled(first.Points.Axis(1))),
            seed
        );
    }
}
