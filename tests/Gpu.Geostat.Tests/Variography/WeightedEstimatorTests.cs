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

    /// <summary>The estimators as the manual states them, pair by pair and with no table of classes.</summary>
    [TestCase(Estimator.Cdf, 10)]
    [TestCase(Estimator.Pdf, 64)]
    public void EachEqualsItsDefinition(Estimator estimator, int classes)
    {
        const double Cell = 25;
        Site[] sites = Survey.Sites;
        SampleSet samples = Survey.SamplesOf(sites);
        Dictionary<Site, double> weights = sites.Zip(new Declustering(samples.Points, Cell).Weights).ToDictionary();

        // A sample's class is where the middle of its weight falls in the declustered distribution.
        double WeightBelow(Site site) => sites.Where(other => other.Value < site.Value).Sum(other => weights[other]);
        Dictionary<Site, int> classOf = sites.ToDictionary(
            site => site,
            site => (int)(classes * (WeightBelow(site) + weights[site] / 2))
        );

        double bandwidth = 1.06 * Math.Pow(sites.Length, -0.2);
        double[] scores = Data.Many(classes, index => Textbook.PhiInverse((index + 0.5) / classes));
        double Kernel(int own, Site other)
        {
            if (estimator == Estimator.Cdf)
                return own == classOf[other] ? 1 : 0;
            double gap = (scores[own] - scores[classOf[other]]) / bandwidth;
            return Math.Exp(-gap * gap / 2);
        }

        double Gamma(SitePair[] pairs)
        {
            double[] r = Data.Many(classes, _ => 1.0);
            double WeightOf(SitePair pair) => r[classOf[pair.Tail]] * r[classOf[pair.Head]];
            for (int round = 0; round < 50; round++)
            {
                double ends = 2 * pairs.Sum(WeightOf);
                double Rescaled(int own)
                {
                    double wanted = sites.Sum(site => weights[site] * Kernel(own, site));
                    double held = pairs.Sum(pair => WeightOf(pair) * (Kernel(own, pair.Tail) + Kernel(own, pair.Head)));
                    return r[own] * Math.Sqrt(wanted * ends / held);
                }

                r = Data.Many(classes, Rescaled);
            }
            return pairs.Sum(pair => WeightOf(pair) * pair.Difference * pair.Difference) / (2 * pairs.Sum(WeightOf));
        }

        var variogram = Variogram.Of(samples, new LagOptions { Width = 20, Cutoff = 40 }, [estimator], Cell);
        IEnumerable<double> expected = Survey.Classes(Survey.PairsOf(sites), width: 20, cutoff: 40).Select(Gamma);
        Assert.That(variogram.Curves[0].Lags.Select(lag => lag.Gamma), Is.EqualTo(expected).Within(1e-7).Percent);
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
