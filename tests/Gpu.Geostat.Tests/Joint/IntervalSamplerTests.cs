using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Tests.Joint;

[Parallelizable]
public class IntervalSamplerTests
{
    private const double Scale = 25;

    /// <summary>Each site has another mean and scale, as it has in an interval of its own.</summary>
    [Test]
    public void TheMemoryOfChainsIsTheCorrelationThatTheyKeep([Values(0, 0.25, 0.9)] double correlation)
    {
        const int Sites = 20;
        const int Chains = 500;
        var normal = new Normal(0, 1, new Random(1));
        double Next(double value) => correlation * value + Math.Sqrt(1 - correlation * correlation) * normal.Sample();
        static double[] InInterval(double[] values, int site) =>
            Array.ConvertAll(values, value => site + value / (1 + site * site));

        double Measure(int trial)
        {
            double[][] before = Data.Many(Sites, _ => Data.Many(Chains, _ => normal.Sample()));
            double[][] after = Array.ConvertAll(before, site => Array.ConvertAll(site, Next));
            return IntervalSampler.MemoryOf([.. before.Select(InInterval)], [.. after.Select(InInterval)]);
        }

        // The logarithm of a mean of n squares is biased by −1/n.
        Expect.Mean(Data.Many(20, Measure), correlation, bias: 1.0 / Chains);
    }

    /// <summary>
    /// Chains move least where a smooth field has no nugget. Probabilities p that are right have a mean squared error of
    /// p (1 − p), and chains that are stuck would claim less.
    /// </summary>
    [Test]
    public void ProbabilitiesOfASmoothFieldErrAsMuchAsTheyClaim()
    {
        FaciesModel model = FaciesSpec.Parse(Invariant($"gaussian(scale={Scale})"), "a < b", "a=0.5, b=0.5").ToModel();
        PointSet points = Data.Scattered(120, 100);
        PointSet targets = Data.Scattered(500, 100, seed: 2);
        double ExcessError(int seed)
        {
            Geology truth = SmoothGeology(seed);
            ClassSamples withheld = truth.At(targets);
            IReadOnlyList<double[]> predicted = new FaciesPredictor(model, truth.At(points)).Predict(targets);
            double ExcessAt(double[] own, int target) =>
                Math.Pow(1 - own[withheld.CodeOf(target)], 2) - own[0] * own[1];
            return predicted.Select(ExcessAt).Average();
        }

        Expect.Mean(Data.Many(12, ExcessError), 0);
    }

    /// <summary>The sign of a sum of waves. Normal frequencies of variance 2/s² give the correlation exp(−h²/s²).</summary>
    private static Geology SmoothGeology(int seed)
    {
        var random = new Random(seed);
        var frequency = new Normal(0, Math.Sqrt(2) / Scale, random);
        (double X, double Y, double Phase)[] waves = Data.Many(500, _ =>
            (frequency.Sample(), frequency.Sample(), Math.Tau * random.NextDouble())
        );
        return (x, y) => waves.Sum(wave => Math.Cos(wave.X * x + wave.Y * y + wave.Phase)) < 0 ? "a" : "b";
    }
}
