using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Prediction;

/// <summary>Two made-up predictors of two classes, and samples that follow a known blend of them.</summary>
[Parallelizable]
public class BlendWeightTests
{
    private const int Samples = 380;

    [Test]
    public void TheWeightIsThatWithTheLeastBrierScore([Values(0, 0.3, 0.8, 1)] double truth)
    {
        PointSet points = Data.Scattered(Samples, 100);
        var random = new Random(1);
        double[] x = [.. points.Axis(0)];
        bool[] isSand = Array.ConvertAll(x, own => random.NextDouble() < Blended(own, truth));
        var samples = new ClassSamples(points, Array.ConvertAll(isSand, own => own ? "sand" : "shale"));
        FaciesModel model = FaciesSpec.Parse("spherical(range=1)", "sand < shale", "sand=0.5, shale=0.5").ToModel();
        var notes = new NoteList();
        var data = new FaciesData(
            model,
            samples,
            new KrigingOptions(),
            KrigingUse.Prediction,
            Processor.Default,
            notes
        );

        double weight = BlendWeight.Of(data, PredictUnseen, Processor.Default, notes);

        // Both classes have the same error, and the prior adds 4 (w − ½)². The weights that can be given are searched.
        double ScoreOf(double tried)
        {
            IEnumerable<double> errors = x.Zip(isSand, (own, sand) => (sand ? 1 : 0) - Blended(own, tried));
            return 2 * errors.Sum(error => error * error) + 4 * Math.Pow(tried - 0.5, 2);
        }
        Assert.That(weight, Is.EqualTo(Data.Many(21, step => step / 20.0).MinBy(ScoreOf)));
        Assert.That(
            notes.ToArray().Select(note => note.Statement),
            Has.Some.Contains(Invariant($"weight of {weight:F2} for indicator kriging, which does best on {Samples} "))
        );
    }

    /// <summary>The probability of sand: the model's rises eastward, and the other's falls.</summary>
    private static double Blended(double x, double weight) => double.Lerp(x / 100, 1 - x / 100, weight);

    private static (double[][], double[][]) PredictUnseen(SampleSet kept, PointSet points)
    {
        Assert.That(kept.Points.Axis(0).Intersect(points.Axis(0)), Is.Empty);
        double[][] ByClass(double weight)
        {
            double[] sand = [.. points.Axis(0).Select(x => Blended(x, weight))];
            return [sand, Array.ConvertAll(sand, own => 1 - own)];
        }
        return (ByClass(weight: 0), ByClass(weight: 1));
    }
}
