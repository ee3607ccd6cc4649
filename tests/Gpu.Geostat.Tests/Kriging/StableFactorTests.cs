using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Kriging;

public class StableFactorTests
{
    /// <summary>The noisy logarithms of zinc contradict a smooth model with no nugget, so variance is added.</summary>
    [Test]
    public void WhatIsAddedFollowsTheUnitOfTheValues([Values(null, 20)] int? neighbors, [Values(1e-6, 1e6)] double unit)
    {
        (double Mean, string Note) Krige(double factor)
        {
            var model = CovarianceModel.Parse(Invariant($"gaussian(range=1500, sill={0.6 * factor * factor})"));
            var samples = new SampleSet(Data.Meuse.Points, [.. Data.Meuse.Values.Select(value => value * factor)]);
            var predictor = new Predictor(model, samples, new KrigingOptions { Neighbors = neighbors });
            double mean = predictor.Predict(new PointSet([179900], [331200]))[0].Mean;
            return (mean / factor, predictor.TypedNotes.Single(note => note.Kind == NoteKind.Stabilization).Statement);
        }

        static string ShareOfSill(string note) => note[note.IndexOf('(', StringComparison.Ordinal)..];

        (double mean, string note) = Krige(factor: 1);
        (double scaledMean, string scaledNote) = Krige(unit);
        Assert.That(scaledMean, Is.EqualTo(mean).Within(1e-8));
        Assert.That(ShareOfSill(scaledNote), Is.EqualTo(ShareOfSill(note)));
    }
}
