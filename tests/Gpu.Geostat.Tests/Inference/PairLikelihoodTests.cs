using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Tests.Inference;

public class PairLikelihoodTests
{
    /// <summary>Samples on a line: two with a known score, and two whose scores are intervals.</summary>
    private static readonly double[] Places = [0, 1, 3, 4.5];
    private static readonly Interval[] Scores = [Interval.At(0.8), new(-0.5, 0.3), Interval.At(-1.1), new(0.2, 1.5)];

    /// <summary>Each of four samples is in three pairs, so the pairs' sum counts it three times.</summary>
    [Test]
    public void ItIsTheSumOverPairsOfTheirJointLogLikelihoodsCountingEachSampleOnce()
    {
        double expected = 0;
        for (int a = 0; a < Places.Length; a++)
        {
            for (int b = 0; b < a; b++)
                expected += Math.Log(Joint(Scores[a], Scores[b], rho: Math.Exp(-(Places[a] - Places[b]) / 4))) / 3;
        }

        ScoredSample[] samples = Array.ConvertAll(Scores, scores => new ScoredSample(
            scores,
            Math.Log(Over(scores, Density))
        ));
        var likelihood = new PairLikelihood(new PointSet([Places]).Cloud, Processor.Default);
        double actual = likelihood.Evaluate(CovarianceModel.Parse("exponential(scale=4)"), Copula.Gaussian, samples);
        Assert.That(actual, Is.EqualTo(expected).Within(1e-8));
    }

    private static double Density(double g) => Normal.PDF(0, 1, g);

    /// <summary>A density at a known score, or its integral over an interval.</summary>
    private static double Over(Interval scores, Func<double, double> density) =>
        scores.Low == scores.High ? density(scores.Low) : Textbook.Integral(density, scores.Low, scores.High);

    private static double Joint(Interval first, Interval second, double rho) =>
        Over(first, g => Density(g) * Over(second, h => Normal.PDF(rho * g, Math.Sqrt(1 - rho * rho), h)));
}
