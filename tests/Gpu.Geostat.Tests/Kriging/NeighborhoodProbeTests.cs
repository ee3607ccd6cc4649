using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Kriging;

[Parallelizable]
public class NeighborhoodProbeTests
{
    /// <summary>
    /// Samples a unit apart are nearly independent under this model. Two that almost coincide and differ contradict it.
    /// </summary>
    [Test]
    public void OneContradictingPairAmongThousandsOfSamplesIsFound([Values(300, 5900)] int site, [Values] bool hasTwin)
    {
        var random = new Random(1);
        double[] x = Data.Many(6000, index => (double)index);
        double[] values = Data.Many(x.Length, _ => random.NextDouble());
        values[site] = 0;
        values[site + 1] = 1;
        if (hasTwin)
            x[site + 1] = x[site] + 1e-4;

        var model = CovarianceModel.Parse("gaussian(scale=0.5, sill=0.1)");
        var predictor = new Predictor(model, new SampleSet(new PointSet(x), values));
        Assert.That(predictor.TypedNotes.Any(note => note.Kind == NoteKind.Stabilization), Is.EqualTo(hasTwin));
    }
}
